//! Where the items of a board's trace go.

use std::io::{self, Write};

use ringside_link::{Item, Parity};

pub trait Printer {
    fn item(&mut self, out: &mut dyn Write, item: &Item, parity: &Parity) -> io::Result<()>;
    fn end(&mut self, out: &mut dyn Write, parity: &Parity) -> io::Result<()>;
}
