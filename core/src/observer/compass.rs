//! An observer that pairs the two sensors without any help.

use ringside_events::observer::Observer;

use crate::{Pair, Reading};

/// A sample that is dated up to this long before the held one has arrived out of order.
///
/// The limit is short because the clock wraps. A date just before the held sample's may also be
/// 71 minutes after it, and the compass has no timer to tell which.
const OUT_OF_ORDER_US: u32 = 1_000_000;

/// Pairs each sample with the one that it holds from the other sensor.
///
/// An observer only hears. It cannot ask for the missing sample and has no timer, so it pairs
/// samples however far apart they were taken. Compare [`Mediator`](crate::mediator::Mediator).
///
/// A second sample from the same sensor replaces the held one, unless it was taken in the second
/// before that one.
#[derive(Clone, Debug, Default)]
pub struct Compass {
    pub(crate) held: Option<Reading>,
    pair: Option<Pair>,
}

impl Compass {
    /// A compass that has heard nothing.
    pub const fn new() -> Self {
        Self {
            held: None,
            pair: None,
        }
    }

    /// The sample that is waiting for a partner.
    pub const fn held(&self) -> Option<Reading> {
        self.held
    }

    /// Removes the latest complete pair.
    pub const fn take_pair(&mut self) -> Option<Pair> {
        self.pair.take()
    }

    /// Takes a sample that is known to be its sensor's newest.
    pub(crate) fn pair_or_hold(&mut self, reading: Reading) {
        if let Some(held) = self.held
            && let Some(pair) = Pair::of(held, reading)
        {
            self.held = None;
            self.pair = Some(pair);
        } else {
            self.held = Some(reading);
        }
    }

    fn is_out_of_order(&self, reading: &Reading) -> bool {
        self.held.is_some_and(|held| {
            held.sensor == reading.sensor
                && reading.at.is_just_before(held.at)
                && reading.at.micros_between(held.at) <= OUT_OF_ORDER_US
        })
    }
}

impl Observer<Reading> for Compass {
    fn notify(&mut self, reading: &Reading) {
        if !self.is_out_of_order(reading) {
            self.pair_or_hold(*reading);
        }
    }
}
