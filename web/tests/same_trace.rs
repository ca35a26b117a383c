//! The same scenario gives the same trace natively and in wasm.
//!
//! This one test runs on both targets, and each must reproduce the digests in `same_trace.txt`.

use ringside_core::node::Wiring;
use ringside_scenario::{Named, Scenario};
use ringside_sim::{Metrics, Simulator};

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

const SCENARIOS: [(&str, &str); 5] = [
    (
        "slow-logger",
        include_str!("../../scenarios/slow-logger.toml"),
    ),
    (
        "two-presses",
        include_str!("../../scenarios/two-presses.toml"),
    ),
    ("overflow", include_str!("../../scenarios/overflow.toml")),
    (
        "bus-conflict",
        include_str!("../../scenarios/bus-conflict.toml"),
    ),
    (
        "free-running",
        include_str!("../../scenarios/free-running.toml"),
    ),
];

/// FNV-1a, since the standard hasher makes no promise across targets.
fn fold(digest: u64, text: &str) -> u64 {
    text.bytes().fold(digest, |digest, byte| {
        (digest ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn every_entry_is_the_same_on_this_target() {
    let mut table = String::new();
    for (name, text) in SCENARIOS {
        for wiring in Wiring::all() {
            let mut scenario = Scenario::parse(text).unwrap();
            scenario.node.wiring = wiring;
            let (mut digest, mut entries, mut metrics) =
                (0xCBF2_9CE4_8422_2325, 0, Metrics::default());
            Simulator::new(&scenario).run_until(scenario.duration_ns(), &mut |entry| {
                digest = fold(digest, &format!("{entry:?}"));
                entries += 1;
                metrics.add(&entry);
            });
            let charge = metrics.charge_uc(scenario.duration_ns());
            table += &format!(
                "{name} {}: {entries} entries, digest {digest:016x}, {charge} µC\n",
                wiring.name()
            );
        }
    }
    let expected = include_str!("same_trace.txt").replace('\r', "");
    assert!(
        table == expected,
        "if the model changed on purpose, put this in web/tests/same_trace.txt:\n{table}"
    );
}
