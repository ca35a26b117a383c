//! Running the stages a slice at a time, so that a page stays alive and can cancel.

use std::rc::Rc;

use ringside_scenario::limits::{MAX_RECORDING_FILES, RECORDING_SIZE};

use crate::error::{Notes, excerpt};
use crate::samples::Sampler;
use crate::series::{self, Survey};
use crate::table::{Dialect, Found, Table};
use crate::text::Text;
use crate::{Error, Options, Recording, Remedy};

/// One file of a recording.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// Without its folder. It can say which sensor the file holds.
    pub name: String,
    /// Shared, so that a page can keep a large file and read it again without copying it.
    pub bytes: Rc<Vec<u8>>,
}

impl File {
    pub fn new(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self {
            name: name.into(),
            bytes: Rc::new(bytes),
        }
    }
}

/// Files on their way to being a [`Recording`]. To cancel, drop it.
pub struct Reader {
    names: Vec<String>,
    texts: Vec<Text>,
    options: Options,
    /// `None` before the first slice, and after the last.
    work: Option<Work>,
    columns: Vec<String>,
}

/// The files are walked twice: once to survey them, and once to take the samples.
#[derive(Default)]
struct Work {
    /// The file that is being walked, and the cursor in it.
    file: usize,
    table: Option<Table>,
    surveys: Vec<Survey>,
    /// `None` during the first walk.
    sampler: Option<Sampler>,
    notes: Notes,
}

impl Reader {
    /// Does no work yet. Check the files' total length against [`RECORDING_SIZE`] before loading them.
    pub fn new(files: Vec<File>, options: Options) -> Self {
        Self {
            names: files.iter().map(|file| excerpt(&file.name)).collect(),
            texts: files
                .into_iter()
                .map(|file| Text::new(file.bytes))
                .collect(),
            options,
            work: None,
            columns: Vec::new(),
        }
    }

    /// Starts on the same files again, with what the user has chosen.
    pub fn restart(&mut self, options: Options) {
        self.options = options;
        self.work = None;
    }

    /// Works through about this many bytes. `None` means that there is more to do.
    /// After a recording or an error, the next call starts again.
    pub fn advance(&mut self, bytes: usize) -> Result<Option<Recording>, Error> {
        let mut work = match self.work.take() {
            Some(work) => work,
            None => self.start()?,
        };
        if work.file < self.texts.len() {
            let file = work.file;
            let walked = self.walk(&mut work, bytes);
            walked.map_err(|error| self.explain(error.in_file(file), &work.surveys))?;
        } else if let Some(sampler) = work.sampler {
            return sampler.finish(&self.options, work.notes).map(Some);
        } else {
            self.columns = work.surveys.iter().flat_map(Survey::column_names).collect();
            let plans = series::plan(&work.surveys, &self.options, &mut work.notes);
            let (accel, mag) = plans.map_err(|error| self.explain(error, &work.surveys))?;
            work.sampler = Some(Sampler::new(accel, mag));
            work.file = 0;
        }
        self.work = Some(work);
        Ok(None)
    }

    /// Does all that is left in one call.
    pub fn finish(&mut self) -> Result<Recording, Error> {
        loop {
            if let Some(recording) = self.advance(usize::MAX)? {
                return Ok(recording);
            }
        }
    }

    /// How far it has got, from 0 to 100.
    pub fn percent(&self) -> u8 {
        let Some(work) = &self.work else {
            return 0;
        };
        let length = |text: &Text| text.original_length as u64;
        let mut done: u64 = self.texts[..work.file].iter().map(length).sum();
        if let Some(table) = &work.table {
            let text = &self.texts[work.file];
            done += length(text) * table.offset() as u64 / text.bytes().len().max(1) as u64;
        }
        let total: u64 = self.texts.iter().map(length).sum();
        let walks_done = if work.sampler.is_some() { 50 } else { 0 };
        walks_done + (50 * done / total.max(1)) as u8
    }

    /// The names to choose from, once there has been a recording or an error.
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    fn start(&self) -> Result<Work, Error> {
        let refuse = |cause: String, remedy| Error::new(1, cause, Remedy::Edit(remedy));
        if !(1..=MAX_RECORDING_FILES).contains(&self.texts.len()) {
            let cause = format!("a recording has from 1 to {MAX_RECORDING_FILES} files");
            return Err(refuse(
                cause,
                "open only the accelerometer's and the magnetometer's",
            ));
        }
        let total = self
            .texts
            .iter()
            .map(|text| text.original_length as u64)
            .sum();
        RECORDING_SIZE
            .check(total)
            .map_err(|cause| refuse(cause, "split the file"))?;
        Ok(Work::default())
    }

    /// Walks on through the present file.
    fn walk(&mut self, work: &mut Work, budget: usize) -> Result<(), Error> {
        let file = work.file;
        if !self.texts[file].decode(budget) {
            return Ok(());
        }
        if work
            .sampler
            .as_ref()
            .is_some_and(|sampler| !sampler.uses_file(file))
        {
            self.note_unused(file, &mut work.notes);
            work.file += 1;
            return Ok(());
        }
        let text = self.texts[file].bytes();
        let is_among_several = self.texts.len() > 1;
        if work.surveys.len() == file {
            work.surveys.push(Survey::new(
                &self.names[file],
                is_among_several,
                Dialect::of(text),
            ));
        }
        let survey = &mut work.surveys[file];
        let table = work.table.get_or_insert_with(|| Table::new(survey.dialect));

        let stop = table.offset().saturating_add(budget);
        loop {
            let found = match table.advance(text, &self.options) {
                // A whole folder may be dropped, with a picture or some JSON among its files.
                Err(_) if is_among_several && survey.rows == 0 => Found::End,
                found => found?,
            };
            match (found, &mut work.sampler) {
                (Found::Row(header), None) => survey.add_row(table, header, &self.options)?,
                (Found::Row(header), Some(sampler)) => {
                    sampler.add_row(file, table, header, &self.options)?
                }
                (Found::Other, _) => {}
                (Found::End, _) => break,
            }
            if table.offset() > stop {
                return Ok(());
            }
        }
        match &mut work.sampler {
            None => survey.finish(table),
            Some(sampler) => {
                work.notes.file = survey.name_among_several.clone();
                table.add_notes(&mut work.notes);
                sampler.finish_file(file, &mut work.notes)?;
                work.notes.file = None;
            }
        }
        work.table = None;
        work.file += 1;
        Ok(())
    }

    fn note_unused(&self, file: usize, notes: &mut Notes) {
        let name = &self.names[file];
        match self.texts[file].other_format() {
            Some(error) => notes.warn(format!("`{name}` was not used: {}.", error.cause), None),
            None => notes.note(format!("`{name}` was not used."), None),
        }
    }

    /// If the file was never a table, that is a better explanation of its error.
    fn explain(&self, error: Error, surveys: &[Survey]) -> Error {
        let survey = surveys.get(error.file);
        let names_axes = survey.is_some_and(|survey| survey.has_named_axes());
        match self.texts[error.file].other_format() {
            Some(better) if !names_axes => better.in_file(error.file),
            _ => error,
        }
    }
}
