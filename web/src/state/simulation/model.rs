//! What a simulation holds, and how it starts and plays.

use std::ops::RangeInclusive;

use ringside_core::node::Wiring;
use ringside_scenario::share::Moment;
use ringside_scenario::units::{NS_PER_MS, NS_PER_US};
use ringside_scenario::{Pose, Scenario, SensorSetup};
use ringside_sim::history::{EventStory, History, Inputs, NodeChoice, Run, Until};
use ringside_sim::scene::Timeline;

use super::controls::{Controls, reported_pose};
use super::flip::{Flip, FlipResult};
use crate::playback::{Hop, Player, RunFeed, Speed};
use crate::text::narration::ending;
use crate::text::sentence::Sentence;
use crate::text::words;

/// A moving board is sampled at most this often, in the viewer's time.
const MOVE_EVERY_MS: f64 = 45.0;

#[derive(Debug)]
pub struct Simulation {
    pub player: Player,
    /// How many times the user has changed the inputs or the nodes.
    pub edits: u64,
    pub controls: Controls,
    pub furthest: Furthest,
    pub preview: Option<Preview>,
    /// The event that the user is following.
    pub followed: Option<Followed>,
    pub(super) history: History,
    /// The two nodes, at the moment that the player has reached.
    pub(super) run: Run,
    pub(super) afterwards: Option<Afterwards>,
    /// Whether an input at or after the end of the run removes that end. In a lesson it does not.
    pub(super) can_run_on: bool,
    /// The time of the newest input. The controls show that input even before the run reaches it.
    pub(super) edited_us: u64,
    /// The times of the last two presses. They are played again when the nodes are changed.
    pub(super) presses_us: Vec<u64>,
    /// A pose that the sensors have not sampled yet.
    pub(super) moved_to: Option<Pose>,
    since_move_ms: f64,
    pub(super) has_rewired: bool,
    /// The last switch of wiring, until its explanation is dismissed.
    pub(super) flip: Option<Flip>,
    /// Whether the cursor is in the past only because a change is being shown.
    pub(super) replaying: bool,
    /// The moment to go to once the program is compiled.
    pub(super) moment_to_open: Option<Box<Moment>>,
}

/// The furthest that the run has been played.
#[derive(Clone, Copy, Debug, Default)]
pub struct Furthest {
    pub at_ns: u64,
    pub steps: u64,
}

/// While the cursor is in the past: the timelines as they will be a little after it.
#[derive(Debug)]
pub struct Preview {
    pub timelines: [Timeline; 2],
    pub end_ns: u64,
    /// The preview is made again when the cursor leaves this range.
    pub(super) good_for_ns: RangeInclusive<u64>,
}

/// An event's story, and the edges of the diagram that the event went along.
#[derive(Debug)]
pub struct Followed {
    pub story: EventStory,
    pub hops: Vec<Hop>,
}

/// What to do when the fast-forward that is under way has ended.
#[derive(Clone, Copy, Debug)]
pub(super) enum Afterwards {
    /// Go back to this time, and skip the idle timer ticks after it.
    ReturnTo(u64),
    /// Say how the run now ends, and go back to this time.
    Report(u64),
    /// Go back to this instant, and play this many of the steps that happen at it.
    Show { at_ns: u64, steps: u32 },
    /// Go on by this many steps.
    Steps(u32),
    /// Play one step, with its sentence.
    Step,
}

impl Simulation {
    /// Free play.
    pub fn new() -> Self {
        let mut scenario = Scenario::default();
        // Few enough slots to read, and sensors that leave the first move to the user.
        scenario.capacity = 8;
        scenario.sensors = SensorSetup::MANUAL;
        scenario.sensors.timer_hz = 10;

        let mut simulation = Self::of(scenario, false);
        // Open with some history on the timeline, and a tick about to happen.
        simulation.seek(Until::Time(1_495 * NS_PER_MS), None);
        simulation.say("This compass sleeps until an interrupt wakes it. Only the timer has interrupted it so far.");
        simulation
    }

    /// A scenario at its start. One that `ends` does so at its duration, and can be scrubbed at once.
    pub fn of(scenario: Scenario, ends: bool) -> Self {
        let mut simulation = Self::unplayed(scenario, ends);
        simulation.run_again(
            simulation.history.end_ns().unwrap_or(0),
            Afterwards::ReturnTo(0),
        );
        simulation
    }

    pub(super) fn unplayed(scenario: Scenario, ends: bool) -> Self {
        let history = History::new(scenario, ends);
        let start = history.snapshot_before(Until::Time(0));
        let mut player = Player::default();
        player.resume(start.position);
        Self {
            player,
            controls: Controls::default(),
            furthest: Furthest::default(),
            preview: None,
            followed: None,
            run: start.run,
            history,
            afterwards: None,
            can_run_on: false,
            edits: 0,
            edited_us: 0,
            presses_us: Vec::new(),
            moved_to: None,
            since_move_ms: 0.0,
            has_rewired: false,
            flip: None,
            replaying: false,
            moment_to_open: None,
        }
    }

    /// The scenario without its inputs. [`Self::choices`] overrules its wiring and runtime.
    pub const fn setup(&self) -> &Scenario {
        self.history.setup()
    }

    pub const fn inputs(&self) -> &Inputs {
        self.history.inputs()
    }

    pub const fn choices(&self) -> [NodeChoice; 2] {
        self.history.choices()
    }

    pub fn shown_choices(&self) -> impl Iterator<Item = NodeChoice> {
        self.choices().into_iter().take(self.player.shown().len())
    }

    /// The wiring before the last switch, while that switch is being explained.
    pub fn flipped_from(&self) -> Option<Wiring> {
        self.flip.map(|_| self.choices()[1].wiring)
    }

    pub fn flip_result(&self) -> Option<FlipResult> {
        self.flip?.result
    }

    pub fn advance(&mut self, wall_ms: f64) {
        self.since_move_ms += wall_ms;
        if self.since_move_ms >= MOVE_EVERY_MS
            && !self.player.is_fast_forwarding()
            && let Some(pose) = self.moved_to.take()
        {
            self.since_move_ms = 0.0;
            self.sample_new_pose(pose);
        }
        self.player.advance(
            &mut RunFeed {
                run: &mut self.run,
                inputs: self.history.inputs(),
            },
            wall_ms,
        );
        self.fast_forward();
        // A run that still waits for the compiler will start again, and must not then be paused.
        let is_over =
            self.is_at_end() && self.afterwards.is_none() && self.moment_to_open.is_none();
        if is_over && !self.player.paused {
            self.player.paused = true;
            for track in &mut self.player.tracks {
                track.say(ending(&track.scene.metrics, self.player.cursor_ns));
            }
        }
        self.catch_up();
    }

    pub fn is_moving(&self) -> bool {
        self.player.is_moving() || self.moved_to.is_some()
    }

    pub fn step(&mut self) {
        self.followed = None;
        self.player.step(&mut RunFeed {
            run: &mut self.run,
            inputs: self.history.inputs(),
        });
        self.catch_up();
    }

    /// At the end of a run that has one, playing starts it again.
    pub fn toggle_play(&mut self) {
        if self.is_at_end() {
            self.replay();
        } else {
            self.player.paused = !self.player.paused;
            self.followed = None;
        }
        if !self.player.paused {
            for track in &mut self.player.tracks {
                track.let_sentence_expire();
            }
        }
        // In real time the shapes and the words lag behind the moment.
        if self.player.paused && self.player.speed == Speed::RealTime {
            self.player.clear_movements();
            self.say(format!(
                "Paused at {}.",
                words::clock(self.player.cursor_ns)
            ));
        }
    }

    pub fn replay(&mut self) {
        self.player.paused = false;
        self.followed = None;
        self.seek(Until::Time(0), None);
    }

    /// Whether there is something to start again from, that the user did not make by clicking.
    pub const fn has_a_script(&self) -> bool {
        self.has_end() || self.history.scripted > 0
    }

    pub(super) const fn has_end(&self) -> bool {
        self.history.end_ns().is_some()
    }

    pub fn has_played_to_the_end(&self) -> bool {
        self.is_at_end() && self.afterwards.is_none() && self.player.paused
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.history
            .end_ns()
            .is_some_and(|end_ns| self.player.cursor_ns >= end_ns)
    }

    pub(super) fn refresh_controls(&mut self) {
        self.controls = Controls::at(
            self.setup(),
            self.inputs(),
            // A change made at this very moment takes effect in the next microsecond.
            self.edited_us.max(self.player.cursor_ns / NS_PER_US + 1),
        );
        let reported = self
            .inputs()
            .is_recorded
            .then(|| reported_pose(self.player.scene()));
        self.controls.pose = self.moved_to.or(reported).unwrap_or(self.controls.pose);
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.player.announce(&Sentence::notice(text));
    }
}
