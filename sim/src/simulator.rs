//! The virtual node: hardware that raises interrupts, and a CPU that runs the core.
//!
//! Time jumps from one happening to the next. At each instant the hardware acts first and the CPU
//! second, so the order never depends on how a run is cut into calls.

mod context;
mod cpu;
mod hardware;
mod kernel;
mod nvic;
mod script;
mod sensing;
mod ticker;

use ringside_core::trace::Record;
use ringside_core::{Event, Instant, Source};

use crate::scenario::{Action, Input};
use crate::units::NS_PER_US;
use crate::{Entry, Scenario};
use cpu::Cpu;
use hardware::Hardware;
use nvic::Nvic;
use script::Script;

/// One run of a scenario. A clone is a snapshot, and carries on exactly as the original would.
#[derive(Clone, Debug)]
pub struct Simulator {
    now_ns: u64,
    started: bool,
    clock_start_us: u32,
    next_event_id: u16,
    script: Script,
    hardware: Hardware,
    nvic: Nvic,
    cpu: Cpu,
}

/// The present instant, and where its records go.
struct Moment<'a> {
    ns: u64,
    /// What the node's own counter reads.
    clock: Instant,
    trace: &'a mut dyn FnMut(Entry),
}

impl ringside_core::trace::Trace for Moment<'_> {
    fn record(&mut self, record: Record) {
        (self.trace)(Entry {
            at_ns: self.ns,
            record,
        });
    }
}

impl Simulator {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            now_ns: 0,
            started: false,
            clock_start_us: scenario.clock_start_us,
            next_event_id: 0,
            script: Script::new(&scenario.inputs),
            hardware: Hardware::new(scenario),
            nvic: Nvic::new(scenario.priorities),
            cpu: Cpu::new(scenario),
        }
    }

    /// How far the run has got. Everything up to and including this time has happened.
    pub const fn now_ns(&self) -> u64 {
        self.now_ns
    }

    /// When something next happens, if anything ever will.
    pub fn next_ns(&self) -> Option<u64> {
        self.next_ignoring(None)
    }

    /// When something other than a tick of the housekeeping timer next happens.
    pub fn next_besides_timer_ns(&self) -> Option<u64> {
        self.next_ignoring(Some(Source::Timer))
    }

    fn next_ignoring(&self, ticks_of: Option<Source>) -> Option<u64> {
        let start = (!self.started).then_some(0);
        earliest([
            start,
            self.script.next_ns(),
            self.hardware.next_ns(ticks_of),
            self.cpu.next_ns(),
        ])
    }

    /// Adds an input at `at_us` or, if that has passed, at the next microsecond. Returns it as
    /// added: appending that to the scenario's inputs reproduces this run.
    pub fn add_input(&mut self, at_us: u64, action: Action) -> Input {
        let next_us = if self.started {
            self.now_ns / NS_PER_US + 1
        } else {
            0
        };
        let input = Input {
            at_us: at_us.max(next_us),
            action,
        };
        self.script.add(input);
        input
    }

    /// Runs everything up to and including `end_ns`.
    pub fn run_until(&mut self, end_ns: u64, trace: &mut dyn FnMut(Entry)) {
        while let Some(next_ns) = self.next_ns().filter(|&next_ns| next_ns <= end_ns) {
            self.now_ns = next_ns;
            let clock = self
                .clock_start_us
                .wrapping_add((next_ns / NS_PER_US) as u32);
            self.run_instant(&mut Moment {
                ns: next_ns,
                clock: Instant::from_micros(clock),
                trace,
            });
        }
        self.now_ns = self.now_ns.max(end_ns);
    }

    /// How many interrupts are still on their way: pending, in an ISR, queued or being handled.
    /// It is counted from the machine's state, so it can check a count made from the trace.
    pub fn pending(&self) -> usize {
        self.nvic.pending_count() + self.cpu.unfinished_events()
    }

    fn run_instant(&mut self, moment: &mut Moment) {
        if !self.started {
            self.started = true;
            self.cpu.start(moment);
        }
        while let Some(action) = self.script.take_due(moment.ns) {
            self.apply(action, moment);
        }
        while let Some(source) = self.hardware.take_interrupt(moment) {
            self.raise(source, moment);
        }
        self.cpu.run(&mut self.nvic, &mut self.hardware, moment);
    }

    fn apply(&mut self, action: Action, moment: &mut Moment) {
        match action {
            Action::Fire { source, value, .. } => {
                self.hardware.sensing.convert(source, value);
                self.raise(source, moment);
            }
            Action::Move(pose) => self.hardware.sensing.pose = pose,
            Action::Rate { source, hz } => self.hardware.set_rate(source, hz, moment.ns),
            Action::Calibrate => self.cpu.calibrate(moment),
            Action::Adjust {
                listener,
                adjustment,
            } => self.cpu.adjust(listener, adjustment, moment),
            Action::Outage { outage, active } => {
                if let Some(source) = self.hardware.set_outage(outage, active) {
                    self.raise(source, moment);
                }
            }
        }
    }

    fn raise(&mut self, source: Source, moment: &mut Moment) {
        self.nvic
            .raise(Event::new(source, self.next_event_id, moment.clock), moment);
        self.next_event_id = self.next_event_id.wrapping_add(1);
    }
}

fn earliest<const N: usize>(times: [Option<u64>; N]) -> Option<u64> {
    times.into_iter().flatten().min()
}
