//! Seeded random files. `fuzz/` goes further, with coverage to guide it.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::*;

fn rows() -> impl Strategy<Value = Vec<Row>> {
    let accel = (-500..500, -500..500, -1_500..-700).prop_map(Vector::from);
    let mag = (-30_000..30_000, -30_000..30_000, 20_000..60_000).prop_map(Vector::from);
    prop::collection::vec((2..1_500_i64, accel, mag), 2..12).prop_map(|mut rows| {
        let mut now_ms = 0;
        for row in &mut rows {
            let gap_ms = row.0;
            row.0 = now_ms;
            now_ms += gap_ms;
        }
        rows
    })
}

/// One way of saving a table.
#[derive(Clone, Debug)]
struct Dialect {
    separator: &'static str,
    line_end: &'static str,
    decimal_comma: bool,
    units: [f64; 3],
    order: Vec<usize>,
    capitals: bool,
    title: bool,
    /// What follows each data row.
    filler: &'static str,
    encoding: u8,
}

prop_compose! {
    fn dialect()(
        separator in select(&[",", ";", "\t"][..]),
        line_end in select(&["\n", "\r\n", "\r"][..]),
        units in prop::array::uniform3(select(&[1.0, 1e3][..])),
        order in Just(Vec::from_iter(0..7)).prop_shuffle(),
        filler in select(&["nothing", "empty", "header"][..]),
        (decimal_comma, capitals, title) in any::<(bool, bool, bool)>(),
        encoding in 0..4_u8,
    ) -> Dialect {
        let decimal_comma = decimal_comma && separator != ",";
        Dialect { separator, line_end, decimal_comma, units, order, capitals, title, filler, encoding }
    }
}

impl Dialect {
    fn write(&self, rows: &[Row]) -> Vec<u8> {
        let line = |cells: Vec<String>| {
            let cells: Vec<&str> = self.order.iter().map(|&at| cells[at].as_str()).collect();
            cells.join(self.separator) + self.line_end
        };
        let header = if self.capitals {
            HEADER.to_uppercase()
        } else {
            HEADER.into()
        };
        let header = line(header.split(',').map(String::from).collect());
        let mut text = if self.title {
            format!("Übung 3{}", self.line_end)
        } else {
            String::new()
        } + &header;
        for &row in rows {
            let data = line(cells(row, self.units));
            text += &if self.decimal_comma {
                data.replace('.', ",")
            } else {
                data
            };
            text += &match self.filler {
                "empty" => line(vec![String::new(); 7]),
                "header" => header.clone(),
                _ => String::new(),
            };
        }
        match self.encoding {
            0 => text.into(),
            1 => text.chars().map(|c| c as u8).collect(),
            2 => utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            _ => utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        }
    }
}

/// Also checks that the progress never goes back.
fn read_in_slices(file: Vec<u8>, bytes: usize) -> Result<Recording, Error> {
    let (mut reader, mut percent) = (Reader::new(one_file(file), Options::default()), 0);
    loop {
        if let Some(recording) = reader.advance(bytes)? {
            return Ok(recording);
        }
        assert!((percent..=100).contains(&reader.percent()));
        percent = reader.percent();
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 200, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_dialect_gives_the_same_samples(rows in rows(), dialect in dialect(), slice in 0..200_usize) {
        prop_assert_eq!(rows_of(&read_in_slices(dialect.write(&rows), slice)?), rows);
    }

    #[test]
    fn a_damaged_file_is_read_or_refused_alike_however_it_is_sliced(
        rows in rows(),
        dialect in dialect(),
        damage in prop::collection::vec((any::<Index>(), prop_oneof![any::<u8>(), select(&b"\",;.\n-e9"[..])]), 1..6),
        slice in 0..200_usize,
    ) {
        let mut file = dialect.write(&rows);
        for (place, byte) in damage {
            *place.get_mut(&mut file) = byte;
        }
        let whole = read(file.clone());
        match &whole {
            Ok(recording) => prop_assert!(recording.samples().is_sorted_by_key(|sample| sample.at_us())),
            Err(error) => prop_assert!((1..=2 * rows.len() + 8).contains(&error.line), "{error}"),
        }
        prop_assert_eq!(read_in_slices(file, slice), whole);
    }

    #[test]
    fn a_spoilt_cell_is_refused_at_its_line(
        rows in rows(),
        (row, column) in any::<(Index, Index)>(),
        junk in select(&["x", "?", "..", "e", " 1", "-", "%"][..]),
    ) {
        let mut lines: Vec<Vec<String>> = rows.iter().map(|&row| cells(row, [1.0; 3])).collect();
        lines[row.index(rows.len())][column.index(7)] += junk;
        let lines: Vec<String> = lines.iter().map(|cells| cells.join(",")).collect();
        let error = read(format!("{HEADER}\n{}", lines.join("\n"))).unwrap_err();
        prop_assert_eq!(error.line, row.index(rows.len()) + 2);
    }
}
