//! A number as a spreadsheet in any country writes it, kept as exact decimal digits.

use crate::{DecimalMark, Unit};

/// The value is `digits` × 10 to the power of `exponent`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Number {
    digits: i64,
    exponent: i32,
    pub mark: Mark,
}

/// What a number shows of its file's decimal mark.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    Absent,
    Proves(DecimalMark),
    /// As in `1,234`, it may set off thousands. It is read as decimal until [`Number::settled`].
    Unclear(DecimalMark),
}

/// The digits between two marks.
#[derive(Clone, Copy, Default)]
struct Run {
    mark_before: Option<char>,
    length: usize,
}

impl Number {
    pub fn parse(text: &str) -> Option<Self> {
        let (unsigned, sign) = match text.strip_prefix(['-', '−']) {
            Some(rest) => (rest, -1),
            None => (text.strip_prefix('+').unwrap_or(text), 1),
        };
        let mut digits = 0_i64;
        let mut exponent = 0_i32;
        let mut has_power = false;
        let mut run = Run::default();
        // The count of digits before the first mark, and the mark that sets off thousands.
        let mut first_length = None;
        let mut grouping = None;
        for (at, c) in unsigned.char_indices() {
            match c {
                '0'..='9' if digits < 10_i64.pow(17) => {
                    digits = digits * 10 + i64::from(c as u8 - b'0');
                }
                // A digit too fine to keep still counts towards the size.
                '0'..='9' => exponent += 1,
                '.' | ',' | ' ' | '\u{a0}' | '\u{202f}' | '\'' | '’' => {
                    // With another mark after it, the one before can only have set off thousands.
                    if let Some(mark) = run.mark_before
                        && (run.length != 3 || *grouping.get_or_insert(mark) != mark)
                    {
                        return None;
                    }
                    first_length.get_or_insert(run.length);
                    run = Run {
                        mark_before: Some(c),
                        length: 0,
                    };
                    continue;
                }
                'e' | 'E' => {
                    exponent += i32::from(unsigned[at + 1..].parse::<i16>().ok()?);
                    has_power = true;
                    break;
                }
                _ => return None,
            }
            run.length += 1;
        }

        let first_length = first_length.unwrap_or(run.length);
        let starts_grouped = (1..=3).contains(&first_length) && !unsigned.starts_with('0');
        let may_group = starts_grouped && run.length == 3 && !has_power;
        if first_length + run.length == 0 || (grouping.is_some() && !starts_grouped) {
            return None;
        }
        let mark = match run.mark_before.map(|last| (last, decimal_mark(last))) {
            None => Mark::Absent,
            Some((last, Some(mark))) if grouping != Some(last) => {
                exponent -= run.length as i32;
                match may_group && grouping.is_none() {
                    true => Mark::Unclear(mark),
                    false => Mark::Proves(mark),
                }
            }
            Some((last, _)) if !may_group || grouping.is_some_and(|mark| mark != last) => {
                return None;
            }
            Some((_, Some(DecimalMark::Point))) => Mark::Proves(DecimalMark::Comma),
            Some((_, Some(DecimalMark::Comma))) => Mark::Proves(DecimalMark::Point),
            Some((_, None)) => Mark::Absent,
        };
        Some(Self {
            digits: digits * sign,
            exponent,
            mark,
        })
    }

    /// What it is in a file with this decimal mark.
    pub fn settled(mut self, decimal: DecimalMark) -> Self {
        if matches!(self.mark, Mark::Unclear(own) if own != decimal) {
            self.exponent += 3;
        }
        self
    }

    /// As a float, which is near enough to judge its size by.
    pub fn roughly(self) -> f64 {
        self.digits as f64 * 10_f64.powi(self.exponent.clamp(-99, 99))
    }

    /// In mg, nT or µs, to the nearest, if that fits.
    pub fn in_base_units(self, unit: Unit) -> Option<i64> {
        let (factor, unit_exponent) = unit.scale();
        let product = i128::from(self.digits) * i128::from(factor);
        let exponent = self.exponent + unit_exponent;
        let exact = match 10_i128.checked_pow(exponent.unsigned_abs()) {
            _ if product == 0 => 0,
            Some(power) if exponent >= 0 => product.checked_mul(power)?,
            Some(power) => (product + product.signum() * (power / 2)) / power,
            None if exponent < 0 => 0,
            None => return None,
        };
        exact.try_into().ok()
    }
}

const fn decimal_mark(mark: char) -> Option<DecimalMark> {
    match mark {
        '.' => Some(DecimalMark::Point),
        ',' => Some(DecimalMark::Comma),
        _ => None,
    }
}
