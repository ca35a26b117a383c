//! Plays a trace at human speed: slowly while something happens, and quickly through sleep.

mod beat;
mod narrator;
mod speed;
mod track;

pub use beat::Place;
pub use speed::Speed;
pub use track::{Flight, Track};

use ringside_core::Source;
use ringside_sim::{Entry, Scene};

use crate::narration::{Sentence, Weight};
use beat::Beat;

/// The most entries that one frame applies, so that a long catch-up cannot freeze the page.
const ENTRIES_PER_FRAME: usize = 20_000;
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
    playing: Option<Playing>,
    /// Everything up to here is applied without animation.
    rush_until_ns: Option<u64>,
    /// Idle timer ticks take no time before this.
    hurry_until_ns: u64,
    /// A burst is arriving until this time.
    crowded_until_ns: u64,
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
            .for_each(|track| track.narrator.show(sentence.clone()));
    }

    /// Clears the scenes for a new trace, and keeps the user's settings.
    pub fn restart(&mut self) {
        *self = Self {
            paused: self.paused,
            speed: self.speed,
            comparing: self.comparing,
            ..Self::default()
        };
    }

    pub fn ground_flights(&mut self) {
        self.tracks
            .iter_mut()
            .for_each(|track| track.flights.clear());
    }

    pub fn rush_to(&mut self, at_ns: u64) {
        self.land();
        self.rush_until_ns = Some(at_ns.max(self.rush_until_ns.unwrap_or(0)));
    }

    pub const fn hurry_to(&mut self, at_ns: u64) {
        self.hurry_until_ns = at_ns;
    }

    pub const fn expect_crowd_until(&mut self, at_ns: u64) {
        self.crowded_until_ns = at_ns;
    }

    /// The time that the page is at or, during a rush, is about to be at.
    pub fn present_ns(&self) -> u64 {
        self.rush_until_ns.unwrap_or(self.cursor_ns)
    }

    pub const fn is_rushing(&self) -> bool {
        self.rush_until_ns.is_some()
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

    /// Pauses, and plays the next beat alone.
    pub fn step(&mut self, feed: &mut dyn Feed) {
        self.paused = true;
        self.land();
        for _ in 0..ENTRIES_PER_FRAME {
            if self.is_rushing() || self.playing.is_some() {
                return;
            }
            let Some(cue) = feed.pull(NO_LIMIT, self) else {
                return;
            };
            self.begin(cue);
        }
    }

    /// Plays `wall_ms` of the viewer's time.
    pub fn advance(&mut self, feed: &mut dyn Feed, wall_ms: f64) {
        self.tracks.iter_mut().for_each(|track| track.fly(wall_ms));
        if self.speed == Speed::RealTime && !self.paused && !self.is_rushing() {
            self.rush_to(if feed.is_live() {
                NO_LIMIT
            } else {
                self.cursor_ns + (wall_ms * 1e6) as u64
            });
        }
        if self.is_rushing() {
            self.rush(feed);
        } else {
            self.play(feed, wall_ms);
        }
        self.tracks
            .iter_mut()
            .for_each(|track| track.narrator.pass(wall_ms));
    }

    /// Does as much of a rush as fits in a frame.
    pub fn rush(&mut self, feed: &mut dyn Feed) {
        let Some(until_ns) = self.rush_until_ns else {
            return;
        };
        for _ in 0..ENTRIES_PER_FRAME {
            let Some(cue) = feed.pull(until_ns, self) else {
                self.cursor_ns = until_ns.min(feed.end_ns().unwrap_or(until_ns));
                self.rush_until_ns = None;
                return;
            };
            if let Some(beat) = self.beat_of(cue) {
                self.tracks[cue.track].present(&cue.entry.record, beat, 0.0, Weight::Outcome);
            }
            self.apply(cue);
        }
    }

    fn play(&mut self, feed: &mut dyn Feed, mut wall_ms: f64) {
        for _ in 0..ENTRIES_PER_FRAME {
            if let Some(playing) = &mut self.playing {
                playing.progress += wall_ms / playing.beat.length_ms;
                if playing.progress < 1.0 {
                    let span_ns = playing.cue.entry.at_ns.saturating_sub(playing.from_ns);
                    self.cursor_ns = playing.from_ns + (span_ns as f64 * playing.progress) as u64;
                    return;
                }
                wall_ms = (playing.progress - 1.0) * playing.beat.length_ms;
                self.land();
            }
            if self.paused {
                return;
            }
            let asleep = self.shown().iter().all(|track| track.scene.asleep);
            let ns_per_ms = self.sleep_ns_per_ms(feed.next_notable_ns(self.shown().len()));
            let limit_ns = if asleep {
                self.cursor_ns + (ns_per_ms * wall_ms) as u64
            } else {
                NO_LIMIT
            };
            let Some(cue) = feed.pull(limit_ns, self) else {
                self.cursor_ns = limit_ns.min(feed.end_ns().unwrap_or(limit_ns));
                return;
            };
            if asleep {
                wall_ms = (wall_ms
                    - cue.entry.at_ns.saturating_sub(self.cursor_ns) as f64 / ns_per_ms)
                    .max(0.0);
                self.cursor_ns = cue.entry.at_ns;
            }
            self.begin(cue);
        }
    }

    fn sleep_ns_per_ms(&self, next_notable_ns: Option<u64>) -> f64 {
        // Slow enough that a reader can press the second button before the first sample is stale.
        const WAITING: f64 = 3_000.0;
        const IDLE: f64 = 35_000.0;
        // Closes in on a known moment, so that a long wait takes little longer than a short one.
        const APPROACH_MS: f64 = 200.0;
        let rate = match next_notable_ns {
            Some(at_ns) => (at_ns.saturating_sub(self.cursor_ns) as f64 / APPROACH_MS).max(WAITING),
            None if self
                .shown()
                .iter()
                .any(|track| track.scene.awaited().is_some()) =>
            {
                WAITING
            }
            None => IDLE,
        };
        rate * self.speed.factor()
    }

    fn beat_of(&self, cue: Cue) -> Option<Beat> {
        Beat::of(&cue.entry.record, &self.shown().get(cue.track)?.scene)
    }

    fn begin(&mut self, cue: Cue) {
        let Entry { at_ns, record } = cue.entry;
        let Some(mut beat) = self.beat_of(cue) else {
            return self.apply(cue);
        };
        let chore = beat.is_chore(&record);
        if chore && !self.paused && at_ns < self.hurry_until_ns {
            return self.apply(cue);
        }
        let least = match (self.paused, chore) {
            (true, _) => Weight::Detail,
            (false, true) => Weight::Trouble,
            (false, false) => Weight::Step,
        };
        let track = &mut self.tracks[cue.track];
        if !self.paused {
            // The more events wait, the quicker each goes, so that a burst does not take minutes.
            let expected = if at_ns < self.crowded_until_ns { 3 } else { 1 };
            let waiting = track.scene.metrics.pending().clamp(expected, 6) as f64;
            beat.length_ms /= self.speed.factor() * waiting * if chore { 1.5 } else { 1.0 };
        }
        track.present(&record, beat, beat.length_ms, least);
        if beat.applies_at_start {
            self.apply(cue);
        }
        // Two tracks take turns, so each turn overlaps the other's flight.
        beat.length_ms /= self.shown().len() as f64;
        self.playing = Some(Playing {
            cue,
            beat,
            from_ns: self.cursor_ns,
            progress: 0.0,
        });
    }

    /// Ends the beat in progress at once.
    fn land(&mut self) {
        if let Some(Playing { cue, beat, .. }) = self.playing.take()
            && !beat.applies_at_start
        {
            self.apply(cue);
        }
    }

    fn apply(&mut self, Cue { track, entry }: Cue) {
        self.tracks[track].scene.add(&entry);
        self.cursor_ns = self.cursor_ns.max(entry.at_ns);
    }
}
