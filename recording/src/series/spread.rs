//! What is typical of a long file, from a small part of it.

/// The middle value, or the upper of the middle two.
///
/// It counts instead of sorting. That is quick enough for a [`Spread`], and far less code in wasm.
pub fn median(values: Vec<f64>) -> Option<f64> {
    let at_most = |limit: f64| values.iter().filter(|&&value| value <= limit).count();
    let upper_half = values
        .iter()
        .filter(|&&value| at_most(value) > values.len() / 2);
    upper_half.copied().reduce(f64::min)
}

/// A few hundred items, evenly spaced through however many were added.
#[derive(Default)]
pub struct Spread<T> {
    pub kept: Vec<T>,
    pub added: usize,
    /// How many times every second item has been dropped.
    halvings: u32,
}

impl<T> Spread<T> {
    pub fn add(&mut self, item: T) {
        if self.added.is_multiple_of(1 << self.halvings) {
            self.kept.push(item);
        }
        self.added += 1;
        if self.kept.len() == 512 {
            let mut keep = false;
            self.kept.retain(|_| {
                keep = !keep;
                keep
            });
            self.halvings += 1;
        }
    }
}
