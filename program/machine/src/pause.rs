//! Where a thread pauses for its host, and what it tells the host there.

use crate::{Call, Entry, Stop};

/// How often [`Thread::advance`](crate::Thread::advance) pauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// Before each shared access and each call of the prelude.
    Access,
    /// Before those, and before each line of the source.
    Line,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Advance {
    /// How many instructions ran. The access or call that is next is not one of them.
    pub instructions: u32,
    pub next: Next,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    OutOfFuel,
    /// A line of the source is about to start.
    Line,
    /// A shared access is next. `access` carries it out.
    Access,
    /// This call is next. `reply` completes it.
    Call(Call),
    Returned(Entry),
    Stopped(Stop),
    /// No context is active.
    Idle,
}

/// What one shared access did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Load { address: usize, value: u32 },
    Store { address: usize, old: u32, new: u32 },
    Update { address: usize, old: u32, new: u32 },
    Mask,
    Unmask { still_masked: bool },
}

impl Access {
    /// The word that was loaded, stored or updated. Masking touches none.
    pub const fn address(self) -> Option<usize> {
        match self {
            Self::Load { address, .. }
            | Self::Store { address, .. }
            | Self::Update { address, .. } => Some(address),
            Self::Mask | Self::Unmask { .. } => None,
        }
    }
}
