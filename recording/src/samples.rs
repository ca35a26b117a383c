//! Stage 4: from each sensor's columns to its samples, in our axes and units and on one clock.

mod axes;
mod clock;
mod pairing;
mod track;

use crate::error::{Notes, Tally};
use crate::recording::Partner;
use crate::series::Plan;
use crate::table::Table;
use crate::{Error, Options, Recording, Setting};
use track::Track;

/// The second walk through the files, which reads the columns that were chosen.
pub(crate) struct Sampler {
    accel: Track,
    mag: Option<Track>,
    /// Rows in the accelerometer's file that lack the value of either sensor.
    incomplete_rows: Tally,
    short_rows: Tally,
    unused_rows: Tally,
}

impl Sampler {
    pub fn new(accel: Plan, mag: Option<Plan>) -> Self {
        Self {
            accel: Track::new(accel),
            mag: mag.map(Track::new),
            incomplete_rows: Tally::default(),
            short_rows: Tally::default(),
            unused_rows: Tally::default(),
        }
    }

    pub fn uses_file(&self, file: usize) -> bool {
        self.accel.plan.file == file || self.mag.as_ref().is_some_and(|mag| mag.plan.file == file)
    }

    /// Takes the present row of this file's table, which is under the header with this index.
    pub fn add_row(
        &mut self,
        file: usize,
        table: &Table,
        header: usize,
        options: &Options,
    ) -> Result<(), Error> {
        let is_accel_file = file == self.accel.plan.file;
        let mut is_used = false;
        let mut is_complete = true;
        for track in self.tracks_in(file) {
            if let Some(reading) = track.add_row(table, header, options)? {
                is_used = true;
                is_complete &= reading.value().is_some();
            }
        }
        if !is_used {
            self.unused_rows.add(table.line());
        } else if table.is_row_short() {
            self.short_rows.add(table.line());
        }
        if is_accel_file && !is_complete {
            self.incomplete_rows.add(table.line());
        }
        Ok(())
    }

    /// Call it at the end of each file that is used.
    pub fn finish_file(&mut self, file: usize, notes: &mut Notes) -> Result<(), Error> {
        for track in self.tracks_in(file) {
            track.finish(notes)?;
        }
        let text = "A row that is not under the sensors' header was passed over";
        notes.note_lines(std::mem::take(&mut self.unused_rows), text);
        let text = "A row with fewer cells than its header was taken to lack its last ones";
        notes.warn_lines(std::mem::take(&mut self.short_rows), text);
        Ok(())
    }

    pub fn finish(mut self, options: &Options, mut notes: Notes) -> Result<Recording, Error> {
        let partners = self.pair(&mut notes);
        let (mag, mag_origin) = self.mag.map(|mag| (mag.readings, mag.plan.origin)).unzip();
        let mut recording = Recording {
            readings: [self.accel.readings, mag.unwrap_or_default()],
            partners,
            origins: [Some(self.accel.plan.origin), mag_origin],
            assumptions: Vec::new(),
        };
        // Spreading out the last rows, or putting two clocks together, can pass the limit too.
        if recording.length_us() > track::LAST_US {
            let subject = match recording.origins[1] {
                Some(_) => "the two sensors' clocks may be far apart, since the recording is",
                None => "the recording is",
            };
            return Err(track::too_long(1, subject).in_file(self.accel.plan.file));
        }
        let too_far_apart = recording
            .samples()
            .filter(|sample| sample.is_too_far_apart())
            .count();
        if too_far_apart > 0 {
            let rows = recording.samples().len();
            let text = format!(
                "The two sensors' samples are too far apart in time to give a heading in {too_far_apart} of the {rows} rows."
            );
            let never_meet = too_far_apart == rows && options.rate_hz.is_none();
            notes.warn(text, never_meet.then_some(Setting::Rate));
        }
        axes::add_notes(&recording, options, &mut notes);
        recording.assumptions = notes.list;
        Ok(recording)
    }

    fn tracks_in(&mut self, file: usize) -> impl Iterator<Item = &mut Track> {
        let tracks = std::iter::once(&mut self.accel).chain(&mut self.mag);
        tracks.filter(move |track| track.plan.file == file)
    }

    /// Puts both sensors on one clock, and finds the field for each of the accelerometer's rows.
    fn pair(&mut self, notes: &mut Notes) -> Vec<Partner> {
        let accel = &mut self.accel;
        let Some(mag) = &mut self.mag else {
            notes.warn_lines(
                self.incomplete_rows,
                "A row with an empty cell gives no sample",
            );
            return Vec::new();
        };
        track::share_a_clock(accel, mag);
        let is_one_file = mag.plan.file == accel.plan.file;
        let is_in_step =
            is_one_file && pairing::are_in_step(&accel.readings, &mag.readings, accel.plan.step_us);
        if is_in_step || !is_one_file {
            notes.warn_lines(
                self.incomplete_rows,
                "A row with an empty sensor cell has no heading",
            );
        } else {
            // A row with no acceleration is one of the magnetometer's.
            accel.readings.retain(|reading| reading.value().is_some());
        }
        if is_in_step {
            return pairing::by_row(&accel.readings, &mag.readings);
        }

        let text =
            "Each sensor has its own times, so each heading uses the nearest sample of the field.";
        notes.note(text, None);
        mag.readings.retain(|reading| reading.value().is_some());
        pairing::by_time(&accel.readings, &mag.readings)
    }
}
