//! What the browser tells the page: frames, keys, navigation and files.

use gloo_events::{EventListener, EventListenerOptions};
use gloo_render::{AnimationFrame, request_animation_frame};
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;
use yew::html::Scope;

use super::{App, Msg};
use crate::board::MAX_CAPTURE_MB;
use crate::keys;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Capture,
    Lesson,
}

pub(super) fn next_frame(app: &Scope<App>) -> AnimationFrame {
    let app = app.clone();
    request_animation_frame(move |at_ms| app.send_message(Msg::Tick { at_ms }))
}

pub(super) fn listen(app: &Scope<App>) -> Vec<EventListener> {
    let Some(window) = web_sys::window() else {
        return Vec::new();
    };
    let (typed, navigated) = (app.clone(), app.clone());
    let keys = EventListener::new_with_options(
        &window,
        "keydown",
        EventListenerOptions::enable_prevent_default(),
        move |event| {
            if let Some(msg) = event.dyn_ref().and_then(keys::message) {
                event.prevent_default();
                typed.send_message(msg);
            }
        },
    );
    vec![
        keys,
        EventListener::new(&window, "hashchange", move |_| {
            navigated.send_message(Msg::Navigated)
        }),
    ]
}

pub(super) async fn read(kind: FileKind, file: File) -> Msg {
    let (name, limit_mb) = (
        file.name(),
        if kind == FileKind::Capture {
            MAX_CAPTURE_MB
        } else {
            1
        },
    );
    let bytes = if file.size() > (limit_mb << 20) as f64 {
        Err(format!("{name} is larger than the limit of {limit_mb} MB."))
    } else {
        let buffer = JsFuture::from(file.array_buffer()).await;
        buffer
            .map(|buffer| Uint8Array::new(&buffer).to_vec())
            .map_err(|_| format!("{name} could not be read."))
    };
    Msg::Opened(kind, name, bytes)
}
