//! Whether `1,234` is a little over one, or over a thousand. The file's other numbers decide.

use crate::table::{Dialect, Mark, Number, Table};
use crate::{DecimalMark, Error, Remedy, Setting};

/// What the numbers of one series show of the decimal mark.
#[derive(Default)]
pub struct Marks {
    /// By [`DecimalMark`]: whether a number proves it.
    is_proven: [bool; 2],
    /// By [`DecimalMark`]: the error for the first number in which it might set off thousands.
    first_unclear: [Option<Error>; 2],
    /// Whether a number such as `992` suggests that `1,008` is its neighbour.
    has_hundreds: bool,
}

impl Marks {
    /// `number` is in this column of the table's present row.
    pub fn add(&mut self, number: Number, table: &Table, column: usize) {
        match number.mark {
            Mark::Proves(mark) => self.is_proven[mark as usize] = true,
            Mark::Unclear(mark) if self.first_unclear[mark as usize].is_none() => {
                let cell = table.quote(column);
                let cause =
                    format!("{cell} may have a decimal mark, or one that sets off thousands");
                let error = Error::new(table.line(), cause, Remedy::Choose(Setting::DecimalMark));
                self.first_unclear[mark as usize] = Some(error);
            }
            Mark::Absent if !self.has_hundreds => {
                self.has_hundreds = (100.0..1e3).contains(&number.roughly().abs());
            }
            _ => {}
        }
    }

    fn suggests_thousands(&self) -> bool {
        self.has_hundreds && self.first_unclear.iter().any(Option::is_some)
    }
}

pub fn decide(all: &[&Marks], dialect: Dialect) -> Result<DecimalMark, Error> {
    const BOTH: [usize; 2] = [DecimalMark::Point as usize, DecimalMark::Comma as usize];
    let is_proven = BOTH.map(|mark| all.iter().any(|own| own.is_proven[mark]));
    let first_unclear = BOTH.map(|mark| {
        let unclear = all.iter().flat_map(|own| &own.first_unclear[mark]);
        unclear.min_by_key(|error| error.line)
    });
    // A country that writes decimal commas does not put commas between cells.
    let has_commas_between_cells = matches!(
        dialect,
        Dialect::Separator(b',') | Dialect::Tuples | Dialect::Pairs
    );
    let looks_decimal = !all.iter().any(|marks| marks.suggests_thousands());
    match (is_proven, first_unclear) {
        ([false, true], _) => Ok(DecimalMark::Comma),
        ([true, false], _) | (_, [None, None]) => Ok(DecimalMark::Point),
        ([false, false], [_, None]) if has_commas_between_cells || looks_decimal => {
            Ok(DecimalMark::Point)
        }
        ([false, false], [None, _]) if !has_commas_between_cells && looks_decimal => {
            Ok(DecimalMark::Comma)
        }
        (_, [_, Some(error)] | [Some(error), None]) => Err(error.clone()),
    }
}
