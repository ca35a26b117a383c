//! A simulation to a [`Moment`] that can be shared, kept or saved, and back.

use ringside_core::node::Wiring;
use ringside_scenario::limits::MAX_DURATION_US;
use ringside_scenario::share::{Moment, View};
use ringside_scenario::units::{NS_PER_MS, NS_PER_US};
use ringside_scenario::{Runtime, Scenario, UserProgram};
use ringside_sim::history::{NodeChoice, StepTime};

use super::flip::Flip;
use super::model::{Afterwards, Simulation};

/// Time for the last input to play out.
const PLAY_OUT_NS: u64 = 100 * NS_PER_MS;

impl Simulation {
    /// Free play, paused at a moment.
    pub fn at(moment: Moment) -> Self {
        Self::at_after_flip(moment, None)
    }

    /// The same, with the explanation of a switch from the wiring `flipped_from`.
    pub fn at_after_flip(mut moment: Moment, flipped_from: Option<Wiring>) -> Self {
        let mut moment_to_open = None;
        if let Some(program) = moment.scenario.program.clone() {
            // The editor's node always runs the program, so another wiring goes beside it.
            let Scenario { node, runtime, .. } = moment.scenario;
            if node.wiring != Wiring::Program {
                moment.view.rival = Some((node.wiring, runtime));
            }
            let is_compiled = program.compiled.is_some();
            moment.scenario.set_program(program);
            moment_to_open = (!is_compiled).then(|| Box::new(moment.clone()));
        }
        let Moment { scenario, view, .. } = moment;
        let furthest_ns = scenario.duration_ns().max(view.at_ns);
        let mut simulation = Self::unplayed(scenario, view.ends);
        simulation.moment_to_open = moment_to_open;
        simulation.can_run_on = true;
        simulation.player.paused = true;
        simulation.history.scripted = view.scripted;
        let [first, mut second] = simulation.choices();
        if let Some((wiring, runtime)) = view.rival {
            second = NodeChoice { wiring, runtime };
            simulation.player.comparing = true;
        } else if let Some(wiring) = flipped_from {
            second = NodeChoice { wiring, ..first };
            simulation.flip = Flip::between(wiring, first.wiring);
            simulation.has_rewired = true;
        }
        if simulation.choices() != [first, second] {
            simulation
                .history
                .rebuild(simulation.setup().clone(), [first, second]);
        }
        simulation.run_again(
            furthest_ns,
            Afterwards::Show {
                at_ns: view.at_ns,
                steps: view.steps,
            },
        );
        simulation
    }

    /// Free play, from the start of a file's scenario to its end.
    pub fn of_file(scenario: Scenario) -> Self {
        Self::playing(scenario, None)
    }

    /// The same, but on the nodes that are on show here.
    pub fn with_file(&self, mut scenario: Scenario) -> Self {
        self.choices()[0].apply(&mut scenario);
        let own = self.setup();
        scenario.capacity = own.capacity;
        scenario.overflow = own.overflow;
        scenario.priorities = own.priorities;
        scenario.node.policy = own.node.policy;
        scenario.rtos = own.rtos;
        scenario.program = self.source().map(|source| UserProgram::new(source, None));
        Self::playing(scenario, self.rival())
    }

    fn playing(scenario: Scenario, rival: Option<(Wiring, Runtime)>) -> Self {
        let mut view = View::default();
        view.ends = true;
        view.scripted = scenario.inputs.len();
        view.rival = rival;
        let mut simulation = Self::at(Moment::new(scenario, view));
        simulation.player.paused = false;
        simulation
    }

    /// Whether it is still the run that a new visitor gets.
    pub const fn is_untouched(&self) -> bool {
        self.edits == 0 && !self.can_run_on
    }

    fn rival(&self) -> Option<(Wiring, Runtime)> {
        let NodeChoice { wiring, runtime } = self.choices()[1];
        self.player.comparing.then_some((wiring, runtime))
    }

    /// The instant on show. During a fast-forward, it is the instant that will be shown afterwards.
    pub fn instant(&self) -> StepTime {
        match self.afterwards {
            Some(Afterwards::Show { at_ns, steps }) => StepTime { at_ns, steps },
            Some(Afterwards::Steps(steps)) => StepTime {
                at_ns: self.player.present_ns() + 1,
                steps,
            },
            Some(Afterwards::ReturnTo(at_ns) | Afterwards::Report(at_ns)) => {
                StepTime { at_ns, steps: 0 }
            }
            _ => self.player.instant(),
        }
    }

    pub fn moment(&self) -> Moment {
        let mut view = View::default();
        let instant = self.instant();
        view.at_ns = instant.at_ns;
        view.steps = instant.steps;
        view.rival = self.rival();
        view.ends = self.has_end();
        view.scripted = self.history.scripted;
        Moment::new(
            self.scenario_until(self.furthest.at_ns.max(view.at_ns)),
            view,
        )
    }

    /// The run so far, and what is still to come of its inputs.
    pub fn whole_scenario(&self) -> Scenario {
        self.scenario_until(self.whole_ns())
    }

    pub fn whole_ns(&self) -> u64 {
        let open_end_ns = self
            .furthest
            .at_ns
            .max(self.inputs().end_ns().saturating_add(PLAY_OUT_NS));
        self.history
            .end_ns()
            .unwrap_or(open_end_ns.div_ceil(NS_PER_US).min(MAX_DURATION_US) * NS_PER_US)
    }

    /// Pauses where a link would open.
    pub fn pause_on_a_step(&mut self) {
        self.player.paused = true;
        self.player.finish_step();
        self.catch_up();
    }

    fn scenario_until(&self, open_end_ns: u64) -> Scenario {
        let mut scenario = self.setup().clone();
        self.choices()[0].apply(&mut scenario);
        scenario.duration_us = self
            .history
            .end_ns()
            .unwrap_or(open_end_ns)
            .div_ceil(NS_PER_US)
            .min(MAX_DURATION_US);
        scenario.inputs = self.inputs().list().to_vec();
        scenario
    }
}

#[cfg(test)]
mod tests {
    use ringside_core::Source;
    use ringside_sim::{Metrics, Simulator};

    use super::*;
    use crate::playback::Speed;
    use crate::state::simulation::{NodeAction, Setting};

    fn reopened(simulation: &Simulation) -> Simulation {
        Simulation::at(Moment::from_url_text(&simulation.moment().to_url_text().unwrap()).unwrap())
    }

    #[test]
    fn a_link_opens_every_step_of_a_comparison_exactly() {
        let mut simulation = Simulation::new();
        simulation.act(NodeAction::Compare(true));
        simulation.act(NodeAction::SetWiring {
            track: 1,
            wiring: Wiring::Bus,
        });
        simulation.act(NodeAction::Set(Setting::Capacity(2)));
        simulation.act(NodeAction::Burst);
        for step in 0..120 {
            simulation.step();
            simulation.pause_on_a_step();
            let opened = reopened(&simulation);
            for track in 0..2 {
                assert!(
                    opened.player.tracks[track].scene == simulation.player.tracks[track].scene,
                    "step {step}"
                );
            }
            assert_eq!(opened.moment(), simulation.moment(), "step {step}");
        }
    }

    #[test]
    fn a_link_opens_the_middle_of_a_sleep() {
        let mut simulation = Simulation::new();
        simulation.player.speed = Speed::RealTime;
        simulation.act(NodeAction::Fire(Source::Accel));
        simulation.advance(33.3);
        let opened = reopened(&simulation);
        assert_eq!(opened.player.cursor_ns, simulation.player.cursor_ns);
        assert!(opened.player.paused && opened.player.scene() == simulation.player.scene());
    }

    #[test]
    fn a_saved_scenario_runs_as_the_page_did() {
        let mut simulation = Simulation::new();
        simulation.player.speed = Speed::RealTime;
        simulation.act(NodeAction::SetWiring {
            track: 0,
            wiring: Wiring::Hierarchy,
        });
        simulation.act(NodeAction::Storm);
        simulation.act(NodeAction::SetRate(Source::Mag, 400));
        simulation.act(NodeAction::Burst);
        simulation.advance(200.0);

        let saved = Scenario::parse(&simulation.whole_scenario().to_toml()).unwrap();
        let mut metrics = Metrics::default();
        Simulator::new(&saved).run_until(saved.duration_ns(), &mut |entry| metrics.add(&entry));
        assert!(metrics.total().dropped() > 0);
        assert_eq!(metrics, simulation.player.scene().metrics);
    }

    #[test]
    fn a_file_whose_program_is_not_compiled_yet_does_not_pause_at_its_end() {
        let mut scenario = Scenario::default();
        scenario.set_program(UserProgram::new("fn main() {}", None));
        let mut simulation = Simulation::of_file(scenario);
        simulation.player.speed = Speed::RealTime;
        simulation.advance(90_000.0);
        assert!(simulation.is_at_end() && !simulation.player.paused);
    }

    #[test]
    fn a_file_stops_at_its_end_until_the_user_fires_again() {
        let file = include_str!("../../../../scenarios/two-presses.toml");
        let mut simulation = Simulation::of_file(Scenario::parse(file).unwrap());
        simulation.player.speed = Speed::RealTime;
        simulation.advance(9_000.0);
        assert!(simulation.player.paused && simulation.is_at_end());

        simulation.act(NodeAction::Fire(Source::Accel));
        simulation.act(NodeAction::Fire(Source::Mag));
        simulation.advance(50.0);
        assert_eq!(simulation.player.scene().metrics.packets_sent, 2);
    }
}
