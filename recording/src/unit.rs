//! The units that a column can be in.

use std::ops::Range;

use ringside_core::Sensor;

use crate::words::squash;

/// What a column measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    Acceleration,
    Field,
    Time,
}

/// One of [`Quantity::units`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit(&'static Definition);

impl Eq for Unit {}

#[derive(Debug, PartialEq)]
struct Definition {
    symbol: &'static str,
    /// As [`squash`] leaves them, and without a plural's s.
    spellings: &'static str,
    /// One of it is `factor × 10^exponent` mg, nT or µs. Integers make `0.0125` g and `12.5` mg round alike.
    factor: i64,
    exponent: i32,
    /// The sizes for which it is assumed: of a sensor's vector, or of the step between two times.
    usual: Range<f64>,
}

const fn unit(
    symbol: &'static str,
    spellings: &'static str,
    (factor, exponent): (i64, i32),
    usual: Range<f64>,
) -> Definition {
    Definition {
        symbol,
        spellings,
        factor,
        exponent,
        usual,
    }
}

const NEVER: Range<f64> = 0.0..0.0;

#[rustfmt::skip]
const ACCELERATION: &[Definition] = &[
    unit("mg", "mg millig", (1, 0), 250.0..4_000.0),
    unit("g", "g", (1, 3), 0.25..4.0),
    unit("m/s²", "ms2 mss mps2 msec2", (101_971_621_298, -9), 4.0..40.0),
];

/// The Earth's field is 25 to 65 µT, and a board's own can be ten times that.
#[rustfmt::skip]
const FIELD: &[Definition] = &[
    unit("nT", "nt nanotesla", (1, 0), 5e3..2e6),
    unit("µT", "ut microtesla", (1, 3), 5.0..2e3),
    unit("mT", "mt millitesla", (1, 6), 0.01..0.1),
    unit("T", "t tesla", (1, 9), 1e-5..1e-3),
    unit("mG", "mg mgauss milligauss", (1, 2), NEVER),
    unit("G", "g ga gauss", (1, 5), 0.1..2.0),
];

#[rustfmt::skip]
const TIME: &[Definition] = &[
    unit("ms", "ms msec milli millisecond", (1, 3), 2.0..5e3),
    unit("s", "s sec second", (1, 6), 0.0..2.0),
    unit("µs", "us usec micro microsecond", (1, 0), 5e3..5e6),
    unit("ns", "ns nsec nano nanosecond", (1, -3), 5e6..f64::INFINITY),
    unit("min", "min minute", (6, 7), NEVER),
    unit("h", "h hr hour", (36, 8), NEVER),
    unit("d", "d day", (864, 8), NEVER),
];

impl Quantity {
    pub fn units(self) -> impl Iterator<Item = Unit> {
        self.definitions().iter().map(Unit)
    }

    /// The unit with this symbol or name, in any letter case: `µT`, `ut`, `microtesla`.
    pub fn unit(self, name: &str) -> Option<Unit> {
        self.spelt(&squash(name))
    }

    pub(crate) fn spelt(self, squashed: &str) -> Option<Unit> {
        let singular = squashed.strip_suffix('s').filter(|rest| rest.len() > 1);
        self.units().find(|unit| {
            let mut spellings = unit.0.spellings.split(' ');
            spellings.any(|own| own == squashed || Some(own) == singular)
        })
    }

    pub(crate) fn unit_for_size(self, size: f64) -> Option<Unit> {
        self.units().find(|unit| unit.0.usual.contains(&size))
    }

    /// mg, nT or ms. It is used where the values show nothing, as when they are all zero.
    pub(crate) const fn default_unit(self) -> Unit {
        Unit(&self.definitions()[0])
    }

    const fn definitions(self) -> &'static [Definition] {
        match self {
            Self::Acceleration => ACCELERATION,
            Self::Field => FIELD,
            Self::Time => TIME,
        }
    }
}

impl From<Sensor> for Quantity {
    fn from(sensor: Sensor) -> Self {
        match sensor {
            Sensor::Accel => Self::Acceleration,
            Sensor::Mag => Self::Field,
        }
    }
}

impl Unit {
    pub const fn symbol(self) -> &'static str {
        self.0.symbol
    }

    /// The unit with this symbol or name, whatever it measures.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = squash(name);
        let quantities = [Quantity::Acceleration, Quantity::Field, Quantity::Time];
        quantities.iter().find_map(|quantity| quantity.spelt(&name))
    }

    /// The factor and the power of ten that turn it into mg, nT or µs.
    pub(crate) const fn scale(self) -> (i64, i32) {
        (self.0.factor, self.0.exponent)
    }

    /// About how many mg, nT or µs it is.
    pub(crate) fn size(self) -> f64 {
        self.0.factor as f64 * 10_f64.powi(self.0.exponent)
    }
}
