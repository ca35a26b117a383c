//! A column that is read as times in one way, and the rate and the length that this gives.

use super::{Format, TimeSeries};
use crate::series::spread::median;
use crate::table::{Cell, DateOrder, US_PER_DAY};
use crate::{DecimalMark, Options, Quantity, Unit};

/// From 2008 to 2039, counted from 1970 as many phones and computers do.
const RECENT_US: std::ops::Range<f64> = 1.2e15..2.2e15;

#[derive(Clone, Copy)]
pub struct Timing<'a> {
    pub time: &'a TimeSeries,
    pub format: Format,
    /// Whether it holds dates, or the file or the user gave its unit.
    pub is_sure: bool,
}

impl<'a> Timing<'a> {
    /// Of two orders for a date's day and month, it takes the one that makes the recording shorter.
    pub fn likeliest(time: &'a TimeSeries, mark: DecimalMark, options: &Options) -> Self {
        let told = options.time_unit.or(time.stated_unit);
        let unit = told.or_else(|| guess_unit(time, mark));
        let as_numbers = Self {
            time,
            format: Format::Number(unit.unwrap_or(Quantity::Time.default_unit()), mark),
            is_sure: told.is_some() || time.holds_moments(),
        };
        if !time.holds_moments() {
            return as_numbers;
        }
        if let Some(guess) = guess_unit_of_two_parts(time) {
            let told = options.time_unit.filter(is_on_a_clock);
            return Self {
                time,
                format: Format::TwoParts(told.unwrap_or(guess)),
                is_sure: told.is_some(),
            };
        }
        let first = as_numbers.with(Format::Moment(DateOrder::DayFirst));
        let readings = first.other_readings();
        let mut better =
            readings.filter(|own| time.has_bad_date[0] || own.span_us() < first.span_us());
        better.next().unwrap_or(first)
    }

    /// The same column in every other unit, or other order of day and month, that it could be in.
    pub fn other_readings(self) -> impl Iterator<Item = Self> {
        let formats: Vec<Format> = match self.format {
            Format::Moment(_) => (DateOrder::BOTH.into_iter())
                .filter(|&order| !self.time.has_bad_date[order as usize])
                .map(Format::Moment)
                .collect(),
            Format::Number(..) if self.counts_dates() && self.has_likely_rate() => Vec::new(),
            Format::TwoParts(_) => (Quantity::Time.units().filter(is_on_a_clock))
                .map(Format::TwoParts)
                .collect(),
            // Nobody counts in hours without saying so, or in minutes with several rows a second.
            Format::Number(_, mark) => (Quantity::Time.units().filter(|own| own.size() <= 60e6))
                .map(|unit| Format::Number(unit, mark))
                .filter(|&own| self.with(own).has_likely_rate())
                .filter(|&own| own.name() != "min" || self.with(own).row_step_us() >= 1e6)
                .collect(),
        };
        let others = formats.into_iter().filter(move |&own| own != self.format);
        others.map(move |format| self.with(format))
    }

    /// Loggers write from 4,000 rows a second to one in 10 minutes.
    pub fn has_likely_rate(self) -> bool {
        (250.0..630e6).contains(&self.row_step_us())
    }

    /// Whether its numbers are a spreadsheet's days, or count from 1970.
    fn counts_dates(self) -> bool {
        let last = self.format.time_us(self.time.last);
        self.format.name() == "d" || last.is_some_and(|last| RECENT_US.contains(&(last as f64)))
    }

    /// Whether it is another clock that times the same rows.
    pub fn rivals(self, other: Self) -> bool {
        let both_run = self.step_us().is_some() && other.step_us().is_some();
        let is_clock = both_run && self.time.merit().is_some() && self.time.counts_up();
        is_clock && self.time.name != other.time.name && self.time.rows() == other.time.rows()
    }

    /// Whether two clocks span the same time, to within a half. A clock that gives several rows the
    /// same time can be out by one of its steps too.
    pub fn agrees_with(self, other: Self) -> bool {
        let slack_us = |own: Self| own.step_us().unwrap_or(0.0) - own.row_step_us();
        let (own_us, other_us) = (self.span_us(), other.span_us());
        let margin_us = own_us.min(other_us) / 2.0 + 2.0 * (slack_us(self) + slack_us(other));
        (own_us - other_us).abs() <= margin_us
    }

    /// The usual time from one value to the next. It is `None` for a clock that never goes forward.
    pub fn step_us(self) -> Option<f64> {
        let steps = self.time.steps.kept.iter().filter_map(|step| {
            let [from, to] = step.map(|cell| self.format.time_us(cell));
            Some(to?.checked_sub(from?)? as f64).filter(|&step| step > 0.0)
        });
        median(steps.collect())
    }

    /// The usual time between rows, which is less than the step where several rows share a time.
    pub fn row_step_us(self) -> f64 {
        let steps_in_a_row = self.time.steps.added as f64 / (self.time.rows() as f64 - 1.0);
        self.step_us().map_or(0.0, |step| step * steps_in_a_row)
    }

    /// From the first time to the last.
    pub fn span_us(self) -> f64 {
        let ends = [self.time.first, self.time.last].map(|cell| self.format.time_us(cell));
        let [Some(first), Some(last)] = ends else {
            return 0.0;
        };
        let span_us = last as f64 - first as f64;
        self.period_us()
            .map_or(span_us.abs(), |period| span_us.rem_euclid(period as f64))
    }

    pub fn period_us(self) -> Option<i64> {
        match (self.format, self.time.last) {
            (Format::TwoParts(unit), _) => Some(US_PER_DAY.min(60 * 60 * unit.size() as i64)),
            (_, Cell::Moment(last)) => last.period_us,
            _ => None,
        }
    }

    const fn with(self, format: Format) -> Self {
        Self { format, ..self }
    }
}

fn is_on_a_clock(unit: &Unit) -> bool {
    matches!(unit.symbol(), "s" | "min")
}

/// If all its times are like `14:10`, they are hours and minutes, unless one is past 23:59.
fn guess_unit_of_two_parts(time: &TimeSeries) -> Option<Unit> {
    let mut largest = 0;
    for cell in time.steps.kept.iter().flatten().chain([&time.first]) {
        let Cell::Moment(moment) = cell else {
            return None;
        };
        largest = largest.max(moment.count?);
    }
    Quantity::Time.unit(if largest < 24 * 60 { "min" } else { "s" })
}

fn guess_unit(time: &TimeSeries, mark: DecimalMark) -> Option<Unit> {
    let steps = time.number_steps(mark);
    // A step back is a reset, unless the file has no other kind.
    let forward = median(steps.iter().copied().filter(|&step| step > 0.0).collect());
    let step = forward.or_else(|| median(steps.iter().map(|step| step.abs()).collect()))?;
    let Cell::Number(last) = time.last else {
        return None;
    };
    let last = last.settled(mark).roughly();
    // A spreadsheet keeps a date as a count of days since 1900. These are 2008 to 2039.
    if (39_448.0..51_136.0).contains(&last) && step < 0.0009 {
        return Quantity::Time.unit("d");
    }
    // If it counts from 1970, the count's own size gives its unit.
    let since_1970 = Quantity::Time.units().find(|unit| {
        let size = unit.size();
        size <= 1e6 && RECENT_US.contains(&(last * size)) && step * size <= 120e6
    });
    since_1970.or_else(|| Quantity::Time.unit_for_size(step))
}
