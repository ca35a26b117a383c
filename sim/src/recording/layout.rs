//! Which column holds what, under one header.

use ringside_core::Sensor;

use super::error::{excerpt, list};
use super::label::{Fit, Label};
use super::{Error, Options, Problem, Quantity, Remedy, SENSORS, Setting, Unit, noun};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Column {
    pub index: usize,
    /// From the options, or else from the header.
    pub unit: Option<Unit>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub line: usize,
    /// One for each cell of the header, no two alike.
    pub names: Vec<String>,
    /// Up to the last column that has a name.
    pub named_width: usize,
    /// By sensor, then by the file's axis.
    pub axes: [[Option<Column>; 3]; 2],
    /// A row's time is in the first of these that is not empty.
    pub times: Vec<Column>,
    /// Whether each series has the time column beside it to itself, as in MakeCode's export.
    pub has_series_times: bool,
    /// Why these columns cannot be used, if this does turn out to be a header.
    pub objection: Option<Error>,
}

impl Layout {
    pub fn new(cells: &[String], line: usize, options: &Options) -> Self {
        let labels: Vec<Label> = cells.iter().map(|cell| Label::new(cell)).collect();
        let last_named = cells.iter().rposition(|cell| !cell.is_empty());
        let mut layout = Self {
            line,
            names: distinct_names(cells),
            named_width: last_named.map_or(0, |index| index + 1),
            ..Self::default()
        };
        let mut indices = [[None; 3]; 2];
        for sensor in SENSORS {
            indices[sensor as usize] = match &options.sensor(sensor).columns {
                Some(chosen) => chosen.each_ref().map(|name| layout.position(name)),
                None => layout.recognise(sensor, &labels),
            };
        }
        // On a micro:bit, plain x, y and z are the accelerometer's.
        let [accel, mag] = &mut indices;
        if options.accel.columns.is_none() && *accel == [None; 3] && !mag.contains(&None) {
            let bare = labels
                .iter()
                .map(|label| Some((label.bare_axis()?, Fit::Exact)));
            *accel = layout
                .best(Sensor::Accel, &bare.collect::<Vec<_>>())
                .map(|index| index.filter(|_| !mag.contains(&index)));
        }
        let column = |index: usize, quantity, chosen: Option<Unit>| Column {
            index,
            unit: chosen.or_else(|| labels[index].unit(quantity)),
        };
        for sensor in SENSORS {
            let own = |index| column(index, sensor.into(), options.sensor(sensor).unit);
            layout.axes[sensor as usize] = indices[sensor as usize].map(|index| index.map(own));
        }

        let times: Vec<usize> = match (&options.time_column, options.rate_hz) {
            (_, Some(_)) => Vec::new(),
            (Some(name), _) => layout.position(name).into_iter().collect(),
            (None, _) => layout.recognise_times(&labels),
        };
        let is_series_time = |&index: &usize| labels[index].is_series_time();
        layout.has_series_times = times.len() > 1 && times.iter().all(is_series_time);
        let own = |index| column(index, Quantity::Time, options.time_unit);
        layout.times = times.into_iter().map(own).collect();
        layout.object_to_reuse();
        layout
    }

    pub fn has_sensors(&self) -> bool {
        self.axes.as_flattened().iter().any(Option::is_some)
    }

    pub fn sensor(&self, sensor: Sensor) -> Option<[Column; 3]> {
        let [x, y, z] = self.axes[sensor as usize];
        Some([x?, y?, z?])
    }

    /// The time column of the series in this column. It is on the left, unless the columns were reversed.
    pub fn series_time(&self, series: Column) -> Option<Column> {
        let mut times = self.times.iter().copied();
        match self.times.last()?.index + 1 == self.named_width {
            true => times.find(|time| time.index > series.index),
            false => times.rfind(|time| time.index < series.index),
        }
    }

    /// Takes units from a row below the header, if that is all that the row holds.
    pub fn read_units(&mut self, cells: &[String], options: &Options) -> bool {
        let [accel, mag] = &mut self.axes;
        let groups = [
            (
                accel.iter_mut().flatten().collect(),
                Quantity::Acceleration,
                options.accel.unit,
            ),
            (
                mag.iter_mut().flatten().collect(),
                Quantity::Field,
                options.mag.unit,
            ),
            (
                self.times.iter_mut().collect::<Vec<_>>(),
                Quantity::Time,
                options.time_unit,
            ),
        ];
        let mut found = false;
        for (columns, quantity, chosen) in groups {
            for column in columns {
                if let Some(unit) = cells.get(column.index).and_then(|cell| quantity.unit(cell)) {
                    (column.unit, found) = (chosen.or(Some(unit)), true);
                }
            }
        }
        found
    }

    pub fn list<'a>(&self, columns: impl IntoIterator<Item = &'a Column>) -> String {
        list(
            columns
                .into_iter()
                .map(|column| self.names[column.index].as_str()),
        )
    }

    /// A column by its name or its number.
    pub fn position(&self, chosen: &str) -> Option<usize> {
        let chosen = chosen.trim();
        let by_number = || chosen.parse::<usize>().ok()?.checked_sub(1);
        let by_name = self
            .names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(chosen));
        by_name
            .or_else(by_number)
            .filter(|&index| index < self.named_width)
    }

    fn is_sensor(&self, index: usize) -> bool {
        let mut columns = self.axes.as_flattened().iter().flatten();
        columns.any(|column| column.index == index)
    }

    fn recognise(&mut self, sensor: Sensor, labels: &[Label]) -> [Option<usize>; 3] {
        let claims = labels.iter().map(|label| {
            let (own, axis, fit) = label.axis()?;
            (own == sensor).then_some((axis, fit))
        });
        self.best(sensor, &claims.collect::<Vec<_>>())
    }

    /// Beside a surer name, `t` is a temperature. Those that give their unit come first.
    fn recognise_times(&self, labels: &[Label]) -> Vec<usize> {
        let free = (0..labels.len()).filter(|&index| !self.is_sensor(index));
        let best = free.clone().filter_map(|index| labels[index].time()).max();
        let times = free.filter(|&index| best.is_some() && labels[index].time() == best);
        let has_unit = |index: &usize| labels[*index].unit(Quantity::Time).is_some();
        let unitless = times.clone().filter(|index| !has_unit(index));
        times.filter(has_unit).chain(unitless).collect()
    }

    /// For each axis, the column with the best claim to it.
    fn best(&mut self, sensor: Sensor, claims: &[Option<(usize, Fit)>]) -> [Option<usize>; 3] {
        [(0, 'x'), (1, 'y'), (2, 'z')].map(|(axis, letter)| {
            let best = claims
                .iter()
                .flatten()
                .filter(|claim| claim.0 == axis)
                .max()?;
            let rivals = (0..claims.len()).filter(|&index| claims[index] == Some(*best));
            if rivals.clone().count() > 1 {
                let names = list(rivals.clone().map(|index| self.names[index].as_str()));
                let cause = format!("{names} could each be the {}'s {letter}", noun(sensor));
                self.object(cause, Setting::Columns(sensor));
            }
            rivals.min()
        })
    }

    fn object_to_reuse(&mut self) {
        let sensors = SENSORS.into_iter().flat_map(|sensor| {
            let columns = self.axes[sensor as usize].into_iter().flatten();
            columns.map(move |column| (column.index, Setting::Columns(sensor)))
        });
        let times = self
            .times
            .iter()
            .map(|time| (time.index, Setting::TimeColumn));
        let uses: Vec<_> = sensors.chain(times).collect();
        for (at, &(index, setting)) in uses.iter().enumerate() {
            if uses[..at].iter().any(|earlier| earlier.0 == index) {
                let cause = format!("column `{}` would be used twice", self.names[index]);
                return self.object(cause, setting);
            }
        }
    }

    fn object(&mut self, cause: String, setting: Setting) {
        let remedy = Remedy::Choose(setting);
        self.objection.get_or_insert(Error::new(
            Problem::AmbiguousColumn,
            self.line,
            cause,
            remedy,
        ));
    }
}

pub(super) fn numbered(number: usize) -> String {
    format!("column {number}")
}

/// A column with no name goes by its number, and one whose name is taken gets its number added.
fn distinct_names(cells: &[String]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for (number, cell) in (1..).zip(cells) {
        let name = excerpt(cell);
        names.push(if name.is_empty() {
            numbered(number)
        } else if names.iter().any(|taken| taken.eq_ignore_ascii_case(&name)) {
            format!("{name} (column {number})")
        } else {
            name
        });
    }
    names
}
