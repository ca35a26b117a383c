//! Random interrupts and faults, with a check that each event has exactly one outcome.

use std::collections::HashSet;

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;
use ringside_core::node::Wiring;
use ringside_core::ring::{Overflow, Posted};
use ringside_core::trace::Record;
use ringside_core::{Command, Event, Instant};
use ringside_scenario::units::{NS_PER_S, NS_PER_US};
use ringside_scenario::{Action, Line, Named, Outage, Runtime, Scenario, SensorSetup};
use ringside_sim::metrics::Outcomes;
use ringside_sim::{Entry, Metrics, Simulator};

/// Fires at least this many interrupts at a wiring, shared between every runtime, every overflow
/// policy and two kinds of line. The clock wraps in each of those runs.
///
/// # Panics
/// If an event or a packet is not accounted for.
pub fn run(wiring: Wiring, fires: u64) -> Vec<Outcomes> {
    let mut scenarios = Vec::new();
    for runtime in Runtime::all() {
        for overflow in Overflow::all() {
            for line in [Line::Separate, Line::SharedLevel] {
                let mut scenario = Scenario::default();
                scenario.node.wiring = wiring;
                scenario.runtime = runtime;
                scenario.overflow = overflow;
                scenario.sensors = SensorSetup::MANUAL;
                scenario.sensors.line = line;
                scenario.seed = scenarios.len() as u64;
                scenarios.push(scenario);
            }
        }
    }
    let each = fires.div_ceil(scenarios.len() as u64);
    let run = |scenario| run_one(scenario, each);
    scenarios.into_iter().map(run).collect()
}

fn run_one(mut scenario: Scenario, fires: u64) -> Outcomes {
    let mut random = Pcg32::seed_from_u64(scenario.seed);
    scenario.capacity = 1 + random.next_u32() as usize % 16;
    // Gaps average 250 µs, so this is well inside the run.
    scenario.clock_start_us = ((fires * 100) as u32).wrapping_neg();
    let mut simulator = Simulator::new(&scenario);
    let mut audit = Audit::default();

    let mut at_us = 0;
    let mut fired = 0;
    let mut radio_is_busy = false;
    while fired < fires {
        // From a burst that no wiring keeps up with, to a pause that lets the ring drain.
        at_us += u64::from(random.next_u32() % (1 << (random.next_u32() % 12)));
        let action = any_action(&mut random);
        match action {
            Action::Fire { .. } => fired += 1,
            Action::Outage {
                outage: Outage::BusyRadio,
                active,
            } => {
                if radio_is_busy && !active {
                    audit.raised_by_hardware += 1;
                }
                radio_is_busy = active;
            }
            _ => {}
        }
        simulator.run_until(at_us.saturating_sub(1) * NS_PER_US, &mut |entry| {
            audit.add(&entry)
        });
        at_us = simulator.add_input(at_us, action).at_us;
    }
    simulator.run_until(at_us * NS_PER_US + NS_PER_S, &mut |entry| audit.add(&entry));

    let (metrics, total) = (&audit.metrics, audit.metrics.total());
    assert_eq!(audit.wraps, 1);
    assert_eq!((audit.open.len(), simulator.pending()), (0, 0));
    assert_eq!(total.fired, fires + audit.raised_by_hardware);
    assert_eq!(
        total.fired,
        total.handled + total.dropped() + total.coalesced
    );
    let pairs = metrics.packets_sent + metrics.packets_dropped + metrics.packets_waiting();
    assert_eq!(pairs, audit.packets - audit.lone_samples);
    total
}

fn any_action(random: &mut Pcg32) -> Action {
    match random.next_u32() % 200 {
        0 => Action::Adjust {
            listener: any(random),
            adjustment: any(random),
        },
        1 => Action::Outage {
            outage: any(random),
            active: random.next_u32().is_multiple_of(4),
        },
        _ => Action::fire(any(random)),
    }
}

fn any<T: Named>(random: &mut Pcg32) -> T {
    T::NAMES[random.next_u32() as usize % T::NAMES.len()].0
}

/// An independent count of the events, to check the simulator and the metrics against.
#[derive(Default)]
struct Audit {
    metrics: Metrics,
    open: HashSet<Event>,
    raised_by_hardware: u64,
    packets: u64,
    lone_samples: u64,
    clock: Instant,
    wraps: u64,
}

impl Audit {
    fn add(&mut self, entry: &Entry) {
        self.metrics.add(entry);
        match entry.record {
            Record::Raised { event } => assert!(self.open.insert(event), "twice: {entry:?}"),
            Record::Handled { event }
            | Record::Posted {
                event,
                outcome: Posted::Rejected,
                ..
            }
            | Record::Posted {
                outcome:
                    Posted::Overwrote { oldest: event, .. } | Posted::Coalesced { earlier: event, .. },
                ..
            } => assert!(self.open.remove(&event), "a second outcome: {entry:?}"),
            Record::Began { now, .. } => {
                if now.as_micros() < self.clock.as_micros() {
                    self.wraps += 1;
                }
                self.clock = now;
            }
            Record::StillLow { .. }
            | Record::Released {
                command: Command::Send(_),
            } => {
                self.raised_by_hardware += 1;
            }
            Record::Fused { .. } => self.packets += 1,
            Record::Unpaired { .. } => self.lone_samples += 1,
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_soak_accounts_for_every_event_and_has_every_outcome() {
        for wiring in Wiring::all() {
            let runs = run(wiring, 24_000);
            let met = |count: fn(&Outcomes) -> u64| runs.iter().any(|outcomes| count(outcomes) > 0);
            assert!(met(|outcomes| outcomes.handled) && met(|outcomes| outcomes.lost));
            let has_ring = !wiring.dispatches_in_isr();
            assert_eq!(met(|outcomes| outcomes.overflowed), has_ring);
            assert_eq!(met(|outcomes| outcomes.coalesced), has_ring);
        }
    }
}
