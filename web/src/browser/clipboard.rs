//! Copying text to the clipboard.

use js_sys::Promise;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;

use super::dom;

/// Returns whether it worked. A page without HTTPS has no clipboard, and an iframe may be refused it.
pub async fn copy(text: String) -> bool {
    match start_copying(&text) {
        Some(promise) => JsFuture::from(promise).await.is_ok(),
        None => false,
    }
}

fn start_copying(text: &str) -> Option<Promise> {
    let clipboard = dom::navigator_part("clipboard")?;
    let promise = dom::call(&clipboard, "writeText", &text.into())?;
    promise.dyn_into().ok()
}
