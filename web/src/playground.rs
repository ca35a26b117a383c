//! Free play: a scenario that grows by one input with each click, and the run that it leads to.

mod act;
mod run;

pub use act::{Act, Pick, Setting};

use ringside_core::node::{Adjustment, Listener, Wiring};
use ringside_core::{Sensor, Source};
use ringside_sim::scenario::{Action, Outage, SensorSetup};
use ringside_sim::scene::Modules;
use ringside_sim::units::{NS_PER_MS, NS_PER_US};
use ringside_sim::{Pose, Scenario};

use crate::narration::Sentence;
use crate::playback::Player;
use crate::words;
use run::Run;

/// Long enough for a posting ISR to return, so that quick clicks are not lost as one.
const PRESS_GAP_US: u64 = 4;
const BURST_GAP_US: u64 = 20;
/// How many more events than the ring holds a burst fires.
const BURST_EXCESS: u32 = 8;
/// A chattering button at 10 kHz, for 6 ms.
const STORM: Action = Action::Fire {
    source: Source::ButtonA,
    value: None,
    count: 60,
    every_us: 100,
};
const KNOCK: Action = Action::Fire {
    source: Source::Accel,
    value: Some([900, -700, -2_100]),
    count: 1,
    every_us: 0,
};
/// A moving board is sampled at most this often, in the viewer's time.
const MOVE_EVERY_MS: f64 = 45.0;

#[derive(Debug)]
pub struct Playground {
    pub player: Player,
    /// These are as the user last set them, though the run may not have got there yet.
    pub pose: Pose,
    pub modules: Modules,
    pub outages: Vec<Outage>,
    rates_hz: Vec<(Source, u32)>,
    run: Run,
    /// When the last two presses were, which is what a change to the nodes plays again.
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
            modules: Modules::default(),
            outages: Vec::new(),
            rates_hz: vec![(Source::Timer, scenario.sensors.timer_hz)],
            run: Run::new(scenario, with_counterpart(Pick::default())),
            presses_us: Vec::new(),
            pose_unsampled: false,
            since_move_ms: 0.0,
            has_rewired: false,
        };
        // Open with some history on the timeline, and a tick about to happen.
        playground.rush_to(1_495 * NS_PER_MS);
        playground.player.ground_flights();
        playground.say("This compass sleeps until an interrupt runs its handler, called an ISR. So far only the timer has.");
        playground
    }

    pub const fn scenario(&self) -> &Scenario {
        &self.run.scenario
    }

    pub const fn picks(&self) -> [Pick; 2] {
        self.run.picks
    }

    pub fn rate_hz(&self, of: Source) -> u32 {
        self.rates_hz
            .iter()
            .find(|(source, _)| *source == of)
            .map_or(0, |&(_, hz)| hz)
    }

    /// What a newcomer should try next.
    pub fn suggestion(&self) -> Option<Act> {
        let scene = self.player.scene();
        if !self.player.is_at_rest() || self.run.has_inputs_ahead() {
            return None;
        }
        match (scene.awaited(), scene.packets.len()) {
            (Some(sensor), ..=2) => Some(Act::Fire(sensor.into())),
            (None, ..=1) if self.player.comparing => Some(Act::Burst),
            (None, 0) => Some(Act::Fire(Source::Accel)),
            (None, _) if scene.packets.len() <= 2 && !self.has_rewired => Some(Act::SetWiring {
                track: 0,
                wiring: Wiring::Observer,
            }),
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
    }

    pub fn is_moving(&self) -> bool {
        self.player.is_moving() || self.pose_unsampled
    }

    pub fn step(&mut self) {
        self.player.step(&mut self.run);
    }

    pub fn act(&mut self, act: Act) {
        let mut picks = self.picks();
        match act {
            Act::Fire(source) => self.press(&[Action::fire(source)]),
            Act::Knock => self.press(&[KNOCK]),
            Act::Burst => {
                let (count, every_us) = (
                    (self.scenario().capacity as u32 + BURST_EXCESS) / 2,
                    2 * BURST_GAP_US,
                );
                self.crowd(&[Source::Accel, Source::Mag].map(|source| Action::Fire {
                    source,
                    value: None,
                    count,
                    every_us,
                }));
            }
            Act::Storm => {
                let samples = [Source::Accel, Source::Mag].map(|source| Action::Fire {
                    source,
                    value: None,
                    count: 6,
                    every_us: 1_000,
                });
                self.crowd(&[STORM, samples[0], samples[1]]);
            }
            Act::Move(pose) => (self.pose, self.pose_unsampled) = (pose, true),
            Act::SetRate(source, hz) => {
                self.rates_hz.retain(|&(other, _)| other != source);
                self.rates_hz.push((source, hz));
                self.change(Action::Rate { source, hz });
            }
            Act::Adjust(listener, adjustment) => {
                self.adjust(listener, adjustment);
                self.say(act::describe_adjustment(listener, adjustment));
            }
            Act::NotifyEarlier(listener) => self.notify_earlier(listener),
            Act::SetOutage(outage, active) => {
                self.outages.retain(|&other| other != outage);
                self.outages.extend(active.then_some(outage));
                self.change(Action::Outage { outage, active });
                self.say(act::describe_outage(outage, active));
            }
            Act::SetWiring { track, wiring } if picks[track].wiring == wiring => {}
            Act::SetWiring { track, wiring } => {
                (picks[track].wiring, self.has_rewired) = (wiring, true);
                self.rerun(picks, &format!("the {} wiring", words::wiring(wiring)));
            }
            Act::SetRuntime { track, runtime } => {
                picks[track].runtime = runtime;
                self.rerun(picks, words::runtime_in_a_sentence(runtime));
            }
            Act::Compare(comparing) => {
                (self.player.comparing, self.has_rewired) = (comparing, true);
                self.rerun(
                    picks,
                    if comparing {
                        "two wirings"
                    } else {
                        "one wiring"
                    },
                );
            }
            Act::Set(setting) => {
                setting.apply(&mut self.run.scenario);
                self.rerun(picks, &setting.describe());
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
            .drain(..self.presses_us.len().saturating_sub(actions.len().max(2)));
        if self.player.paused {
            self.step();
        }
    }

    fn crowd(&mut self, actions: &[Action]) {
        self.press(actions);
        self.player.expect_crowd_until(self.run.last_input_ns());
    }

    /// Presses from before a change are not replayed, because they would not show it.
    fn change(&mut self, action: Action) -> u64 {
        self.presses_us.clear();
        self.add(0, action)
    }

    fn add(&mut self, at_us: u64, action: Action) -> u64 {
        self.run
            .add_input(at_us.max(self.player.present_ns() / NS_PER_US), action)
    }

    fn adjust(&mut self, listener: Listener, adjustment: Adjustment) {
        self.modules.adjust(listener, adjustment);
        self.change(Action::Adjust {
            listener,
            adjustment,
        });
    }

    /// A subject can only attach at the end, so everybody who should come later attaches again.
    fn notify_earlier(&mut self, listener: Listener) {
        let attached = self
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
            self.adjust(later, Adjustment::Attach);
        }
        self.say(format!(
            "The {} now hears before the {}.",
            words::listener(listener),
            words::listener(order[place - 1])
        ));
    }

    /// Moving the board makes both sensors report at full speed, so the compass keeps up.
    fn sample_new_pose(&mut self) {
        (self.pose_unsampled, self.since_move_ms) = (false, 0.0);
        let moved_us = self.change(Action::Move(self.pose));
        // Let what is under way finish, and start with any waiting sensor so that both samples are new.
        self.rush_to(moved_us * NS_PER_US + 15 * NS_PER_MS);
        let first = self
            .player
            .scene()
            .awaited()
            .map_or(Sensor::Accel, Sensor::partner);
        let first_us = self.add(0, Action::fire(first.into()));
        self.add(first_us + 500, Action::fire(first.partner().into()));
        self.rush_to(first_us * NS_PER_US + 5 * NS_PER_MS);
    }

    /// Runs the same inputs again on changed nodes, and replays the last presses slowly.
    fn rerun(&mut self, picks: [Pick; 2], change: &str) {
        let present_ns = self.player.present_ns();
        let replay_ns = self
            .presses_us
            .first()
            .filter(|_| !self.player.paused)
            .map(|first_us| first_us * NS_PER_US);

        let picks = if self.player.comparing {
            picks
        } else {
            with_counterpart(picks[0])
        };
        self.run = Run::new(self.scenario().clone(), picks);
        self.player.restart();
        self.rush_to(replay_ns.map_or(present_ns, |first_ns| {
            present_ns.min(first_ns.saturating_sub(2 * NS_PER_MS))
        }));
        self.player.ground_flights();
        self.player.hurry_to(self.run.last_input_ns());
        if self
            .scenario()
            .inputs
            .last()
            .is_some_and(|input| input.ends_at_us() > input.at_us)
        {
            self.player.expect_crowd_until(self.run.last_input_ns());
        }
        self.say(match replay_ns {
            Some(_) => format!("Here are your last presses again, with {change}."),
            None => format!("This is the same moment, after the same inputs, with {change}."),
        });
    }

    fn rush_to(&mut self, at_ns: u64) {
        self.player.rush_to(at_ns);
        self.player.rush(&mut self.run);
    }

    fn say(&mut self, text: impl Into<String>) {
        self.player.announce(&Sentence::notice(text));
    }
}

/// A node on its own is measured against the mediator, and the mediator against observers.
fn with_counterpart(pick: Pick) -> [Pick; 2] {
    let wiring = if pick.wiring == Wiring::Mediator {
        Wiring::Observer
    } else {
        Wiring::Mediator
    };
    [pick, Pick { wiring, ..pick }]
}
