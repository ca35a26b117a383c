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
}

impl Playground {
    /// A new input in the past cuts off the user's later ones. A lesson's or a file's own stay.
    pub(super) fn fork_if_in_the_past(&mut self) {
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
        self.frontier = Frontier {
            at_ns: self.end_ns.unwrap_or(present_ns),
            beats: self.player.beats,
        };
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
        }) = self.undos.pop()
        else {
            return;
        };
        self.inputs = Inputs::new(inputs);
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
        });
        self.edits += 1;
    }
}
