//! Frames to bytes, and bytes to items.

use ringside_core::trace::Frame;
use ringside_link::{Item, Link};

pub fn encode(frames: &[Frame]) -> Vec<u8> {
    frames
        .iter()
        .flat_map(|frame| frame.encode(&mut [0; Frame::MAX_LEN]).unwrap().to_vec())
        .collect()
}

pub fn read(bytes: &[u8]) -> (Vec<Item>, Link) {
    let mut link = Link::new();
    let mut items = link.push(bytes);
    items.extend(link.finish());
    (items, link)
}
