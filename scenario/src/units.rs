//! Units of time, and how a duration is shown to people.

pub const NS_PER_US: u64 = 1_000;
pub const NS_PER_MS: u64 = 1_000_000;
pub const NS_PER_S: u64 = 1_000_000_000;

/// A duration in the unit that suits it: `1.2 µs`, `203 µs`, `9.4 ms`.
pub fn duration(ns: u64) -> String {
    // Each unit starts where the smaller one would round up to 1000.
    let (unit_ns, unit) = match ns {
        ..999_500 => (NS_PER_US, "µs"),
        999_500..999_500_000 => (NS_PER_MS, "ms"),
        _ => (NS_PER_S, "s"),
    };
    let rounded = |step: u64| ns.saturating_add(step / 2) / step;
    match rounded(unit_ns / 10) {
        tenths @ 1..200 if tenths % 10 != 0 => format!("{}.{} {unit}", tenths / 10, tenths % 10),
        _ => format!("{} {unit}", rounded(unit_ns)),
    }
}

/// The same for a setting, which is in microseconds.
pub fn duration_us(us: u32) -> String {
    duration(u64::from(us) * NS_PER_US)
}

#[cfg(test)]
mod tests {
    use super::duration;

    #[test]
    fn durations_take_the_unit_that_suits_them() {
        let shown = [0, 1_203, 19_960, 202_500, 999_700, 9_400_000, 2_000_000_000].map(duration);
        assert_eq!(
            shown,
            ["0 µs", "1.2 µs", "20 µs", "203 µs", "1 ms", "9.4 ms", "2 s"]
        );
    }
}
