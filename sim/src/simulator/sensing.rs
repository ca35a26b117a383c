//! What the sensors measure, and the registers that keep it.

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;
use ringside_core::{Instant, Sensor, Source, Vector};
use ringside_scenario::{Pose, Scenario};

use crate::costs;

#[derive(Clone, Debug)]
pub(super) struct Sensing {
    /// What perfect sensors would read in the present pose.
    gravity_mg: [f64; 3],
    field_nt: [f64; 3],
    hard_iron_nt: Vector,
    /// A stream for each sensor, so that one's noise does not depend on how often the other samples.
    noise: Option<[Pcg32; 2]>,
    /// As in the real part, a new sample overwrites one that was never read.
    registers: [Vector; 2],
    written_at: [Instant; 2],
    /// Each sensor's data-ready bit. A new sample sets it, and a read clears it.
    is_ready: [bool; 2],
}

impl Sensing {
    pub fn new(scenario: &Scenario, random: &mut Pcg32) -> Self {
        let streams = [(); 2].map(|()| Pcg32::from_rng(random));
        Self {
            gravity_mg: scenario.pose.gravity_mg(),
            field_nt: scenario.pose.field_nt(),
            hard_iron_nt: scenario.sensors.hard_iron_nt,
            noise: scenario.sensors.noise.then_some(streams),
            registers: [[0; 3]; 2],
            written_at: Default::default(),
            is_ready: [false; 2],
        }
    }

    pub fn turn_to(&mut self, pose: Pose) {
        self.gravity_mg = pose.gravity_mg();
        self.field_nt = pose.field_nt();
    }

    /// Takes a sample if the source is a sensor. A `given` value is used exactly.
    pub fn take_sample(&mut self, source: Source, given: Option<Vector>, now: Instant) {
        if let Some(sensor) = source.sensor() {
            self.registers[sensor as usize] = given.unwrap_or_else(|| self.measure(sensor));
            self.written_at[sensor as usize] = now;
            self.is_ready[sensor as usize] = true;
        }
    }

    /// The sensor's sample, or `None` if that has been read before.
    pub fn read(&mut self, sensor: Sensor) -> Option<Vector> {
        let was_ready = std::mem::take(&mut self.is_ready[sensor as usize]);
        was_ready.then_some(self.registers[sensor as usize])
    }

    pub const fn written_at(&self, sensor: Sensor) -> Instant {
        self.written_at[sensor as usize]
    }

    fn measure(&mut self, sensor: Sensor) -> Vector {
        let (truth, offset, noise_rms) = match sensor {
            Sensor::Accel => (self.gravity_mg, [0; 3], costs::ACCEL_NOISE_MG),
            Sensor::Mag => (self.field_nt, self.hard_iron_nt, costs::MAG_NOISE_NT),
        };
        std::array::from_fn(|axis| {
            let noise = self
                .noise
                .as_mut()
                .map_or(0.0, |streams| roughly_normal(&mut streams[sensor as usize]));
            libm::round(truth[axis] + f64::from(offset[axis]) + noise * noise_rms as f64) as i32
        })
    }
}

/// Roughly normal noise with an RMS of 1: the sum of three uniform draws from −1 to 1.
fn roughly_normal(random: &mut Pcg32) -> f64 {
    let mut draw = || f64::from(random.next_u32().cast_signed()) / -f64::from(i32::MIN);
    draw() + draw() + draw()
}
