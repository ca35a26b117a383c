//! The virtual node: hardware that raises interrupts, and a CPU that runs the core.
//!
//! Time jumps straight to the next instant at which something happens. At each instant the hardware
//! acts first and the CPU second. So a run is the same whether you ask for it in one call or in many.

mod context;
mod cpu;
mod hardware;
mod input_queue;
mod kernel;
mod line;
mod moment;
mod nvic;
mod processor;
mod program;
mod queue;
mod script;
mod sensing;
mod ticker;

use ringside_core::trace::{Record, Trace};
use ringside_core::{Event, Source};
use ringside_machine::{Program, Stop};
use ringside_scenario::limits::MAX_CAPACITY;
use ringside_scenario::units::NS_PER_US;
use ringside_scenario::{Action, Input, Scenario};

use crate::Entry;
use hardware::Hardware;
use input_queue::InputQueue;
use line::{Request, SensorLine};
use moment::{Moment, NEVER};
use nvic::Nvic;
use processor::Processor;
pub use script::Script;

/// One run of a scenario. A clone is a snapshot, and carries on exactly as the original would.
/// Snapshots share the inputs, so their size does not depend on how many there are.
#[derive(Clone, Debug)]
pub struct Simulator {
    now_ns: u64,
    /// When something next happens.
    due_ns: u64,
    /// The first record, until the run has begun.
    first_record: Option<Record>,
    clock_start_us: u32,
    next_event_id: u16,
    inputs: InputQueue,
    hardware: Hardware,
    line: SensorLine,
    nvic: Nvic,
    cpu: Processor,
}

impl Simulator {
    pub fn new(scenario: &Scenario) -> Self {
        Self::with_script(scenario, &Script::new(&scenario.inputs))
    }

    /// A run of the scenario with the script in place of its own inputs.
    pub fn with_script(scenario: &Scenario, script: &Script) -> Self {
        Self {
            now_ns: 0,
            due_ns: 0,
            first_record: Some(Record::Started {
                wiring: scenario.node.wiring,
                capacity: scenario.capacity.clamp(1, MAX_CAPACITY) as u16,
                overflow: scenario.overflow,
            }),
            clock_start_us: scenario.clock_start_us,
            next_event_id: 0,
            inputs: InputQueue::new(script, 0),
            hardware: Hardware::new(scenario),
            line: SensorLine::new(scenario.sensors.line),
            nvic: Nvic::new(scenario.priorities),
            cpu: Processor::new(scenario),
        }
    }

    /// Adds a program's lines and accesses to the trace, as [`Record::Ran`]. Call it before the run
    /// begins. It changes no other record, and no time.
    pub fn trace_program_steps(&mut self) {
        if let Processor::Program(cpu) = &mut self.cpu {
            cpu.trace_steps();
        }
    }

    /// The program that it runs, if it runs one.
    pub fn program(&self) -> Option<&Program> {
        match &self.cpu {
            Processor::Program(cpu) => Some(&cpu.program),
            _ => None,
        }
    }

    /// Why the program has stopped, if it has.
    pub fn program_stop(&self) -> Option<Stop> {
        match &self.cpu {
            Processor::Program(cpu) => cpu.stop(),
            _ => None,
        }
    }

    /// How far the run has got. Everything up to and including this time has happened.
    pub const fn now_ns(&self) -> u64 {
        self.now_ns
    }

    /// When something next happens, if anything ever will.
    pub fn next_ns(&self) -> Option<u64> {
        (self.due_ns < NEVER).then_some(self.due_ns)
    }

    /// When something other than a tick of the housekeeping timer next happens.
    pub fn next_besides_timer_ns(&self) -> Option<u64> {
        let due_ns = self.earliest_with(self.hardware.due_besides_timer_ns());
        (due_ns < NEVER).then_some(due_ns)
    }

    fn earliest_with(&self, hardware_ns: u64) -> u64 {
        match self.first_record {
            Some(_) => 0,
            None => hardware_ns.min(self.inputs.due_ns()).min(self.cpu.due_ns()),
        }
    }

    /// Adds an input at `at_us` or, if that time has passed, at the next microsecond. Returns the
    /// input with its real time. Append that to the scenario's inputs to reproduce this run.
    pub fn add_input(&mut self, at_us: u64, action: Action) -> Input {
        let input = Input {
            at_us: at_us.max(self.next_free_us()),
            action,
        };
        self.inputs.add(input);
        self.due_ns = self.earliest_with(self.hardware.due_ns);
        input
    }

    /// Replaces the future inputs with those of this script. This lets an old snapshot carry on with
    /// inputs that were edited later. The script's inputs before the present must be unchanged.
    pub fn set_script(&mut self, script: &Script) {
        self.inputs = InputQueue::new(script, self.next_free_us());
        self.due_ns = self.earliest_with(self.hardware.due_ns);
    }

    fn next_free_us(&self) -> u64 {
        if self.first_record.is_none() {
            self.now_ns / NS_PER_US + 1
        } else {
            0
        }
    }

    /// Runs everything up to and including `end_ns`.
    pub fn run_until(&mut self, end_ns: u64, trace: &mut dyn FnMut(Entry)) {
        let last_ns = end_ns.min(NEVER - 1);
        if self.due_ns <= last_ns {
            let mut moment = Moment {
                ns: 0,
                clock_start_us: self.clock_start_us,
                line: self.line,
                trace,
            };
            if let Some(first_record) = self.first_record.take() {
                moment.record(first_record);
                self.cpu.start(&mut moment);
            }
            while self.due_ns <= last_ns {
                moment.ns = self.due_ns;
                self.run_instant(&mut moment);
            }
            self.line = moment.line;
        }
        self.now_ns = self.now_ns.max(end_ns);
    }

    /// How many interrupts are still on their way: pending, in an ISR, queued or being handled.
    /// It is counted from the machine's state, so it can check a count made from the trace.
    pub fn pending(&self) -> usize {
        self.line.waiting_count() + self.nvic.pending_count() + self.cpu.unfinished_events()
    }

    fn run_instant(&mut self, moment: &mut Moment) {
        let mut input_ns = self.inputs.due_ns();
        if input_ns <= moment.ns {
            while let Some(action) = self.inputs.take_due(moment.ns) {
                self.apply(action, moment);
            }
            input_ns = self.inputs.due_ns();
        }
        while self.hardware.due_ns <= moment.ns {
            if let Some(source) = self.hardware.take_due(moment) {
                self.raise(source, moment);
            }
        }
        let is_shared = moment.line.is_shared();
        if is_shared {
            self.serve_line(moment);
        }
        loop {
            self.cpu.run(&mut self.nvic, &mut self.hardware, moment);
            if !(is_shared && self.serve_line(moment)) {
                break;
            }
        }
        self.due_ns = input_ns.min(self.hardware.due_ns).min(self.cpu.due_ns());
    }

    /// Lets a level-triggered line interrupt. Returns whether it did.
    fn serve_line(&mut self, moment: &mut Moment) -> bool {
        let event = match moment.line.request(&self.nvic) {
            None => return false,
            Some(Request::First(event)) => event,
            Some(Request::Again(sensor)) => {
                let event = self.new_event(sensor.into(), moment);
                moment.record(Record::StillLow { sensor });
                moment.record(Record::Raised { event });
                event
            }
        };
        moment.line.announce(event);
        self.nvic.pend(event);
        true
    }

    fn apply(&mut self, action: Action, moment: &mut Moment) {
        match action {
            Action::Fire { source, value, .. } => {
                self.hardware
                    .sensing
                    .take_sample(source, value, moment.clock());
                self.raise(source, moment);
            }
            Action::Move(pose) => self.hardware.sensing.turn_to(pose),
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
        if !self.cpu.accepts(source, moment) {
            return moment.record(Record::Ignored { source });
        }
        let event = self.new_event(source, moment);
        match moment.line.intercept(event) {
            Some(record) => moment.record(record),
            None => self.nvic.raise(event, moment),
        }
    }

    const fn new_event(&mut self, source: Source, moment: &Moment) -> Event {
        let id = self.next_event_id;
        self.next_event_id = id.wrapping_add(1);
        Event::new(source, id, moment.clock())
    }
}
