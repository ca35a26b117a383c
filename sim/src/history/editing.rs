//! A run's inputs and nodes, the ways to change them, and undo.

use ringside_scenario::units::NS_PER_US;
use ringside_scenario::{Action, Input, Scenario};

use super::inputs::Inputs;
use super::run::{NodeChoice, Run};
use super::snapshots::{Snapshot, Snapshots, Until};

const UNDOS_KEPT: usize = 50;
/// Each undo holds a copy of the inputs, so a long recording gets fewer undos.
const UNDO_INPUTS_KEPT: usize = 1_000_000;

/// Where the viewer was before a change. An undo gives it back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bookmark {
    pub cursor_ns: u64,
    /// The furthest that the run had been played.
    pub furthest_ns: u64,
}

#[derive(Debug)]
struct Undo {
    inputs: Vec<Input>,
    end_ns: Option<u64>,
    bookmark: Bookmark,
}

/// One scenario on two nodes. Every change drops the snapshots that it makes out of date.
#[derive(Debug)]
pub struct History {
    setup: Scenario,
    choices: [NodeChoice; 2],
    inputs: Inputs,
    /// How many of the inputs came from a file or a lesson. A fork never cuts those.
    pub scripted: usize,
    end_ns: Option<u64>,
    snapshots: Snapshots,
    undos: Vec<Undo>,
}

impl History {
    /// If it `ends`, the run stops after the scenario's duration. Otherwise it goes on for ever.
    pub fn new(mut setup: Scenario, ends: bool) -> Self {
        let inputs = Inputs::new(std::mem::take(&mut setup.inputs));
        let choice = NodeChoice {
            wiring: setup.node.wiring,
            runtime: setup.runtime,
        };
        let choices = choice.with_usual_rival();
        Self {
            snapshots: Snapshots::new(Run::new(&setup, inputs.script(), choices), &setup),
            scripted: inputs.list().len(),
            end_ns: ends.then(|| setup.duration_ns()),
            undos: Vec::new(),
            setup,
            choices,
            inputs,
        }
    }

    /// The scenario without its inputs. [`Self::choices`] overrules its wiring and runtime.
    pub const fn setup(&self) -> &Scenario {
        &self.setup
    }

    pub const fn choices(&self) -> [NodeChoice; 2] {
        self.choices
    }

    pub const fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    pub const fn end_ns(&self) -> Option<u64> {
        self.end_ns
    }

    /// The latest snapshot before a point, ready to play the inputs as they are now.
    pub fn snapshot_before(&self, until: Until) -> Snapshot {
        let mut snapshot = self.snapshots.before(until).clone();
        snapshot.run.set_script(self.inputs.script());
        snapshot.run.end_ns = self.end_ns;
        snapshot
    }

    /// Whether a viewer who has played this many steps should add a snapshot.
    pub fn wants_snapshot(&self, steps: u64) -> bool {
        self.snapshots.wants(steps)
    }

    pub fn add_snapshot(&mut self, snapshot: Snapshot) {
        self.snapshots.add(snapshot);
    }

    /// Builds both nodes anew. The inputs stay as they are.
    pub fn rebuild(&mut self, setup: Scenario, choices: [NodeChoice; 2]) {
        self.snapshots = Snapshots::new(Run::new(&setup, self.inputs.script(), choices), &setup);
        self.setup = setup;
        self.choices = choices;
    }

    /// Changes the text that is saved with the scenario. What runs stays as it is.
    pub fn set_program_source(&mut self, source: &str) {
        if let Some(program) = &mut self.setup.program {
            program.source = source.into();
        }
    }

    /// Adds an input at `at_us` or, if `run` is past that, as soon as possible. If the run had
    /// been played further than that, call [`Self::fork`] first.
    pub fn add_input(&mut self, run: &mut Run, at_us: u64, action: Action) -> Input {
        let input = run.add_input(at_us, action);
        self.inputs.push(input);
        input
    }

    /// Lets the run go on for ever.
    pub const fn remove_end(&mut self, run: &mut Run) {
        self.end_ns = None;
        run.end_ns = None;
    }

    /// Whether a file or a lesson has more to come after this time.
    pub fn script_goes_past(&self, at_ns: u64) -> bool {
        let scripted = &self.inputs.list()[..self.scripted];
        self.end_ns.is_some()
            || scripted
                .iter()
                .any(|input| input.ends_at_us() * NS_PER_US > at_ns)
    }

    /// Cuts off the user's own inputs after `at_ns`, which is where `run` is.
    pub fn fork(&mut self, run: &mut Run, at_ns: u64, bookmark: Bookmark) {
        self.save_for_undo(bookmark);
        let (scripted, own) = self.inputs.list().split_at(self.scripted);
        let past = own.iter().filter(|input| input.at_us * NS_PER_US <= at_ns);
        self.inputs = Inputs::new(scripted.iter().chain(past).copied().collect());
        run.set_script(self.inputs.script());
        self.snapshots.forget_from(at_ns);
    }

    /// Moves an input to another time. Returns whether that changed anything.
    pub fn move_input(&mut self, index: usize, to_us: u64, bookmark: Bookmark) -> bool {
        let from_us = match self.inputs.list().get(index) {
            Some(input) if input.at_us != to_us => input.at_us,
            _ => return false,
        };
        self.save_for_undo(bookmark);
        let mut inputs = self.inputs.list().to_vec();
        inputs[index].at_us = to_us;
        self.inputs = Inputs::new(inputs);
        self.snapshots.forget_from(from_us.min(to_us) * NS_PER_US);
        true
    }

    pub const fn can_undo(&self) -> bool {
        !self.undos.is_empty()
    }

    /// Takes back the last fork or move.
    pub fn undo(&mut self) -> Option<Bookmark> {
        let undo = self.undos.pop()?;
        self.inputs = Inputs::new(undo.inputs);
        self.end_ns = undo.end_ns;
        self.snapshots.forget_from(0);
        Some(undo.bookmark)
    }

    fn save_for_undo(&mut self, bookmark: Bookmark) {
        let inputs = self.inputs.list().to_vec();
        let most_undos = (UNDO_INPUTS_KEPT / inputs.len().max(1)).clamp(1, UNDOS_KEPT);
        self.undos.push(Undo {
            inputs,
            end_ns: self.end_ns,
            bookmark,
        });
        let too_many = self.undos.len().saturating_sub(most_undos);
        self.undos.drain(..too_many);
    }
}
