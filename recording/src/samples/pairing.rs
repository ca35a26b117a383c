//! Which sample of the field goes with each sample of the accelerometer.

use ringside_core::mediator;

use crate::recording::{Partner, Reading, State};

/// The node does not fuse samples that are further apart than this.
pub fn skew_limit_us() -> u64 {
    mediator::Config::default().skew_limit_us.into()
}

/// Whether the two sensors in a file were sampled together, row by row.
///
/// They were not if they take turns, or if two tables with different rates were pasted side by side.
pub fn are_in_step(accel: &[Reading], mag: &[Reading], step_us: u64) -> bool {
    let rows = accel.iter().zip(mag);
    let with_both = rows.filter(|(accel, mag)| accel.value().is_some() && mag.value().is_some());
    let is_in_step =
        |(own, other): &(&Reading, &Reading)| own.at_us.abs_diff(other.at_us) < step_us.max(1);
    2 * with_both.clone().filter(is_in_step).count() > with_both.count()
}

pub fn by_row(accel: &[Reading], mag: &[Reading]) -> Vec<Partner> {
    let rows = (0..).zip(accel.iter().zip(mag));
    rows.map(|(index, (accel, mag))| Partner {
        index,
        is_close: are_whole(accel, mag) && accel.at_us.abs_diff(mag.at_us) <= skew_limit_us(),
    })
    .collect()
}

/// Both lists are in order of time, so one pass finds every nearest reading.
pub fn by_time(accel: &[Reading], mag: &[Reading]) -> Vec<Partner> {
    let (Some(first_accel), Some(first_mag)) = (accel.first(), mag.first()) else {
        return Vec::new();
    };
    // Where the sensors take turns, two readings are equally near. The one of the same turn wins.
    let later_wins_a_tie = first_mag.at_us > first_accel.at_us;
    let mut before = 0;
    let partners = accel.iter().map(|own| {
        while mag
            .get(before + 1)
            .is_some_and(|next| next.at_us <= own.at_us)
        {
            before += 1;
        }
        let distance = |index: usize| own.at_us.abs_diff(mag[index].at_us);
        let after = (before + 1).min(mag.len() - 1);
        let is_after_nearer = distance(after) < distance(before)
            || distance(after) == distance(before) && later_wins_a_tie;
        let nearest = if is_after_nearer { after } else { before };
        Partner {
            index: nearest as u32,
            is_close: are_whole(own, &mag[nearest]) && distance(nearest) < skew_limit_us(),
        }
    });
    partners.collect()
}

fn are_whole(accel: &Reading, mag: &Reading) -> bool {
    accel.state == State::Whole && mag.state == State::Whole
}
