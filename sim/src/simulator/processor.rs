//! What the CPU runs: the core's node in one of its wirings, or a user's program.

use ringside_core::Source;
use ringside_core::node::{Adjustment, Listener, Wiring};
use ringside_core::trace::{Record, Trace};
use ringside_scenario::Scenario;

use super::cpu::Cpu;
use super::hardware::Hardware;
use super::moment::{Moment, NEVER};
use super::nvic::Nvic;
use super::program::ProgramCpu;

#[derive(Clone, Debug)]
pub(super) enum Processor {
    Node(Box<Cpu>),
    Program(Box<ProgramCpu>),
    /// The scenario's program is not compiled, so there is nothing to run.
    Empty,
}

impl Processor {
    pub fn new(scenario: &Scenario) -> Self {
        if scenario.node.wiring != Wiring::Program {
            return Self::Node(Box::new(Cpu::new(scenario)));
        }
        let compiled = scenario
            .program
            .as_ref()
            .and_then(|own| own.compiled.clone());
        match compiled {
            Some(program) => Self::Program(Box::new(ProgramCpu::new(scenario, program))),
            None => Self::Empty,
        }
    }

    /// When it next does something, unless it is interrupted first.
    pub fn due_ns(&self) -> u64 {
        match self {
            Self::Node(cpu) => cpu.due_ns,
            Self::Program(cpu) => cpu.due_ns,
            Self::Empty => NEVER,
        }
    }

    pub fn start(&mut self, moment: &mut Moment) {
        match self {
            Self::Node(cpu) => cpu.start(moment),
            Self::Program(cpu) => cpu.start(moment),
            Self::Empty => moment.record(Record::Slept),
        }
    }

    /// Hears of a request, and says whether that source's interrupt is enabled.
    pub fn accepts(&mut self, source: Source, moment: &Moment) -> bool {
        match self {
            Self::Node(_) => true,
            Self::Program(cpu) => cpu.accepts(source, moment),
            Self::Empty => false,
        }
    }

    /// Does everything that the CPU does at this instant.
    pub fn run(&mut self, nvic: &mut Nvic, hardware: &mut Hardware, moment: &mut Moment) {
        match self {
            Self::Node(cpu) => cpu.run(nvic, hardware, moment),
            Self::Program(cpu) => cpu.run(nvic, hardware, moment),
            Self::Empty => {}
        }
    }

    pub fn calibrate(&mut self, moment: &mut Moment) {
        match self {
            Self::Node(cpu) => cpu.calibrate(moment),
            Self::Program(cpu) => cpu.prelude().calibrate(moment),
            Self::Empty => {}
        }
    }

    pub fn adjust(&mut self, listener: Listener, adjustment: Adjustment, moment: &mut Moment) {
        match self {
            Self::Node(cpu) => cpu.adjust(listener, adjustment, moment),
            Self::Program(cpu) => cpu.prelude().adjust(listener, adjustment, moment),
            Self::Empty => {}
        }
    }

    pub fn unfinished_events(&self) -> usize {
        match self {
            Self::Node(cpu) => cpu.unfinished_events(),
            Self::Program(cpu) => cpu.unfinished_events(),
            Self::Empty => 0,
        }
    }
}
