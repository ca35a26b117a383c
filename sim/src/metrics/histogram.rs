//! Percentiles in bounded memory.

use std::collections::BTreeMap;

/// Durations, each rounded down to three significant digits. The maximum is exact.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Histogram {
    counts: BTreeMap<u64, u64>,
    total: u64,
    max_ns: Option<u64>,
}

impl Histogram {
    pub(super) fn add(&mut self, ns: u64) {
        let step = 10_u64.pow(ns.checked_ilog10().unwrap_or(0).saturating_sub(2));
        *self.counts.entry(ns / step * step).or_default() += 1;
        self.total += 1;
        self.max_ns = self.max_ns.max(Some(ns));
    }

    /// The nearest-rank percentile, or `None` if nothing was measured.
    pub fn percentile_ns(&self, percent: u8) -> Option<u64> {
        let rank = (self.total * u64::from(percent)).div_ceil(100);
        let mut seen = 0;
        self.counts.iter().find_map(|(&ns, count)| {
            seen += count;
            (seen >= rank).then_some(ns)
        })
    }

    pub const fn max_ns(&self) -> Option<u64> {
        self.max_ns
    }
}

#[cfg(test)]
mod tests {
    use super::Histogram;

    #[test]
    fn percentiles_are_nearest_rank_to_three_digits() {
        let mut histogram = Histogram::default();
        assert_eq!(histogram.percentile_ns(50), None);
        (1..=200).for_each(|step| histogram.add(step * 1_001));
        assert_eq!(histogram.percentile_ns(50), Some(100_000));
        assert_eq!(histogram.percentile_ns(99), Some(198_000));
        assert_eq!(histogram.max_ns(), Some(200_200));
    }
}
