//! Dates and times of day, as loggers and spreadsheets write them.

use chrono::format::{Parsed, StrftimeItems, parse_and_remainder};
use chrono::{Datelike, Timelike};

const US_PER_S: i64 = 1_000_000;
const US_PER_HOUR: i64 = 3_600 * US_PER_S;
pub const US_PER_DAY: i64 = 24 * US_PER_HOUR;

const YEAR_FIRST: &[&str] = &["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d"];
/// These can only be read in one order.
const PLAIN_DATES: &[&str] = &["%d.%m.%Y", "%d-%b-%Y", "%d %b %Y", "%b %d %Y", "%b %d, %Y"];
const DAY_FIRST: &[&str] = &["%d/%m/%Y", "%d-%m-%Y"];
const MONTH_FIRST: &[&str] = &["%m/%d/%Y", "%m-%d-%Y"];
/// What C's `ctime` and Python's `time.ctime` print.
const CTIME: &str = "%a %b %d %H:%M:%S %Y";
/// The first that fits is used, so each comes before any that is the start of it.
const TIMES: &[&str] = &[
    "%I:%M:%S%.f %p",
    "%H:%M:%S%.f",
    "%I:%M %p",
    "%H:%M",
    "%H-%M-%S%.f",
];
/// A spreadsheet shows a time with a fraction as minutes and seconds, and saves it so.
const MINUTES_AND_SECONDS: &str = "%M:%S%.f";

/// How to read a date such as `01/03/2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl DateOrder {
    pub const BOTH: [Self; 2] = [Self::DayFirst, Self::MonthFirst];
}

/// A date, a time of day, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moment {
    /// The date as a count of days, by [`DateOrder`]. It is `None` in an order that gives no date.
    days: [Option<i32>; 2],
    /// The time since midnight, in UTC if the text gave a zone.
    pub time_us: Option<i64>,
    /// With no date, a clock starts again from zero after this long.
    pub period_us: Option<i64>,
    /// For a bare `14:10`, this is 14 × 60 + 10. The text does not say whether of minutes or seconds.
    pub count: Option<i64>,
}

impl Moment {
    pub fn parse(text: &str) -> Option<Self> {
        let has_digit = text.contains(|letter: char| letter.is_ascii_digit());
        if text.len() > 48 || !has_digit || !text.contains([':', '-', '/', '.', ' ']) {
            return None;
        }
        if let Some((days, rest)) = parse_date(text) {
            let rest = rest.trim_start_matches([' ', 'T', '_', ',']);
            let time_us = match rest {
                "" => None,
                _ => Some(parse_time(rest)?),
            };
            return Some(Self {
                days,
                time_us,
                ..Self::default()
            });
        }
        let (before, after) = text.split_once(':')?;
        let parts = before.parse::<u8>().ok().zip(after.parse::<u8>().ok());
        let mut moment = Self {
            count: parts.map(|(sixties, ones)| 60 * i64::from(sixties) + i64::from(ones)),
            ..Self::default()
        };
        if let Some((parsed, "")) = parse_start(text, &[CTIME]) {
            moment.days = [Some(day_number(&parsed)?); 2];
            moment.time_us = Some(time_of_day_us(&parsed)?);
        } else if let Some(time_us) = parse_time(text) {
            moment.time_us = Some(time_us);
            moment.period_us = Some(US_PER_DAY);
        } else {
            moment.time_us = Some(parse_minutes_and_seconds(text)?);
            moment.period_us = Some(US_PER_HOUR);
        }
        Some(moment)
    }

    pub fn has_date(self) -> bool {
        self.days != [None; 2]
    }

    /// The same time of day, on the date of `other`.
    pub const fn on_date_of(self, other: Self) -> Self {
        Self {
            time_us: self.time_us,
            ..other
        }
    }

    /// The time since a fixed midnight. It is `None` if the date cannot be read in this order.
    pub fn in_us(self, order: DateOrder) -> Option<i64> {
        let day = self.days[order as usize].or((!self.has_date()).then_some(0))?;
        Some(i64::from(day) * US_PER_DAY + self.time_us.unwrap_or(0))
    }
}

/// Reads the start of the text in the first format that fits. Also returns the rest of the text.
fn parse_start<'a>(text: &'a str, formats: &[&str]) -> Option<(Parsed, &'a str)> {
    formats.iter().find_map(|format| {
        let mut parsed = Parsed::new();
        let rest = parse_and_remainder(&mut parsed, text, StrftimeItems::new(format)).ok()?;
        Some((parsed, rest))
    })
}

/// The day in each order, and the text after the date.
fn parse_date(text: &str) -> Option<([Option<i32>; 2], &str)> {
    let read = |formats| {
        let (parsed, rest) = parse_start(text, formats)?;
        Some((day_number(&parsed)?, rest))
    };
    let leading_digits = text.bytes().take_while(u8::is_ascii_digit).count();
    if text[leading_digits..].starts_with(':') {
        return None;
    }
    let plain = if leading_digits == 4 {
        YEAR_FIRST
    } else {
        PLAIN_DATES
    };
    if let Some((day, rest)) = read(plain) {
        return Some(([Some(day); 2], rest));
    }
    let readings = [read(DAY_FIRST), read(MONTH_FIRST)];
    let (_, rest) = readings[0].or(readings[1])?;
    Some((readings.map(|reading| Some(reading?.0)), rest))
}

fn parse_time(text: &str) -> Option<i64> {
    let text = with_decimal_point(text);
    let (parsed, zone) = parse_start(&text, TIMES)?;
    let offset_s = match zone.trim_start() {
        "" | "Z" | "UTC" | "GMT" => 0,
        zone => match parse_start(zone, &["%#z"])? {
            (parsed, "" | " UTC") => parsed.offset()?,
            _ => return None,
        },
    };
    Some(time_of_day_us(&parsed)? - i64::from(offset_s) * US_PER_S)
}

fn parse_minutes_and_seconds(text: &str) -> Option<i64> {
    let text = with_decimal_point(text);
    let (mut parsed, "") = parse_start(&text, &[MINUTES_AND_SECONDS])? else {
        return None;
    };
    parsed.set_hour(0).ok()?;
    time_of_day_us(&parsed)
}

/// Turns `09:00:00,250` and `09:00:00:250` into `09:00:00.250`.
fn with_decimal_point(time: &str) -> String {
    let mut time = time.replace(',', ".");
    let is_past_clock = |letter: char| !letter.is_ascii_digit() && letter != ':';
    let clock = time.split(is_past_clock).next().unwrap_or_default();
    if let Some((third_colon, _)) = clock.match_indices(':').nth(2) {
        time.replace_range(third_colon..=third_colon, ".");
    }
    time
}

fn day_number(parsed: &Parsed) -> Option<i32> {
    let date = parsed.to_naive_date().ok()?;
    (0..10_000)
        .contains(&date.year())
        .then(|| date.num_days_from_ce())
}

fn time_of_day_us(parsed: &Parsed) -> Option<i64> {
    let time = parsed.to_naive_time().ok()?;
    let seconds = i64::from(time.num_seconds_from_midnight());
    Some(seconds * US_PER_S + i64::from(time.nanosecond() / 1_000))
}
