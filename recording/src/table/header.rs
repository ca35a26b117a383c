//! The names of a table's columns.

use super::{Cell, Label, STAMP};
use crate::error::excerpt;
use crate::sensor::SENSORS;
use crate::{Options, Quantity, Unit};

/// The y and z of a series are looked for this many columns after its x.
const AXIS_REACH: usize = 32;

/// A header as the file has it. Each list has one entry for each column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Written {
    cells: Vec<String>,
    /// The upper row of a header that has two, spread over the columns that each name covers.
    groups: Vec<String>,
    /// The row of units below the header.
    units: Vec<String>,
}

impl Written {
    /// `above` is the line before, which is part of the header if it names groups of x, y and z.
    pub fn new(cells: Vec<String>, above: &[String]) -> Self {
        Self {
            groups: groups(&cells, above),
            units: vec![String::new(); cells.len()],
            cells,
        }
    }

    /// For rows that have no header.
    pub fn nameless(width: usize) -> Self {
        Self::new(vec![String::new(); width], &[])
    }
}

#[derive(Debug)]
pub struct Header {
    pub line: usize,
    pub written: Written,
    /// One for each column, no two alike.
    pub names: Vec<String>,
    pub labels: Vec<Label>,
    /// The columns up to the last that has a name.
    pub named_width: usize,
    /// The columns whose names go together as x, y and z of something.
    pub triples: Vec<[usize; 3]>,
    /// Whether it has a triple, or the columns that the user named. A title has neither.
    pub names_axes: bool,
    /// The columns in which a word would be out of place.
    pub number_columns: Vec<usize>,
}

impl Header {
    pub fn new(written: Written, line: usize, options: &Options) -> Self {
        let join = |(group, cell): (&String, &String)| format!("{group} {cell}").trim().to_owned();
        let full_names: Vec<String> = written
            .groups
            .iter()
            .zip(&written.cells)
            .map(join)
            .collect();
        let labels: Vec<Label> = (full_names.iter().zip(&written.units))
            .map(|(name, unit)| label_with_unit(name, unit))
            .collect();
        let last_named = full_names.iter().rposition(|name| !name.is_empty());
        let mut header = Self {
            line,
            names: distinct_names(&full_names),
            named_width: last_named.map_or(full_names.len(), |last| last + 1),
            triples: triples(&labels),
            labels,
            written,
            names_axes: false,
            number_columns: Vec::new(),
        };

        let mut columns = header.triples.as_flattened().to_vec();
        for sensor in SENSORS {
            let chosen = options.sensor(sensor).columns.iter().flatten();
            let found: Vec<usize> = chosen.filter_map(|name| header.named(name)).collect();
            if found.len() == 3 && !header.is_nameless() {
                columns.extend(found);
            }
        }
        header.names_axes = !columns.is_empty();
        if header.names_axes {
            let is_time = |&column: &usize| header.labels[column].time().is_some();
            columns.extend((0..header.width()).filter(is_time));
        } else if header.is_nameless() {
            columns.extend(0..header.width());
        }
        header.number_columns = columns;
        header
    }

    pub const fn width(&self) -> usize {
        self.names.len()
    }

    pub fn name(&self, column: usize) -> &str {
        match column {
            STAMP => "the serial monitor's time",
            _ => self.names.get(column).map_or("", String::as_str),
        }
    }

    /// The column that the user means by a name, or by a number from 1.
    pub fn find(&self, chosen: &str) -> Option<usize> {
        let by_number = || chosen.trim().parse::<usize>().ok()?.checked_sub(1);
        let column = self.named(chosen).or_else(by_number);
        column.filter(|&column| column < self.named_width)
    }

    /// The unit that the header gives for a column, if it gives one of this quantity.
    pub fn unit(&self, column: usize, quantity: Quantity) -> Option<Unit> {
        let from_unit_row = quantity.unit(self.written.units.get(column)?);
        from_unit_row.or_else(|| self.labels[column].unit(quantity))
    }

    pub fn is_nameless(&self) -> bool {
        self.written.cells.iter().all(String::is_empty) && self.width() > 0
    }

    pub fn has_two_rows(&self) -> bool {
        self.written.groups.iter().any(|group| !group.is_empty())
    }

    pub fn count_names(&self) -> usize {
        let cells = self.written.cells.iter();
        cells.filter(|cell| Cell::parse(cell) == Cell::Text).count()
    }

    /// This header with `below` as its row of units, if that is what `below` is.
    pub fn with_units_from(&self, below: &Self) -> Option<Written> {
        let mut units = below.written.cells.clone();
        units.resize(self.width(), String::new());
        let has_unit = |&column: &usize| Unit::named(&units[column]).is_some();
        // In a row of units, a dash stands for none.
        let is_dashes = units.iter().all(|cell| matches!(cell.as_str(), "" | "-"));
        let is_units = self.names_axes && (is_dashes || self.number_columns.iter().any(has_unit));
        is_units.then(|| Written {
            units,
            ..self.written.clone()
        })
    }

    fn named(&self, chosen: &str) -> Option<usize> {
        let position = |names: &[String]| {
            (names.iter()).position(|name| name.eq_ignore_ascii_case(chosen.trim()))
        };
        // In a header of two rows, the lower row's name is enough.
        position(&self.names).or_else(|| {
            let lower_names = self
                .has_two_rows()
                .then(|| distinct_names(&self.written.cells));
            position(&lower_names?)
        })
    }
}

/// Under a plain `x`, the unit is all that says which sensor it is.
fn label_with_unit(name: &str, unit: &str) -> Label {
    let label = Label::new(name);
    if label.is_plain_axis() && Unit::named(unit).is_some() {
        return Label::new(&format!("{name} {unit}"));
    }
    label
}

/// What the upper row of a header adds to each name in the lower row:
///
/// ```text
/// Time (s) | Acceleration |   |   | Magnetometer |   |
///          | X            | Y | Z | X            | Y | Z
/// ```
fn groups(cells: &[String], above: &[String]) -> Vec<String> {
    let mut groups = vec![String::new(); cells.len()];
    if above.len() < 2 {
        return groups;
    }
    let is_axis = |cell: &String| Label::new(cell).is_axis_and_unit();
    let mut starts = Vec::new();
    let mut column = 0;
    while let Some(three) = cells.get(column..column + 3) {
        if three.iter().all(is_axis) {
            starts.push(column);
            column += 3;
        } else {
            column += 1;
        }
    }

    let upper = |column: usize| above.get(column).filter(|name| !name.is_empty());
    for &start in &starts {
        let name = if starts.len() == 1 {
            // Over a single series, a name in the first column is more likely a title.
            (start.max(1)..start + 3).find_map(upper)
        } else {
            // A group's name may stand over its own time column, just before its x.
            let before = start.checked_sub(1).filter(|&left| !is_axis(&cells[left]));
            (start..start + 3).chain(before).find_map(upper)
        };
        groups[start..start + 3].fill(name.cloned().unwrap_or_default());
    }
    if groups.iter().any(|group| !group.is_empty()) {
        for (column, cell) in cells.iter().enumerate() {
            let is_nameless = cell.is_empty() || Unit::named(cell).is_some() && cell.len() > 1;
            if let Some(name) = upper(column).filter(|_| is_nameless || cell == "s") {
                name.clone_into(&mut groups[column]);
            }
        }
    }
    groups
}

/// Groups the columns whose names differ only in an x, a y and a z.
fn triples(labels: &[Label]) -> Vec<[usize; 3]> {
    let names: Vec<String> = labels.iter().map(Label::squashed).collect();
    let mut is_taken = vec![false; names.len()];
    let mut triples = Vec::new();
    let mut add = |triple: [Option<usize>; 3], is_taken: &mut [bool]| {
        if let [Some(x), Some(y), Some(z)] = triple {
            for column in [x, y, z] {
                is_taken[column] = true;
            }
            triples.push([x, y, z]);
        }
    };
    // A sentence is not the name of an axis.
    for (first, name) in names
        .iter()
        .enumerate()
        .filter(|(_, name)| name.len() <= 64)
    {
        for (at, _) in name.match_indices(['x', 'y', 'z']) {
            let triple = ['x', 'y', 'z'].map(|axis| {
                let wanted = format!("{}{axis}{}", &name[..at], &name[at + 1..]);
                let mut nearby = (first..names.len()).take(AXIS_REACH);
                nearby.find(|&column| !is_taken[column] && names[column] == wanted)
            });
            if !is_taken[first] {
                add(triple, &mut is_taken);
            }
        }
    }
    // People also mix their spellings, as in `ax`, `ay` and `Accel Z`.
    let axes: Vec<_> = (labels.iter().zip(&is_taken))
        .map(|(label, &is_taken)| if is_taken { None } else { label.axis() })
        .collect();
    for sensor in SENSORS {
        let triple = [0, 1, 2].map(|index| {
            let fit = |column: usize| {
                let axis = axes[column].filter(|axis| axis.sensor == sensor && axis.index == index);
                axis.map(|axis| axis.fit)
            };
            let columns = (0..labels.len()).filter(|&column| fit(column).is_some());
            columns.rev().max_by_key(|&column| fit(column))
        });
        add(triple, &mut is_taken);
    }
    triples
}

/// A column with no name goes by its number, and one whose name is taken gets its number added.
fn distinct_names(cells: &[String]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for (number, cell) in (1..).zip(cells) {
        let name = excerpt(cell);
        names.push(if name.is_empty() {
            format!("column {number}")
        } else if names.iter().any(|taken| taken.eq_ignore_ascii_case(&name)) {
            format!("{name} (column {number})")
        } else {
            name
        });
    }
    names
}
