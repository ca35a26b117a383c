//! What changed when the user switched from one wiring to another.

use ringside_core::Source;
use ringside_core::node::Wiring;
use ringside_sim::Scene;

use crate::playback::{Player, Speed, Track};

/// Both wirings keep running on the same inputs: the new one on show, and the old one hidden.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flip {
    /// `None` until both nodes have had an interrupt from a sensor.
    pub result: Option<FlipResult>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FlipResult {
    pub before: Figures,
    pub after: Figures,
    /// Whether both nodes are known to have made the very same packets, byte for byte.
    pub same_packets: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Figures {
    pub wiring: Wiring,
    pub longest_isr_ns: u64,
    pub packets_sent: u64,
    pub interrupts_dropped: u64,
}

impl Flip {
    /// Only a switch between two of these three wirings is explained.
    pub fn between(before: Wiring, after: Wiring) -> Option<Self> {
        const EXPLAINED: [Wiring; 3] =
            [Wiring::Mediator, Wiring::Observer, Wiring::ObserverDeferred];
        (EXPLAINED.contains(&before) && EXPLAINED.contains(&after)).then(Self::default)
    }

    /// Call this when the player is at the newest moment of the run.
    pub fn update(&mut self, player: &Player) {
        // In slow motion, one node is often a few steps ahead, which would look like a difference.
        if player.speed != Speed::RealTime && !player.tracks.iter().all(Track::is_at_rest) {
            return;
        }
        let [after, before] = player.tracks.each_ref().map(|track| &track.scene);
        let has_sensed = |scene: &Scene| {
            [Source::Accel, Source::Mag]
                .iter()
                .any(|&source| scene.metrics.outcomes(source).handled > 0)
        };
        self.result = (has_sensed(before) && has_sensed(after)).then(|| FlipResult {
            before: Figures::of(before, player.cursor_ns),
            after: Figures::of(after, player.cursor_ns),
            same_packets: have_same_packets(before, after),
        });
    }
}

impl Figures {
    fn of(scene: &Scene, now_ns: u64) -> Self {
        Self {
            wiring: scene.wiring,
            longest_isr_ns: scene.metrics.longest_isr_ns(now_ns),
            packets_sent: scene.metrics.packets_sent,
            interrupts_dropped: scene.metrics.total().dropped(),
        }
    }
}

/// A scene keeps only its last few packets, so this is false for a long run.
fn have_same_packets(one: &Scene, other: &Scene) -> bool {
    let has_them_all = |scene: &Scene| scene.packets.len() as u64 == scene.metrics.packets_sent;
    let ones = one.packets.iter().map(|fused| fused.packet);
    let others = other.packets.iter().map(|fused| fused.packet);
    has_them_all(one) && has_them_all(other) && ones.eq(others)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::state::simulation::{NodeAction, Simulation};

    fn play(simulation: &mut Simulation, action: NodeAction) {
        simulation.act(action);
        for _ in 0..200 {
            simulation.advance(50.0);
        }
    }

    fn flip(simulation: &mut Simulation, wiring: Wiring) -> Option<FlipResult> {
        simulation.act(NodeAction::SetWiring { track: 0, wiring });
        simulation.flip_result()
    }

    #[test]
    fn the_result_is_known_at_once_although_the_presses_are_replayed_slowly() {
        let mut simulation = Simulation::new();
        play(&mut simulation, NodeAction::Fire(Source::Accel));
        play(&mut simulation, NodeAction::Fire(Source::Mag));
        let result = flip(&mut simulation, Wiring::Observer).unwrap();
        assert!(result.same_packets && result.after.packets_sent == 1);
        assert!(result.after.longest_isr_ns > 30 * result.before.longest_isr_ns);

        let deferred = flip(&mut simulation, Wiring::ObserverDeferred).unwrap();
        assert_eq!(deferred.before, result.after);
        assert_eq!(deferred.after.longest_isr_ns, result.before.longest_isr_ns);
        assert_eq!(flip(&mut simulation, Wiring::Bus), None);
    }

    #[test]
    fn the_result_is_back_after_a_reload_even_in_the_middle_of_the_replay() {
        let mut simulation = Simulation::new();
        play(&mut simulation, NodeAction::Fire(Source::Accel));
        play(&mut simulation, NodeAction::Fire(Source::Mag));
        for wiring in [Wiring::Observer, Wiring::ObserverDeferred] {
            let result = flip(&mut simulation, wiring).unwrap();
            simulation.advance(300.0);
            let reloaded =
                Simulation::at_after_flip(simulation.moment(), simulation.flipped_from());
            assert_eq!(reloaded.flip_result(), Some(result));
        }
    }

    #[test]
    fn a_flip_before_the_presses_have_been_handled_has_its_result_at_once() {
        let mut simulation = Simulation::new();
        simulation.act(NodeAction::Fire(Source::Accel));
        simulation.act(NodeAction::Fire(Source::Mag));
        simulation.advance(500.0);
        let result = flip(&mut simulation, Wiring::Observer).unwrap();
        assert!(result.same_packets && result.after.packets_sent == 1);
    }

    #[test]
    fn there_is_no_result_before_a_sensor_has_fired_and_differences_show() {
        let mut simulation = Simulation::new();
        assert_eq!(flip(&mut simulation, Wiring::Observer), None);
        play(&mut simulation, NodeAction::Burst);
        let result = simulation.flip_result().unwrap();
        assert_ne!(
            result.before.interrupts_dropped,
            result.after.interrupts_dropped
        );

        // The mediator discards a sample that has waited for seconds, and the observer pairs it.
        let mut simulation = Simulation::new();
        simulation.player.speed = Speed::RealTime;
        play(&mut simulation, NodeAction::Fire(Source::Accel));
        play(&mut simulation, NodeAction::Fire(Source::Mag));
        let result = flip(&mut simulation, Wiring::Observer).unwrap();
        assert!(!result.same_packets);
        assert_eq!(
            [result.before.packets_sent, result.after.packets_sent],
            [0, 1]
        );
    }
}
