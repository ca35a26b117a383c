//! The run on show, played again in every wiring, as `ringside compare` does.

use ringside_scenario::Scenario;
use ringside_sim::history::NodeChoice;
use ringside_sim::metrics::{FIGURES, Figure};
use ringside_sim::verdict::{Score, Verdict, differences};

use super::rerun::Rerun;
use super::simulation::Simulation;
use crate::text::words;

pub struct AllWirings {
    setup: Scenario,
    pub rerun: Rerun,
    /// It is made once every node has reached the end.
    pub table: Option<Table>,
}

pub struct Table {
    pub names: Vec<String>,
    /// For each wiring, whether it fails at its job.
    pub fails: Vec<bool>,
    pub rows: Vec<Row>,
    /// These three are lists of sentences.
    pub outcome: Vec<String>,
    pub withheld_marks: Vec<String>,
    pub differences: Vec<String>,
}

pub struct Row {
    pub figure: &'static Figure,
    pub scores: Vec<Score>,
}

impl AllWirings {
    /// Every wiring gets the first node's runtime.
    pub fn new(simulation: &Simulation) -> Self {
        let setup = simulation.setup();
        let choices = NodeChoice::every_wiring(setup, simulation.choices()[0].runtime);
        Self {
            setup: setup.clone(),
            rerun: Rerun::new(simulation, choices),
            table: None,
        }
    }

    /// Does a slice. Returns whether there is more to do.
    pub fn advance(&mut self) -> bool {
        let has_more = self.rerun.advance(|_| {});
        if !has_more {
            self.table = Some(self.tabulate());
        }
        has_more
    }

    fn tabulate(&self) -> Table {
        let verdict = Verdict::of(&self.rerun.measured());
        let choices = self.rerun.choices();
        let owned_names: Vec<String> = choices
            .iter()
            .map(|choice| words::wiring(choice.wiring))
            .collect();
        let names: Vec<&str> = owned_names.iter().map(String::as_str).collect();
        let row = |figure| Row {
            figure,
            scores: verdict.scores(figure),
        };
        Table {
            fails: verdict
                .failures()
                .map(|failure| failure.is_some())
                .collect(),
            rows: FIGURES.iter().map(row).collect(),
            outcome: verdict.outcome(&names),
            withheld_marks: verdict.withheld_marks(&names),
            differences: differences(&names, &self.setup, &choices),
            names: owned_names,
        }
    }
}
