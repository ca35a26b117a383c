//! What a timeline is drawn from.

use ringside_core::{Event, Source};
use ringside_sim::scene::Timeline;
use yew::prelude::*;

use crate::state::simulation::Travel;
use crate::state::view_options::TimelineView;

/// An input that fires an interrupt.
#[derive(Clone, Copy, PartialEq)]
pub struct Pin {
    pub input: usize,
    pub source: Source,
    pub at_us: u64,
}

#[derive(Properties, PartialEq)]
pub struct TimelineProps {
    pub track: usize,
    pub wiring_name: String,
    pub timeline: Timeline,
    pub is_rtos: bool,
    pub end_ns: u64,
    pub cursor_ns: u64,
    pub pins: Vec<Pin>,
    pub lit: Option<Lit>,
    pub view: TimelineView,
    /// A board's past cannot be revisited.
    pub can_travel: bool,
    pub ontravel: Callback<Travel>,
}

/// The event that is being followed.
#[derive(Clone, Copy, PartialEq)]
pub struct Lit {
    pub event: Event,
    /// When its packet went to the radio.
    pub sent_ns: Option<u64>,
}
