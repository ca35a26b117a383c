//! Frames to bytes, and bytes to items.

use ringside_core::trace::Frame;
use ringside_link::{Item, Link};

pub fn encode(frames: &[Frame]) -> Vec<u8> {
    frames
        .iter()
        .flat_map(|frame| frame.encode(&mut [0; Frame::MAX_LEN]).unwrap().to_vec())
        .collect()
}

#[allow(dead_code, reason = "not every test file needs it")]
pub fn frames(capture: &[u8]) -> Vec<Frame> {
    let runs = capture.split(|&byte| byte == 0);
    runs.filter_map(|bytes| Frame::decode(bytes).ok()).collect()
}

pub fn read(bytes: &[u8]) -> (Vec<Item>, Link) {
    let mut link = Link::new();
    let mut items = link.push(bytes);
    items.extend(link.finish());
    (items, link)
}
