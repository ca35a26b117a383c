//! The statics of a code lesson, as they are drawn: cells, wires and waveforms.

use ringside_checker::{Run, Step};
use ringside_machine::Access;
use ringside_machine::symbols::{Shape, Static};

use super::{Transcript, Trial};

/// One static.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cells {
    pub name: String,
    /// One for each element of an array, and otherwise just one.
    pub values: Vec<String>,
    /// For an array, the name or the index of each element. For wires, the name of each column.
    pub labels: Vec<String>,
    /// The slots of a ring that hold nothing which is still to be read.
    pub empty: Vec<usize>,
    /// The value that the last step loaded or stored.
    pub touched: Option<usize>,
    /// The statics that point into it, and where. That can be just past its end.
    pub cursors: Vec<(String, usize)>,
    /// If there are any, they are drawn in place of the values.
    pub wires: Vec<Wire>,
}

/// A row of a table of `bool`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wire {
    pub name: String,
    /// For each column, whether it is joined to this wire.
    pub joins: Vec<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    pub at: u32,
    pub is_high: bool,
    /// Whether the static that the lesson marks has just changed.
    pub is_marked: bool,
}

impl Trial {
    /// The statics that are drawn, as they are in `run` after `last`.
    pub fn memory(&self, run: &Run, transcript: &Transcript, last: Option<&Step>) -> Vec<Cells> {
        let touched = last.and_then(|step| step.access?.address());
        let words = run.machine().statics();
        self.drawn_statics()
            .map(|item| self.cells(item, words, transcript, touched))
            .collect()
    }

    fn cells(
        &self,
        item: &Static,
        words: &[u32],
        transcript: &Transcript,
        touched: Option<usize>,
    ) -> Cells {
        let symbols = self.program.symbols();
        let (element, length) = match symbols.types[item.type_id].shape {
            Shape::Array { element, length } => (element, Some(length)),
            _ => (item.type_id, None),
        };
        let size = symbols.types[element].words.max(1);
        let address = |index: usize| item.address + index * size;
        let words_at = |index| words.get(address(index)..).unwrap_or_default();
        let indexes = 0..length.unwrap_or(1);
        let mut cells = Cells {
            name: item.name.clone(),
            values: indexes
                .clone()
                .map(|index| symbols.show(element, words_at(index)))
                .collect(),
            labels: (0..length.unwrap_or(0))
                .map(|index| index.to_string())
                .collect(),
            touched: touched.and_then(|address| Some(self.offset_in(item, address)? / size)),
            ..Cells::default()
        };

        let drawing = &self.drawing;
        for cursor in drawing
            .cursors
            .iter()
            .filter(|cursor| cursor.array == item.name)
        {
            if let Some(&index) = self
                .address_of(&cursor.name)
                .and_then(|address| words.get(address))
            {
                cells.cursors.push((cursor.name.clone(), index as usize));
            }
        }
        if drawing.ring.as_ref() == Some(&item.name) {
            cells.empty = indexes
                .clone()
                .filter(|&index| !transcript.unread.contains(&address(index)))
                .collect();
        }
        if let Some(labels) = drawing
            .labels
            .iter()
            .find(|labels| labels.array == item.name)
        {
            cells.labels.clone_from(&labels.columns);
            for (index, name) in indexes.zip(&labels.rows) {
                let joins = words_at(index).iter().take(size).map(|&word| word != 0);
                cells.wires.push(Wire {
                    name: name.clone(),
                    joins: joins.collect(),
                });
            }
        }
        cells
    }

    /// The value of a `bool` static at the start, and after each step. Its time is that of the
    /// static called `clock`, or else the number of steps.
    pub fn waveform(&self, name: &str, clock: Option<&str>, steps: &[Step]) -> Option<Vec<Level>> {
        let wanted = self.address_of(name)?;
        let clock = clock.and_then(|clock| self.address_of(clock));
        let marked = self
            .drawing
            .plot_marks
            .as_ref()
            .and_then(|name| self.address_of(name));
        let start = self.start.machine().statics();
        let mut level = Level {
            at: clock
                .and_then(|clock| start.get(clock).copied())
                .unwrap_or(0),
            is_high: *start.get(wanted)? != 0,
            is_marked: false,
        };
        let mut levels = vec![level];
        for step in steps {
            level.is_marked = false;
            if clock.is_none() {
                level.at += 1;
            }
            if let Some(Access::Store { address, new, .. } | Access::Update { address, new, .. }) =
                step.access
            {
                level.is_marked = Some(address) == marked;
                if address == wanted {
                    level.is_high = new != 0;
                } else if Some(address) == clock {
                    level.at = new;
                }
            }
            levels.push(level);
        }
        Some(levels)
    }

    fn address_of(&self, name: &str) -> Option<usize> {
        self.drawn_statics()
            .find(|item| item.name == name)
            .map(|item| item.address)
    }
}
