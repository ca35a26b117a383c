//! The calls into `web/loader.js`, by which the opening screen hands over to the whole page.

use js_sys::Array;
use wasm_bindgen::prelude::*;
use web_sys::File;

use super::dom::property;

#[wasm_bindgen(js_namespace = ringside)]
extern "C" {
    #[wasm_bindgen(catch, js_name = downloadWhole)]
    async fn download() -> Result<JsValue, JsValue>;
    #[wasm_bindgen(js_name = startWhole)]
    fn start(request: JsValue, sentence: &str);
}

/// What the user asked for that only the whole page can do.
#[derive(Clone, Debug)]
pub enum Request {
    /// Show whatever the address says.
    Address,
    MoreControls,
    Share,
    Menu,
    Open(Vec<File>),
}

/// Returns whether it worked.
pub async fn download_whole_page() -> bool {
    download().await.is_ok()
}

/// Replaces everything on the screen. Call it after [`download_whole_page`] has worked.
/// `sentence` is what the narration says now.
pub fn start_whole_page(request: Request, sentence: &str) {
    let request = match request {
        Request::Address => JsValue::UNDEFINED,
        Request::MoreControls => "more".into(),
        Request::Share => "share".into(),
        Request::Menu => "menu".into(),
        Request::Open(files) => files.into_iter().collect::<Array>().into(),
    };
    start(request, sentence);
}

/// What the opening screen's narration last said. `None` if the page did not start from there.
pub fn sentence() -> Option<String> {
    handed_over("sentence")?.as_string()
}

fn handed_over(name: &str) -> Option<JsValue> {
    property(&property(&js_sys::global(), "ringside")?, name)
}

/// What the whole page was started for.
pub fn request() -> Request {
    let request = handed_over("request").unwrap_or_default();
    match request.as_string().as_deref() {
        Some("more") => Request::MoreControls,
        Some("share") => Request::Share,
        Some("menu") => Request::Menu,
        _ => match request.dyn_into::<Array>() {
            Ok(files) => Request::Open(files.iter().map(JsCast::unchecked_into).collect()),
            Err(_) => Request::Address,
        },
    }
}
