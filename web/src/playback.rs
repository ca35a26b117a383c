//! Plays a trace at human speed: slowly while something happens, and quickly through sleep.

mod beat;
mod narrator;
mod pause_on;
mod rush;
mod slow_motion;
mod speed;
mod track;

pub use beat::{Hop, Place};
pub use pause_on::PauseOn;
pub use speed::Speed;
pub use track::{Flight, Track};

use ringside_core::Source;
use ringside_core::trace::Record;
use ringside_sim::{Entry, Scene};

use crate::narration::{Sentence, Weight};
use beat::Beat;

/// The most entries that are applied between two looks at the clock.
const SLICE: usize = 2_000;
const BLUR_MS: f64 = 500.0;
/// A limit that takes the next entry, whenever it is.
pub const NO_LIMIT: u64 = u64::MAX;

/// An entry, and which of the player's two tracks it belongs to.
#[derive(Clone, Copy, Debug)]
pub struct Cue {
    pub track: usize,
    pub entry: Entry,
}

/// Where a trace comes from.
pub trait Feed {
    /// The next cue, if it is no later than `limit_ns`.
    fn pull(&mut self, limit_ns: u64, player: &mut Player) -> Option<Cue>;
    /// When something worth waiting for next happens on the first few tracks, if that is known.
    fn next_notable_ns(&self, tracks: usize) -> Option<u64>;
    /// The time that the trace has reached, if it does not go on for ever.
    fn end_ns(&self) -> Option<u64>;
    /// Whether real time means the newest entry.
    fn is_live(&self) -> bool;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Until {
    Time(u64),
    /// When this many beats have been played.
    Beat(u64),
}

/// How far a player has got, from which another can carry on.
#[derive(Clone, Debug, Default)]
pub struct Position {
    pub scenes: [Scene; 2],
    pub beats: u64,
    cursor_ns: u64,
    last_beat: (u64, u32),
}

/// The edge that a record travels, given the scene just before it.
pub fn hop_of(record: &Record, scene: &Scene) -> Option<Hop> {
    Beat::of(record, scene)?.hop
}

#[derive(Debug)]
struct Playing {
    cue: Cue,
    beat: Beat,
    from_ns: u64,
    progress: f64,
}

#[derive(Debug, Default)]
pub struct Player {
    /// Two nodes on one clock. Unless they are being compared, the second only keeps figures.
    pub tracks: [Track; 2],
    pub comparing: bool,
    /// The moment on show. It glides between entries.
    pub cursor_ns: u64,
    pub paused: bool,
    pub speed: Speed,
    pub pause_on: PauseOn,
    /// How many beats have been played or rushed through.
    pub beats: u64,
    /// When the last beat was, and how many there have been at that instant.
    last_beat: (u64, u32),
    /// Whether the cursor is on a beat, where more may be about to happen at the same instant.
    is_on_a_beat: bool,
    playing: Option<Playing>,
    beats_to_show: u32,
    /// How much longer it counts as a blur, so that the page does not flicker in and out of one.
    blur_ms: f64,
    /// Everything up to here is applied without animation.
    rush_until: Option<Until>,
    /// Whether the rush is real time passing, which a condition may pause.
    rush_is_live: bool,
    /// Idle timer ticks take no time before this.
    hurry_until_ns: u64,
}

impl Player {
    pub const fn scene(&self) -> &Scene {
        &self.tracks[0].scene
    }

    pub fn shown(&self) -> &[Track] {
        &self.tracks[..=usize::from(self.comparing)]
    }

    pub fn announce(&mut self, sentence: &Sentence) {
        self.tracks
            .iter_mut()
            .for_each(|track| track.say(sentence.clone()));
    }

    /// Goes to another position, and keeps the user's settings.
    pub fn resume(
        &mut self,
        Position {
            scenes,
            beats,
            cursor_ns,
            last_beat,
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
            beats,
            cursor_ns,
            last_beat,
            paused,
            speed,
            comparing,
            pause_on,
            ..Self::default()
        };
    }

    /// As it will be when the beat in progress has ended.
    pub fn position(&self) -> Position {
        let mut scenes = self.tracks.each_ref().map(|track| track.scene.clone());
        if let Some(Playing { cue, .. }) = self
            .playing
            .as_ref()
            .filter(|playing| !playing.beat.applies_at_start)
        {
            scenes[cue.track].add(&cue.entry);
        }
        Position {
            scenes,
            beats: self.beats,
            cursor_ns: self.cursor_ns,
            last_beat: self.last_beat,
        }
    }

    pub const fn is_between_beats(&self) -> bool {
        self.playing.is_none()
    }

    pub fn ground_flights(&mut self) {
        self.tracks
            .iter_mut()
            .for_each(|track| track.flights.clear());
    }

    pub const fn hurry_to(&mut self, at_ns: u64) {
        self.hurry_until_ns = at_ns;
    }

    /// The time that the page is at or, during a rush, is about to be at.
    pub fn present_ns(&self) -> u64 {
        if let Some(Until::Time(at_ns)) = self.rush_until {
            at_ns
        } else {
            self.cursor_ns
        }
    }

    /// The instant on show and, if only some of its beats have been played, how many.
    pub fn instant(&self) -> (u64, u32) {
        if self.is_on_a_beat {
            self.last_beat
        } else {
            (self.present_ns(), 0)
        }
    }

    /// Whether another frame would look any different.
    pub fn is_moving(&self) -> bool {
        let flying = self.shown().iter().any(|track| !track.flights.is_empty());
        !self.paused || self.is_rushing() || self.playing.is_some() || flying
    }

    /// Whether the nodes have nothing in hand but their own chores.
    pub fn is_at_rest(&self) -> bool {
        let playing = self
            .playing
            .as_ref()
            .and_then(|playing| playing.beat.source);
        let mut sources = self
            .shown()
            .iter()
            .flat_map(Track::sources_in_hand)
            .chain(playing);
        self.cursor_ns >= self.hurry_until_ns
            && sources.all(|source| matches!(source, Source::Timer | Source::RadioDone))
    }

    /// Plays `wall_ms` of the viewer's time.
    pub fn advance(&mut self, feed: &mut dyn Feed, wall_ms: f64) {
        self.tracks.iter_mut().for_each(|track| track.fly(wall_ms));
        if self.speed == Speed::RealTime && !self.paused && !self.is_rushing() {
            self.rush_to(Until::Time(if feed.is_live() {
                NO_LIMIT
            } else {
                self.cursor_ns + (wall_ms * 1e6) as u64
            }));
            self.rush_is_live = true;
        }
        if self.is_rushing() {
            self.rush(feed);
        } else {
            self.play(feed, wall_ms);
        }
        let is_too_fast = self.speed == Speed::RealTime && self.beats_to_show == 0;
        self.blur_ms = if is_too_fast {
            BLUR_MS
        } else {
            self.blur_ms - wall_ms
        };
        self.tracks
            .iter_mut()
            .for_each(|track| track.narrator.pass(wall_ms));
    }

    /// Moves the cursor on through a stretch in which nothing happens.
    fn glide_to(&mut self, at_ns: u64, feed: &dyn Feed) {
        let at_ns = at_ns.min(feed.end_ns().unwrap_or(NO_LIMIT));
        if at_ns != NO_LIMIT {
            (self.cursor_ns, self.is_on_a_beat) = (self.cursor_ns.max(at_ns), false);
        }
    }

    fn count_beat(&mut self, cue: Cue) -> Option<Beat> {
        let beat = Beat::of(&cue.entry.record, &self.shown().get(cue.track)?.scene)?;
        let (last_ns, then) = self.last_beat;
        self.last_beat = (
            cue.entry.at_ns,
            if last_ns == cue.entry.at_ns {
                then + 1
            } else {
                1
            },
        );
        self.beats += 1;
        Some(beat)
    }

    /// Ends the beat in progress at once.
    pub fn land(&mut self) {
        if let Some(Playing { cue, beat, .. }) = self.playing.take()
            && !beat.applies_at_start
        {
            self.apply(cue);
        }
    }

    fn apply(&mut self, Cue { track, entry }: Cue) {
        let watched =
            !self.paused && track < self.shown().len() && (self.rush_is_live || !self.is_rushing());
        let before = self.pause_on.count(&self.tracks[track].scene.metrics);
        self.tracks[track].scene.add(&entry);
        if watched && self.pause_on.count(&self.tracks[track].scene.metrics) > before {
            (self.paused, self.rush_until) = (true, None);
            self.tracks[track].narrator.show(Sentence {
                text: self.pause_on.reason().into(),
                source: None,
                weight: Weight::Trouble,
            });
        }
        self.cursor_ns = self.cursor_ns.max(entry.at_ns);
    }
}
