//! Turning what a user does into inputs, or into a run of changed nodes.

use ringside_core::node::{Adjustment, Listener, Wiring};
use ringside_core::{Sensor, Source};
use ringside_scenario::units::{NS_PER_MS, NS_PER_US};
use ringside_scenario::{Action, Pose};
use ringside_sim::history::{NodeChoice, Until};

use super::action::{self, NodeAction, Travel};
use super::flip::Flip;
use super::model::{Afterwards, Simulation};
use crate::text::words;

/// Long enough for an ISR that only posts to return. Otherwise a quick second click would be lost.
const PRESS_GAP_US: u64 = 10;
/// Long enough for a node to handle a press and to send its packet.
const TIME_TO_FINISH_NS: u64 = 5 * NS_PER_MS;
const BURST_GAP_US: u64 = 20;
/// How many more events than the ring holds a burst fires.
const BURST_EXCESS: u32 = 8;
const KNOCK: Action = Action::Fire {
    source: Source::Accel,
    value: Some([900, -700, -2_100]),
    count: 1,
    every_us: 0,
};

const fn repeated(source: Source, count: u32, every_us: u64) -> Action {
    Action::Fire {
        source,
        value: None,
        count,
        every_us,
    }
}

impl Simulation {
    pub fn act(&mut self, act: NodeAction) {
        let mut choices = self.choices();
        match act {
            NodeAction::Fire(source) => self.press(&[Action::fire(source)]),
            NodeAction::Knock => self.press(&[KNOCK]),
            NodeAction::Burst => {
                let count = (self.setup().capacity as u32 + BURST_EXCESS) / 2;
                self.press(
                    &[Source::Accel, Source::Mag]
                        .map(|source| repeated(source, count, 2 * BURST_GAP_US)),
                );
            }
            NodeAction::Storm => self.press(&[
                repeated(Source::ButtonA, 60, 100),
                repeated(Source::Accel, 6, 1_000),
                repeated(Source::Mag, 6, 1_000),
            ]),
            NodeAction::Move(pose) => self.moved_to = Some(pose),
            NodeAction::SetRate(source, hz) => {
                self.change(Action::Rate { source, hz });
                self.say(action::describe_rate(source, hz));
            }
            NodeAction::Adjust(listener, adjustment) => {
                self.change(Action::Adjust {
                    listener,
                    adjustment,
                });
                self.say(action::describe_adjustment(listener, adjustment));
            }
            NodeAction::NotifyEarlier(listener) => self.notify_earlier(listener),
            NodeAction::SetOutage(outage, active) => {
                self.change(Action::Outage { outage, active });
                self.say(action::describe_outage(outage, active));
            }
            NodeAction::SetWiring { track, wiring } if choices[track].wiring == wiring => {}
            NodeAction::SetWiring { track, wiring } => {
                if !self.player.comparing {
                    self.flip = Flip::between(choices[0].wiring, wiring);
                    choices[1] = choices[0];
                }
                choices[track].wiring = wiring;
                self.has_rewired = true;
                self.rebuild(choices, &format!("the {} wiring", words::wiring(wiring)));
            }
            NodeAction::SetRuntime { track, runtime } => {
                choices[track].runtime = runtime;
                self.flip = None;
                self.rebuild(choices, words::runtime_in_a_sentence(runtime));
            }
            NodeAction::Compare(comparing) => {
                self.player.comparing = comparing;
                self.flip = None;
                self.has_rewired = true;
                self.rebuild(
                    choices,
                    if comparing {
                        "two wirings"
                    } else {
                        "one wiring"
                    },
                );
            }
            NodeAction::Set(setting) => {
                let mut setup = self.setup().clone();
                setting.apply(&mut setup);
                self.history.rebuild(setup, choices);
                let mut change = setting.describe();
                if self.source().is_some() && !setting.applies_to_a_program() {
                    change += ", which your program does not use";
                }
                self.rebuild(choices, &change);
            }
            NodeAction::DismissFlip => self.flip = None,
            NodeAction::Travel(travel) => self.travel(travel),
        }
        self.catch_up();
    }

    /// Switches between the observer and the mediator.
    pub fn flip_wiring(&mut self) {
        let wiring = match self.choices()[0].wiring {
            Wiring::Observer => Wiring::Mediator,
            _ => Wiring::Observer,
        };
        self.act(NodeAction::SetWiring { track: 0, wiring });
    }

    fn travel(&mut self, travel: Travel) {
        self.replaying = false;
        match travel {
            Travel::Back => self.go_to_step(self.player.steps.saturating_sub(1)),
            // After a fork, the count of steps ahead is only an estimate.
            Travel::ToStep(step) if step >= self.furthest.steps => {
                self.go_to_time(self.furthest.at_ns)
            }
            Travel::ToStep(step) => self.go_to_step(step),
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
            Travel::Unfollow => self.followed = None,
            Travel::Stop => self.stop_fast_forward(),
        }
    }

    fn press(&mut self, actions: &[Action]) {
        self.fork_if_in_the_past();
        let now_us = self.player.present_ns() / NS_PER_US;
        let recent_press = self
            .presses_us
            .last()
            .filter(|&&last_us| last_us < now_us + 1_000);
        let mut at_us = recent_press.map_or(0, |last_us| last_us + PRESS_GAP_US);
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

    /// Adds an input that changes a setting. Earlier presses are forgotten, because playing them
    /// again would not show the new setting.
    fn change(&mut self, action: Action) -> u64 {
        self.fork_if_in_the_past();
        self.presses_us.clear();
        self.add(0, action)
    }

    fn add(&mut self, at_us: u64, action: Action) -> u64 {
        let at_us = at_us.max(self.player.present_ns() / NS_PER_US);
        let input = self.history.add_input(&mut self.run, at_us, action);
        self.edits += 1;
        if self.can_run_on
            && self
                .history
                .end_ns()
                .is_some_and(|end_ns| input.ends_at_us() * NS_PER_US >= end_ns)
        {
            if self.is_at_end() {
                self.player.paused = false;
            }
            self.history.remove_end(&mut self.run);
        }
        self.edited_us = input.at_us;
        self.preview = None;
        self.followed = None;
        input.at_us
    }

    /// A subject can only attach at the end, so everybody who should come later attaches again.
    fn notify_earlier(&mut self, listener: Listener) {
        let attached = self
            .controls
            .modules
            .observers
            .iter()
            .filter(|observer| observer.attached);
        let order: Vec<Listener> = attached.map(|observer| observer.listener).collect();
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
        self.run_on_to(moved_us * NS_PER_US + 15 * NS_PER_MS);
        let first = self
            .player
            .scene()
            .awaited()
            .map_or(Sensor::Accel, Sensor::partner);
        let first_us = self.add(0, Action::fire(first.into()));
        self.add(first_us + 500, Action::fire(first.partner().into()));
        self.run_on_to(first_us * NS_PER_US + 5 * NS_PER_MS);
    }

    fn run_on_to(&mut self, until_ns: u64) {
        self.player.fast_forward_to(Until::Time(until_ns));
        self.fast_forward();
    }

    /// Runs the same inputs again on changed nodes, and replays the last presses slowly.
    fn rebuild(&mut self, choices: [NodeChoice; 2], change: &str) {
        let present_ns = match self.afterwards {
            Some(
                Afterwards::ReturnTo(at_ns)
                | Afterwards::Report(at_ns)
                | Afterwards::Show { at_ns, .. },
            ) => at_ns,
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

        if let Some(flip) = &mut self.flip {
            flip.result = None;
        }
        let choices = if self.player.comparing || self.flip.is_some() {
            choices
        } else {
            choices[0].with_usual_rival()
        };
        self.edits += 1;
        self.history.rebuild(self.setup().clone(), choices);
        self.replaying |= from_ns < present_ns;
        let edited_us = self.edited_us;
        // The result of a flip is known only once both nodes have finished with the last press.
        let finished_ns = match self.presses_us.last() {
            Some(last_us) if self.flip.is_some() && self.replaying && !self.has_end() => {
                last_us * NS_PER_US + TIME_TO_FINISH_NS
            }
            _ => 0,
        };
        self.run_again(
            self.furthest.at_ns.max(finished_ns),
            Afterwards::ReturnTo(from_ns),
        );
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
        let mut simulation = Simulation::new();
        simulation.player.speed = Speed::RealTime;
        (0..20).for_each(|_| simulation.act(NodeAction::Fire(Source::ButtonA)));
        simulation.advance(50.0);
        let outcomes = simulation.player.scene().metrics.outcomes(Source::ButtonA);
        assert_eq!((outcomes.fired, outcomes.lost), (20, 0));
    }
}
