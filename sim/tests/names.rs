//! Every wiring and every source has a name and a behaviour of its own in the simulator.

mod common;

use std::collections::HashSet;

use ringside_core::Source;
use ringside_core::node::Wiring;
use ringside_core::trace::Record;
use ringside_scenario::{Named, Scenario};

fn has_its_own_names<T: Named + std::fmt::Debug>(all: &[T]) {
    assert_eq!(T::all().collect::<Vec<_>>(), all, "add it to names.rs");
    for &value in all {
        assert_eq!(T::from_name(value.name()), Some(value));
    }
}

#[test]
fn every_wiring_and_source_has_its_own_name() {
    has_its_own_names(Wiring::ALL);
    has_its_own_names(Source::ALL);
}

#[test]
fn the_manual_describes_every_wiring_and_source() {
    for wiring in Wiring::ALL {
        let row = format!("| `{}` |", wiring.name());
        assert!(
            include_str!("../../docs/engineers/wirings.md").contains(&row),
            "{row}"
        );
    }
    for source in Source::ALL {
        let priority = format!("\n{} = ", source.name());
        assert!(
            include_str!("../../docs/engineers/scenarios.md").contains(&priority),
            "{priority}"
        );
    }
}

#[test]
fn no_two_wirings_behave_alike() {
    let mut traces = HashSet::new();
    for wiring in Wiring::ALL {
        let trace = common::trace(&common::scenario(wiring.name(), "duration_us = 100_000"));
        // The first record is left out, because it names the wiring.
        assert!(traces.insert(format!("{:?}", &trace[1..])), "{wiring:?}");
    }
}

#[test]
fn every_source_can_be_fired_and_given_a_priority_from_a_file() {
    for (index, &source) in Source::ALL.iter().enumerate() {
        assert_eq!(source as usize, index, "arrays are indexed by source");
        let name = source.name();
        let text = format!(
            "sensors.drive = 'manual'\npriority.{name} = 7\nfire = [{{ at_us = 1, irq = '{name}' }}]"
        );
        let scenario = common::scenario("mediator", &text);
        assert_eq!(scenario.priorities.get(source), 7);
        assert_eq!(Scenario::parse(&scenario.to_toml()).as_ref(), Ok(&scenario));

        let handled = common::trace(&scenario)
            .into_iter()
            .filter_map(|entry| match entry.record {
                Record::Handled { event } => Some(event.source),
                _ => None,
            });
        assert_eq!(handled.collect::<Vec<_>>(), [source]);
    }
}
