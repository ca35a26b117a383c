//! Changing the past, and undoing that.

use ringside_scenario::units::{NS_PER_US, duration};
use ringside_sim::history::{Bookmark, Target, Until};

use super::model::{Afterwards, Furthest, Simulation};

impl Simulation {
    /// A new input in the past cuts off the user's later ones. A lesson's or a file's own stay.
    pub(super) fn fork_if_in_the_past(&mut self) {
        // During a fast-forward the cursor is not yet at the moment that the user sees. Go there.
        if matches!(
            self.afterwards,
            Some(Afterwards::Show { .. } | Afterwards::ReturnTo(_) | Afterwards::Report(_))
        ) {
            self.seek(Until::Time(self.instant().at_ns), None);
        }
        // The user did not ask to be in the past, so the rest of a replay is skipped and not cut.
        if std::mem::take(&mut self.replaying) && self.player.cursor_ns < self.furthest.at_ns {
            self.seek(Until::Time(self.furthest.at_ns), None);
        }
        let present_ns = self.player.present_ns().max(self.run.now_ns());
        if present_ns >= self.furthest.at_ns || self.edited_us * NS_PER_US > present_ns {
            return;
        }
        let bookmark = self.bookmark();
        self.history.fork(&mut self.run, present_ns, bookmark);
        self.edits += 1;
        self.presses_us
            .retain(|&at_us| at_us * NS_PER_US <= present_ns);

        self.player.skip_idle_ticks_until(0);
        self.preview = None;
        self.followed = None;
        if !self.history.script_goes_past(present_ns) {
            self.furthest = Furthest {
                at_ns: present_ns,
                steps: self.player.steps,
            };
        }
    }

    pub(super) fn move_input(&mut self, index: usize, to_us: u64) {
        if !self.history.move_input(index, to_us, self.bookmark()) {
            return;
        }
        self.edits += 1;
        self.presses_us.clear();
        self.player.paused = true;
        // Far enough to see what the moved interrupt leads to.
        let furthest_ns = self
            .history
            .end_ns()
            .unwrap_or(self.furthest.at_ns.max((to_us + 2_000) * NS_PER_US));
        let cursor_ns = if self.player.cursor_ns >= self.furthest.at_ns {
            furthest_ns
        } else {
            self.player.cursor_ns
        };
        let followed = self
            .followed
            .as_ref()
            .map(|followed| &followed.story)
            .filter(|story| story.input == Some(index))
            .map(|story| story.track);
        self.run_again(furthest_ns, Afterwards::Report(cursor_ns));
        if let Some(track) = followed {
            self.follow(track, Target::Input(index));
        }
    }

    pub(super) fn undo(&mut self) {
        let Some(Bookmark {
            cursor_ns,
            furthest_ns,
        }) = self.history.undo()
        else {
            return;
        };
        self.edits += 1;
        self.presses_us.clear();
        self.player.paused = true;
        self.run_again(furthest_ns, Afterwards::ReturnTo(cursor_ns));
        self.say(format!(
            "That is undone. The run is back as it was, {} long.",
            duration(furthest_ns)
        ));
    }

    pub const fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    const fn bookmark(&self) -> Bookmark {
        Bookmark {
            cursor_ns: self.player.cursor_ns,
            furthest_ns: self.furthest.at_ns,
        }
    }
}

#[cfg(test)]
mod tests {
    use ringside_core::Source;
    use ringside_scenario::Scenario;
    use ringside_scenario::share::Moment;

    use super::*;
    use crate::state::simulation::{NodeAction, Travel};

    fn two_presses() -> Simulation {
        Simulation::of_file(
            Scenario::parse(include_str!("../../../../scenarios/two-presses.toml")).unwrap(),
        )
    }

    fn fire_at(simulation: &mut Simulation, at_us: u64) {
        simulation.act(NodeAction::Travel(Travel::ToTime(at_us * NS_PER_US)));
        simulation.act(NodeAction::Fire(Source::ButtonA));
    }

    #[test]
    fn after_a_reload_a_fork_still_cuts_the_users_inputs_and_not_the_files() {
        for first_us in [3_000, 10_000] {
            let mut simulation = two_presses();
            fire_at(&mut simulation, first_us);
            let mut simulation =
                Simulation::at(Moment::from_text(&simulation.moment().to_text()).unwrap());
            fire_at(&mut simulation, 100);
            let times: Vec<_> = simulation
                .inputs()
                .list()
                .iter()
                .map(|input| input.at_us)
                .collect();
            assert_eq!(times, [1_000, 4_000, 101]);
        }
    }

    #[test]
    fn after_a_fork_the_slider_still_reaches_the_files_end() {
        let mut simulation = two_presses();
        let steps = simulation.furthest.steps;
        fire_at(&mut simulation, 100);
        assert_eq!(simulation.furthest.steps, steps);
        simulation.act(NodeAction::Travel(Travel::ToStep(steps)));
        assert!(simulation.is_at_end() && simulation.player.scene().metrics.packets_sent == 1);
    }

    #[test]
    fn undo_brings_back_an_end_that_a_storm_ran_past() {
        let mut simulation = two_presses();
        let before = simulation.whole_scenario();
        simulation.act(NodeAction::Travel(Travel::ToTime(9_000 * NS_PER_US)));
        simulation.act(NodeAction::Storm);
        assert!(!simulation.has_end());
        simulation.act(NodeAction::Travel(Travel::Undo));
        assert_eq!(simulation.whole_scenario(), before);
    }

    #[test]
    fn a_change_made_while_paused_shows_in_its_link() {
        let mut simulation = Simulation::new();
        simulation.step();
        simulation.pause_on_a_step();
        simulation.act(NodeAction::SetRate(Source::Mag, 50));
        assert_eq!(
            Simulation::at(simulation.moment())
                .controls
                .rate_hz(Source::Mag),
            50
        );
    }
}
