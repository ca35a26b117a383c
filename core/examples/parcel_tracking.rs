//! An event bus: scans are published by topic, and each subscriber picks its own with a filter.

use ringside_core::observer::{Emitter, filter};
use ringside_core::topic::Filter;

/// A scan is its topic: `parcel/NUMBER/STATUS`.
type Scan = &'static str;

fn main() {
    let follow = |who: &'static str, pattern| {
        let pattern = Filter::new(pattern).unwrap();
        filter(
            move |scan: &Scan| pattern.matches(scan),
            move |scan: &Scan| println!("{who}: {scan}"),
        )
    };
    let (customer, billing) = (
        follow("customer", "parcel/42/#"),
        follow("billing", "parcel/+/delivered"),
    );
    let first_scan = |_: &Scan| println!("depot: the first scan of the day");

    let scans = Emitter::<Scan, 3>::new();
    let _subscriptions = [
        scans.once(&first_scan),
        scans.subscribe(&customer),
        scans.subscribe(&billing),
    ]
    .map(Result::unwrap);
    for scan in [
        "parcel/42/collected",
        "parcel/77/collected",
        "parcel/42/depot/north",
        "parcel/77/delivered",
        "parcel/42/delivered",
    ] {
        scans.emit(scan).unwrap();
    }
}
