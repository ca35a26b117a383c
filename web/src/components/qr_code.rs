//! A link as a QR code, for phones to read from a projector.

use std::fmt::Write;

use qrcodegen::{QrCode, QrCodeEcc};
use yew::prelude::*;

/// The standard asks for this many blank squares on every side.
const MARGIN: i32 = 4;

#[derive(Properties, PartialEq)]
pub struct QrProps {
    pub url: AttrValue,
}

/// A component, so that the code is not worked out again in each frame.
#[component]
pub fn Qr(QrProps { url }: &QrProps) -> Html {
    // The least error correction gives the largest squares, which matters most across a room.
    let Ok(code) = QrCode::encode_text(url, QrCodeEcc::Low) else {
        return html! { <p class="caption">{ "This run is too long for a QR code. Send the link instead." }</p> };
    };
    let mut squares = String::new();
    for y in 0..code.size() {
        for x in (0..code.size()).filter(|&x| code.get_module(x, y)) {
            // Writing to a string cannot fail.
            let _ = write!(squares, "M{} {}h1v1h-1z", x + MARGIN, y + MARGIN);
        }
    }
    let side = code.size() + 2 * MARGIN;
    html! {
        <svg class="qr-code" viewBox={format!("0 0 {side} {side}")} role="img" aria-label="QR code">
            <path d={squares} />
        </svg>
    }
}
