//! Whether `1,234` is a little over one, or over a thousand. The file's other numbers decide.

use crate::recording::table::{Dialect, Mark, Number, Table};
use crate::recording::{DecimalMark, Error, Remedy, Setting};

/// What the numbers of one series show of the decimal mark.
#[derive(Default)]
pub struct Marks {
    point: Evidence,
    comma: Evidence,
    /// Whether a number such as `992` suggests that `1,008` is its neighbour.
    has_hundreds: bool,
}

#[derive(Default)]
struct Evidence {
    is_proven: bool,
    /// The first number in which this mark might set off thousands.
    first_unclear: Option<Unclear>,
}

struct Unclear {
    line: usize,
    quoted: String,
}

impl Marks {
    /// `number` is in this column of the table's present row.
    pub fn add(&mut self, number: Number, table: &Table, column: usize) {
        match number.mark {
            Mark::Proves(mark) => self.evidence_mut(mark).is_proven = true,
            Mark::Unclear(mark) => {
                let first = &mut self.evidence_mut(mark).first_unclear;
                first.get_or_insert_with(|| Unclear {
                    line: table.line(),
                    quoted: table.quote(column),
                });
            }
            Mark::Absent if self.has_hundreds => {}
            Mark::Absent => self.has_hundreds = (100.0..1e3).contains(&number.roughly().abs()),
        }
    }

    const fn evidence_mut(&mut self, mark: DecimalMark) -> &mut Evidence {
        match mark {
            DecimalMark::Point => &mut self.point,
            DecimalMark::Comma => &mut self.comma,
        }
    }

    fn suggests_thousands(&self) -> bool {
        let has_unclear = self.point.first_unclear.is_some() || self.comma.first_unclear.is_some();
        self.has_hundreds && has_unclear
    }
}

pub fn decide(all: &[&Marks], dialect: Dialect) -> Result<DecimalMark, Error> {
    let point_is_proven = all.iter().any(|marks| marks.point.is_proven);
    let comma_is_proven = all.iter().any(|marks| marks.comma.is_proven);
    match (point_is_proven, comma_is_proven) {
        (true, false) => return Ok(DecimalMark::Point),
        (false, true) => return Ok(DecimalMark::Comma),
        _ => {}
    }
    let unclear_points = all
        .iter()
        .filter_map(|marks| marks.point.first_unclear.as_ref());
    let unclear_commas = all
        .iter()
        .filter_map(|marks| marks.comma.first_unclear.as_ref());
    let point = unclear_points.min_by_key(|unclear| unclear.line);
    let comma = unclear_commas.min_by_key(|unclear| unclear.line);
    let Some(unclear) = comma.or(point) else {
        return Ok(DecimalMark::Point);
    };

    // A country that writes decimal commas does not put commas between cells.
    let has_commas_between_cells = matches!(
        dialect,
        Dialect::Separator(b',') | Dialect::Tuples | Dialect::Pairs
    );
    let looks_decimal = !all.iter().any(|marks| marks.suggests_thousands());
    if !point_is_proven {
        if comma.is_none() && (has_commas_between_cells || looks_decimal) {
            return Ok(DecimalMark::Point);
        }
        if point.is_none() && !has_commas_between_cells && looks_decimal {
            return Ok(DecimalMark::Comma);
        }
    }
    let cause = format!(
        "{} may have a decimal mark, or one that sets off thousands",
        unclear.quoted
    );
    let remedy = Remedy::Choose(Setting::DecimalMark);
    Err(Error::new(unclear.line, cause, remedy))
}
