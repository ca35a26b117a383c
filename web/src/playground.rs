//! Free play: a scenario that grows by one input with each click, and the run that it leads to.

mod run;

use ringside_core::node::Wiring;
use ringside_core::ring::Overflow;
use ringside_core::{Sensor, Source};
use ringside_sim::scenario::{Action, SensorSetup};
use ringside_sim::units::{NS_PER_MS, NS_PER_US};
use ringside_sim::{Metrics, Named, Pose, Scenario};

use crate::narration::Sentence;
use crate::playback::Player;
use crate::words;
use run::Run;

/// Long enough for a posting ISR to return, so that quick clicks are not lost as one.
const PRESS_GAP_US: u64 = 4;
const BURST_GAP_US: u64 = 20;
/// How many more events than the ring holds a burst fires.
const BURST_EXCESS: u32 = 8;
/// A moving board is sampled at most this often, in the viewer's time.
const MOVE_EVERY_MS: f64 = 45.0;

/// Something that the user does to the simulated node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Act {
    Fire(Source),
    Burst,
    Knock,
    Move(Pose),
    SetRate(Source, u32),
    SetWiring(Wiring),
    SetCapacity(usize),
    SetOverflow(Overflow),
    SetAnswering(bool),
}

#[derive(Debug)]
pub struct Playground {
    pub player: Player,
    pub pose: Pose,
    run: Run,
    /// When the last two presses were, which is what a change of wiring plays again.
    presses_us: Vec<u64>,
    pose_unsampled: bool,
    since_move_ms: f64,
    has_rewired: bool,
}

impl Playground {
    pub fn new() -> Self {
        let mut scenario = Scenario::default();
        // Few enough slots to read, and sensors that leave the first move to the user.
        (scenario.capacity, scenario.sensors) = (8, SensorSetup::MANUAL);
        scenario.sensors.timer_hz = 10;

        let mut playground = Self {
            player: Player::default(),
            pose: scenario.pose,
            run: Run::new(scenario),
            presses_us: Vec::new(),
            pose_unsampled: false,
            since_move_ms: 0.0,
            has_rewired: false,
        };
        // Open with some history on the timeline, and a tick about to happen.
        playground.rush_to(1_495 * NS_PER_MS);
        playground.player.flights.clear();
        playground.player.announce(Sentence::notice(
            "This compass sleeps until an interrupt runs its handler, called an ISR. So far only the timer has.",
        ));
        playground
    }

    pub const fn scenario(&self) -> &Scenario {
        &self.run.scenario
    }

    /// The figures of every wiring, on the same inputs.
    pub fn metrics(&self) -> Vec<(Wiring, &Metrics)> {
        let of = |wiring| {
            self.run
                .rival_metrics(wiring)
                .unwrap_or(&self.player.scene.metrics)
        };
        Wiring::all().map(|wiring| (wiring, of(wiring))).collect()
    }

    /// The rate that the user chose last.
    pub fn rate_hz(&self, of: Source) -> u32 {
        let Scenario {
            inputs, sensors, ..
        } = self.scenario();
        let chosen = inputs.iter().rev().find_map(|input| match input.action {
            Action::Rate { source, hz } if source == of => Some(hz),
            _ => None,
        });
        chosen.unwrap_or(if of == Source::Timer {
            sensors.timer_hz
        } else {
            0
        })
    }

    /// What a newcomer should try next.
    pub fn suggestion(&self) -> Option<Act> {
        let scene = &self.player.scene;
        if !self.player.is_at_rest() || self.run.has_inputs_ahead() {
            return None;
        }
        match (scene.held, scene.packets.len()) {
            (Some(held), ..=2) => Some(Act::Fire(held.reading.sensor.partner().into())),
            (None, 0) => Some(Act::Fire(Source::Accel)),
            (None, 1..=2) if !self.has_rewired => Some(Act::SetWiring(Wiring::Observer)),
            (None, 1) => Some(Act::Burst),
            _ => None,
        }
    }

    pub fn advance(&mut self, wall_ms: f64) {
        self.since_move_ms += wall_ms;
        if self.pose_unsampled && self.since_move_ms >= MOVE_EVERY_MS && !self.player.is_rushing() {
            self.sample_new_pose();
        }
        self.player.advance(&mut self.run, wall_ms);
        self.run.advance_rivals(self.player.cursor_ns);
    }

    pub fn is_moving(&self) -> bool {
        self.player.is_moving() || self.pose_unsampled
    }

    pub fn step(&mut self) {
        self.player.step(&mut self.run);
    }

    pub fn act(&mut self, act: Act) {
        match act {
            Act::Fire(source) => self.press(&[Action::fire(source)]),
            Act::Knock => self.press(&[Action::Fire {
                source: Source::Accel,
                value: Some([900, -700, -2_100]),
                count: 1,
                every_us: 0,
            }]),
            Act::Burst => {
                let count = (self.scenario().capacity as u32 + BURST_EXCESS) / 2;
                self.press(&[Source::Accel, Source::Mag].map(|source| Action::Fire {
                    source,
                    value: None,
                    count,
                    every_us: 2 * BURST_GAP_US,
                }));
                self.player.expect_crowd_until(self.run.last_input_ns());
            }
            Act::Move(pose) => (self.pose, self.pose_unsampled) = (pose, true),
            Act::SetRate(source, hz) => {
                self.add(0, Action::Rate { source, hz });
                self.presses_us.clear();
            }
            Act::SetWiring(wiring) if wiring == self.scenario().node.wiring => {}
            Act::SetWiring(wiring) => {
                self.has_rewired = true;
                self.rerun(
                    &format!("the {} wiring", words::wiring(wiring)),
                    |scenario| scenario.node.wiring = wiring,
                );
            }
            Act::SetCapacity(capacity) => self
                .rerun(&format!("a ring of {capacity}"), |scenario| {
                    scenario.capacity = capacity
                }),
            Act::SetOverflow(overflow) => self
                .rerun(&format!("the {} policy", overflow.name()), |scenario| {
                    scenario.overflow = overflow
                }),
            Act::SetAnswering(answer) => {
                let change = if answer {
                    "sensors that answer"
                } else {
                    "sensors that do not answer"
                };
                self.rerun(change, |scenario| scenario.sensors.answer = answer);
            }
        }
    }

    fn press(&mut self, actions: &[Action]) {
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
            .drain(..self.presses_us.len().saturating_sub(2));
        if self.player.paused {
            self.step();
        }
    }

    fn add(&mut self, at_us: u64, action: Action) -> u64 {
        self.run
            .add_input(at_us.max(self.player.present_ns() / NS_PER_US), action)
    }

    /// Moving the board makes both sensors report at full speed, so the compass keeps up.
    fn sample_new_pose(&mut self) {
        (self.pose_unsampled, self.since_move_ms) = (false, 0.0);
        self.presses_us.clear();
        let moved_us = self.add(0, Action::Move(self.pose));
        // Let what is under way finish, and start with any held sensor so that both samples are new.
        self.rush_to(moved_us * NS_PER_US + 15 * NS_PER_MS);
        let first = self
            .player
            .scene
            .held
            .map_or(Sensor::Accel, |held| held.reading.sensor);
        let first_us = self.add(0, Action::fire(first.into()));
        self.add(first_us + 500, Action::fire(first.partner().into()));
        self.rush_to(first_us * NS_PER_US + 5 * NS_PER_MS);
    }

    /// Runs the same inputs again on a changed node, and replays the last presses slowly.
    fn rerun(&mut self, change: &str, edit: impl FnOnce(&mut Scenario)) {
        let present_ns = self.player.present_ns();
        let replay = self
            .presses_us
            .first()
            .zip(self.presses_us.last())
            .filter(|_| !self.player.paused);
        let replay = replay.map(|(first_us, last_us)| (first_us * NS_PER_US, last_us * NS_PER_US));

        let mut scenario = self.scenario().clone();
        edit(&mut scenario);
        self.run = Run::new(scenario);
        self.player.restart();
        self.rush_to(replay.map_or(present_ns, |(first_ns, _)| {
            present_ns.min(first_ns.saturating_sub(NS_PER_MS * 2))
        }));
        self.player.flights.clear();
        self.player
            .hurry_to(replay.map_or(0, |(_, last_ns)| last_ns));
        self.player.announce(Sentence::notice(match replay {
            Some(_) => format!("Here are your last presses again, with {change}."),
            None => format!("This is the same moment, after the same inputs, with {change}."),
        }));
    }

    fn rush_to(&mut self, at_ns: u64) {
        self.player.rush_to(at_ns);
        self.player.rush(&mut self.run);
        self.run.advance_rivals(self.player.cursor_ns);
    }
}
