//! The events that will never be handled.

use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::{Event, Source};

use crate::Entry;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loss {
    pub at_ns: u64,
    pub event: Event,
    pub cause: LossCause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LossCause {
    /// An earlier interrupt from the same source was still pending.
    AlreadyPending,
    /// The shared interrupt line was low already.
    NoEdge,
    Rejected {
        depth: u16,
    },
    Overwritten {
        by: Source,
    },
    Coalesced,
}

impl Loss {
    /// The loss that this entry reports, if it reports one.
    pub fn in_entry(entry: &Entry) -> Option<Self> {
        let (event, cause) = match entry.record {
            Record::Lost { event } => (event, LossCause::AlreadyPending),
            Record::MissedEdge { event } => (event, LossCause::NoEdge),
            Record::Posted {
                event,
                outcome,
                level,
            } => match outcome {
                Posted::Rejected => (event, LossCause::Rejected { depth: level.depth }),
                Posted::Overwrote { oldest, .. } => {
                    (oldest, LossCause::Overwritten { by: event.source })
                }
                Posted::Coalesced { earlier, .. } => (earlier, LossCause::Coalesced),
                _ => return None,
            },
            _ => return None,
        };
        let at_ns = entry.at_ns;
        Some(Self {
            at_ns,
            event,
            cause,
        })
    }
}
