//! Where each moment is on the timeline.
//!
//! No even scale can show a 1 µs ISR beside a 100 ms sleep. So the stretch between one happening
//! and the next is drawn at the logarithm of its length.

use ringside_sim::scene::Timeline;

/// Each moment, and how far it is to the left of the timeline's end. Newest first.
#[derive(Debug)]
pub struct Scale(Vec<(u64, f64)>);

impl Scale {
    pub fn new(timeline: &Timeline, end_ns: u64, zoom: f64) -> Self {
        let edges = timeline
            .spans()
            .flat_map(|span| [Some(span.start_ns), span.end_ns])
            .flatten();
        let all = edges
            .chain(timeline.losses().map(|loss| loss.at_ns))
            .chain([end_ns, timeline.reaches_back_to_ns()]);
        let mut moments: Vec<u64> = all
            .filter(|&at_ns| (timeline.reaches_back_to_ns().min(end_ns)..=end_ns).contains(&at_ns))
            .collect();
        moments.sort_unstable();
        moments.dedup();

        let (mut later_ns, mut px) = (end_ns, 0.0);
        let place = |&at_ns: &u64| {
            px += zoom
                * 7.0
                * ((std::mem::replace(&mut later_ns, at_ns) - at_ns) as f64 / 1_200.0).ln_1p();
            (at_ns, px)
        };
        Self(moments.iter().rev().map(place).collect())
    }

    pub fn length_px(&self) -> f64 {
        self.0.last().map_or(0.0, |&(_, px)| px)
    }

    pub fn contains(&self, at_ns: u64) -> bool {
        self.0
            .first()
            .zip(self.0.last())
            .is_some_and(|(end, start)| (start.0..=end.0).contains(&at_ns))
    }

    /// A time outside the timeline is at its nearer end.
    pub fn px(&self, at_ns: u64) -> f64 {
        let ((later_ns, later_px), (earlier_ns, earlier_px)) =
            self.around(self.0.partition_point(|&(own_ns, _)| own_ns > at_ns));
        later_px
            + (earlier_px - later_px) * later_ns.saturating_sub(at_ns) as f64
                / (later_ns - earlier_ns).max(1) as f64
    }

    pub fn time_ns(&self, px: f64) -> u64 {
        let ((later_ns, later_px), (earlier_ns, earlier_px)) =
            self.around(self.0.partition_point(|&(_, own_px)| own_px < px));
        let share = ((px - later_px) / (earlier_px - later_px).max(f64::EPSILON)).clamp(0.0, 1.0);
        later_ns - ((later_ns - earlier_ns) as f64 * share).round() as u64
    }

    fn around(&self, index: usize) -> ((u64, f64), (u64, f64)) {
        let at = |index: usize| {
            self.0
                .get(index)
                .or(self.0.last())
                .copied()
                .unwrap_or_default()
        };
        (at(index.saturating_sub(1)), at(index))
    }
}

#[cfg(test)]
mod tests {
    use super::Scale;

    #[test]
    fn times_and_places_convert_both_ways_and_stop_at_the_ends() {
        let scale = Scale(vec![(9_000, 0.0), (8_000, 10.0), (0, 30.0)]);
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
