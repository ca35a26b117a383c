//! Web Serial. `web-sys` keeps it behind an unstable flag, so the few calls are declared here.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_events::EventListener;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::EventTarget;
use yew::Callback;

use super::dom::{json, navigator_part, property, text};

/// The vendor and the product of the micro:bit's USB interface.
const USB_IDS: [u16; 2] = [0x0D28, 0x0204];
const PORT_FILTER: &str = r#"{"filters": [{"usbVendorId": 3368, "usbProductId": 516}]}"#;
/// The default buffer of 255 bytes would overrun in one slow frame of the page.
const PORT_OPTIONS: &str = r#"{"baudRate": 115200, "bufferSize": 65536}"#;
/// A port that fails this often in a row, with no byte between, is not coming back.
const MAX_FAILURES: u32 = 8;

#[wasm_bindgen]
extern "C" {
    type Serial;
    #[wasm_bindgen(method, catch, js_name = getPorts)]
    async fn allowed_ports(this: &Serial) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = requestPort)]
    async fn request_port(this: &Serial, options: JsValue) -> Result<JsValue, JsValue>;

    type Port;
    #[wasm_bindgen(method, js_name = getInfo)]
    fn info(this: &Port) -> JsValue;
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

/// Which port to open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortChoice {
    /// The one that the user chooses in the browser's list.
    Ask,
    /// The one that the user has allowed before, or else none.
    Allowed,
    AllowedOrAsk,
}

#[derive(Clone, Debug)]
pub enum SerialEvent {
    /// The user's last click is too long ago for the browser to show its list.
    NeedsClick,
    NoPortChosen,
    Connected,
    Bytes(Vec<u8>),
    Unplugged,
    Failed {
        cause: String,
    },
}

/// A port that is open, or that the user is still choosing. Dropping it closes the port.
pub struct Connection {
    shared: Rc<Shared>,
    _replug: Option<EventListener>,
}

/// What the connection shares with the task that reads the port.
struct Shared {
    on_event: Callback<SerialEvent>,
    reader: RefCell<Option<Reader>>,
    busy: Cell<bool>,
    dropped: Cell<bool>,
}

impl Connection {
    /// `None` if the browser has no Web Serial.
    pub fn open(choice: PortChoice, on_event: Callback<SerialEvent>) -> Option<Self> {
        let serial = navigator_part("serial")?;
        let shared = Rc::new(Shared {
            on_event,
            reader: RefCell::new(None),
            busy: Cell::new(false),
            dropped: Cell::new(false),
        });

        // The browser announces a port that the user has allowed before when it is plugged back in.
        let replug = serial.dyn_ref::<EventTarget>().map(|serial| {
            let shared = Rc::clone(&shared);
            EventListener::new(serial, "connect", move |event| {
                if let Some(port) = event.target() {
                    spawn_local(Rc::clone(&shared).listen(port.unchecked_into()));
                }
            })
        });
        spawn_local(Rc::clone(&shared).choose(serial.unchecked_into(), choice));
        Some(Self {
            shared,
            _replug: replug,
        })
    }

    pub fn is_open(&self) -> bool {
        self.shared.reader.borrow().is_some()
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.shared.dropped.set(true);
        if let Some(reader) = self.shared.reader.take() {
            spawn_local(async move { drop(reader.cancel().await) });
        }
    }
}

impl Shared {
    async fn choose(self: Rc<Self>, serial: Serial, choice: PortChoice) {
        if choice != PortChoice::Ask
            && let Some(port) = allowed_port(&serial).await
        {
            return self.listen(port).await;
        }
        if choice == PortChoice::Allowed {
            return self.report(SerialEvent::NoPortChosen);
        }
        if !has_recent_click() {
            return self.report(SerialEvent::NeedsClick);
        }
        match serial.request_port(json(PORT_FILTER)).await {
            Ok(port) => self.listen(port.unchecked_into()).await,
            Err(error) if text(&error, "name") == "NotFoundError" => {
                self.report(SerialEvent::NoPortChosen)
            }
            Err(error) => self.fail("The browser would not offer its serial ports", &error),
        }
    }

    async fn listen(self: Rc<Self>, port: Port) {
        if self.busy.replace(true) {
            return;
        }
        match port.open(json(PORT_OPTIONS)).await {
            Ok(_) => {
                self.report(SerialEvent::Connected);
                self.read_until_gone(&port).await;
                // Closing a port that has been unplugged fails, and that is as good as closed.
                drop(port.close().await);
                self.report(SerialEvent::Unplugged);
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
            loop {
                let Ok(chunk) = reader.read().await else {
                    failures += 1;
                    break;
                };
                // A chunk with no value means that the stream has ended for good.
                let Some(bytes) = property(&chunk, "value") else {
                    failures = MAX_FAILURES;
                    break;
                };
                failures = 0;
                self.report(SerialEvent::Bytes(Uint8Array::new(&bytes).to_vec()));
            }
            self.reader.take();
            drop(reader.release_lock());
        }
    }

    fn fail(&self, what: &str, error: &JsValue) {
        self.report(SerialEvent::Failed {
            cause: format!("{what}. {}", text(error, "message")),
        });
    }

    fn report(&self, event: SerialEvent) {
        if !self.dropped.get() {
            self.on_event.emit(event);
        }
    }
}

/// The one micro:bit whose port the user has allowed before, if there is exactly one.
async fn allowed_port(serial: &Serial) -> Option<Port> {
    let ports = Array::from(&serial.allowed_ports().await.ok()?);
    let ports = ports.iter().map(Port::unchecked_from_js);
    let is_a_microbit = |port: &Port| {
        let id = |name| property(&port.info(), name)?.as_f64();
        [id("usbVendorId"), id("usbProductId")] == USB_IDS.map(|id| Some(id.into()))
    };
    let [only] = ports
        .filter(is_a_microbit)
        .collect::<Vec<_>>()
        .try_into()
        .ok()?;
    Some(only)
}

/// A browser shows its list of ports only within a few seconds of a click or a key press.
fn has_recent_click() -> bool {
    let is_active = navigator_part("userActivation").and_then(|own| property(&own, "isActive"));
    is_active.is_none_or(|is_active| is_active.is_truthy())
}
