//! An observer that pairs the two sensors without any help.

use super::Observer;
use crate::{Pair, Reading};

/// Pairs each sample with the one that it holds from the other sensor.
///
/// An observer only hears. It cannot ask for the missing sample and has no timer, so it pairs
/// samples however far apart they were taken. Compare [`Mediator`](crate::mediator::Mediator).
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
}

impl Observer<Reading> for Compass {
    fn notify(&mut self, reading: &Reading) {
        match self.held.take().and_then(|held| Pair::of(held, *reading)) {
            Some(pair) => self.pair = Some(pair),
            None => self.held = Some(*reading),
        }
    }
}
