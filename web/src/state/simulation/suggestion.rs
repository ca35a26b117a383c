//! What a newcomer should try next: make a packet, switch the wiring, and fire a burst.

use ringside_core::Source;
use ringside_core::node::Wiring;
use ringside_scenario::Action;

use super::action::NodeAction;
use super::model::Simulation;

/// Someone who has made more packets than this needs no more prompts.
const MOST_PACKETS: usize = 2;

impl Simulation {
    pub fn suggestion(&self) -> Option<NodeAction> {
        let scene = self.player.scene();
        let packets = scene.packets.len();
        let is_busy = !self.player.is_at_rest() || self.inputs().end_ns() > self.run.now_ns();
        if self.has_end() || is_busy || packets > MOST_PACKETS {
            return None;
        }
        if let Some(sensor) = scene.awaited() {
            return Some(NodeAction::Fire(sensor.into()));
        }
        let is_observer = scene.wiring == Wiring::Observer;
        if self.player.comparing {
            self.burst_if_untried()
        } else if packets == 0 {
            Some(NodeAction::Fire(Source::Accel))
        } else if !self.has_rewired && !is_observer {
            Some(NodeAction::SetWiring {
                track: 0,
                wiring: Wiring::Observer,
            })
        } else if is_observer && self.flip_result().is_some() {
            // The explanation of the switch makes its own offer.
            None
        } else {
            self.burst_if_untried()
        }
    }

    fn burst_if_untried(&self) -> Option<NodeAction> {
        let mut inputs = self.inputs().list().iter();
        let has_tried = inputs.any(|input| matches!(input.action, Action::Fire { count: 2.., .. }));
        (!has_tried).then_some(NodeAction::Burst)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Takes every prompt, until none is left.
    fn follow_prompts(simulation: &mut Simulation) -> Vec<NodeAction> {
        let mut taken = Vec::new();
        for _ in 0..2_000 {
            simulation.advance(50.0);
            if let Some(action) = simulation.suggestion() {
                simulation.act(action);
                taken.push(action);
            }
        }
        taken
    }

    #[test]
    fn the_prompts_lead_to_a_packet_and_a_switch() {
        let flip = NodeAction::SetWiring {
            track: 0,
            wiring: Wiring::Observer,
        };
        assert_eq!(
            follow_prompts(&mut Simulation::new()),
            [
                NodeAction::Fire(Source::Accel),
                NodeAction::Fire(Source::Mag),
                flip
            ]
        );
    }

    #[test]
    fn a_burst_is_offered_once_and_not_to_someone_who_has_fired_one() {
        let bursts = |simulation: &mut Simulation| {
            let prompts = follow_prompts(simulation).into_iter();
            prompts
                .filter(|&action| action == NodeAction::Burst)
                .count()
        };
        let deferred = NodeAction::SetWiring {
            track: 0,
            wiring: Wiring::ObserverDeferred,
        };
        for first in [NodeAction::Compare(true), deferred] {
            let mut simulation = Simulation::new();
            simulation.act(first);
            assert_eq!(bursts(&mut simulation), 1, "{first:?}");

            let mut simulation = Simulation::new();
            simulation.act(first);
            simulation.act(NodeAction::Burst);
            assert_eq!(bursts(&mut simulation), 0, "{first:?}");
        }
    }
}
