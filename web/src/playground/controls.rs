//! How the user had set the board, the rates, the observers and the faults, at some moment.

use ringside_core::Source;
use ringside_sim::scenario::{Action, Outage};
use ringside_sim::scene::Modules;
use ringside_sim::{Pose, Scenario};

#[derive(Clone, Debug, Default)]
pub struct Controls {
    pub pose: Pose,
    pub modules: Modules,
    pub outages: Vec<Outage>,
    rates_hz: Vec<(Source, u32)>,
}

impl Controls {
    pub(super) fn at(scenario: &Scenario, at_us: u64) -> Self {
        let setup = scenario.sensors;
        let rates_hz = vec![
            (Source::Accel, setup.accel_hz),
            (Source::Mag, setup.mag_hz),
            (Source::Timer, setup.timer_hz),
        ];
        let mut controls = Self {
            pose: scenario.pose,
            rates_hz,
            ..Self::default()
        };

        let mut inputs: Vec<_> = scenario
            .inputs
            .iter()
            .filter(|input| input.at_us <= at_us)
            .collect();
        inputs.sort_by_key(|input| input.at_us);
        for input in inputs {
            match input.action {
                Action::Move(pose) => controls.pose = pose,
                Action::Rate { source, hz } => controls.rates_hz.push((source, hz)),
                Action::Adjust {
                    listener,
                    adjustment,
                } => controls.modules.adjust(listener, adjustment),
                Action::Outage { outage, active } => {
                    controls.outages.retain(|&other| other != outage);
                    controls.outages.extend(active.then_some(outage));
                }
                _ => {}
            }
        }
        controls
    }

    pub fn rate_hz(&self, of: Source) -> u32 {
        self.rates_hz
            .iter()
            .rfind(|(source, _)| *source == of)
            .map_or(0, |&(_, hz)| hz)
    }
}
