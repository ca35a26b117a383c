//! The sections that measure code built for the Cortex-M4.

use crate::error::Result;
use crate::firmware;
use crate::setup::Tools;

pub fn firmware(tools: &Tools) -> Result {
    for program in [firmware::build(tools)?, firmware::build_rtic(tools)?] {
        println!("{}", program.size);
    }
    Ok(())
}
