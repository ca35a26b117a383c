//! A file that is built in parts outside the page's own memory, and then saved.

use js_sys::{Array, Uint8Array};
use wasm_bindgen::JsCast;
use web_sys::{Blob, HtmlElement, Url};

/// What a run is called if it came from no file.
pub const UNNAMED: &str = "ringside";

/// `work` without its extension, followed by `ending`.
pub fn file_name(work: &str, ending: &str) -> String {
    let stem = work.rsplit_once('.').map_or(work, |(stem, _)| stem);
    format!("{stem}{ending}")
}

#[derive(Default)]
pub struct Download {
    parts: Array,
    pub bytes: usize,
}

impl Download {
    pub fn append(&mut self, text: &str) {
        self.parts.push(&Uint8Array::from(text.as_bytes()));
        self.bytes += text.len();
    }

    /// See [`file_name`].
    pub fn save(self, work: Option<&str>, ending: &str) -> Option<()> {
        let name = file_name(work.unwrap_or(UNNAMED), ending);
        let url =
            Url::create_object_url_with_blob(&Blob::new_with_u8_array_sequence(&self.parts).ok()?)
                .ok()?;
        let link: HtmlElement = web_sys::window()?
            .document()?
            .create_element("a")
            .ok()?
            .unchecked_into();
        link.set_attribute("href", &url).ok()?;
        link.set_attribute("download", &name).ok()?;
        link.click();
        // The download has started, so its temporary address is no longer needed.
        Url::revoke_object_url(&url).ok()
    }
}
