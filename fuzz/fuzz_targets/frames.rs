//! Any bytes from a serial line give the same items however they are cut up, and all that takes
//! those items in takes them without a panic.

#![no_main]

use ringside_link::{Item, Kind, Link};
use ringside_sim::export::{Exporter, Format};
use ringside_sim::{Entry, Scene};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let whole = read(bytes, bytes.len() + 1);
    assert_eq!(read(bytes, 1 + bytes.len() % 97), whole);
    show(&read(&with_good_checksums(bytes), usize::MAX));
});

fn read(bytes: &[u8], chunk: usize) -> Vec<Item> {
    let mut link = Link::new();
    let mut items: Vec<Item> = bytes
        .chunks(chunk)
        .flat_map(|chunk| link.push(chunk))
        .collect();
    items.extend(link.finish());
    assert!(items.is_sorted_by_key(|item| item.at_ns));
    assert!(!link.parity().to_string().is_empty());
    items
}

/// Otherwise hardly any mutation would get past the CRC.
fn with_good_checksums(bytes: &[u8]) -> Vec<u8> {
    const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_IBM_3740);
    let mut mended = Vec::new();
    for mut plain in bytes.split(|&byte| byte == 0).flat_map(cobs::decode_vec) {
        plain.truncate(plain.len().saturating_sub(2));
        plain.extend(CRC.checksum(&plain).to_le_bytes());
        mended.extend(cobs::encode_vec(&plain));
        mended.push(0);
    }
    mended
}

fn show(items: &[Item]) {
    let (mut scene, mut out) = (Scene::default(), String::new());
    let mut exporters =
        [Format::Perfetto, Format::Vcd, Format::Packets].map(|format| Exporter::new(format, ""));
    for &Item {
        at_ns,
        clock,
        ref kind,
        ..
    } in items
    {
        assert!(!kind.to_string().is_empty());
        match *kind {
            Kind::Record(record) => {
                let entry = Entry { at_ns, record };
                scene.add(&entry);
                exporters
                    .iter_mut()
                    .for_each(|exporter| exporter.add(&entry, &mut out));
            }
            Kind::Hello(hello) => scene.add_hello(&hello),
            Kind::Checkpoint(checkpoint) => scene.add_checkpoint(at_ns, clock, &checkpoint),
            Kind::Gap { .. } => {
                scene.skip_gap(at_ns);
                exporters
                    .iter_mut()
                    .for_each(|exporter| exporter.skip_gap(&mut out));
            }
            _ => {}
        }
    }
    for exporter in exporters {
        exporter.finish(scene.at_ns, &mut out);
    }
}
