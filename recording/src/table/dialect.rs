//! Working out how a file sets its cells apart.

use super::records::{Dialect, MAX_CELLS, MAX_ROW_BYTES, Records};

impl Dialect {
    /// The dialect that finds the most values at the top of the file.
    pub fn of(text: &[u8]) -> Self {
        let top = &text[..text.len().min(MAX_ROW_BYTES)];
        // A `sep=` line is only one more candidate, as the file may have been saved again since.
        let declared = match top.strip_prefix(b"\"").unwrap_or(top) {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', own, ..] => Some(*own),
            _ => None,
        };
        let declared = declared.filter(|&own| own == b' ' || own.is_ascii_punctuation());
        let separators = b"|\t;,".iter().copied().chain(declared);
        // Of equals, the last wins.
        let mut best = separators
            .filter(|own| *own != b'"' && top.contains(own))
            .map(Self::Separator)
            .max_by_key(|dialect| dialect.score(top))
            .unwrap_or(Self::Separator(b','));

        let (is_quoted, mut most, _) = best.score(top);
        if is_quoted {
            return best;
        }
        // Spaces also split a date from its time and `1, 2` in two, so they must win clearly.
        for (dialect, margin) in [(Self::Pairs, 1), (Self::Tuples, 1), (Self::Spaces, 2)] {
            let (_, values, _) = dialect.score(top);
            if values > margin * most {
                best = dialect;
                most = values;
            }
        }
        best
    }

    /// Whether the text is a table with quoted cells, then how many values and cells it has.
    /// Quoting counts first, since any other dialect would find its values inside the quotes.
    fn score(self, top: &[u8]) -> (bool, usize, usize) {
        const LINES: usize = 200;
        let mut records = Records::new(self);
        let mut values = 0;
        let mut cells = 0;
        let mut start = 0;
        let mut is_quoted = false;
        let mut rows_over_other_lines = 0;
        while records.line < LINES && records.advance(top) == Ok(true) {
            let has_bracket = top[start..records.offset]
                .iter()
                .any(|byte| b"([".contains(byte));
            start = records.offset;
            let found = records.count_values(MAX_CELLS);
            let could_be_row = match self {
                Self::Separator(_) => true,
                Self::Tuples => found >= 3 && has_bracket,
                Self::Spaces => found >= 3 && 2 * found > records.width(),
                Self::Pairs => found >= 3 && has_each_axis(&records.pair_names),
            };
            if could_be_row {
                values += found;
                cells += records.width();
            }
            is_quoted |= found >= 3 && records.is_quoted;
            rows_over_other_lines += if found >= 3 { 2 } else { -1 };
        }
        (is_quoted && rows_over_other_lines > 0, values, cells)
    }
}

/// The settings in a title are pairs too, but they seldom have three names with x, y and z in them.
fn has_each_axis(names: &[String]) -> bool {
    let axes = [['x', 'X'], ['y', 'Y'], ['z', 'Z']];
    (axes.iter()).all(|letter| names.iter().any(|name| name.contains(letter)))
}
