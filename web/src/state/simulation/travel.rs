//! Going to any moment of a run.

use ringside_sim::history::{Snapshot, Target, Until};

use super::model::{Afterwards, Followed, Furthest, Preview, Simulation};
use crate::browser::time_slices;
use crate::playback::{RunFeed, hop_of};
use crate::text::words;

/// How far past the cursor the timeline looks.
const PREVIEW_ENTRIES: usize = 3_000;

impl Simulation {
    /// Pauses on a step, as if it had just been stepped to.
    pub(super) fn go_to_step(&mut self, step: u64) {
        self.player.paused = true;
        self.followed = None;
        self.seek(
            Until::Step(step.saturating_sub(1)),
            (step > 0).then_some(Afterwards::Step),
        );
        if step == 0 {
            self.say("This is the start of the run.");
        }
    }

    pub(super) fn go_to_time(&mut self, at_ns: u64) {
        self.player.paused = true;
        self.followed = None;
        self.seek(Until::Time(at_ns.min(self.furthest.at_ns)), None);
        self.say(format!(
            "This is the node at {}. An interrupt fired now forks the run from here.",
            words::clock(at_ns)
        ));
    }

    pub(super) fn seek(&mut self, until: Until, afterwards: Option<Afterwards>) {
        let Snapshot { run, position } = self.history.snapshot_before(until);
        self.run = run;
        self.afterwards = afterwards;
        self.edited_us = 0;
        self.moved_to = None;
        self.player.resume(position);
        self.player.fast_forward_to(until);
        self.fast_forward();
        self.player.clear_movements();
        self.catch_up();
    }

    /// Updates everything that depends on the cursor, and does what waited for a fast-forward.
    pub(super) fn catch_up(&mut self) {
        let furthest = &mut self.furthest;
        furthest.at_ns = furthest.at_ns.max(self.player.cursor_ns);
        furthest.steps = furthest.steps.max(self.player.steps);
        self.keep_snapshot();
        if self.player.is_fast_forwarding() {
            return self.refresh_controls();
        }
        if let Some(flip) = &mut self.flip
            && self.player.cursor_ns >= self.furthest.at_ns
        {
            flip.update(&self.player);
        }
        match self.afterwards.take() {
            Some(Afterwards::Show { at_ns, steps }) => match (steps, at_ns.checked_sub(1)) {
                (0, _) => self.return_to(at_ns),
                (_, Some(before_ns)) => {
                    self.seek(Until::Time(before_ns), Some(Afterwards::Steps(steps)))
                }
                (_, None) => self.go_to_step(steps.into()),
            },
            Some(Afterwards::Steps(steps)) => {
                let at_ns = self.player.cursor_ns + 1;
                self.go_to_step(self.player.steps + u64::from(steps));
                // In a link from a release with other costs, the steps may have moved.
                if !self.player.is_fast_forwarding() && self.player.instant().at_ns != at_ns {
                    self.seek(Until::Time(at_ns), None);
                }
            }
            Some(Afterwards::Step) => {
                self.player.step(&mut RunFeed {
                    run: &mut self.run,
                    inputs: self.history.inputs(),
                });
                self.player.finish_step();
            }
            Some(Afterwards::ReturnTo(at_ns)) => self.return_to(at_ns),
            Some(Afterwards::Report(at_ns)) => {
                let metrics = &self.player.scene().metrics;
                let packets = metrics.packets_sent;
                let dropped = metrics.total().dropped();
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

    /// The sentence on show stays.
    fn return_to(&mut self, at_ns: u64) {
        let said = self.player.tracks[0].sentence().cloned();
        self.seek(Until::Time(at_ns), None);
        self.player.skip_idle_ticks_until(self.inputs().end_ns());
        if let Some(said) = said {
            self.player.announce(&said);
        }
    }

    fn refresh_preview(&mut self) {
        let cursor_ns = self.player.cursor_ns;
        let furthest_ns = self.furthest.at_ns;
        if cursor_ns >= furthest_ns && !self.has_end() {
            self.preview = None;
        } else if !self
            .preview
            .as_ref()
            .is_some_and(|preview| preview.good_for_ns.contains(&cursor_ns))
        {
            let mut run = self.run.clone();
            let mut scenes = self.player.position().scenes;
            let mut end_ns = furthest_ns;
            for taken in 1..=PREVIEW_ENTRIES {
                let Some(item) = run.next_entry(furthest_ns) else {
                    break;
                };
                scenes[item.track].add(&item.entry);
                if taken == PREVIEW_ENTRIES {
                    end_ns = item.entry.at_ns;
                }
            }
            let last_ns = if end_ns == furthest_ns {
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

    /// After a change, runs as far as the run had got before. That gives the slider its new length.
    pub(super) fn run_again(&mut self, furthest_ns: u64, afterwards: Afterwards) {
        self.furthest = Furthest {
            at_ns: furthest_ns,
            steps: 0,
        };
        self.preview = None;
        self.followed = None;
        self.seek(Until::Time(furthest_ns), Some(afterwards));
    }

    pub(super) fn stop_fast_forward(&mut self) {
        let at_ns = self.player.cursor_ns;
        self.furthest = Furthest { at_ns, steps: 0 };
        self.player.paused = true;
        self.seek(Until::Time(at_ns), None);
        self.say(format!(
            "Stopped at {}. Play goes on from here.",
            words::clock(at_ns)
        ));
    }

    /// Shows what became of one interrupt.
    pub(super) fn follow(&mut self, track: usize, target: Target) {
        let mut hops = Vec::new();
        let story = self.history.follow(track, target, &mut |record, scene| {
            hops.extend(hop_of(record, scene))
        });
        self.followed = story.map(|story| Followed { story, hops });
    }

    /// This is how the keyboard reaches everything that can be clicked on the timeline.
    pub(super) fn follow_next(&mut self, later: bool) {
        let timelines: Vec<_> = match &self.preview {
            Some(preview) => preview.timelines.iter().collect(),
            None => self
                .player
                .tracks
                .iter()
                .map(|track| &track.scene.timeline)
                .collect(),
        };
        let shown = &timelines[..self.player.shown().len()];
        let story = self.followed.as_ref().map(|followed| &followed.story);
        if let Some((track, target)) =
            self.history
                .neighbour(shown, story, self.player.cursor_ns, later)
        {
            self.follow(track, target);
        }
    }

    pub(super) fn fast_forward(&mut self) {
        time_slices::for_a_frame(|| {
            self.player.fast_forward(&mut RunFeed {
                run: &mut self.run,
                inputs: self.history.inputs(),
            });
            self.keep_snapshot();
            self.player.is_fast_forwarding()
        });
    }

    fn keep_snapshot(&mut self) {
        if self.history.wants_snapshot(self.player.steps) && self.player.is_between_steps() {
            self.history.add_snapshot(Snapshot {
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
    use crate::state::simulation::{NodeAction, Travel};

    fn finish_fast_forward(simulation: &mut Simulation) {
        while simulation.player.is_fast_forwarding() {
            simulation.advance(0.0);
        }
    }

    fn go(simulation: &mut Simulation, travel: Travel) -> Scene {
        simulation.act(NodeAction::Travel(travel));
        finish_fast_forward(simulation);
        simulation.player.scene().clone()
    }

    /// Long enough to have many snapshots, with a burst that is cut by some of them.
    fn busy() -> (Simulation, Vec<(u64, Scene)>) {
        let mut simulation = Simulation::new();
        simulation.player.speed = Speed::RealTime;
        simulation.act(NodeAction::SetRate(Source::Accel, 1_000));
        simulation.act(NodeAction::SetRate(Source::Mag, 400));
        let moments = (0..150).map(|frame| {
            if frame % 7 == 0 {
                simulation.act(NodeAction::Storm);
            }
            simulation.advance(if frame % 7 == 0 { 3.0 } else { 20.0 });
            (
                simulation.player.cursor_ns,
                simulation.player.scene().clone(),
            )
        });
        let moments = moments.collect();
        (simulation, moments)
    }

    #[test]
    fn rewinding_and_replaying_give_the_identical_scenes() {
        let (mut simulation, moments) = busy();
        for (at_ns, scene) in moments
            .iter()
            .rev()
            .step_by(11)
            .chain(moments.iter().step_by(13))
        {
            assert!(
                go(&mut simulation, Travel::ToTime(*at_ns)) == *scene,
                "at {at_ns} ns"
            );
        }
    }

    #[test]
    fn stepping_back_retraces_stepping_forward() {
        let mut simulation = Simulation::new();
        simulation.act(NodeAction::Burst);
        let forward = (0..60).map(|_| {
            simulation.step();
            simulation.player.finish_step();
            simulation.catch_up();
            simulation.player.scene().clone()
        });
        for scene in forward.collect::<Vec<_>>().iter().rev().skip(1) {
            assert!(go(&mut simulation, Travel::Back) == *scene);
        }
    }

    #[test]
    fn a_press_in_the_past_forks_and_undo_brings_the_future_back() {
        let (mut simulation, moments) = busy();
        let inputs = simulation.inputs().list().to_vec();
        let (end_ns, end) = moments.last().unwrap();
        go(&mut simulation, Travel::ToTime(moments[20].0));
        simulation.act(NodeAction::Fire(Source::ButtonB));
        assert!(
            simulation.inputs().list().len() < inputs.len()
                && simulation.furthest.at_ns < moments[21].0
        );

        go(&mut simulation, Travel::Undo);
        assert_eq!(simulation.inputs().list(), inputs);
        assert!(go(&mut simulation, Travel::ToTime(*end_ns)) == *end);
    }

    #[test]
    fn moving_an_interrupt_changes_the_outcome() {
        let mut simulation = Simulation::new();
        simulation.player.speed = Speed::RealTime;
        [Source::Accel, Source::Mag]
            .into_iter()
            .for_each(|source| simulation.act(NodeAction::Fire(source)));
        simulation.advance(50.0);
        assert_eq!(simulation.player.scene().metrics.packets_sent, 1);
        let scene = go(
            &mut simulation,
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
