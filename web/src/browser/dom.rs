//! The few ways into the document and into JavaScript's objects that the other modules share.

use js_sys::{Function, JSON, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Document, Element, window};

pub fn document() -> Option<Document> {
    window()?.document()
}

pub fn find(selector: &str) -> Option<Element> {
    document()?.query_selector(selector).ok()?
}

pub fn matches_media(query: &str) -> bool {
    let list = window().and_then(|window| window.match_media(query).ok()?);
    list.is_some_and(|list| list.matches())
}

/// `None` if it is missing.
pub fn property(object: &JsValue, name: &str) -> Option<JsValue> {
    let value = Reflect::get(object, &name.into()).ok()?;
    (!value.is_undefined() && !value.is_null()).then_some(value)
}

/// It is empty if the property is missing, or is not a string.
pub fn text(object: &JsValue, name: &str) -> String {
    property(object, name)
        .and_then(|value| value.as_string())
        .unwrap_or_default()
}

/// The object that a constant piece of JSON describes.
pub fn json(text: &str) -> JsValue {
    JSON::parse(text).unwrap_or_default()
}

/// Such as `navigator.serial`, which not every browser has.
pub fn navigator_part(name: &str) -> Option<JsValue> {
    property(&property(&js_sys::global(), "navigator")?, name)
}

/// `None` if there is no such method, or it throws.
pub fn call(object: &JsValue, method: &str, argument: &JsValue) -> Option<JsValue> {
    let function: Function = property(object, method)?.dyn_into().ok()?;
    function.call1(object, argument).ok()
}
