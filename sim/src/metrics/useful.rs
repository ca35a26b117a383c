//! Counts useful packets, and notices when they stop coming.
//!
//! A packet is useful if the radio finished sending it, and it holds two new samples that were taken
//! close enough together to give a true heading.

use ringside_core::mediator;
use ringside_scenario::units::{NS_PER_MS, NS_PER_US};

use super::samples::Unsent;

// A node has stopped if its sensors gave this many samples, over this long, with no useful packet.
// Counting samples means that a node is not blamed while nothing happens.
const STOPPED_SAMPLES: u64 = 10;
const STOPPED_NS: u64 = 300 * NS_PER_MS;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct UsefulPackets {
    pub sent: u64,
    pub last_sent_ns: Option<u64>,
    longest_gap_ns: u64,
    skew_limit_ns: u64,
    /// The samples that were taken since the last useful packet.
    unused: Option<Samples>,
    /// The most samples that it has taken to make one useful packet.
    most_samples: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Samples {
    count: u64,
    first_ns: u64,
    last_ns: u64,
}

impl Default for UsefulPackets {
    fn default() -> Self {
        Self::new(mediator::Config::default().skew_limit_us)
    }
}

impl UsefulPackets {
    pub fn new(skew_limit_us: u32) -> Self {
        Self {
            sent: 0,
            last_sent_ns: None,
            longest_gap_ns: 0,
            skew_limit_ns: u64::from(skew_limit_us) * NS_PER_US,
            unused: None,
            most_samples: 0,
        }
    }

    pub fn is_useful(&self, packet: &Unsent) -> bool {
        !packet.repeats_a_sample && packet.skew_ns.is_some_and(|ns| ns <= self.skew_limit_ns)
    }

    pub fn on_sample_taken(&mut self, at_ns: u64) {
        let unused = self.unused.get_or_insert(Samples {
            count: 0,
            first_ns: at_ns,
            last_ns: at_ns,
        });
        unused.count += 1;
        unused.last_ns = at_ns;
    }

    pub fn on_sent(&mut self, at_ns: u64) {
        self.sent += 1;
        self.longest_gap_ns = self.longest_gap_ns(at_ns);
        self.last_sent_ns = Some(at_ns);
        if let Some(used) = self.unused.take() {
            self.most_samples = self.most_samples.max(used.count);
        }
    }

    /// The longest time without a useful packet, up to now.
    pub fn longest_gap_ns(&self, now_ns: u64) -> u64 {
        let open_ns = now_ns.saturating_sub(self.last_sent_ns.unwrap_or(0));
        self.longest_gap_ns.max(open_ns)
    }

    /// A node that is slow but steady has not stopped, so the gap must be twice any earlier one.
    pub fn have_stopped(&self) -> bool {
        self.unused.is_some_and(|unused| {
            unused.count >= STOPPED_SAMPLES.max(2 * self.most_samples)
                && unused.last_ns.saturating_sub(unused.first_ns) >= STOPPED_NS
        })
    }

    pub const fn skip_gap(&mut self) {
        self.unused = None;
    }
}
