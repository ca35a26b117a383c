//! Any text is a HEX with a program that a board can take, or is refused.

#![no_main]

use ringside_scenario::board_file;

libfuzzer_sys::fuzz_target!(|hex: &str| {
    if let Ok(scenario) = board_file::read(hex) {
        board_file::settings_of(&scenario).unwrap();
    }
});
