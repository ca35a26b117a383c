//! The devices whose axes and units are known.

use ringside_core::Sensor;
use ringside_scenario::Named;

use super::{Axes, Quantity, Unit};

/// What made a recording. Its forward is a micro:bit's USB edge, or the top of a phone's screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    MicrobitV1,
    MicrobitV2,
    /// A phone that reads +1 g on z when it lies face up. Android does, and so does phyphox on any phone.
    Android,
    /// A phone that reads −1 g on z when it lies face up, as Apple's Core Motion does.
    Iphone,
}

impl Named for Device {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::MicrobitV1, "microbit-v1"),
        (Self::MicrobitV2, "microbit-v2"),
        (Self::Android, "android"),
        (Self::Iphone, "iphone"),
    ];
}

impl Device {
    /// Its name in a sentence or a list.
    pub const fn title(self) -> &'static str {
        match self {
            Self::MicrobitV1 => "micro:bit v1",
            Self::MicrobitV2 => "micro:bit v2",
            Self::Android => "Android phone",
            Self::Iphone => "iPhone",
        }
    }

    pub fn axes(self, sensor: Sensor) -> Axes {
        let axes = match (self, sensor) {
            (Self::MicrobitV1, Sensor::Mag) => "y,x,z",
            (Self::MicrobitV1 | Self::MicrobitV2, _) => "y,-x,z",
            (Self::Iphone, Sensor::Accel) => "-y,-x,z",
            (Self::Android | Self::Iphone, _) => "y,x,-z",
        };
        axes.parse().expect("each names x, y and z once")
    }

    /// The units that its programs write, with the commonest first.
    pub(super) fn units(self, sensor: Sensor) -> impl Iterator<Item = Unit> {
        let symbols: &[&str] = match (self, sensor) {
            (Self::MicrobitV1 | Self::MicrobitV2, Sensor::Accel) => &["mg"],
            (Self::MicrobitV1, Sensor::Mag) => &["nT", "µT"],
            (Self::MicrobitV2, Sensor::Mag) => &["µT", "nT"],
            (Self::Android, Sensor::Accel) => &["m/s²", "g"],
            (Self::Iphone, Sensor::Accel) => &["g", "m/s²"],
            (Self::Android | Self::Iphone, Sensor::Mag) => &["µT"],
        };
        let quantity = Quantity::from(sensor);
        symbols
            .iter()
            .filter_map(move |symbol| quantity.unit(symbol))
    }
}
