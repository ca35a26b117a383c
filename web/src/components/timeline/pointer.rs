//! What a mouse or a finger does on the timeline: it scrubs through time, or drags an interrupt.

use std::rc::Rc;

use ringside_scenario::units::NS_PER_US;
use web_sys::Element;
use yew::prelude::*;

use super::scale::Scale;
use crate::state::simulation::Travel;

/// A press that moves less than this is a click.
const DRAG_PX: i32 = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Gesture {
    Scrub,
    /// An interrupt has been pressed at this x, and has not moved yet.
    Hold {
        input: usize,
        from_x: i32,
    },
    Drag(Drag),
}

/// The input that is being dragged, and the time that it has got to.
#[derive(Clone, Copy, PartialEq)]
pub struct Drag {
    pub input: usize,
    pub to_us: u64,
}

/// The gesture under way, and all that is needed to turn a place on the screen into a time.
pub struct Pointer {
    pub gesture: UseStateHandle<Option<Gesture>>,
    pub plot: NodeRef,
    pub scale: Scale,
    pub shift_px: f64,
    pub width_px: f64,
    pub ontravel: Callback<Travel>,
}

impl Pointer {
    pub fn handler<E: 'static>(self: &Rc<Self>, handle: fn(&Self, E)) -> Callback<E> {
        let pointer = Rc::clone(self);
        Callback::from(move |event| handle(&pointer, event))
    }

    pub fn dragged(&self) -> Option<Drag> {
        match *self.gesture {
            Some(Gesture::Drag(drag)) => Some(drag),
            _ => None,
        }
    }

    pub fn grab(&self, input: usize, event: &PointerEvent) {
        let from_x = event.client_x();
        self.gesture.set(Some(Gesture::Hold { input, from_x }));
    }

    pub fn on_press(&self, event: PointerEvent) {
        let target = event.target_dyn_into::<Element>();
        let handle = target.and_then(|target| target.closest(".handle, .lane-name").ok()?);
        if handle.is_none() && event.button() == 0 {
            self.capture(&event);
            self.gesture.set(Some(Gesture::Scrub));
            self.ontravel.emit(Travel::ToTime(self.time_ns(&event)));
        }
    }

    pub fn on_move(&self, event: PointerEvent) {
        match *self.gesture {
            _ if event.buttons() == 0 => self.gesture.set(None),
            Some(Gesture::Scrub) => self.ontravel.emit(Travel::ToTime(self.time_ns(&event))),
            Some(Gesture::Hold { from_x, .. }) if (event.client_x() - from_x).abs() < DRAG_PX => {}
            Some(Gesture::Hold { input, .. } | Gesture::Drag(Drag { input, .. })) => {
                self.capture(&event);
                let to_us = self.time_ns(&event) / NS_PER_US;
                self.gesture.set(Some(Gesture::Drag(Drag { input, to_us })));
            }
            None => {}
        }
    }

    pub fn on_release(&self, _: PointerEvent) {
        if let Some(Drag { input, to_us }) = self.dragged() {
            self.ontravel.emit(Travel::Move { input, to_us });
        }
        self.gesture.set(None);
    }

    /// If this fails, the gesture still works, but only over the timeline.
    fn capture(&self, event: &PointerEvent) {
        if let Some(plot) = self.plot.cast::<Element>() {
            drop(plot.set_pointer_capture(event.pointer_id()));
        }
    }

    fn time_ns(&self, event: &PointerEvent) -> u64 {
        // The place is taken as a share of the width, because a large screen zooms the whole page.
        let share = self.plot.cast::<Element>().map_or(0.0, |plot| {
            let bounds = plot.get_bounding_client_rect();
            (bounds.right() - f64::from(event.client_x())) / bounds.width().max(1.0)
        });
        self.scale.time_ns(share * self.width_px + self.shift_px)
    }
}
