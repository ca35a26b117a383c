//! What passes between the browser and the page: frames, keys, navigation and files.

use gloo_events::{EventListener, EventListenerOptions};
use gloo_render::{AnimationFrame, request_animation_frame};
use js_sys::{Function, Promise, Reflect, Uint8Array};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, DragEvent, Event, File, window};
use yew::html::Scope;

use super::{App, Msg};
use crate::desk::FileKind;
use crate::keys;

pub(super) fn next_frame(app: &Scope<App>) -> AnimationFrame {
    let app = app.clone();
    request_animation_frame(move |at_ms| app.send_message(Msg::Tick { at_ms }))
}

pub(super) fn listen(app: &Scope<App>) -> Vec<EventListener> {
    let Some(window) = window() else {
        return Vec::new();
    };
    let on = |name: &'static str, message: fn(&Event) -> Option<Msg>| {
        let (app, options) = (app.clone(), EventListenerOptions::enable_prevent_default());
        EventListener::new_with_options(&window, name, options, move |event| {
            message(event)
                .into_iter()
                .for_each(|msg| app.send_message(msg))
        })
    };
    vec![
        on("keydown", |event| {
            // Escape must still close an open drop-down list.
            let is_taken = |msg: &Msg| !matches!(msg, Msg::Errand(_));
            keys::message(event.dyn_ref()?).inspect(|msg| {
                if is_taken(msg) {
                    event.prevent_default()
                }
            })
        }),
        on("popstate", |_| Some(Msg::Navigated)),
        on("resize", |_| Some(Msg::Resized)),
        on("beforeunload", |_| Some(Msg::Leaving)),
        // A phone gives no other warning.
        on("visibilitychange", |_| Some(Msg::Leaving)),
        on("dragover", |event| {
            let types = event.dyn_ref::<DragEvent>()?.data_transfer()?.types();
            types
                .includes(&"Files".into(), 0)
                .then(|| event.prevent_default())?;
            Some(Msg::Hover(true))
        }),
        on("dragleave", |event| {
            let has_left_the_page = event.dyn_ref::<DragEvent>()?.related_target().is_none();
            has_left_the_page.then_some(Msg::Hover(false))
        }),
        on("drop", |event| {
            let files = event.dyn_ref::<DragEvent>()?.data_transfer()?.files()?;
            let file = files.get(0)?;
            event.prevent_default();
            Some(match files.length() {
                1 => Msg::Open(None, file),
                count => Msg::Opened(
                    format!("{count} files"),
                    Err("drop one file at a time".into()),
                ),
            })
        }),
    ]
}

/// Whether the screen is a phone's. The style sheets use the same width.
pub(super) fn is_narrow() -> bool {
    let query = window().and_then(|window| window.match_media("(max-width: 640px)").ok()?);
    query.is_some_and(|query| query.matches())
}

/// Returns whether it worked. A page that is not secure has no clipboard, and a frame may be refused it.
pub(super) async fn copy(text: String) -> bool {
    let write = || {
        let navigator = Reflect::get(&js_sys::global(), &"navigator".into()).ok()?;
        let clipboard = Reflect::get(&navigator, &"clipboard".into()).ok()?;
        let write: Function = Reflect::get(&clipboard, &"writeText".into())
            .ok()?
            .dyn_into()
            .ok()?;
        write
            .call1(&clipboard, &text.into())
            .ok()?
            .dyn_into::<Promise>()
            .ok()
    };
    match write() {
        Some(written) => JsFuture::from(written).await.is_ok(),
        None => false,
    }
}

pub(super) async fn read(kind: Option<FileKind>, file: File) -> Msg {
    /// Enough to tell what a file is, before its size is judged.
    const TOP: i32 = 16 * 1024;
    let read = async {
        let top = bytes(file.slice_with_i32_and_i32(0, TOP).ok()).await?;
        let kind = kind.unwrap_or_else(|| FileKind::of(&file.name(), &top));
        kind.check_size(file.size() as u64)?;
        Ok((kind, bytes(Some(file.clone().into())).await?))
    };
    Msg::Opened(file.name(), read.await)
}

async fn bytes(blob: Option<Blob>) -> Result<Vec<u8>, String> {
    const CAUSE: &str = "the browser could not read it";
    let buffer = JsFuture::from(blob.ok_or(CAUSE)?.array_buffer()).await;
    Ok(Uint8Array::new(&buffer.map_err(|_| CAUSE)?).to_vec())
}
