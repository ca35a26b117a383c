//! Messages for whoever runs the command, apart from its results.

use std::fmt::Arguments;
use std::io::{self, Write};

/// Unlike `eprintln!`, this does not panic when standard error is closed.
pub fn warn(message: Arguments) {
    let _ = writeln!(io::stderr(), "{message}");
}
