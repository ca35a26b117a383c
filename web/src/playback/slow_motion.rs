//! Playing a beat at a time, and hurrying through sleep.

use ringside_sim::Entry;

use super::{Cue, Feed, NO_LIMIT, Player, Playing, SLICE};
use crate::narration::Weight;

impl Player {
    /// Pauses, and plays the next beat alone.
    pub fn step(&mut self, feed: &mut dyn Feed) {
        self.paused = true;
        self.land();
        for _ in 0..SLICE {
            if self.is_rushing() || self.playing.is_some() {
                return;
            }
            let Some(cue) = feed.pull(NO_LIMIT, self) else {
                return;
            };
            self.begin(cue);
        }
    }

    pub(super) fn play(&mut self, feed: &mut dyn Feed, mut wall_ms: f64) {
        for _ in 0..SLICE {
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
                return self.glide_to(limit_ns, feed);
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

    fn begin(&mut self, cue: Cue) {
        let Entry { at_ns, record } = cue.entry;
        let Some(mut beat) = self.count_beat(cue) else {
            return self.apply(cue);
        };
        self.is_on_a_beat = true;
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
            let waiting = track
                .scene
                .metrics
                .pending()
                .clamp(if track.is_crowded() { 3 } else { 1 }, 6) as f64;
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
}
