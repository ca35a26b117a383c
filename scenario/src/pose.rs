//! How the board lies in the world, and what perfect sensors would read there.

use libm::sincos;

/// Specific force at rest, as north, east and down: the table pushes up.
const GRAVITY_MG: [f64; 3] = [0.0, 0.0, -1_000.0];
/// The Earth's field in northern Europe, as north, east and down.
const FIELD_NT: [f64; 3] = [18_000.0, 0.0, 45_000.0];

/// The board turned by `heading_deg`, then pitched nose up, then rolled right side down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    pub heading_deg: f64,
    pub pitch_deg: f64,
    pub roll_deg: f64,
}

impl Pose {
    pub fn gravity_mg(self) -> [f64; 3] {
        self.in_board_axes(GRAVITY_MG)
    }

    pub fn field_nt(self) -> [f64; 3] {
        self.in_board_axes(FIELD_NT)
    }

    fn in_board_axes(self, [north, east, down]: [f64; 3]) -> [f64; 3] {
        let (x, y) = turn(north, east, self.heading_deg);
        let (z, x) = turn(down, x, self.pitch_deg);
        let (y, z) = turn(y, z, self.roll_deg);
        [x, y, z]
    }
}

/// A vector's two components, seen from axes that have turned from the first toward the second.
fn turn(first: f64, second: f64, degrees: f64) -> (f64, f64) {
    let (sin, cos) = sincos(degrees.to_radians());
    (first * cos + second * sin, second * cos - first * sin)
}
