//! A playground to a [`Moment`] that can be shared, kept or saved, and back.

use ringside_core::node::Wiring;
use ringside_sim::Scenario;
use ringside_sim::scenario::{MAX_DURATION_US, Runtime};
use ringside_sim::share::{Moment, View};
use ringside_sim::units::{NS_PER_MS, NS_PER_US};

use super::travel::Then;
use super::{Pick, Playground};

/// Time for the last input to play out.
const SETTLE_NS: u64 = 100 * NS_PER_MS;

impl Playground {
    /// Free play, paused at a moment.
    pub fn at(Moment { scenario, view, .. }: Moment) -> Self {
        let frontier_ns = scenario.duration_ns().max(view.at_ns);
        let mut playground = Self::unplayed(scenario, view.ends);
        (
            playground.can_run_on,
            playground.player.paused,
            playground.scripted,
        ) = (true, true, view.scripted);
        if let Some((wiring, runtime)) = view.rival {
            (playground.picks[1], playground.player.comparing) = (Pick { wiring, runtime }, true);
            playground.forget_history();
        }
        playground.run_again(
            frontier_ns,
            Then::Show {
                at_ns: view.at_ns,
                steps: view.steps,
            },
        );
        playground
    }

    /// Free play, from the start of a file's scenario to its end.
    pub fn of_file(scenario: Scenario) -> Self {
        Self::playing(scenario, None)
    }

    /// The same, but on the nodes that are on show here.
    pub fn with_file(&self, mut scenario: Scenario) -> Self {
        self.picks[0].apply(&mut scenario);
        let own = &self.setup;
        (scenario.capacity, scenario.overflow, scenario.priorities) =
            (own.capacity, own.overflow, own.priorities);
        (scenario.node.policy, scenario.rtos) = (own.node.policy, own.rtos);
        Self::playing(scenario, self.rival())
    }

    fn playing(scenario: Scenario, rival: Option<(Wiring, Runtime)>) -> Self {
        let mut view = View::default();
        (view.ends, view.scripted, view.rival) = (true, scenario.inputs.len(), rival);
        let mut playground = Self::at(Moment::new(scenario, view));
        playground.player.paused = false;
        playground
    }

    /// Whether it is still just what a new visitor gets.
    pub const fn is_untouched(&self) -> bool {
        self.edits == 0 && !self.can_run_on
    }

    fn rival(&self) -> Option<(Wiring, Runtime)> {
        let Pick { wiring, runtime } = self.picks[1];
        self.player.comparing.then_some((wiring, runtime))
    }

    /// What is on show or, while the run is being worked out, is about to be.
    pub fn instant(&self) -> (u64, u32) {
        match self.then {
            Some(Then::Show { at_ns, steps }) => (at_ns, steps),
            Some(Then::Steps(steps)) => (self.player.present_ns() + 1, steps),
            Some(Then::ReturnTo(at_ns) | Then::Report(at_ns)) => (at_ns, 0),
            _ => self.player.instant(),
        }
    }

    pub fn moment(&self) -> Moment {
        let mut view = View::default();
        (view.at_ns, view.steps) = self.instant();
        (view.rival, view.ends, view.scripted) = (self.rival(), self.has_end(), self.scripted);
        Moment::new(
            self.scenario_until(self.frontier.at_ns.max(view.at_ns)),
            view,
        )
    }

    /// The run so far, and what is still to come of its inputs.
    pub fn whole_scenario(&self) -> Scenario {
        self.scenario_until(self.whole_ns())
    }

    pub fn whole_ns(&self) -> u64 {
        let open_end_ns = self
            .frontier
            .at_ns
            .max(self.inputs.end_ns().saturating_add(SETTLE_NS));
        self.end_ns
            .unwrap_or(open_end_ns.div_ceil(NS_PER_US).min(MAX_DURATION_US) * NS_PER_US)
    }

    /// Pauses where a link would open.
    pub fn hold_still(&mut self) {
        self.player.paused = true;
        self.player.land();
        self.settle();
    }

    fn scenario_until(&self, open_end_ns: u64) -> Scenario {
        let mut scenario = self.setup.clone();
        self.picks[0].apply(&mut scenario);
        scenario.duration_us = self
            .end_ns
            .unwrap_or(open_end_ns)
            .div_ceil(NS_PER_US)
            .min(MAX_DURATION_US);
        scenario.inputs = self.inputs.list().to_vec();
        scenario
    }
}

#[cfg(test)]
mod tests {
    use ringside_core::Source;
    use ringside_sim::{Metrics, Simulator};

    use super::*;
    use crate::playback::Speed;
    use crate::playground::{Act, Setting};

    fn reopened(playground: &Playground) -> Playground {
        Playground::at(Moment::from_link(&playground.moment().to_link().unwrap()).unwrap())
    }

    #[test]
    fn a_link_opens_every_step_of_a_comparison_exactly() {
        let mut playground = Playground::new();
        playground.act(Act::Compare(true));
        playground.act(Act::SetWiring {
            track: 1,
            wiring: Wiring::Bus,
        });
        playground.act(Act::Set(Setting::Capacity(2)));
        playground.act(Act::Burst);
        for step in 0..120 {
            playground.step();
            playground.hold_still();
            let opened = reopened(&playground);
            for track in 0..2 {
                assert!(
                    opened.player.tracks[track].scene == playground.player.tracks[track].scene,
                    "step {step}"
                );
            }
            assert_eq!(opened.moment(), playground.moment(), "step {step}");
        }
    }

    #[test]
    fn a_link_opens_the_middle_of_a_sleep() {
        let mut playground = Playground::new();
        playground.player.speed = Speed::RealTime;
        playground.act(Act::Fire(Source::Accel));
        playground.advance(33.3);
        let opened = reopened(&playground);
        assert_eq!(opened.player.cursor_ns, playground.player.cursor_ns);
        assert!(opened.player.paused && opened.player.scene() == playground.player.scene());
    }

    #[test]
    fn a_saved_scenario_runs_as_the_page_did() {
        let mut playground = Playground::new();
        playground.player.speed = Speed::RealTime;
        playground.act(Act::SetWiring {
            track: 0,
            wiring: Wiring::Hierarchy,
        });
        playground.act(Act::Storm);
        playground.act(Act::SetRate(Source::Mag, 400));
        playground.act(Act::Burst);
        playground.advance(200.0);

        let saved = Scenario::parse(&playground.whole_scenario().to_toml()).unwrap();
        let mut metrics = Metrics::default();
        Simulator::new(&saved).run_until(saved.duration_ns(), &mut |entry| metrics.add(&entry));
        assert!(metrics.total().dropped() > 0);
        assert_eq!(metrics, playground.player.scene().metrics);
    }

    #[test]
    fn a_file_stops_at_its_end_until_the_user_fires_again() {
        let file = include_str!("../../../scenarios/two-presses.toml");
        let mut playground = Playground::of_file(Scenario::parse(file).unwrap());
        playground.player.speed = Speed::RealTime;
        playground.advance(9_000.0);
        assert!(playground.player.paused && playground.is_at_end());

        playground.act(Act::Fire(Source::Accel));
        playground.act(Act::Fire(Source::Mag));
        playground.advance(50.0);
        assert_eq!(playground.player.scene().metrics.packets_sent, 2);
    }
}
