//! Events that come from the window and not from one panel: keys, navigation and dropped files.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, Event, File, window};
use yew::Callback;

use super::files;
use super::keyboard::{self, Shortcut};

#[derive(Clone, Debug)]
pub enum WindowEvent {
    Shortcut(Shortcut),
    /// The address has changed, for example because the user pressed Back.
    Navigated,
    /// The page may be about to close.
    Leaving,
    /// Whether a file is being dragged over the page.
    Dragging(bool),
    /// One or more.
    FilesDropped(Vec<File>),
}

/// The events keep coming until the listeners are dropped.
pub fn listen(on_event: &Callback<WindowEvent>) -> Vec<EventListener> {
    let Some(window) = window() else {
        return Vec::new();
    };
    let on = |name: &'static str, convert: fn(&Event) -> Option<WindowEvent>| {
        let on_event = on_event.clone();
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&window, name, options, move |event| {
            if let Some(converted) = convert(event) {
                on_event.emit(converted);
            }
        })
    };
    vec![
        on("keydown", key_pressed),
        on("popstate", |_| Some(WindowEvent::Navigated)),
        on("beforeunload", |_| Some(WindowEvent::Leaving)),
        // On a phone, this is the only warning that the page may close.
        on("visibilitychange", |_| Some(WindowEvent::Leaving)),
        on("dragover", dragged_over),
        on("dragleave", dragged_away),
        on("drop", dropped),
    ]
}

fn key_pressed(event: &Event) -> Option<WindowEvent> {
    let shortcut = keyboard::shortcut(event.dyn_ref()?)?;
    // The browser still gets Escape, for which it has uses of its own.
    if shortcut != Shortcut::Dismiss {
        event.prevent_default();
    }
    Some(WindowEvent::Shortcut(shortcut))
}

fn dragged_over(event: &Event) -> Option<WindowEvent> {
    let types = event.dyn_ref::<DragEvent>()?.data_transfer()?.types();
    if !types.includes(&"Files".into(), 0) {
        return None;
    }
    event.prevent_default();
    Some(WindowEvent::Dragging(true))
}

fn dragged_away(event: &Event) -> Option<WindowEvent> {
    let has_left_the_page = event.dyn_ref::<DragEvent>()?.related_target().is_none();
    has_left_the_page.then_some(WindowEvent::Dragging(false))
}

fn dropped(event: &Event) -> Option<WindowEvent> {
    let files = event.dyn_ref::<DragEvent>()?.data_transfer()?.files()?;
    let files = files::all_of(&files)?;
    event.prevent_default();
    Some(WindowEvent::FilesDropped(files))
}
