//! A recording in brief, for a person to check by eye.

use ringside_core::fusion::{self, Angle};
use ringside_core::{Sensor, Vector};
use ringside_scenario::Pose;

use crate::sensor::SENSORS;
use crate::{Assumption, Origin, Recording, Sample};

/// A line is cut into this many stretches of time. Each keeps its lowest and its highest point.
const STRETCHES: u64 = 240;

/// It is small and of a fixed size, however long the recording is.
#[derive(Clone, Debug, PartialEq)]
pub struct Preview {
    pub rows: usize,
    pub length_us: u64,
    pub accel: Plot,
    pub mag: Option<Plot>,
    /// In hundredths of a degree.
    pub headings: Vec<Point>,
    /// How the board lay in the first row that shows it. In free fall, no row does.
    pub start: Option<Start>,
    pub assumptions: Vec<Assumption>,
}

/// One sensor's samples, on our axes.
#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    pub origin: Origin,
    /// Forward, right and down, in mg or nT.
    pub lines: [Vec<Point>; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    pub at_us: u64,
    pub value: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Start {
    pub heading: Option<Angle>,
    pub pitch: Angle,
    pub roll: Angle,
}

impl Start {
    /// With no heading, it faces north.
    pub fn pose(self) -> Pose {
        Pose {
            heading_deg: self.heading.map_or(0.0, Angle::degrees).into(),
            pitch_deg: self.pitch.degrees().into(),
            roll_deg: self.roll.degrees().into(),
        }
    }
}

impl Recording {
    pub fn preview(&self) -> Preview {
        let length_us = self.length_us();
        let [accel, mag] = SENSORS.map(|sensor| {
            let line = |axis: usize| {
                let point = |(at_us, vector): (u64, Vector)| Point {
                    at_us,
                    value: vector[axis],
                };
                thin(&mut self.values(sensor).map(point), length_us)
            };
            Some(Plot {
                origin: self.origin(sensor)?.clone(),
                lines: [0, 1, 2].map(line),
            })
        });
        // A heading takes far longer to work out than to draw, so a long recording gives only some.
        let rows = self.samples().len();
        let some_rows = (0..rows)
            .step_by(rows / 2_000 + 1)
            .map(|row| self.sample(row));
        let mut headings = some_rows.filter_map(|sample| {
            let value = sample.heading()?.centidegrees();
            Some(Point {
                at_us: sample.at_us(),
                value,
            })
        });
        Preview {
            rows,
            length_us,
            accel: accel.expect("every recording has an accelerometer"),
            mag,
            headings: thin(&mut headings, length_us),
            start: self.start(),
            assumptions: self.assumptions.clone(),
        }
    }

    fn start(&self) -> Option<Start> {
        let tilt = |sample: &Sample| fusion::tilt(sample.value(Sensor::Accel)?);
        let tilted = self.samples().filter(|sample| tilt(sample).is_some());
        let first = tilted.clone().next()?;
        // One sensor can start a moment after the other.
        let mut soon = tilted.take_while(|own| own.at_us() < first.at_us() + 1_000_000);
        let sample = soon.find(|own| own.heading().is_some()).unwrap_or(first);
        tilt(&sample).map(|tilt| Start {
            heading: sample.heading(),
            pitch: tilt.pitch,
            roll: tilt.roll,
        })
    }
}

/// Keeps the extremes of each stretch, in order of time, so that a knock of one sample still shows.
fn thin(points: &mut dyn Iterator<Item = Point>, length_us: u64) -> Vec<Point> {
    let stretch_us = length_us / STRETCHES + 1;
    let mut points = points.peekable();
    let mut kept = Vec::new();
    while let Some(first) = points.next() {
        let end_us = (first.at_us / stretch_us + 1) * stretch_us;
        let mut lowest = first;
        let mut highest = first;
        while let Some(point) = points.next_if(|point| point.at_us < end_us) {
            if point.value < lowest.value {
                lowest = point;
            } else if point.value > highest.value {
                highest = point;
            }
        }
        if lowest.at_us <= highest.at_us {
            kept.extend([lowest, highest]);
        } else {
            kept.extend([highest, lowest]);
        }
    }
    kept.dedup();
    kept
}
