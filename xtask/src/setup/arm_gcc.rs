//! The C compiler for Cortex-M, which only FreeRTOS's benchmark needs.

use std::process::Command;

use super::apt;
use crate::error::Result;
use crate::process::Run;

pub fn ensure() -> Result {
    // Debian packages the C library's headers apart from the compiler.
    let has_headers = Command::new("arm-none-eabi-gcc")
        .words("-E -include string.h -x c -")
        .read();
    match has_headers {
        Ok(_) => Ok(()),
        Err(_) if apt::is_available() => apt::ensure(&["gcc-arm-none-eabi", "libnewlib-dev"]),
        Err(error) => Err(format!(
            "{error}\nInstall the Arm GNU toolchain, and put arm-none-eabi-gcc on PATH."
        )),
    }
}
