//! Files that are downloaded when they are first needed, and not with the page.
//!
//! `index.html` names each one in a `<link id="…" rel="enclosure" href="…">`. In the single offline
//! file that address is a `data:` URL, so the same code works there.

use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Response, window};

use super::dom::document;

/// The address of the file whose link has this `id`.
pub fn address(id: &str) -> Option<String> {
    let link = document()?.get_element_by_id(id)?;
    link.get_attribute("href")
}

/// The error is the cause, in words. To try again, call this again.
pub async fn fetch(id: &str) -> Result<Vec<u8>, String> {
    const OFFLINE: &str = "the server could not be reached";
    let address = address(id).ok_or("this copy of the page does not include it")?;
    let request = window().ok_or(OFFLINE)?.fetch_with_str(&address);
    let response = JsFuture::from(request).await.map_err(|_| OFFLINE)?;
    let response: Response = response.unchecked_into();
    if !response.ok() {
        return Err(format!("the server answered {}", response.status()));
    }
    let body = response.array_buffer().map_err(|_| OFFLINE)?;
    let body = JsFuture::from(body).await.map_err(|_| OFFLINE)?;
    Ok(Uint8Array::new(&body).to_vec())
}
