//! Where each moment is on the timeline.
//!
//! An even scale cannot show a 1 µs ISR beside a 100 ms sleep. So each stretch between two moments
//! at which something starts or ends is drawn at the logarithm of its length. At true scale,
//! every stretch in which anything is busy is drawn in proportion, and only idle ones are shortened.

use ringside_sim::lanes::Lane;
use ringside_sim::scene::Timeline;

use crate::state::view_options::TimelineView;

/// At true scale, before any zoom. A slow observer's 2 ms then fits on a laptop's screen.
const PX_PER_NS: f64 = 0.000_3;
/// Enough for the label of a sleep.
const LONGEST_IDLE_PX: f64 = 72.0;

/// Newest first.
#[derive(Debug)]
pub struct Scale(Vec<Mark>);

/// A moment, and how far it is to the left of the timeline's end.
#[derive(Clone, Copy, Debug, Default)]
struct Mark {
    at_ns: u64,
    px: f64,
}

impl Scale {
    pub fn new(timeline: &Timeline, end_ns: u64, view: TimelineView) -> Self {
        let zoom = 1.5_f64.powi(view.zoom);
        let start_ns = timeline.reaches_back_to_ns().min(end_ns);
        let mut moments = vec![start_ns, end_ns];
        for span in timeline.spans() {
            moments.push(span.start_ns);
            moments.extend(span.end_ns);
        }
        moments.extend(timeline.losses().map(|loss| loss.at_ns));
        moments.retain(|at_ns| (start_ns..=end_ns).contains(at_ns));
        moments.sort_unstable();
        moments.dedup();

        let is_busy = view.is_true_scale.then(|| busy_after(&moments, timeline));
        let mut marks = Vec::with_capacity(moments.len());
        let mut later = Mark {
            at_ns: end_ns,
            px: 0.0,
        };
        for (index, &at_ns) in moments.iter().enumerate().rev() {
            let length_ns = (later.at_ns - at_ns) as f64;
            let length_px = match &is_busy {
                None => zoom * 7.0 * (length_ns / 1_200.0).ln_1p(),
                Some(is_busy) if is_busy[index] => zoom * PX_PER_NS * length_ns,
                Some(_) => (zoom * PX_PER_NS * length_ns).min(LONGEST_IDLE_PX),
            };
            later = Mark {
                at_ns,
                px: later.px + length_px,
            };
            marks.push(later);
        }
        Self(marks)
    }

    pub fn length_px(&self) -> f64 {
        self.0.last().map_or(0.0, |oldest| oldest.px)
    }

    pub fn contains(&self, at_ns: u64) -> bool {
        match (self.0.last(), self.0.first()) {
            (Some(oldest), Some(newest)) => (oldest.at_ns..=newest.at_ns).contains(&at_ns),
            _ => false,
        }
    }

    /// A time outside the timeline is placed at its nearer end.
    pub fn px(&self, at_ns: u64) -> f64 {
        let [later, earlier] = self.around(self.0.partition_point(|mark| mark.at_ns > at_ns));
        let share =
            later.at_ns.saturating_sub(at_ns) as f64 / (later.at_ns - earlier.at_ns).max(1) as f64;
        later.px + (earlier.px - later.px) * share
    }

    pub fn time_ns(&self, px: f64) -> u64 {
        let [later, earlier] = self.around(self.0.partition_point(|mark| mark.px < px));
        let share = ((px - later.px) / (earlier.px - later.px).max(f64::EPSILON)).clamp(0.0, 1.0);
        later.at_ns - ((later.at_ns - earlier.at_ns) as f64 * share).round() as u64
    }

    /// The mark before this index and the mark at it.
    fn around(&self, index: usize) -> [Mark; 2] {
        [index.saturating_sub(1), index].map(|index| {
            self.0
                .get(index)
                .or(self.0.last())
                .copied()
                .unwrap_or_default()
        })
    }
}

/// For each moment, whether anything is at work from then until the next moment.
fn busy_after(moments: &[u64], timeline: &Timeline) -> Vec<bool> {
    let index_of = |at_ns| moments.partition_point(|&moment| moment < at_ns);
    let mut is_busy = vec![false; moments.len()];
    for span in timeline
        .spans()
        .filter(|span| !matches!(span.work.lane, Lane::Sleep | Lane::Gap))
    {
        is_busy[index_of(span.start_ns)..span.end_ns.map_or(moments.len(), index_of)].fill(true);
    }
    is_busy
}

#[cfg(test)]
mod tests {
    use super::{Mark, Scale};

    #[test]
    fn times_and_places_convert_both_ways_and_stop_at_the_ends() {
        let marks = [(9_000, 0.0), (8_000, 10.0), (0, 30.0)];
        let scale = Scale(marks.map(|(at_ns, px)| Mark { at_ns, px }).into());
        assert_eq!(
            [9_900, 8_500, 8_000, 2_000].map(|at_ns| scale.px(at_ns)),
            [0.0, 5.0, 10.0, 25.0]
        );
        assert_eq!(
            [-4.0, 5.0, 25.0, 99.0].map(|px| scale.time_ns(px)),
            [9_000, 8_500, 2_000, 0]
        );
    }
}
