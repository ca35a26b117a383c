//! Getting through a trace without animating all of it: for a jump, and for real time.

use super::{Feed, NO_LIMIT, Player, SLICE, Until};
use crate::narration::Weight;

/// How many beats of a rush are animated and narrated. An eye can take in no more.
const BEATS_SEEN_IN_A_RUSH: u32 = 96;

impl Player {
    pub fn rush_to(&mut self, until: Until) {
        self.land();
        (self.rush_until, self.rush_is_live) = (Some(until), false);
        (self.beats_to_show, self.is_on_a_beat) = (BEATS_SEEN_IN_A_RUSH, false);
    }

    /// How far a rush to some time has got, from 0 to 1.
    pub fn rush_share(&self) -> Option<f64> {
        self.rush_until
            .filter(|until| !self.rush_is_live && matches!(until, Until::Time(_)))
            .map(|_| self.cursor_ns as f64 / self.present_ns().max(1) as f64)
    }

    pub const fn is_rushing(&self) -> bool {
        self.rush_until.is_some()
    }

    /// Whether more happens in each frame than anyone could read.
    pub fn is_a_blur(&self) -> bool {
        self.blur_ms > 0.0 && !self.paused
    }

    /// Does the next slice of a rush, if there is one.
    pub fn rush(&mut self, feed: &mut dyn Feed) {
        for _ in 0..SLICE {
            let until_ns = match self.rush_until {
                Some(Until::Time(at_ns)) => at_ns,
                Some(Until::Beat(beats)) if self.beats < beats => NO_LIMIT,
                _ => return self.rush_until = None,
            };
            let Some(cue) = feed.pull(until_ns, self) else {
                self.glide_to(until_ns, feed);
                return self.rush_until = None;
            };
            if let Some(beat) = self.count_beat(cue) {
                let track = &mut self.tracks[cue.track];
                match self.beats_to_show.checked_sub(1) {
                    Some(left) => {
                        self.beats_to_show = left;
                        track.present(&cue.entry.record, beat, 0.0, Weight::Outcome);
                    }
                    None => track.note(&cue.entry.record, beat),
                }
            }
            self.apply(cue);
        }
    }
}
