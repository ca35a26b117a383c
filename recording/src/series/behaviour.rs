//! What the values of a series do, which tells sensors apart where their names do not.

use super::spread::median;

pub type Floats = [f64; 3];

/// With fewer vectors than this, a wandering direction shows nothing.
const ENOUGH_VECTORS: usize = 8;

/// A summary of some vectors, none of them zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct Behaviour {
    count: usize,
    /// The median length.
    pub size: f64,
    /// How far a length usually is from `size`, as a share of `size`.
    pub wobble: f64,
    /// The mean vector.
    mean: Floats,
    /// 1 if all the vectors point one way, and near 0 if they point every way.
    steadiness: f64,
    /// The mean distance of a length from 1, where a distance counts as 1 at most.
    distance_from_one: f64,
}

impl Behaviour {
    pub fn of(vectors: &[Floats]) -> Self {
        let sizes: Vec<f64> = vectors.iter().map(|&vector| length(vector)).collect();
        let Some(size) = median(sizes.clone()) else {
            return Self::default();
        };
        let count = vectors.len() as f64;
        let mean =
            [0, 1, 2].map(|axis| vectors.iter().map(|vector| vector[axis]).sum::<f64>() / count);
        let wobbles = sizes.iter().map(|own| (own / size - 1.0).abs());
        let distances = sizes.iter().map(|own| (own - 1.0).abs().min(1.0));
        Self {
            count: vectors.len(),
            size,
            wobble: median(wobbles.collect()).unwrap_or(0.0),
            mean,
            steadiness: length(mean) / (sizes.iter().sum::<f64>() / count),
            distance_from_one: distances.sum::<f64>() / count,
        }
    }

    /// Whether the length stays about the same, as gravity's and the Earth's field's do in any pose.
    pub fn has_steady_size(&self) -> bool {
        self.count > 0 && self.wobble <= 0.2
    }

    /// Whether it has enough vectors to show that their length is not steady.
    pub fn is_unsteady(&self) -> bool {
        self.count >= ENOUGH_VECTORS && !self.has_steady_size()
    }

    /// Whether one column dwarfs the other two throughout, as a pressure does a temperature.
    pub fn keeps_to_one_axis(&self) -> bool {
        let size = length(self.mean) / self.steadiness;
        self.mean.iter().any(|axis| axis.abs() > 0.995 * size)
    }

    /// For vectors in g: whether it has no steady length and no steady direction, like motion alone.
    ///
    /// Shaking a board hard enough to hide gravity's direction also takes it well past 1 g. So a
    /// smaller series needs to wander less to count.
    pub fn swings_about_zero(&self) -> bool {
        let steadiness_with_gravity = if self.size < 1.15 { 0.7 } else { 0.4 };
        self.is_unsteady() && self.steadiness < steadiness_with_gravity
    }

    /// For vectors in g: how far apart the two are on average.
    pub fn distance_from(&self, other: &Self) -> f64 {
        length([0, 1, 2].map(|axis| self.mean[axis] - other.mean[axis]))
    }

    /// For vectors in g: 0 for a board at rest, and up to 2 for values that are nothing like it.
    pub fn unlikeness_to_gravity(&self) -> f64 {
        if self.count == 0 {
            return 2.0;
        }
        self.distance_from_one + (1.0 - self.steadiness)
    }

    /// For vectors in g: whether this is clearly less like gravity than `other` is.
    ///
    /// A raw series is a little less like it than its filtered copy, but the two agree on average.
    pub fn is_less_like_gravity_than(&self, other: &Self) -> bool {
        let margin = self.unlikeness_to_gravity() - other.unlikeness_to_gravity();
        margin > 0.3 || margin > 0.02 && self.distance_from(other) > 0.2
    }
}

fn length(vector: Floats) -> f64 {
    vector.iter().map(|axis| axis * axis).sum::<f64>().sqrt()
}
