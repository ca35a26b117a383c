//! A simulated node to play with: a scenario that grows by an input with each click, and its run.

mod act;
mod chain;
mod controls;
mod fork;
mod history;
mod inputs;
mod moment;
mod perform;
mod run;
mod travel;

pub use act::{Act, Pick, Setting, Travel};
pub use chain::{Chain, Target};
pub use inputs::Inputs;

use ringside_core::Source;
use ringside_core::node::Wiring;
use ringside_sim::scenario::SensorSetup;
use ringside_sim::units::{NS_PER_MS, NS_PER_US};
use ringside_sim::{Pose, Scenario};

use crate::narration::{Sentence, ending};
use crate::playback::{Player, Speed, Until};
use crate::words;
use controls::Controls;
pub use controls::{angles, reported_pose};
use fork::Undo;
use history::History;
use run::Run;
use travel::{Frontier, Preview, Then};

/// A moving board is sampled at most this often, in the viewer's time.
const MOVE_EVERY_MS: f64 = 45.0;

#[derive(Debug)]
pub struct Playground {
    pub player: Player,
    /// The scenario without its inputs. Its wiring and runtime give way to the picks.
    pub setup: Scenario,
    pub inputs: Inputs,
    /// How often the user has changed the inputs or the nodes.
    pub edits: u64,
    pub picks: [Pick; 2],
    pub controls: Controls,
    pub frontier: Frontier,
    pub preview: Option<Preview>,
    pub chain: Option<Chain>,
    run: Run,
    history: History,
    undos: Vec<Undo>,
    then: Option<Then>,
    /// How many of the inputs came with the scenario, and when its run ends if it does.
    scripted: usize,
    end_ns: Option<u64>,
    /// Whether an input at or past the end does away with the end. In a lesson it does not.
    can_run_on: bool,
    /// The time of the newest input. The controls show it even before the run gets there.
    edited_us: u64,
    /// When the last two presses were, which is what a change to the nodes plays again.
    presses_us: Vec<u64>,
    /// A pose that the sensors have not sampled yet.
    moved_to: Option<Pose>,
    since_move_ms: f64,
    has_rewired: bool,
    /// Whether the cursor is in the past only because a change is being shown.
    replaying: bool,
}

impl Playground {
    /// Free play.
    pub fn new() -> Self {
        let mut scenario = Scenario::default();
        // Few enough slots to read, and sensors that leave the first move to the user.
        (scenario.capacity, scenario.sensors) = (8, SensorSetup::MANUAL);
        scenario.sensors.timer_hz = 10;

        let mut playground = Self::of(scenario, false);
        // Open with some history on the timeline, and a tick about to happen.
        playground.seek(Until::Time(1_495 * NS_PER_MS), None);
        playground.say("This compass sleeps until an interrupt runs its handler, called an ISR. So far only the timer has.");
        playground
    }

    /// A scenario at its start. One that `ends` does so at its duration, and can be scrubbed at once.
    pub fn of(scenario: Scenario, ends: bool) -> Self {
        let mut playground = Self::unplayed(scenario, ends);
        playground.run_again(playground.end_ns.unwrap_or(0), Then::ReturnTo(0));
        playground
    }

    fn unplayed(mut scenario: Scenario, ends: bool) -> Self {
        let inputs = Inputs::new(std::mem::take(&mut scenario.inputs));
        let picks = with_counterpart(Pick {
            wiring: scenario.node.wiring,
            runtime: scenario.runtime,
        });
        let end_ns = ends.then(|| scenario.duration_ns());
        let run = Run::new(&scenario, inputs.script(), picks);
        Self {
            player: Player::default(),
            controls: Controls::default(),
            frontier: Frontier::default(),
            preview: None,
            chain: None,
            history: History::new(run.clone()),
            undos: Vec::new(),
            then: None,
            scripted: inputs.list().len(),
            can_run_on: false,
            edits: 0,
            edited_us: 0,
            presses_us: Vec::new(),
            moved_to: None,
            since_move_ms: 0.0,
            has_rewired: false,
            replaying: false,
            setup: scenario,
            inputs,
            picks,
            run,
            end_ns,
        }
    }

    /// What a newcomer should try next.
    pub fn suggestion(&self) -> Option<Act> {
        let scene = self.player.scene();
        if self.has_end() || !self.player.is_at_rest() || self.inputs.end_ns() > self.run.now_ns() {
            return None;
        }
        match (scene.awaited(), scene.packets.len()) {
            (Some(sensor), ..=2) => Some(Act::Fire(sensor.into())),
            (None, ..=1) if self.player.comparing => Some(Act::Burst),
            (None, 0) => Some(Act::Fire(Source::Accel)),
            (None, sent) if sent <= 2 && !self.has_rewired => Some(Act::SetWiring {
                track: 0,
                wiring: Wiring::Observer,
            }),
            (None, 1) => Some(Act::Burst),
            _ => None,
        }
    }

    pub fn advance(&mut self, wall_ms: f64) {
        self.since_move_ms += wall_ms;
        if self.since_move_ms >= MOVE_EVERY_MS
            && !self.player.is_rushing()
            && let Some(pose) = self.moved_to.take()
        {
            self.since_move_ms = 0.0;
            self.sample_new_pose(pose);
        }
        self.player.advance(&mut self.run, wall_ms);
        self.rush();
        if self.is_at_end()
            && self.then.is_none()
            && !std::mem::replace(&mut self.player.paused, true)
        {
            self.player
                .tracks
                .iter_mut()
                .for_each(|track| track.say(ending(&track.scene.metrics, self.player.cursor_ns)));
        }
        self.settle();
    }

    pub fn is_moving(&self) -> bool {
        self.player.is_moving() || self.moved_to.is_some()
    }

    pub fn step(&mut self) {
        self.chain = None;
        self.player.step(&mut self.run);
        self.settle();
    }

    /// At the end of a run that has one, playing starts it again.
    pub fn toggle_play(&mut self) {
        if self.is_at_end() {
            self.replay();
        } else {
            (self.player.paused, self.chain) = (!self.player.paused, None);
        }
        // In real time the shapes and the words lag behind the moment.
        if self.player.paused && self.player.speed == Speed::RealTime {
            self.player.ground_flights();
            self.say(format!(
                "Paused at {}.",
                words::clock(self.player.cursor_ns)
            ));
        }
    }

    pub fn replay(&mut self) {
        (self.player.paused, self.chain) = (false, None);
        self.seek(Until::Time(0), None);
    }

    /// Whether there is something to start again from, that the user did not make by clicking.
    pub const fn has_a_script(&self) -> bool {
        self.has_end() || self.scripted > 0
    }

    const fn has_end(&self) -> bool {
        self.end_ns.is_some()
    }

    fn is_at_end(&self) -> bool {
        self.end_ns
            .is_some_and(|end_ns| self.player.cursor_ns >= end_ns)
    }

    fn refresh_controls(&mut self) {
        self.controls = Controls::at(
            &self.setup,
            &self.inputs,
            // A change made at this very moment takes effect in the next microsecond.
            self.edited_us.max(self.player.cursor_ns / NS_PER_US + 1),
        );
        let reported = self
            .inputs
            .is_recorded
            .then(|| reported_pose(self.player.scene()));
        self.controls.pose = self.moved_to.or(reported).unwrap_or(self.controls.pose);
    }

    pub fn say(&mut self, text: impl Into<String>) {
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
