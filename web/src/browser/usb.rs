//! WebUSB. `web-sys` keeps it behind an unstable flag, so the few calls are declared here.

use gloo_events::{EventListener, EventListenerOptions};
use js_sys::{Array, Promise, Uint8Array};
use ringside_link::daplink::{Cause, Transport};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::window;

use super::dom::{json, navigator_part, property, text};

/// The micro:bit's USB interface is 0D28:0204.
const DEVICE_FILTER: &str = r#"{"filters": [{"vendorId": 3368, "productId": 516}]}"#;
const VENDOR_SPECIFIC_CLASS: u8 = 0xFF;
const PACKET_BYTES: u32 = 64;
/// The slowest command is the one that erases the whole flash, which should take under a second.
pub const PATIENCE_S: i32 = 10;

#[wasm_bindgen]
extern "C" {
    type Usb;
    #[wasm_bindgen(method, catch, js_name = getDevices)]
    async fn allowed_devices(this: &Usb) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = requestDevice)]
    async fn request_device(this: &Usb, options: JsValue) -> Result<JsValue, JsValue>;

    #[derive(Clone, Debug)]
    pub type Device;
    #[wasm_bindgen(method, getter, js_name = serialNumber)]
    pub fn serial_number(this: &Device) -> Option<String>;
    #[wasm_bindgen(method)]
    fn open(this: &Device) -> Promise;
    #[wasm_bindgen(method)]
    fn close(this: &Device) -> Promise;
    #[wasm_bindgen(method, js_name = selectConfiguration)]
    fn select_configuration(this: &Device, value: u8) -> Promise;
    #[wasm_bindgen(method, js_name = claimInterface)]
    fn claim_interface(this: &Device, number: u8) -> Promise;
    #[wasm_bindgen(method, js_name = transferOut)]
    fn transfer_out(this: &Device, endpoint: u8, data: Uint8Array) -> Promise;
    #[wasm_bindgen(method, js_name = transferIn)]
    fn transfer_in(this: &Device, endpoint: u8, length: u32) -> Promise;

    type DataView;
    #[wasm_bindgen(method, getter, js_name = byteLength)]
    fn length(this: &DataView) -> u32;
    #[wasm_bindgen(method, js_name = getUint8)]
    fn byte(this: &DataView, index: u32) -> u8;
}

/// Why there is no board to talk to.
#[derive(Clone, Debug)]
pub enum UsbError {
    /// This browser has no WebUSB.
    Unsupported,
    NoneChosen,
    /// The browser would not show its list of devices, and gave this message.
    Blocked(String),
    /// The operating system would not let the browser open the board.
    Denied,
    /// Another tab or program has claimed the board.
    Held,
    Board(Cause),
}

#[derive(Clone, Debug)]
pub struct Found {
    pub device: Device,
    /// Whether the user had to choose it in the browser's list.
    pub was_chosen: bool,
    /// Whether another board that the page may use is plugged in too.
    pub has_others: bool,
}

pub fn is_supported() -> bool {
    navigator_part("usb").is_some()
}

/// The board that the user has allowed before. It asks if there is none, or more than one.
pub async fn find_board(must_ask: bool) -> Result<Found, UsbError> {
    let usb = navigator_part("usb").ok_or(UsbError::Unsupported)?;
    let usb: Usb = usb.unchecked_into();
    let allowed = usb.allowed_devices().await;
    let allowed = allowed.map_or(Vec::new(), |list| Array::from(&list).to_vec());
    let (device, was_chosen) = match allowed.as_slice() {
        [only] if !must_ask => (only.clone(), false),
        _ => match usb.request_device(json(DEVICE_FILTER)).await {
            Ok(device) => (device, true),
            Err(error) if text(&error, "name") == "NotFoundError" => {
                return Err(UsbError::NoneChosen);
            }
            Err(error) => return Err(UsbError::Blocked(text(&error, "message"))),
        },
    };
    Ok(Found {
        has_others: allowed.iter().any(|other| *other != device),
        device: device.unchecked_into(),
        was_chosen,
    })
}

/// DAPLink's interface on a board that this page has claimed.
pub struct Interface {
    device: Device,
    endpoint_in: u8,
    endpoint_out: u8,
}

/// Claims the board for as long as `work` takes, so that other tabs can use it at other times.
/// Meanwhile the browser asks before it closes or reloads the page.
pub async fn with_interface<T>(
    device: &Device,
    work: impl AsyncFnOnce(&mut Interface) -> T,
) -> Result<T, UsbError> {
    let _warning = window().map(|window| {
        let options = EventListenerOptions::enable_prevent_default();
        EventListener::new_with_options(&window, "beforeunload", options, |event| {
            event.prevent_default()
        })
    });
    let result = match claim(device).await {
        Ok(mut interface) => Ok(work(&mut interface).await),
        Err(error) => Err(error),
    };
    // This also cancels a transfer that never ended. It fails if the board has been unplugged.
    drop(in_time(device.close()).await);
    result
}

async fn claim(device: &Device) -> Result<Interface, UsbError> {
    let step = async |promise| {
        in_time(promise).await.map_err(|error| match error {
            None => UsbError::Board(Cause::TimedOut),
            Some(error) => match text(&error, "name").as_str() {
                "NotFoundError" => UsbError::Board(Cause::Disconnected),
                "SecurityError" => UsbError::Denied,
                _ => UsbError::Held,
            },
        })
    };
    step(device.open()).await?;
    step(device.select_configuration(1)).await?;
    let configuration = property(device, "configuration").unwrap_or_default();
    // Every v2 has such an interface.
    let (interface_number, interface) = list(&configuration, "interfaces")
        .iter()
        .find_map(|own| Some((number(own, "interfaceNumber")?, as_daplink(device, own)?)))
        .ok_or(UsbError::Board(Cause::OtherBoard))?;
    step(device.claim_interface(interface_number)).await?;
    Ok(interface)
}

/// `None` unless the interface is vendor-specific, and has an endpoint in each direction.
fn as_daplink(device: &Device, interface: &JsValue) -> Option<Interface> {
    let setting = list(interface, "alternates").into_iter().next()?;
    if number(&setting, "interfaceClass")? != VENDOR_SPECIFIC_CLASS {
        return None;
    }
    let endpoints = list(&setting, "endpoints");
    let endpoint = |direction| {
        let mut all = endpoints.iter();
        let first = all.find(|own| text(own, "direction") == direction)?;
        number(first, "endpointNumber")
    };
    Some(Interface {
        device: device.clone(),
        endpoint_in: endpoint("in")?,
        endpoint_out: endpoint("out")?,
    })
}

impl Transport for Interface {
    async fn send(&mut self, packet: &[u8]) -> Result<(), Cause> {
        let sending = self.device.transfer_out(self.endpoint_out, packet.into());
        transfer(sending).await.map(drop)
    }

    async fn receive(&mut self) -> Result<Vec<u8>, Cause> {
        let result = transfer(self.device.transfer_in(self.endpoint_in, PACKET_BYTES)).await?;
        let data = property(&result, "data").ok_or(Cause::Disconnected)?;
        let data: DataView = data.unchecked_into();
        Ok((0..data.length()).map(|index| data.byte(index)).collect())
    }
}

async fn transfer(promise: Promise) -> Result<JsValue, Cause> {
    match in_time(promise).await {
        Ok(result) if text(&result, "status") == "ok" => Ok(result),
        Err(None) => Err(Cause::TimedOut),
        _ => Err(Cause::Disconnected),
    }
}

/// WebUSB has no time-outs of its own. The error is the promise's, or `None` if it took too long.
async fn in_time(promise: Promise) -> Result<JsValue, Option<JsValue>> {
    let window = window().ok_or(None)?;
    let mut timer = None;
    let too_late = Promise::new(&mut |_, reject| {
        timer = window
            .set_timeout_with_callback_and_timeout_and_arguments_0(&reject, PATIENCE_S * 1_000)
            .ok();
    });
    let result = JsFuture::from(Promise::race(&Array::of2(&promise, &too_late))).await;
    if let Some(timer) = timer {
        window.clear_timeout_with_handle(timer);
    }
    result.map_err(|error| (!error.is_undefined()).then_some(error))
}

fn list(object: &JsValue, name: &str) -> Vec<JsValue> {
    property(object, name).map_or(Vec::new(), |list| Array::from(&list).to_vec())
}

fn number(object: &JsValue, name: &str) -> Option<u8> {
    Some(property(object, name)?.as_f64()? as u8)
}
