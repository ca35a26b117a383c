//! Hard-iron calibration.
//!
//! Magnetised parts turn with the board, and add a constant to every reading. As the board turns,
//! the readings trace a sphere, and that constant is its centre. A least-squares fit finds the
//! centre from part of the sphere, where the midpoint of minimum and maximum would need all of it.

use serde::{Deserialize, Serialize};

use super::{Floats, add_scaled, cross, dot, floats};
use crate::Vector;

/// The fit works in µT, so that its fourth powers stay small.
const NT_PER_UT: f32 = 1_000.0;
/// A sample counts only this far from the last one, so that a resting board adds nothing.
const STEP_UT: f32 = 4.0;
/// The standard deviation that the samples need, even along their flattest direction.
const SPREAD_UT: f32 = 6.0;
/// Enough samples to average the sensor's noise away.
const SAMPLES: f32 = 48.0;

/// The field that the board adds to every magnetometer reading, in nT.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct HardIron(pub Vector);

impl HardIron {
    /// A reading with the board's own field taken out.
    pub const fn correct(self, [x, y, z]: Vector) -> Vector {
        let [own_x, own_y, own_z] = self.0;
        [
            x.saturating_sub(own_x),
            y.saturating_sub(own_y),
            z.saturating_sub(own_z),
        ]
    }
}

/// Finds the [`HardIron`] from readings taken while the board is turned and tilted.
/// It keeps running sums, and no samples.
#[derive(Clone, Debug, Default)]
pub struct Calibrator {
    /// The first sample. Points are measured from it, so a large offset costs no precision.
    origin: Option<Vector>,
    last: Floats,
    count: f32,
    mean: Floats,
    mean_square: f32,
    /// Sums of products about the means: of the axes with each other, and with |point|².
    scatter: [Floats; 3],
    square_scatter: Floats,
}

impl Calibrator {
    /// A calibrator that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an uncorrected magnetometer reading.
    pub fn add(&mut self, mag: Vector) {
        let origin = HardIron(*self.origin.get_or_insert(mag));
        let point = floats(origin.correct(mag)).map(|axis| axis / NT_PER_UT);
        let step = add_scaled(point, self.last, -1.0);
        if self.count > 0.0 && dot(step, step) < STEP_UT * STEP_UT {
            return;
        }
        self.last = point;

        // Welford's update, which does not lose precision as the sums grow.
        self.count += 1.0;
        let before = add_scaled(point, self.mean, -1.0);
        let square = dot(point, point);
        self.mean = add_scaled(self.mean, before, 1.0 / self.count);
        self.mean_square += (square - self.mean_square) / self.count;
        let after = add_scaled(point, self.mean, -1.0);
        for (row, scale) in self.scatter.iter_mut().zip(after) {
            *row = add_scaled(*row, before, scale);
        }
        self.square_scatter = add_scaled(self.square_scatter, before, square - self.mean_square);
    }

    /// The offset, once the board has moved enough. Turning it flat on a table is never enough.
    pub fn hard_iron(&self) -> Option<HardIron> {
        // On a sphere |p|² = 2 centre·p + constant, so scatter × 2 centre = square_scatter.
        let [a, b, c] = self.scatter;
        let adjugate = [cross(b, c), cross(c, a), cross(a, b)];
        let [first @ [xx, _, _], [_, yy, _], [_, _, zz]] = adjugate;
        let determinant = dot(a, first);

        // determinant / minors is a lower bound on the smallest eigenvalue. On a line of points
        // both are rounding error, which the comparison with the overall size rules out.
        let minors = xx + yy + zz;
        let ([ax, _, _], [_, by, _], [_, _, cz]) = (a, b, c);
        let size = ax + by + cz;
        let well_spread = minors > size * size * 1e-3
            && determinant / minors >= SPREAD_UT * SPREAD_UT * self.count;
        if self.count < SAMPLES || !well_spread {
            return None;
        }
        let centre = adjugate.map(|row| dot(row, self.square_scatter) / (2.0 * determinant));
        let offset = add_scaled(floats(self.origin?), centre, NT_PER_UT);
        Some(HardIron(offset.map(|axis| axis as i32)))
    }
}
