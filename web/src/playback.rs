//! Plays a trace at human speed: slowly while something happens, and quickly through sleep.

mod beat;
mod narrator;
mod speed;

pub use beat::{Hop, Place};
pub use speed::Speed;

use ringside_core::Source;
use ringside_core::trace::Record;
use ringside_sim::{Entry, Scene};

use crate::excerpts::{self, Excerpt};
use crate::narration::{Sentence, Weight};
use beat::Beat;
use narrator::Narrator;

/// The most entries that one frame applies, so that a long catch-up cannot freeze the page.
const ENTRIES_PER_FRAME: usize = 20_000;
/// Any quicker, and the eye cannot follow an event along its edge.
const SHORTEST_FLIGHT_MS: f64 = 240.0;
/// A limit that takes the next entry, whenever it is.
pub const NO_LIMIT: u64 = u64::MAX;

/// Where a trace comes from.
pub trait Feed {
    /// The next entry, if it is no later than `limit_ns`.
    fn pull(&mut self, limit_ns: u64, player: &mut Player) -> Option<Entry>;
    /// When something worth waiting for next happens, if that is known.
    fn next_notable_ns(&self) -> Option<u64>;
    /// The time that the trace has reached, if it does not go on for ever.
    fn end_ns(&self) -> Option<u64>;
    /// Whether real time means the newest entry.
    fn is_live(&self) -> bool;
}

/// An event on its way along an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flight {
    pub hop: Hop,
    /// From 0 to 1.
    pub progress: f64,
    length_ms: f64,
}

#[derive(Debug)]
struct Playing {
    entry: Entry,
    beat: Beat,
    from_ns: u64,
    progress: f64,
}

#[derive(Debug, Default)]
pub struct Player {
    pub scene: Scene,
    /// The moment on show. It glides between entries.
    pub cursor_ns: u64,
    pub paused: bool,
    pub speed: Speed,
    pub flights: Vec<Flight>,
    /// Where the latest event arrived, until the CPU sleeps.
    pub focus: Option<Hop>,
    /// The core's code that ran last.
    pub excerpt: Option<&'static Excerpt>,
    narrator: Narrator,
    playing: Option<Playing>,
    /// Everything up to here is applied without animation.
    rush_until_ns: Option<u64>,
    /// Idle timer ticks take no time before this.
    hurry_until_ns: u64,
    /// A burst is arriving until this time.
    crowded_until_ns: u64,
}

impl Player {
    pub fn sentence(&self) -> Option<&Sentence> {
        self.narrator.shown()
    }

    pub fn announce(&mut self, sentence: Sentence) {
        self.narrator.show(sentence);
    }

    /// Clears the scene for a new trace, and keeps the user's settings.
    pub fn restart(&mut self) {
        *self = Self {
            paused: self.paused,
            speed: self.speed,
            ..Self::default()
        };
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
        !self.paused || self.is_rushing() || self.playing.is_some() || !self.flights.is_empty()
    }

    /// Pauses, and plays the next beat alone.
    pub fn step(&mut self, feed: &mut dyn Feed) {
        self.paused = true;
        self.land();
        while !self.is_rushing()
            && self.playing.is_none()
            && let Some(entry) = feed.pull(NO_LIMIT, self)
        {
            self.begin(entry);
        }
    }

    /// Plays `wall_ms` of the viewer's time.
    pub fn advance(&mut self, feed: &mut dyn Feed, wall_ms: f64) {
        self.flights.retain_mut(|flight| {
            flight.progress += wall_ms / flight.length_ms;
            flight.progress < 1.0
        });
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
        self.narrator.pass(wall_ms);
    }

    /// Does as much of a rush as fits in a frame.
    pub fn rush(&mut self, feed: &mut dyn Feed) {
        let Some(until_ns) = self.rush_until_ns else {
            return;
        };
        for _ in 0..ENTRIES_PER_FRAME {
            let Some(entry) = feed.pull(until_ns, self) else {
                self.cursor_ns = until_ns.min(feed.end_ns().unwrap_or(until_ns));
                self.rush_until_ns = None;
                return;
            };
            if let Some(beat) = Beat::of(&entry.record, &self.scene) {
                self.present(&entry.record, beat, 0.0, Weight::Outcome);
            }
            self.apply(&entry);
        }
    }

    fn play(&mut self, feed: &mut dyn Feed, mut wall_ms: f64) {
        for _ in 0..ENTRIES_PER_FRAME {
            if let Some(playing) = &mut self.playing {
                playing.progress += wall_ms / playing.beat.length_ms;
                if playing.progress < 1.0 {
                    let span_ns = playing.entry.at_ns.saturating_sub(playing.from_ns);
                    self.cursor_ns = playing.from_ns + (span_ns as f64 * playing.progress) as u64;
                    return;
                }
                wall_ms = (playing.progress - 1.0) * playing.beat.length_ms;
                self.land();
            }
            if self.paused {
                return;
            }
            let ns_per_ms = self.sleep_ns_per_ms(feed.next_notable_ns());
            let limit_ns = if self.scene.asleep {
                self.cursor_ns + (ns_per_ms * wall_ms) as u64
            } else {
                NO_LIMIT
            };
            let Some(entry) = feed.pull(limit_ns, self) else {
                self.cursor_ns = limit_ns.min(feed.end_ns().unwrap_or(limit_ns));
                return;
            };
            if self.scene.asleep {
                wall_ms = (wall_ms - entry.at_ns.saturating_sub(self.cursor_ns) as f64 / ns_per_ms)
                    .max(0.0);
                self.cursor_ns = entry.at_ns;
            }
            self.begin(entry);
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
            None if self.scene.held.is_some() => WAITING,
            None => IDLE,
        };
        rate * self.speed.factor()
    }

    fn begin(&mut self, entry: Entry) {
        let Some(mut beat) = Beat::of(&entry.record, &self.scene) else {
            return self.apply(&entry);
        };
        let chore = beat.is_chore(&entry.record);
        if chore && !self.paused && entry.at_ns < self.hurry_until_ns {
            return self.apply(&entry);
        }
        let least = match (self.paused, chore) {
            (true, _) => Weight::Detail,
            (false, true) => Weight::Trouble,
            (false, false) => Weight::Step,
        };
        if !self.paused {
            // The more events wait, the quicker each goes, so that a burst does not take minutes.
            let expected = if entry.at_ns < self.crowded_until_ns {
                3
            } else {
                1
            };
            let waiting = self.scene.metrics.pending().clamp(expected, 6) as f64;
            beat.length_ms /= self.speed.factor() * waiting * if chore { 1.5 } else { 1.0 };
        }
        self.present(&entry.record, beat, beat.length_ms, least);
        if beat.applies_at_start {
            self.apply(&entry);
        }
        self.playing = Some(Playing {
            entry,
            beat,
            from_ns: self.cursor_ns,
            progress: 0.0,
        });
    }

    fn present(&mut self, record: &Record, beat: Beat, length_ms: f64, least: Weight) {
        self.narrator.offer(record, &self.scene, beat.source, least);
        self.excerpt = excerpts::of(record, &self.scene).or(self.excerpt);
        self.focus = beat.hop;
        let fall = beat.fall.map(|hop| (hop, 900.0));
        for (hop, length_ms) in beat
            .hop
            .map(|hop| (hop, length_ms.max(SHORTEST_FLIGHT_MS)))
            .into_iter()
            .chain(fall)
        {
            let spacing = if hop.to == Place::Floor { 0.15 } else { 0.5 };
            if !self
                .flights
                .iter()
                .any(|flight| flight.hop == hop && flight.progress < spacing)
            {
                self.flights.push(Flight {
                    hop,
                    progress: 0.0,
                    length_ms,
                });
            }
        }
    }

    /// Ends the beat in progress at once.
    fn land(&mut self) {
        if let Some(Playing { entry, beat, .. }) = self.playing.take()
            && !beat.applies_at_start
        {
            self.apply(&entry);
        }
    }

    fn apply(&mut self, entry: &Entry) {
        self.scene.add(entry);
        self.cursor_ns = self.cursor_ns.max(entry.at_ns);
    }

    /// Whether the node has nothing in hand but its own chores.
    pub fn is_at_rest(&self) -> bool {
        let Scene {
            pending,
            isrs,
            handling,
            slots,
            ..
        } = &self.scene;
        let events = pending
            .iter()
            .chain(isrs)
            .chain(handling)
            .chain(slots.iter().flatten());
        let mut sources = events.map(|event| event.source).chain(
            self.playing
                .as_ref()
                .and_then(|playing| playing.beat.source),
        );
        self.cursor_ns >= self.hurry_until_ns
            && sources.all(|source| matches!(source, Source::Timer | Source::RadioDone))
    }
}
