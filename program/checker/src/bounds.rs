//! What a check covers.

use std::fmt;

use ringside_core::Source;
use ringside_core::ring::Overflow;
use ringside_machine::image::Settings;
use ringside_machine::{Code, Entry, Program, Service};

pub(crate) const SOURCES: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    times: [u8; SOURCES],
    priorities: [u8; SOURCES],
    /// From 1 to [`Bounds::MAX_RING_CAPACITY`].
    pub ring_capacity: usize,
    pub overflow: Overflow,
    /// What the states may take. At most 2 GB of it is used.
    pub memory_limit_bytes: usize,
    /// What `now_us` gives first.
    pub clock_start_us: u32,
    /// How far the clock moves each time that the program reads it or a sensor.
    pub clock_step_us: u32,
}

impl Default for Bounds {
    /// No interrupt comes. The priorities and the ring are those of the default scenario.
    fn default() -> Self {
        Self {
            times: [0; SOURCES],
            priorities: Settings::DEFAULT.priorities,
            ring_capacity: 32,
            overflow: Overflow::Reject,
            memory_limit_bytes: 256 << 20,
            clock_start_us: 0,
            clock_step_us: 1_000,
        }
    }
}

impl Bounds {
    pub const MAX_RING_CAPACITY: usize = 4_096;

    /// Every handler of the program runs this many times.
    pub fn each_handler(program: &Program, times: u8) -> Self {
        let mut bounds = Self::default();
        for &source in Source::ALL {
            if program.code().has(Entry::Handler(source)) {
                bounds.set_times(source, times);
            }
        }
        bounds
    }

    /// How many times the source's handler runs.
    pub fn times(&self, source: Source) -> u8 {
        self.times[source as usize]
    }

    pub fn set_times(&mut self, source: Source, times: u8) {
        self.times[source as usize] = times;
    }

    /// As on a Cortex-M, a lower number is more urgent.
    #[inline]
    pub fn priority(&self, source: Source) -> u8 {
        self.priorities[source as usize]
    }

    pub fn set_priority(&mut self, source: Source, priority: u8) {
        self.priorities[source as usize] = priority;
    }

    pub(crate) fn all_times(&self) -> [u8; SOURCES] {
        self.times
    }

    pub(crate) fn validate(&self, code: Code) -> Result<(), BoundsError> {
        if !(1..=Self::MAX_RING_CAPACITY).contains(&self.ring_capacity) {
            return Err(BoundsError::RingCapacity(self.ring_capacity));
        }
        let is_unhandled =
            |&source: &Source| self.times(source) > 0 && !code.has(Entry::Handler(source));
        match Source::ALL.iter().copied().find(is_unhandled) {
            Some(source) => Err(BoundsError::NoHandler(source)),
            None => Ok(()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundsError {
    /// The source is to fire, but the program has no handler for it.
    NoHandler(Source),
    RingCapacity(usize),
}

impl fmt::Display for BoundsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NoHandler(source) => write!(
                f,
                "the program has no `#[interrupt] fn {}`, so that interrupt is disabled and cannot fire",
                Entry::Handler(source).name()
            ),
            Self::RingCapacity(capacity) => write!(
                f,
                "the ring holds 1 to {} events, not {capacity}",
                Bounds::MAX_RING_CAPACITY
            ),
        }
    }
}

impl std::error::Error for BoundsError {}

/// What a verdict on this program rests on, as sentences to show beside it.
pub fn assumptions(program: &Program, bounds: &Bounds) -> Vec<String> {
    let code = program.code();
    let mut fired = Vec::new();
    let mut silent = Vec::new();
    for &source in Source::ALL
        .iter()
        .filter(|&&source| code.has(Entry::Handler(source)))
    {
        let name = Entry::Handler(source).name();
        let priority = bounds.priority(source);
        match bounds.times(source) {
            0 => silent.push(format!("`{name}`")),
            1 => fired.push(format!("`{name}` runs once, at priority {priority}")),
            times => fired.push(format!(
                "`{name}` runs {times} times, at priority {priority}"
            )),
        }
    }
    let mut sentences = vec![if fired.is_empty() {
        "No interrupt comes.".into()
    } else {
        fired.join("; ") + "."
    }];
    if !silent.is_empty() {
        sentences.push(format!("Never run: {}.", silent.join(", ")));
    }
    sentences.push("There is one core, and neither it nor the compiler reorders or leaves out an access to memory.".into());
    if !code.has(Entry::AtRest) {
        sentences.push("There is no `fn at_rest()`, so nothing checks the final result.".into());
    }
    if code.calls(&[Service::Post]) {
        sentences.push(format!("The ring holds {} events.", bounds.ring_capacity));
    }
    if code.calls(&[Service::NowUs, Service::TimerCount, Service::Read]) {
        sentences.push(format!(
            "Only one clock is tried: it starts at {} µs, and moves on by {} µs each time that the program reads it or a sensor.",
            bounds.clock_start_us, bounds.clock_step_us
        ));
    }
    if code.calls(&[Service::Read]) {
        sentences.push("Every sample is of a level board that faces east. A sensor whose handler never runs has a new sample at the start, after each `request` and after each interrupt.".into());
    }
    sentences
}
