//! The columns that might hold times: what the survey learns of them, and reading one.

mod planner;
mod rivals;
mod timing;

pub use planner::{Clocks, Planner};

use super::decimal::Marks;
use super::spread::Spread;
use crate::table::{Cell, DateOrder, Header, STAMP, Table, TimeName};
use crate::{DecimalMark, Error, Quantity, Remedy, Setting, Unit};

/// Where a time is in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeCell {
    /// Its index among the file's [`TimeSeries`].
    pub series: usize,
    pub column: usize,
    /// A column of dates, which completes a time of day.
    pub date_column: Option<usize>,
}

impl TimeCell {
    pub fn read(self, table: &Table) -> Cell {
        let cell = table.cell(self.column);
        if let Cell::Moment(time) = cell
            && !time.has_date()
            && let Some(Cell::Moment(date)) = self.date_column.map(|column| table.cell(column))
        {
            return Cell::Moment(time.on_date_of(date));
        }
        cell
    }
}

/// Why a column is followed as a time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    Chosen,
    /// Its name, its cells or its place suggest a time.
    Likely,
    /// Nothing does. It is never read as the time, but a warning may name it.
    #[default]
    Spare,
}

/// A column that might hold times, under every header that has it.
#[derive(Default)]
pub struct TimeSeries {
    name: String,
    line: usize,
    /// How surely its name says that it is a time.
    fit: Option<TimeName>,
    pub role: Role,
    is_stamp: bool,
    stated_unit: Option<Unit>,
    numbers: usize,
    moments: usize,
    first_text: Option<Error>,
    first: Cell,
    last: Cell,
    /// Some pairs of times that follow each other and differ.
    steps: Spread<[Cell; 2]>,
    /// By [`DateOrder`]: whether one of its dates does not exist in that order.
    has_bad_date: [bool; 2],
    pub marks: Marks,
}

impl TimeSeries {
    pub fn new(header: &Header, column: usize, role: Role) -> Self {
        Self {
            name: header.name(column).into(),
            line: header.line,
            fit: header.labels.get(column).and_then(|label| label.time()),
            role,
            is_stamp: column == STAMP,
            stated_unit: header.unit(column, Quantity::Time),
            ..Self::default()
        }
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.name.eq_ignore_ascii_case(&other.name)
            && self.stated_unit == other.stated_unit
            && self.role == other.role
    }

    pub fn add_row(&mut self, table: &Table, place: TimeCell) {
        let cell = place.read(table);
        match cell {
            Cell::Empty => return,
            Cell::Text => {
                self.first_text.get_or_insert_with(|| {
                    let cause = format!(
                        "{} is not a number, a date or a time of day",
                        table.quote(place.column)
                    );
                    Error::new(table.line(), cause, Remedy::Choose(Setting::Rate))
                });
                return;
            }
            Cell::Number(number) => {
                self.numbers += 1;
                self.marks.add(number, table, place.column);
            }
            Cell::Moment(moment) => {
                self.moments += 1;
                for order in DateOrder::BOTH {
                    self.has_bad_date[order as usize] |= moment.in_us(order).is_none();
                }
            }
        }
        if self.last == Cell::Empty {
            self.first = cell;
        } else if self.last != cell {
            self.steps.add([self.last, cell]);
        }
        self.last = cell;
    }

    /// Whether it mostly goes forward, as a clock does and a measurement does not.
    pub fn counts_up(&self) -> bool {
        let steps = self.number_steps(DecimalMark::Point);
        let forward = steps.iter().filter(|&&step| step > 0.0).count();
        self.holds_moments() || 3 * forward > 2 * steps.len()
    }

    const fn rows(&self) -> usize {
        self.numbers + self.moments
    }

    const fn holds_moments(&self) -> bool {
        self.moments > self.numbers
    }

    fn number_steps(&self, mark: DecimalMark) -> Vec<f64> {
        let steps = self.steps.kept.iter().filter_map(|step| match step {
            [Cell::Number(from), Cell::Number(to)] => {
                Some(to.settled(mark).roughly() - from.settled(mark).roughly())
            }
            _ => None,
        });
        steps.collect()
    }

    fn is_row_number(&self) -> bool {
        let steps = self.number_steps(DecimalMark::Point);
        self.moments == 0 && steps.iter().all(|&step| step == 1.0)
    }

    /// How good a clock it is. It is `None` if it is no clock.
    fn merit(&self) -> Option<Merit> {
        match self.fit {
            _ if self.rows() == 0 || self.role == Role::Spare => None,
            _ if self.role == Role::Chosen => Some(Merit::Chosen),
            _ if self.is_stamp => Some(Merit::SerialMonitor),
            _ if self.holds_moments() => Some(Merit::Moments),
            // Such as the hours, in a table that has the seconds in another column.
            Some(TimeName::Exact) if self.numbers > 2 && self.steps.kept.is_empty() => {
                Some(Merit::Stopped)
            }
            Some(TimeName::Exact) => Some(Merit::Named),
            // In a handful of rows, one reset looks like a measurement that goes up and down.
            Some(TimeName::Short) if self.steps.kept.len() < 8 => Some(Merit::LooselyNamed),
            _ if !self.counts_up() => None,
            Some(_) => Some(Merit::LooselyNamed),
            None if self.is_row_number() => None,
            None => Some(Merit::FirstColumn),
        }
    }
}

/// From the worst clock to the best. A board's own count is finer than a date.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Merit {
    Stopped,
    FirstColumn,
    SerialMonitor,
    Moments,
    LooselyNamed,
    Named,
    Chosen,
}

/// A time column, and how to read it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeColumn {
    pub cell: TimeCell,
    format: Format,
    /// How long its clock takes to come round to zero again, if it does.
    pub period_us: Option<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Number(Unit, DecimalMark),
    Moment(DateOrder),
    /// Such as `14:10`, with the unit of its second part.
    TwoParts(Unit),
}

impl Format {
    /// Its unit, or what comes first in its dates.
    const fn name(self) -> &'static str {
        match self {
            Self::Number(unit, _) | Self::TwoParts(unit) => unit.symbol(),
            Self::Moment(DateOrder::DayFirst) => "day",
            Self::Moment(DateOrder::MonthFirst) => "month",
        }
    }

    fn time_us(self, cell: Cell) -> Option<i64> {
        match (self, cell) {
            (Self::Number(unit, mark), Cell::Number(own)) => own.settled(mark).in_base_units(unit),
            (Self::Moment(order), Cell::Moment(own)) => own.in_us(order),
            (Self::TwoParts(unit), Cell::Moment(own)) => Some(own.count? * unit.size() as i64),
            _ => None,
        }
    }
}

impl TimeColumn {
    /// The time in µs in the table's present row, or `None` if its cell is empty.
    pub fn read(&self, table: &Table) -> Result<Option<i64>, Error> {
        let cell = self.cell.read(table);
        let time = self.format.time_us(cell);
        if time.is_some() || cell == Cell::Empty {
            return Ok(time);
        }
        let correct_it = Remedy::Edit("correct the cell, or delete the row");
        let (fault, remedy) = match (self.format, cell) {
            (Format::Number(..), Cell::Number(_)) => {
                ("is too large for a time", Remedy::Choose(Setting::Rate))
            }
            (Format::Number(..), _) => ("is not a number", correct_it),
            _ => ("is not a date or a time like the others", correct_it),
        };
        let cause = format!("{} {fault}", table.quote(self.cell.column));
        Err(Error::new(table.line(), cause, remedy))
    }
}
