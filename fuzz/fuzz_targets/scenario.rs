//! Any file is a scenario or an error, and a scenario that is saved opens as the same run.

#![no_main]

use ringside_scenario::Scenario;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    match Scenario::from_bytes(file) {
        Ok(mut scenario) => {
            let mut again = Scenario::parse(&scenario.to_toml()).unwrap();
            // Only the order of inputs at one time makes a difference.
            scenario.inputs.sort_by_key(|input| input.at_us);
            again.inputs.sort_by_key(|input| input.at_us);
            assert_eq!(again, scenario);
        }
        Err(error) => assert!((1..=file.len() + 1).contains(&error.line)),
    }
});
