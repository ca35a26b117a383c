//! Turning what a user does into inputs, or into a run of changed nodes.

use ringside_core::node::{Adjustment, Listener};
use ringside_core::{Sensor, Source};
use ringside_sim::Pose;
use ringside_sim::scenario::Action;
use ringside_sim::units::{NS_PER_MS, NS_PER_US};

use super::travel::Then;
use super::{Act, Pick, Playground, Travel, act, with_counterpart};
use crate::playback::Until;
use crate::words;

/// Long enough for a posting ISR to return, so that quick clicks are not lost as one.
const PRESS_GAP_US: u64 = 10;
const BURST_GAP_US: u64 = 20;
/// How many more events than the ring holds a burst fires.
const BURST_EXCESS: u32 = 8;
const KNOCK: Action = Action::Fire {
    source: Source::Accel,
    value: Some([900, -700, -2_100]),
    count: 1,
    every_us: 0,
};

const fn train(source: Source, count: u32, every_us: u64) -> Action {
    Action::Fire {
        source,
        value: None,
        count,
        every_us,
    }
}

impl Playground {
    pub fn act(&mut self, act: Act) {
        let mut picks = self.picks;
        match act {
            Act::Fire(source) => self.press(&[Action::fire(source)]),
            Act::Knock => self.press(&[KNOCK]),
            Act::Burst => {
                let count = (self.setup.capacity as u32 + BURST_EXCESS) / 2;
                self.press(
                    &[Source::Accel, Source::Mag]
                        .map(|source| train(source, count, 2 * BURST_GAP_US)),
                );
            }
            Act::Storm => self.press(&[
                train(Source::ButtonA, 60, 100),
                train(Source::Accel, 6, 1_000),
                train(Source::Mag, 6, 1_000),
            ]),
            Act::Move(pose) => self.moved_to = Some(pose),
            Act::SetRate(source, hz) => drop(self.change(Action::Rate { source, hz })),
            Act::Adjust(listener, adjustment) => {
                self.change(Action::Adjust {
                    listener,
                    adjustment,
                });
                self.say(act::describe_adjustment(listener, adjustment));
            }
            Act::NotifyEarlier(listener) => self.notify_earlier(listener),
            Act::SetOutage(outage, active) => {
                self.change(Action::Outage { outage, active });
                self.say(act::describe_outage(outage, active));
            }
            Act::SetWiring { track, wiring } if picks[track].wiring == wiring => {}
            Act::SetWiring { track, wiring } => {
                (picks[track].wiring, self.has_rewired) = (wiring, true);
                self.rebuild(picks, &format!("the {} wiring", words::wiring(wiring)));
            }
            Act::SetRuntime { track, runtime } => {
                picks[track].runtime = runtime;
                self.rebuild(picks, words::runtime_in_a_sentence(runtime));
            }
            Act::Compare(comparing) => {
                (self.player.comparing, self.has_rewired) = (comparing, true);
                self.rebuild(
                    picks,
                    if comparing {
                        "two wirings"
                    } else {
                        "one wiring"
                    },
                );
            }
            Act::Set(setting) => {
                setting.apply(&mut self.setup);
                self.rebuild(picks, &setting.describe());
            }
            Act::Travel(travel) => self.travel(travel),
        }
        self.settle();
    }

    fn travel(&mut self, travel: Travel) {
        self.replaying = false;
        match travel {
            Travel::Back => self.go_to_beat(self.player.beats.saturating_sub(1)),
            // After a fork, the count of beats ahead is only an estimate.
            Travel::ToBeat(beat) if beat >= self.frontier.beats => {
                self.go_to_time(self.frontier.at_ns)
            }
            Travel::ToBeat(beat) => self.go_to_beat(beat),
            Travel::ToTime(at_ns) => self.go_to_time(at_ns),
            Travel::Move { input, to_us } => self.move_input(input, to_us),
            Travel::Undo => self.undo(),
            Travel::Follow { track, target } => {
                self.player.paused = true;
                self.follow(track, target);
            }
            Travel::FollowNext { later } => {
                self.player.paused = true;
                self.follow_next(later);
            }
            Travel::Unfollow => self.chain = None,
            Travel::Stop => self.stop_rushing(),
        }
    }

    fn press(&mut self, actions: &[Action]) {
        self.fork_if_in_the_past();
        let now_us = self.player.present_ns() / NS_PER_US;
        let crowding = self
            .presses_us
            .last()
            .filter(|&&last_us| last_us < now_us + 1_000);
        let mut at_us = crowding.map_or(0, |last_us| last_us + PRESS_GAP_US);
        for &action in actions {
            at_us = self.add(at_us, action);
            self.presses_us.push(at_us);
            at_us += BURST_GAP_US;
        }
        self.presses_us
            .drain(..self.presses_us.len().saturating_sub(actions.len().max(2)));
        if self.player.paused {
            self.step();
        }
    }

    /// Presses from before a change are not replayed, because they would not show it.
    fn change(&mut self, action: Action) -> u64 {
        self.fork_if_in_the_past();
        self.presses_us.clear();
        self.add(0, action)
    }

    fn add(&mut self, at_us: u64, action: Action) -> u64 {
        let input = self
            .run
            .add_input(at_us.max(self.player.present_ns() / NS_PER_US), action);
        self.inputs.push(input);
        self.edits += 1;
        if self.can_run_on
            && self
                .end_ns
                .is_some_and(|end_ns| input.ends_at_us() * NS_PER_US >= end_ns)
        {
            self.player.paused &= !self.is_at_end();
            (self.end_ns, self.run.end_ns) = (None, None);
        }
        (self.edited_us, self.preview, self.chain) = (input.at_us, None, None);
        input.at_us
    }

    /// A subject can only attach at the end, so everybody who should come later attaches again.
    fn notify_earlier(&mut self, listener: Listener) {
        let attached = self
            .controls
            .modules
            .observers
            .iter()
            .filter(|standing| standing.attached);
        let order: Vec<Listener> = attached.map(|standing| standing.listener).collect();
        let Some(place @ 1..) = order.iter().position(|&other| other == listener) else {
            return;
        };
        for &later in order[place - 1..]
            .iter()
            .filter(|&&other| other != listener)
        {
            self.change(Action::Adjust {
                listener: later,
                adjustment: Adjustment::Attach,
            });
        }
        self.say(format!(
            "The {} now hears before the {}.",
            words::listener(listener),
            words::listener(order[place - 1])
        ));
    }

    /// Moving the board makes both sensors report at full speed, so the compass keeps up.
    pub(super) fn sample_new_pose(&mut self, pose: Pose) {
        let moved_us = self.change(Action::Move(pose));
        // Let what is under way finish, and start with any waiting sensor so that both samples are new.
        self.rush_on(moved_us * NS_PER_US + 15 * NS_PER_MS);
        let first = self
            .player
            .scene()
            .awaited()
            .map_or(Sensor::Accel, Sensor::partner);
        let first_us = self.add(0, Action::fire(first.into()));
        self.add(first_us + 500, Action::fire(first.partner().into()));
        self.rush_on(first_us * NS_PER_US + 5 * NS_PER_MS);
    }

    fn rush_on(&mut self, until_ns: u64) {
        self.player.rush_to(Until::Time(until_ns));
        self.rush();
    }

    /// Runs the same inputs again on changed nodes, and replays the last presses slowly.
    fn rebuild(&mut self, picks: [Pick; 2], change: &str) {
        let present_ns = match self.then {
            Some(Then::ReturnTo(at_ns) | Then::Report(at_ns) | Then::Show { at_ns, .. }) => at_ns,
            _ => self.player.present_ns(),
        };
        let replay_ns = self
            .presses_us
            .first()
            .filter(|_| !self.player.paused)
            .map(|first_us| first_us * NS_PER_US);
        let from_ns = replay_ns.map_or(present_ns, |first_ns| {
            present_ns.min(first_ns.saturating_sub(2 * NS_PER_MS))
        });

        self.picks = if self.player.comparing {
            picks
        } else {
            with_counterpart(picks[0])
        };
        self.edits += 1;
        self.forget_history();
        self.replaying |= from_ns < present_ns;
        let edited_us = self.edited_us;
        self.run_again(self.frontier.at_ns, Then::ReturnTo(from_ns));
        if replay_ns.is_none() {
            self.edited_us = edited_us;
        }
        self.say(match replay_ns {
            Some(_) => format!("Here are your last presses again, with {change}."),
            None => format!("This is the same moment, after the same inputs, with {change}."),
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::playback::Speed;

    #[test]
    fn clicks_within_one_frame_are_not_lost_as_one() {
        let mut playground = Playground::new();
        playground.player.speed = Speed::RealTime;
        (0..20).for_each(|_| playground.act(Act::Fire(Source::ButtonA)));
        playground.advance(50.0);
        let fates = playground.player.scene().metrics.fates(Source::ButtonA);
        assert_eq!((fates.fired, fates.lost), (20, 0));
    }
}
