//! Whatever a scenario file says, the simulator can run it.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ringside_scenario::Scenario;
use ringside_sim::Simulator;

const FORMAT_1: &str = include_str!("../../scenario/tests/fixtures/format-1.toml");

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 3_000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_file_runs_or_gets_an_error_on_one_of_its_lines(
        edits in prop::collection::vec((0..FORMAT_1.len(), prop_oneof![any::<u8>(), b'0'..=b'9']), 1..4),
    ) {
        let mut bytes = FORMAT_1.as_bytes().to_vec();
        edits.into_iter().for_each(|(index, byte)| bytes[index] = byte);
        match Scenario::from_bytes(&bytes) {
            Ok(scenario) => {
                let mut simulator = Simulator::new(&scenario);
                simulator.run_until(6_000_000, &mut |_| ());
                prop_assert_eq!(simulator.now_ns(), 6_000_000);
            }
            Err(error) => prop_assert!((1..=bytes.split(|&byte| byte == b'\n').count()).contains(&error.line)),
        }
    }
}
