//! A simulation whose first node runs the user's program.

use ringside_core::trace::{ProgramStep, Record};
use ringside_machine::image::Settings;
use ringside_machine::{Program, Stop};
use ringside_scenario::share::{Moment, View};
use ringside_scenario::units::{NS_PER_MS, NS_PER_US};
use ringside_scenario::{Scenario, board_file};

use super::action::{NodeAction, Travel};
use super::model::{Afterwards, Simulation};

/// No line has this many steps, unless it holds a whole loop.
const MOST_STEPS_IN_A_LINE: usize = 64;

impl Simulation {
    /// A node that will run this source once it is compiled. Its sensors wait for the user.
    pub fn of_source(source: &str) -> Self {
        Self::of_program(board_file::scenario_of(&Settings::DEFAULT, source))
    }

    /// The same, for a scenario that has a program and no inputs.
    pub fn of_program(scenario: Scenario) -> Self {
        let mut simulation = Self::at(Moment::new(scenario, View::default()));
        simulation.player.paused = false;
        simulation.say("Fire an interrupt to watch this program run. Or change it, and press Run.");
        simulation
    }

    /// The text that links and files get. It is the editor's, which may not have been run yet.
    pub fn source(&self) -> Option<&str> {
        Some(&self.setup().program.as_ref()?.source)
    }

    pub fn set_source(&mut self, source: &str) {
        self.history.set_program_source(source);
        self.moment_to_open = None;
        self.edits += 1;
    }

    /// The program that is running.
    pub fn program(&self) -> Option<&Program> {
        self.setup().program.as_ref()?.compiled.as_ref()
    }

    /// Why the program has stopped, if it has by the moment on show.
    pub fn program_stop(&self) -> Option<Stop> {
        self.player.scene().program.stopped_at_line?;
        self.run.program_stop()
    }

    /// Goes to the moment that this simulation was made for, now that its program is compiled.
    pub fn open_with(&mut self, program: Program) {
        let mut moment = match self.moment_to_open.take() {
            Some(moment) if self.edits == 0 => *moment,
            _ => self.moment(),
        };
        if let Some(own) = &mut moment.scenario.program {
            own.compiled = Some(program);
        }
        let mut opened = Self::at(moment);
        opened.edits = self.edits;
        opened.player.paused = self.player.paused;
        opened.player.speed = self.player.speed;
        if let Some(said) = self.player.tracks[0].sentence() {
            opened.player.announce(said);
        }
        *self = opened;
    }

    /// Gives a changed program the same inputs, and plays the last presses slowly.
    pub fn run_program(&mut self, program: Program) {
        let mut setup = self.setup().clone();
        if let Some(own) = &mut setup.program {
            own.compiled = Some(program);
        }
        self.history.rebuild(setup, self.choices());
        self.moment_to_open = None;
        self.edits += 1;
        self.player.paused = false;
        self.replaying = true;

        let first_press_us = self.presses_us.first().copied();
        let from_ns =
            first_press_us.map_or(0, |at_us| (at_us * NS_PER_US).saturating_sub(2 * NS_PER_MS));
        let furthest_ns = self.history.end_ns().unwrap_or(self.inputs().end_ns());
        self.run_again(furthest_ns, Afterwards::ReturnTo(from_ns));
        self.say(match first_press_us {
            Some(_) => {
                "Your program has started again with the same interrupts. Here are the last ones."
            }
            None => "Your program is running from its start.",
        });
    }

    pub fn step_a_line(&mut self) {
        self.repeat_until_a_line(Self::step);
    }

    pub fn step_back_a_line(&mut self) {
        self.repeat_until_a_line(|simulation| simulation.act(NodeAction::Travel(Travel::Back)));
    }

    fn repeat_until_a_line(&mut self, step: fn(&mut Self)) {
        for _ in 0..MOST_STEPS_IN_A_LINE {
            let steps_before = self.player.steps;
            step(self);
            if self.player.steps == steps_before
                || self.player.last_step_record.is_none_or(ends_a_line_step)
            {
                return;
            }
        }
    }
}

/// Stepping by lines also stops where the CPU is interrupted, or has no next line.
fn ends_a_line_step(record: Record) -> bool {
    use ProgramStep::{Busy, Ended, Line, Spinning};
    matches!(
        record,
        Record::Ran {
            step: Line | Busy { .. } | Spinning | Ended,
            ..
        } | Record::Raised { .. }
            | Record::Lost { .. }
            | Record::Ignored { .. }
            | Record::Slept
            | Record::Stopped { .. }
    )
}
