//! A simulated node to play with: a scenario that grows by an input with each click, and its run.

mod act;
mod chain;
mod controls;
mod history;
mod perform;
mod run;
mod travel;

pub use act::{Act, Pick, Setting, Travel};
pub use chain::{Chain, Target};

use ringside_core::Source;
use ringside_core::node::Wiring;
use ringside_sim::scenario::SensorSetup;
use ringside_sim::units::{NS_PER_MS, NS_PER_US};
use ringside_sim::{Pose, Scenario};

use crate::narration::Sentence;
use crate::playback::{Player, Until};
use controls::Controls;
use history::History;
use run::Run;
use travel::{Frontier, Preview, Then, Undo};

/// A moving board is sampled at most this often, in the viewer's time.
const MOVE_EVERY_MS: f64 = 45.0;

#[derive(Debug)]
pub struct Playground {
    pub player: Player,
    pub scenario: Scenario,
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
        let picks = with_counterpart(Pick {
            wiring: scenario.node.wiring,
            runtime: scenario.runtime,
        });
        let end_ns = ends.then(|| scenario.duration_ns());
        let run = Run::new(&scenario, picks, end_ns);
        let mut playground = Self {
            player: Player::default(),
            controls: Controls::default(),
            frontier: Frontier::default(),
            preview: None,
            chain: None,
            history: History::new(run.clone()),
            undos: Vec::new(),
            then: None,
            scripted: scenario.inputs.len(),
            edited_us: 0,
            presses_us: Vec::new(),
            moved_to: None,
            since_move_ms: 0.0,
            has_rewired: false,
            replaying: false,
            scenario,
            picks,
            run,
            end_ns,
        };
        playground.run_again(end_ns.unwrap_or(0), Then::ReturnTo(0));
        playground
    }

    /// What a newcomer should try next.
    pub fn suggestion(&self) -> Option<Act> {
        let scene = self.player.scene();
        if !self.player.is_at_rest() || self.last_input_ns() > self.run.now_ns() {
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
        self.player.paused |= self.is_at_end() && self.then.is_none();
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
    }

    pub fn replay(&mut self) {
        (self.player.paused, self.chain) = (false, None);
        self.seek(Until::Time(0), None);
    }

    fn is_at_end(&self) -> bool {
        self.end_ns
            .is_some_and(|end_ns| self.player.cursor_ns >= end_ns)
    }

    fn last_input_ns(&self) -> u64 {
        self.scenario
            .inputs
            .iter()
            .map(|input| input.ends_at_us())
            .max()
            .unwrap_or(0)
            .saturating_mul(NS_PER_US)
    }

    fn refresh_controls(&mut self) {
        self.controls = Controls::at(
            &self.scenario,
            self.edited_us.max(self.player.cursor_ns / NS_PER_US),
        );
        self.controls.pose = self.moved_to.unwrap_or(self.controls.pose);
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
