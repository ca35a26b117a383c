//! Going to any moment of a run.

use ringside_sim::scene::Timeline;

use super::Playground;
use super::history::{Checkpoint, History};
use super::run::Run;
use crate::playback::Until;
use crate::{slices, words};

/// How far past the cursor the timeline looks.
const PREVIEW_ENTRIES: usize = 3_000;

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

/// What to do when the rush that is under way has ended.
#[derive(Clone, Copy, Debug)]
pub(super) enum Then {
    /// Go back to this time, and hurry through the idle ticks after it.
    ReturnTo(u64),
    /// Say how the run now ends, and go back to this time.
    Report(u64),
    /// Go back to this instant, and this many steps into it.
    Show {
        at_ns: u64,
        steps: u32,
    },
    /// Go on by this many steps.
    Steps(u32),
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
        let Checkpoint { run, position } = self.checkpoint_before(until);
        (self.run, self.then, self.edited_us, self.moved_to) = (run, then, 0, None);
        self.player.resume(position);
        self.player.rush_to(until);
        self.rush();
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
        self.keep_checkpoint();
        if self.player.is_rushing() {
            return self.refresh_controls();
        }
        match self.then.take() {
            Some(Then::Show { at_ns, steps }) => match (steps, at_ns.checked_sub(1)) {
                (0, _) => self.return_to(at_ns),
                (_, Some(before_ns)) => self.seek(Until::Time(before_ns), Some(Then::Steps(steps))),
                (_, None) => self.go_to_beat(steps.into()),
            },
            Some(Then::Steps(steps)) => {
                let at_ns = self.player.cursor_ns + 1;
                self.go_to_beat(self.player.beats + u64::from(steps));
                // In a link from a release with other costs, the steps may have moved.
                if !self.player.is_rushing() && self.player.instant().0 != at_ns {
                    self.seek(Until::Time(at_ns), None);
                }
            }
            Some(Then::Step) => {
                self.player.step(&mut self.run);
                self.player.land();
            }
            Some(Then::ReturnTo(at_ns)) => self.return_to(at_ns),
            Some(Then::Report(at_ns)) => {
                let metrics = &self.player.scene().metrics;
                let (packets, dropped) = (metrics.packets_sent, metrics.total().dropped());
                self.return_to(at_ns);
                self.say(format!(
                    "With that change, the run comes to {packets} sent and {dropped} dropped."
                ));
            }
            None => {}
        }
        self.refresh_controls();
        self.refresh_preview();
    }

    /// What was being said stays up.
    fn return_to(&mut self, at_ns: u64) {
        let said = self.player.tracks[0].sentence().cloned();
        self.seek(Until::Time(at_ns), None);
        self.player.hurry_to(self.inputs.end_ns());
        said.iter().for_each(|said| self.player.announce(said));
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

    pub(super) fn stop_rushing(&mut self) {
        let at_ns = self.player.cursor_ns;
        (self.frontier, self.player.paused) = (Frontier { at_ns, beats: 0 }, true);
        self.seek(Until::Time(at_ns), None);
        self.say(format!(
            "Stopped at {}. Play goes on from here.",
            words::clock(at_ns)
        ));
    }

    /// For when the nodes have changed, which makes every snapshot untrue.
    pub(super) fn forget_history(&mut self) {
        self.history = History::new(Run::new(&self.setup, self.inputs.script(), self.picks));
    }

    /// A snapshot from which the present inputs play.
    pub(super) fn checkpoint_before(&self, until: Until) -> Checkpoint {
        let mut checkpoint = self.history.before(until).clone();
        checkpoint.run.set_script(self.inputs.script());
        checkpoint.run.end_ns = self.end_ns;
        checkpoint
    }

    pub(super) fn rush(&mut self) {
        slices::for_a_frame(|| {
            self.player.rush(&mut self.run);
            self.keep_checkpoint();
            self.player.is_rushing()
        });
    }

    fn keep_checkpoint(&mut self) {
        if self.history.wants(self.player.beats) && self.player.is_between_beats() {
            self.history.add(Checkpoint {
                run: self.run.clone(),
                position: self.player.position(),
            });
        }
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

    /// Long enough to have many checkpoints, with a burst that is cut by some of them.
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
        let (inputs, (end_ns, end)) = (playground.inputs.list().to_vec(), moments.last().unwrap());
        go(&mut playground, Travel::ToTime(moments[20].0));
        playground.act(Act::Fire(Source::ButtonB));
        assert!(
            playground.inputs.list().len() < inputs.len()
                && playground.frontier.at_ns < moments[21].0
        );

        go(&mut playground, Travel::Undo);
        assert_eq!(playground.inputs.list(), inputs);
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
