//! Web Serial. `web-sys` keeps it behind an unstable flag, so the few calls are declared here.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_events::EventListener;
use js_sys::{JSON, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::EventTarget;
use yew::Callback;

use super::Status;

/// The micro:bit's USB interface is 0D28:0204.
const PORT_FILTER: &str = r#"{"filters": [{"usbVendorId": 3368, "usbProductId": 516}]}"#;
/// The default buffer of 255 bytes would overrun in one slow frame of the page.
const PORT_OPTIONS: &str = r#"{"baudRate": 115200, "bufferSize": 65536}"#;
/// A port that fails this often in a row, with no byte between, is not coming back.
const MAX_FAILURES: u32 = 8;

#[wasm_bindgen]
extern "C" {
    type Serial;
    #[wasm_bindgen(method, catch, js_name = requestPort)]
    async fn request_port(this: &Serial, options: JsValue) -> Result<JsValue, JsValue>;

    type Port;
    #[wasm_bindgen(method, catch)]
    async fn open(this: &Port, options: JsValue) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    async fn close(this: &Port) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, getter)]
    fn readable(this: &Port) -> Option<Readable>;

    type Readable;
    #[wasm_bindgen(method, catch, js_name = getReader)]
    fn reader(this: &Readable) -> Result<Reader, JsValue>;

    #[derive(Clone)]
    type Reader;
    #[wasm_bindgen(method, catch)]
    async fn read(this: &Reader) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch)]
    async fn cancel(this: &Reader) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = releaseLock)]
    fn release_lock(this: &Reader) -> Result<(), JsValue>;
}

#[derive(Clone, Debug)]
pub enum News {
    Status(Status),
    Bytes(Vec<u8>),
}

/// An open port, or the wish for one. Dropping it closes the port.
pub struct Connection {
    line: Rc<Line>,
    _replug: Option<EventListener>,
}

struct Line {
    tell: Callback<News>,
    reader: RefCell<Option<Reader>>,
    busy: Cell<bool>,
    dropped: Cell<bool>,
}

impl Connection {
    /// Asks the user for a port, or returns `None` if the browser has no Web Serial.
    pub fn request(tell: Callback<News>) -> Option<Self> {
        let serial = property(&property(&js_sys::global(), "navigator")?, "serial")?;
        let line = Rc::new(Line {
            tell,
            reader: RefCell::new(None),
            busy: Cell::new(false),
            dropped: Cell::new(false),
        });

        // The browser announces a port that the user has allowed before when it is plugged back in.
        let replug = serial.dyn_ref::<EventTarget>().map(|serial| {
            let line = Rc::clone(&line);
            EventListener::new(serial, "connect", move |event| {
                if let Some(port) = event.target() {
                    spawn_local(Rc::clone(&line).listen(port.unchecked_into()));
                }
            })
        });
        let asking = Rc::clone(&line);
        spawn_local(async move {
            match serial
                .unchecked_into::<Serial>()
                .request_port(json(PORT_FILTER))
                .await
            {
                Ok(port) => asking.listen(port.unchecked_into()).await,
                Err(error) if text(&error, "name") == "NotFoundError" => {
                    asking.tell(News::Status(Status::NoPortChosen))
                }
                Err(error) => asking.fail("The browser would not offer its serial ports", &error),
            }
        });
        Some(Self {
            line,
            _replug: replug,
        })
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.line.dropped.set(true);
        if let Some(reader) = self.line.reader.take() {
            spawn_local(async move { drop(reader.cancel().await) });
        }
    }
}

impl Line {
    async fn listen(self: Rc<Self>, port: Port) {
        if self.busy.replace(true) {
            return;
        }
        match port.open(json(PORT_OPTIONS)).await {
            Ok(_) => {
                self.tell(News::Status(Status::Connected));
                self.read_until_gone(&port).await;
                // Closing a port that has been unplugged fails, and that is as good as closed.
                drop(port.close().await);
                self.tell(News::Status(Status::Unplugged));
            }
            Err(error) => self.fail(
                "The port would not open; close any other tab or program that is using it",
                &error,
            ),
        }
        self.busy.set(false);
    }

    /// After an overrun or a framing error the port offers a new stream. After an unplug it has none.
    async fn read_until_gone(&self, port: &Port) {
        let mut failures = 0;
        while failures < MAX_FAILURES
            && !self.dropped.get()
            && let Some(Ok(reader)) = port.readable().map(|readable| readable.reader())
        {
            self.reader.replace(Some(reader.clone()));
            failures = loop {
                match reader.read().await.map(|chunk| property(&chunk, "value")) {
                    Ok(Some(bytes)) => self.tell(News::Bytes(Uint8Array::new(&bytes).to_vec())),
                    Ok(None) => break MAX_FAILURES,
                    Err(_) => break failures + 1,
                }
                failures = 0;
            };
            self.reader.take();
            drop(reader.release_lock());
        }
    }

    fn fail(&self, what: &str, error: &JsValue) {
        self.tell(News::Status(Status::Failed {
            cause: format!("{what}. {}", text(error, "message")),
        }));
    }

    fn tell(&self, news: News) {
        if !self.dropped.get() {
            self.tell.emit(news);
        }
    }
}

fn property(object: &JsValue, name: &str) -> Option<JsValue> {
    Reflect::get(object, &name.into())
        .ok()
        .filter(JsValue::is_truthy)
}

fn text(object: &JsValue, name: &str) -> String {
    property(object, name)
        .and_then(|value| value.as_string())
        .unwrap_or_default()
}

fn json(text: &str) -> JsValue {
    JSON::parse(text).unwrap_or_default()
}
