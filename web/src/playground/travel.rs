//! Time travel: going to any moment, changing the past, and undoing that.

use ringside_sim::scenario::Input;
use ringside_sim::scene::Timeline;
use ringside_sim::units::{NS_PER_US, duration};

use super::history::Checkpoint;
use super::{Playground, Target};
use crate::playback::Until;
use crate::words;

/// How far past the cursor the timeline looks.
const PREVIEW_ENTRIES: usize = 3_000;
const UNDOS_KEPT: usize = 50;

/// The furthest that the run has got.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frontier {
    pub at_ns: u64,
    pub beats: u64,
}

/// The timelines as they will be a while after the cursor, for when that is in the past.
#[derive(Debug)]
pub struct Preview {
    pub timelines: [Timeline; 2],
    pub end_ns: u64,
    /// The cursor may move within this before it has to be made again.
    good_for_ns: std::ops::RangeInclusive<u64>,
}

#[derive(Debug)]
pub(super) struct Undo {
    inputs: Vec<Input>,
    cursor_ns: u64,
    frontier_ns: u64,
}

/// What to do when the rush that is under way has ended.
#[derive(Clone, Copy, Debug)]
pub(super) enum Then {
    /// Go back to this time, and hurry through the idle ticks after it.
    ReturnTo(u64),
    /// Say how the run now ends, and go back to this time.
    Report(u64),
    Step,
}

impl Playground {
    /// Pauses on a beat, as if it had just been stepped to.
    pub(super) fn go_to_beat(&mut self, beat: u64) {
        (self.player.paused, self.chain) = (true, None);
        self.seek(
            Until::Beat(beat.saturating_sub(1)),
            (beat > 0).then_some(Then::Step),
        );
        if beat == 0 {
            self.say("This is the start of the run.");
        }
    }

    pub(super) fn go_to_time(&mut self, at_ns: u64) {
        (self.player.paused, self.chain) = (true, None);
        self.seek(Until::Time(at_ns.min(self.frontier.at_ns)), None);
        self.say(format!(
            "This is the node at {}. An interrupt fired now forks the run from here.",
            words::clock(at_ns)
        ));
    }

    pub(super) fn seek(&mut self, until: Until, then: Option<Then>) {
        let Checkpoint { run, position } = self.history.before(until).clone();
        (self.run, self.then, self.edited_us, self.moved_to) = (run, then, 0, None);
        self.run.set_inputs(&self.scenario.inputs);
        self.player.resume(position);
        self.player.rush_to(until);
        self.player.rush(&mut self.run);
        self.player.ground_flights();
        self.settle();
    }

    /// Brings everything that follows from the cursor up to date with it.
    pub(super) fn settle(&mut self) {
        let frontier = &mut self.frontier;
        (frontier.at_ns, frontier.beats) = (
            frontier.at_ns.max(self.player.cursor_ns),
            frontier.beats.max(self.player.beats),
        );
        if self.history.wants(self.player.beats) && self.player.is_between_beats() {
            self.history.add(Checkpoint {
                run: self.run.clone(),
                position: self.player.position(),
            });
        }
        if self.player.is_rushing() {
            return;
        }
        match self.then.take() {
            Some(Then::Step) => {
                self.player.step(&mut self.run);
                self.player.land();
            }
            Some(then @ (Then::ReturnTo(at_ns) | Then::Report(at_ns))) => {
                let (metrics, said) = (
                    &self.player.scene().metrics,
                    self.player.tracks[0].sentence().cloned(),
                );
                let (packets, dropped) = (metrics.packets_sent, metrics.total().dropped());
                self.seek(Until::Time(at_ns), None);
                self.player.hurry_to(self.last_input_ns());
                match (then, said) {
                    (Then::Report(_), _) => self.say(format!(
                        "With that change, the run comes to {packets} sent and {dropped} dropped."
                    )),
                    (_, Some(said)) => self.player.announce(&said),
                    _ => {}
                }
            }
            None => {}
        }
        self.refresh_controls();
        self.refresh_preview();
    }

    fn refresh_preview(&mut self) {
        let (cursor_ns, frontier_ns) = (self.player.cursor_ns, self.frontier.at_ns);
        if cursor_ns >= frontier_ns && self.end_ns.is_none() {
            self.preview = None;
        } else if !self
            .preview
            .as_ref()
            .is_some_and(|preview| preview.good_for_ns.contains(&cursor_ns))
        {
            let (mut run, mut scenes, mut end_ns) =
                (self.run.clone(), self.player.position().scenes, frontier_ns);
            for taken in 1..=PREVIEW_ENTRIES {
                let Some(cue) = run.next_cue(frontier_ns) else {
                    break;
                };
                scenes[cue.track].add(&cue.entry);
                if taken == PREVIEW_ENTRIES {
                    end_ns = cue.entry.at_ns;
                }
            }
            let last_ns = if end_ns == frontier_ns {
                end_ns
            } else {
                cursor_ns.midpoint(end_ns)
            };
            let good_for_ns = scenes[0].timeline.reaches_back_to_ns().min(cursor_ns)..=last_ns;
            self.preview = Some(Preview {
                timelines: scenes.map(|scene| scene.timeline),
                end_ns,
                good_for_ns,
            });
        }
    }

    /// A new input in the past cuts off the user's later ones. A lesson's own stay.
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
        let own = self.scenario.inputs.split_off(self.scripted);
        self.scenario.inputs.extend(
            own.into_iter()
                .filter(|input| input.at_us * NS_PER_US <= present_ns),
        );
        self.presses_us
            .retain(|&at_us| at_us * NS_PER_US <= present_ns);
        self.run.set_inputs(&self.scenario.inputs);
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
            .scenario
            .inputs
            .get(index)
            .is_none_or(|input| input.at_us == to_us)
        {
            return;
        }
        self.remember();
        let from_us = std::mem::replace(&mut self.scenario.inputs[index].at_us, to_us);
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
        self.scenario.inputs = inputs;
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

    /// Runs changed inputs or nodes to the frontier, so that it is known how far one can scrub.
    pub(super) fn run_again(&mut self, frontier_ns: u64, then: Then) {
        (self.frontier, self.preview, self.chain) = (
            Frontier {
                at_ns: frontier_ns,
                beats: 0,
            },
            None,
            None,
        );
        self.seek(Until::Time(frontier_ns), Some(then));
    }

    fn remember(&mut self) {
        self.undos
            .drain(..self.undos.len().saturating_sub(UNDOS_KEPT - 1));
        self.undos.push(Undo {
            inputs: self.scenario.inputs.clone(),
            cursor_ns: self.player.cursor_ns,
            frontier_ns: self.frontier.at_ns,
        });
    }
}

#[cfg(test)]
mod tests {
    use ringside_core::Source;
    use ringside_sim::Scene;

    use super::*;
    use crate::playback::Speed;
    use crate::playground::{Act, Travel};

    fn finish_rushing(playground: &mut Playground) {
        while playground.player.is_rushing() {
            playground.advance(0.0);
        }
    }

    fn go(playground: &mut Playground, travel: Travel) -> Scene {
        playground.act(Act::Travel(travel));
        finish_rushing(playground);
        playground.player.scene().clone()
    }

    /// Long enough to have thinned its checkpoints, with a burst that is cut by some of them.
    fn busy() -> (Playground, Vec<(u64, Scene)>) {
        let mut playground = Playground::new();
        playground.player.speed = Speed::RealTime;
        playground.act(Act::SetRate(Source::Accel, 1_000));
        playground.act(Act::SetRate(Source::Mag, 400));
        let moments = (0..150).map(|frame| {
            if frame % 7 == 0 {
                playground.act(Act::Storm);
            }
            playground.advance(if frame % 7 == 0 { 3.0 } else { 20.0 });
            (
                playground.player.cursor_ns,
                playground.player.scene().clone(),
            )
        });
        let moments = moments.collect();
        (playground, moments)
    }

    #[test]
    fn rewinding_and_replaying_give_the_identical_scenes() {
        let (mut playground, moments) = busy();
        for (at_ns, scene) in moments
            .iter()
            .rev()
            .step_by(11)
            .chain(moments.iter().step_by(13))
        {
            assert!(
                go(&mut playground, Travel::ToTime(*at_ns)) == *scene,
                "at {at_ns} ns"
            );
        }
    }

    #[test]
    fn stepping_back_retraces_stepping_forward() {
        let mut playground = Playground::new();
        playground.act(Act::Burst);
        let forward = (0..60).map(|_| {
            playground.step();
            playground.player.land();
            playground.settle();
            playground.player.scene().clone()
        });
        for scene in forward.collect::<Vec<_>>().iter().rev().skip(1) {
            assert!(go(&mut playground, Travel::Back) == *scene);
        }
    }

    #[test]
    fn a_press_in_the_past_forks_and_undo_brings_the_future_back() {
        let (mut playground, moments) = busy();
        let (inputs, (end_ns, end)) = (playground.scenario.inputs.clone(), moments.last().unwrap());
        go(&mut playground, Travel::ToTime(moments[20].0));
        playground.act(Act::Fire(Source::ButtonB));
        assert!(
            playground.scenario.inputs.len() < inputs.len()
                && playground.frontier.at_ns < moments[21].0
        );

        go(&mut playground, Travel::Undo);
        assert_eq!(playground.scenario.inputs, inputs);
        assert!(go(&mut playground, Travel::ToTime(*end_ns)) == *end);
    }

    #[test]
    fn moving_an_interrupt_changes_the_outcome() {
        let mut playground = Playground::new();
        playground.player.speed = Speed::RealTime;
        [Source::Accel, Source::Mag]
            .into_iter()
            .for_each(|source| playground.act(Act::Fire(source)));
        playground.advance(50.0);
        assert_eq!(playground.player.scene().metrics.packets_sent, 1);
        let scene = go(
            &mut playground,
            Travel::Move {
                input: 0,
                to_us: 1_000_000,
            },
        );
        assert_eq!(
            (scene.metrics.packets_sent, scene.metrics.stale_samples),
            (0, 1)
        );
    }
}
