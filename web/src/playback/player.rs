//! The player: where it is in a trace, and how it takes in each entry.

use ringside_core::Source;
use ringside_core::trace::Record;
use ringside_scenario::Action;
use ringside_scenario::units::NS_PER_US;
use ringside_sim::Scene;
use ringside_sim::history::{Inputs, NO_LIMIT, Position, Run, StepTime, TrackEntry, Until};

use super::pause_on::PauseOn;
use super::speed::Speed;
use super::step::{Hop, Step};
use super::track::Track;
use crate::text::sentence::{Importance, Sentence};

/// After this many entries, the player checks whether it is time to draw.
pub(super) const SLICE: usize = 2_000;
pub(super) const TOO_FAST_MS: f64 = 500.0;

/// Where a trace comes from.
pub trait Feed {
    /// The next entry, if it is no later than `limit_ns`.
    fn pull(&mut self, limit_ns: u64, player: &mut Player) -> Option<TrackEntry>;
    /// When something worth waiting for next happens on the first few tracks, if that is known.
    fn next_notable_ns(&self, tracks: usize) -> Option<u64>;
    /// The time that the trace has reached, if it does not go on for ever.
    fn end_ns(&self) -> Option<u64>;
    /// Whether real time means the newest entry.
    fn is_live(&self) -> bool;

    /// Whether somebody fired this interrupt on purpose, so that it deserves to be narrated.
    fn was_pressed(&self, _source: Source, _at_ns: u64) -> bool {
        false
    }
}

/// A simulated run, and the inputs that it is playing.
pub struct RunFeed<'a> {
    pub run: &'a mut Run,
    pub inputs: &'a Inputs,
}

impl Feed for RunFeed<'_> {
    fn pull(&mut self, limit_ns: u64, _: &mut Player) -> Option<TrackEntry> {
        self.run.next_entry(limit_ns)
    }

    fn next_notable_ns(&self, tracks: usize) -> Option<u64> {
        self.run.next_notable_ns(tracks)
    }

    fn end_ns(&self) -> Option<u64> {
        self.run.end_ns()
    }

    fn is_live(&self) -> bool {
        false
    }

    fn was_pressed(&self, source: Source, at_ns: u64) -> bool {
        let at_us = at_ns / NS_PER_US;
        let mut fires = self.inputs.fires_in(at_us..=at_us);
        fires.any(|(_, input)| input.action == Action::fire(source))
    }
}

/// What the playback controls ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlayerAction {
    Restart,
    StepBack,
    TogglePlay,
    Step,
    SetSpeed(Speed),
    SetPauseOn(PauseOn),
}

/// The edge that a record travels, given the scene just before it.
pub fn hop_of(record: &Record, scene: &Scene) -> Option<Hop> {
    Step::of(record, scene)?.hop
}

#[derive(Debug)]
pub(super) struct Playing {
    pub(super) item: TrackEntry,
    pub(super) step: Step,
    pub(super) from_ns: u64,
    pub(super) progress: f64,
    pub(super) is_routine: bool,
}

#[derive(Debug, Default)]
pub struct Player {
    /// Two nodes on one clock. Unless they are being compared, the second is hidden, and only its
    /// metrics are used.
    pub tracks: [Track; 2],
    pub comparing: bool,
    /// The moment on show. It moves smoothly from one entry to the next.
    pub cursor_ns: u64,
    pub paused: bool,
    pub speed: Speed,
    pub pause_on: PauseOn,
    /// How many steps have been played or skipped.
    pub steps: u64,
    /// What the last of those steps was.
    pub last_step_record: Option<Record>,
    /// When the last step was, and how many there have been at that instant.
    last_step: StepTime,
    /// Whether the cursor is on a step, where more may be about to happen at the same instant.
    pub(super) is_on_a_step: bool,
    pub(super) playing: Option<Playing>,
    pub(super) steps_to_show: u32,
    /// For how much longer the run counts as too fast to read. The delay keeps the page from
    /// switching back and forth.
    pub(super) too_fast_ms: f64,
    /// Everything up to here is applied without animation.
    pub(super) fast_forward_until: Option<Until>,
    /// Whether the fast-forward is just real time passing. Only then can `pause_on` stop it.
    pub(super) is_real_time_passing: bool,
    /// Idle timer ticks take no time before this.
    pub(super) skip_idle_until_ns: u64,
}

impl Player {
    pub const fn scene(&self) -> &Scene {
        &self.tracks[0].scene
    }

    pub fn shown(&self) -> &[Track] {
        if self.comparing {
            &self.tracks
        } else {
            &self.tracks[..1]
        }
    }

    pub fn announce(&mut self, sentence: &Sentence) {
        for track in &mut self.tracks {
            track.say(sentence.clone());
        }
    }

    /// Goes to another position, and keeps the user's settings.
    pub fn resume(
        &mut self,
        Position {
            scenes,
            steps,
            cursor_ns,
            last_step,
        }: Position,
    ) {
        let Self {
            paused,
            speed,
            comparing,
            pause_on,
            ..
        } = *self;
        *self = Self {
            tracks: scenes.map(Track::of),
            steps,
            cursor_ns,
            last_step,
            paused,
            speed,
            comparing,
            pause_on,
            ..Self::default()
        };
    }

    /// The position as it will be when the step in progress has ended.
    pub fn position(&self) -> Position {
        let mut scenes = self.tracks.each_ref().map(|track| track.scene.clone());
        if let Some(Playing { item, .. }) = self
            .playing
            .as_ref()
            .filter(|playing| !playing.step.applies_at_start)
        {
            scenes[item.track].add(&item.entry);
        }
        Position {
            scenes,
            steps: self.steps,
            cursor_ns: self.cursor_ns,
            last_step: self.last_step,
        }
    }

    pub const fn is_fast_forwarding(&self) -> bool {
        self.fast_forward_until.is_some()
    }

    pub const fn is_between_steps(&self) -> bool {
        self.playing.is_none()
    }

    pub fn clear_movements(&mut self) {
        for track in &mut self.tracks {
            track.movements.clear();
        }
    }

    pub const fn skip_idle_ticks_until(&mut self, at_ns: u64) {
        self.skip_idle_until_ns = at_ns;
    }

    /// The time that the page is at or, during a fast-forward, is about to be at.
    pub fn present_ns(&self) -> u64 {
        if let Some(Until::Time(at_ns)) = self.fast_forward_until {
            at_ns
        } else {
            self.cursor_ns
        }
    }

    /// The instant on show and, if only some of its steps have been played, how many.
    pub fn instant(&self) -> StepTime {
        if self.is_on_a_step {
            self.last_step
        } else {
            StepTime {
                at_ns: self.present_ns(),
                steps: 0,
            }
        }
    }

    /// Whether another frame would look any different.
    pub fn is_moving(&self) -> bool {
        let has_movements = self.shown().iter().any(|track| !track.movements.is_empty());
        !self.paused || self.is_fast_forwarding() || self.playing.is_some() || has_movements
    }

    /// Whether the nodes have no event to handle, apart from the timer's and the radio's.
    pub fn is_at_rest(&self) -> bool {
        let is_showing_news = self
            .playing
            .as_ref()
            .is_some_and(|playing| !playing.is_routine);
        self.cursor_ns >= self.skip_idle_until_ns
            && !is_showing_news
            && self.shown().iter().all(Track::is_at_rest)
    }

    /// Moves the cursor on through a stretch in which nothing happens.
    pub(super) fn move_cursor_to(&mut self, at_ns: u64, feed: &dyn Feed) {
        let at_ns = at_ns.min(feed.end_ns().unwrap_or(NO_LIMIT));
        if at_ns != NO_LIMIT {
            self.cursor_ns = self.cursor_ns.max(at_ns);
            self.is_on_a_step = false;
        }
    }

    pub(super) fn count_step(&mut self, item: TrackEntry) -> Option<Step> {
        let step = Step::of(&item.entry.record, &self.shown().get(item.track)?.scene)?;
        let at_ns = item.entry.at_ns;
        if self.last_step.at_ns != at_ns {
            self.last_step = StepTime { at_ns, steps: 0 };
        }
        self.last_step.steps += 1;
        self.steps += 1;
        self.last_step_record = Some(item.entry.record);
        Some(step)
    }

    /// Ends the step in progress at once.
    pub fn finish_step(&mut self) {
        if let Some(Playing { item, step, .. }) = self.playing.take()
            && !step.applies_at_start
        {
            self.apply(item);
        }
    }

    pub(super) fn apply(&mut self, TrackEntry { track, entry }: TrackEntry) {
        let watched = !self.paused
            && track < self.shown().len()
            && (self.is_real_time_passing || !self.is_fast_forwarding());
        let before = self.pause_on.count(&self.tracks[track].scene.metrics);
        self.tracks[track].scene.add(&entry);
        if watched && self.pause_on.count(&self.tracks[track].scene.metrics) > before {
            self.paused = true;
            self.fast_forward_until = None;
            self.tracks[track].narrator.show(Sentence {
                text: self.pause_on.reason().into(),
                source: None,
                importance: Importance::Trouble,
            });
        }
        self.cursor_ns = self.cursor_ns.max(entry.at_ns);
    }
}
