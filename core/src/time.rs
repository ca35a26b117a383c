//! Time, as a hardware timer counts it.

use serde::{Deserialize, Serialize};

/// A reading of a free-running microsecond counter, which wraps about every 71 minutes.
///
/// Instants have no order, because across a wrap the later one is the smaller number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Instant(u32);

impl Instant {
    /// The instant at which the counter reads `micros`.
    pub const fn from_micros(micros: u32) -> Self {
        Self(micros)
    }

    /// What the counter read.
    pub const fn as_micros(self) -> u32 {
        self.0
    }

    /// The time between two instants, in either order and across a wrap.
    /// It is exact while they are less than 35 minutes apart.
    pub const fn micros_between(self, other: Self) -> u32 {
        self.0.wrapping_sub(other.0).cast_signed().unsigned_abs()
    }
}
