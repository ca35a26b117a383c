//! How the user had set the board, the rates, the observers and the faults, at some moment.

use ringside_core::Source;
use ringside_core::fusion::Angle;
use ringside_core::packet::Packet;
use ringside_scenario::{Action, Outage, Pose, Scenario};
use ringside_sim::Scene;
use ringside_sim::history::Inputs;
use ringside_sim::scene::Modules;

#[derive(Clone, Debug, Default)]
pub struct Controls {
    pub pose: Pose,
    pub modules: Modules,
    pub outages: Vec<Outage>,
    rates_hz: Vec<(Source, u32)>,
}

impl Controls {
    pub(super) fn at(scenario: &Scenario, inputs: &Inputs, at_us: u64) -> Self {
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

        for input in inputs.changes_until(at_us) {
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

/// A packet's heading, pitch and roll.
pub fn angles(packet: Option<Packet>) -> [Option<Angle>; 3] {
    let tilt = packet.and_then(|packet| packet.tilt());
    [
        packet.and_then(|packet| packet.heading()),
        tilt.map(|tilt| tilt.pitch),
        tilt.map(|tilt| tilt.roll),
    ]
}

/// How the board lies, going by its last packet.
pub fn reported_pose(scene: &Scene) -> Pose {
    let packet = scene.packets.front().map(|fused| fused.packet);
    let [heading_deg, pitch_deg, roll_deg] =
        angles(packet).map(|angle| angle.map_or(0.0, |angle| angle.degrees().round().into()));
    Pose {
        heading_deg,
        pitch_deg,
        roll_deg,
    }
}
