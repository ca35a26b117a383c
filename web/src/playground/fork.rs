//! Changing the past, and undoing that.

use ringside_sim::scenario::Input;
use ringside_sim::units::{NS_PER_US, duration};

use super::travel::{Frontier, Then};
use super::{Inputs, Playground, Target};
use crate::playback::Until;

const UNDOS_KEPT: usize = 50;
/// Fewer undos are kept of a long recording, each of which is a copy of it.
const UNDO_INPUTS_KEPT: usize = 1_000_000;

#[derive(Debug)]
pub(super) struct Undo {
    inputs: Vec<Input>,
    cursor_ns: u64,
    frontier_ns: u64,
    end_ns: Option<u64>,
}

impl Playground {
    /// A new input in the past cuts off the user's later ones. A lesson's or a file's own stay.
    pub(super) fn fork_if_in_the_past(&mut self) {
        // While the run is being worked out, the cursor is far from the moment that is meant.
        if matches!(
            self.then,
            Some(Then::Show { .. } | Then::ReturnTo(_) | Then::Report(_))
        ) {
            self.seek(Until::Time(self.instant().0), None);
        }
        // The user did not ask to be in the past, so the rest of a replay is skipped and not cut.
        if std::mem::take(&mut self.replaying) && self.player.cursor_ns < self.frontier.at_ns {
            self.seek(Until::Time(self.frontier.at_ns), None);
        }
        let present_ns = self.player.present_ns().max(self.run.now_ns());
        if present_ns >= self.frontier.at_ns || self.edited_us * NS_PER_US > present_ns {
            return;
        }
        self.remember();
        let (scripted, own) = self.inputs.list().split_at(self.scripted);
        let goes_on = self.has_end()
            || scripted
                .iter()
                .any(|input| input.ends_at_us() * NS_PER_US > present_ns);
        let past = own
            .iter()
            .filter(|input| input.at_us * NS_PER_US <= present_ns);
        self.inputs = Inputs::new(scripted.iter().chain(past).copied().collect());
        self.presses_us
            .retain(|&at_us| at_us * NS_PER_US <= present_ns);
        self.run.set_script(self.inputs.script());
        self.history.forget_from(present_ns);
        self.player.hurry_to(0);
        (self.preview, self.chain) = (None, None);
        if !goes_on {
            self.frontier = Frontier {
                at_ns: present_ns,
                beats: self.player.beats,
            };
        }
    }

    pub(super) fn move_input(&mut self, index: usize, to_us: u64) {
        if self
            .inputs
            .list()
            .get(index)
            .is_none_or(|input| input.at_us == to_us)
        {
            return;
        }
        self.remember();
        let mut inputs = self.inputs.list().to_vec();
        let from_us = std::mem::replace(&mut inputs[index].at_us, to_us);
        self.inputs = Inputs::new(inputs);
        self.history.forget_from(from_us.min(to_us) * NS_PER_US);
        self.presses_us.clear();
        self.player.paused = true;
        // Far enough to see what the moved interrupt leads to.
        let frontier_ns = self
            .end_ns
            .unwrap_or(self.frontier.at_ns.max((to_us + 2_000) * NS_PER_US));
        let cursor_ns = if self.player.cursor_ns >= self.frontier.at_ns {
            frontier_ns
        } else {
            self.player.cursor_ns
        };
        let followed = self
            .chain
            .as_ref()
            .filter(|chain| chain.input == Some(index))
            .map(|chain| chain.track);
        self.run_again(frontier_ns, Then::Report(cursor_ns));
        if let Some(track) = followed {
            self.follow(track, Target::Input(index));
        }
    }

    pub(super) fn undo(&mut self) {
        let Some(Undo {
            inputs,
            cursor_ns,
            frontier_ns,
            end_ns,
        }) = self.undos.pop()
        else {
            return;
        };
        (self.inputs, self.end_ns) = (Inputs::new(inputs), end_ns);
        self.edits += 1;
        self.history.forget_from(0);
        self.presses_us.clear();
        self.player.paused = true;
        self.run_again(frontier_ns, Then::ReturnTo(cursor_ns));
        self.say(format!(
            "That is undone. The run is back as it was, {} long.",
            duration(frontier_ns)
        ));
    }

    pub const fn can_undo(&self) -> bool {
        !self.undos.is_empty()
    }

    fn remember(&mut self) {
        let room = (UNDO_INPUTS_KEPT / self.inputs.list().len().max(1)).clamp(1, UNDOS_KEPT);
        self.undos
            .drain(..self.undos.len().saturating_sub(room - 1));
        self.undos.push(Undo {
            inputs: self.inputs.list().to_vec(),
            cursor_ns: self.player.cursor_ns,
            frontier_ns: self.frontier.at_ns,
            end_ns: self.end_ns,
        });
        self.edits += 1;
    }
}

#[cfg(test)]
mod tests {
    use ringside_core::Source;
    use ringside_sim::Scenario;
    use ringside_sim::share::Moment;

    use super::*;
    use crate::playground::{Act, Travel};

    fn two_presses() -> Playground {
        Playground::of_file(
            Scenario::parse(include_str!("../../../scenarios/two-presses.toml")).unwrap(),
        )
    }

    fn fire_at(playground: &mut Playground, at_us: u64) {
        playground.act(Act::Travel(Travel::ToTime(at_us * NS_PER_US)));
        playground.act(Act::Fire(Source::ButtonA));
    }

    #[test]
    fn after_a_reload_a_fork_still_cuts_the_users_inputs_and_not_the_files() {
        for first_us in [3_000, 10_000] {
            let mut playground = two_presses();
            fire_at(&mut playground, first_us);
            let mut playground =
                Playground::at(Moment::from_text(&playground.moment().to_text()).unwrap());
            fire_at(&mut playground, 100);
            let times: Vec<_> = playground
                .inputs
                .list()
                .iter()
                .map(|input| input.at_us)
                .collect();
            assert_eq!(times, [1_000, 4_000, 101]);
        }
    }

    #[test]
    fn after_a_fork_the_slider_still_reaches_the_files_end() {
        let mut playground = two_presses();
        let beats = playground.frontier.beats;
        fire_at(&mut playground, 100);
        assert_eq!(playground.frontier.beats, beats);
        playground.act(Act::Travel(Travel::ToBeat(beats)));
        assert!(playground.is_at_end() && playground.player.scene().metrics.packets_sent == 1);
    }

    #[test]
    fn undo_brings_back_an_end_that_a_storm_ran_past() {
        let mut playground = two_presses();
        let before = playground.whole_scenario();
        playground.act(Act::Travel(Travel::ToTime(9_000 * NS_PER_US)));
        playground.act(Act::Storm);
        assert!(!playground.has_end());
        playground.act(Act::Travel(Travel::Undo));
        assert_eq!(playground.whole_scenario(), before);
    }

    #[test]
    fn a_change_made_while_paused_shows_in_its_link() {
        let mut playground = Playground::new();
        playground.step();
        playground.hold_still();
        playground.act(Act::SetRate(Source::Mag, 50));
        assert_eq!(
            Playground::at(playground.moment())
                .controls
                .rate_hz(Source::Mag),
            50
        );
    }
}
