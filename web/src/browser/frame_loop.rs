//! One message for each frame that the browser draws, with the time since the last.

use gloo_render::{AnimationFrame, request_animation_frame};
use yew::Callback;

/// A tab that was hidden carries on from where it was, and does not leap ahead.
const LONGEST_FRAME_MS: f64 = 250.0;

/// Its owner handles each frame between [`Self::begin`] and [`Self::end`], and calls
/// [`Self::request`] after each drawing. The frames stop when it is dropped.
pub struct FrameLoop {
    /// It gets the browser's time for the frame, in milliseconds.
    on_frame: Callback<f64>,
    last_ms: Option<f64>,
    next: Option<AnimationFrame>,
}

impl FrameLoop {
    pub const fn new(on_frame: Callback<f64>) -> Self {
        Self {
            on_frame,
            last_ms: None,
            next: None,
        }
    }

    /// Asks for the next frame, unless that has been done already.
    pub fn request(&mut self) {
        if self.next.is_none() {
            let on_frame = self.on_frame.clone();
            self.next = Some(request_animation_frame(move |at_ms| on_frame.emit(at_ms)));
        }
    }

    /// Returns how many milliseconds to play in this frame.
    pub fn begin(&mut self, at_ms: f64) -> f64 {
        self.next = None;
        let last_ms = self.last_ms.replace(at_ms).unwrap_or(at_ms);
        (at_ms - last_ms).clamp(0.0, LONGEST_FRAME_MS)
    }

    /// If there is drawing to do, the next frame is not asked for until that is done. That way long
    /// work cannot keep the page from being drawn.
    pub fn end(&mut self, must_draw: bool) {
        if !must_draw {
            self.request();
        }
    }
}
