//! What differs between some nodes besides their pattern. A result may come from any of these.

use ringside_core::node::{self, Wiring};
use ringside_scenario::units::duration_us;
use ringside_scenario::{Runtime, Scenario};

use super::phrases::group;
use crate::history::NodeChoice;

/// A node's settings, and what it runs on.
struct Build {
    config: node::Config,
    runtime: Runtime,
}

/// Something that a node does or has, such as "has" and "a worker".
#[derive(PartialEq)]
struct Feature {
    singular_verb: &'static str,
    plural_verb: &'static str,
    rest: String,
}

/// One sentence for each thing that some of the nodes have and others do not.
/// Each node is `setup`, built with one of the `choices`.
pub fn differences(names: &[&str], setup: &Scenario, choices: &[NodeChoice]) -> Vec<String> {
    // Only its source says what a program does, so "only the mediator has" could be untrue.
    if let Some(index) = choices
        .iter()
        .position(|choice| choice.wiring == Wiring::Program)
    {
        let mut names = names.to_vec();
        let mut choices = choices.to_vec();
        names.remove(index);
        choices.remove(index);
        let mut sentences = differences(&names, setup, &choices);
        if !sentences.is_empty() {
            sentences.push("This says nothing about the program.".into());
        }
        return sentences;
    }
    let build = |choice: &NodeChoice| {
        let mut config = setup.node;
        config.wiring = choice.wiring;
        Build {
            config,
            runtime: choice.runtime,
        }
    };
    let builds: Vec<Build> = choices.iter().map(build).collect();
    let aspects: [fn(&Build) -> Option<Feature>; 5] = [in_isr, on_rtos, worker, skew_limit, batch];
    let mut sentences = Vec::new();
    for aspect in aspects {
        for group in group(names, builds.iter().map(aspect)) {
            if group.names.len() < names.len() {
                let who = group.subject_and(group.fact.singular_verb, group.fact.plural_verb);
                sentences.push(format!("Only {who} {}.", group.fact.rest));
            }
        }
    }
    sentences
}

fn in_isr(Build { config, .. }: &Build) -> Option<Feature> {
    config.wiring.dispatches_in_isr().then(|| Feature {
        singular_verb: "does",
        plural_verb: "do",
        rest: "the work inside ISRs, with no ring".into(),
    })
}

fn on_rtos(Build { runtime, .. }: &Build) -> Option<Feature> {
    (*runtime == Runtime::Rtos).then(|| Feature {
        singular_verb: "runs",
        plural_verb: "run",
        rest: "on an RTOS".into(),
    })
}

fn worker(Build { config, .. }: &Build) -> Option<Feature> {
    config.has_worker().then(|| Feature {
        singular_verb: "has",
        plural_verb: "have",
        rest: "a worker for slow observers".into(),
    })
}

fn skew_limit(Build { config, .. }: &Build) -> Option<Feature> {
    let limit_us = match config.wiring {
        Wiring::Observer | Wiring::ObserverDeferred => config.observer.skew_limit_us?,
        Wiring::Direct
        | Wiring::Mediator
        | Wiring::Bus
        | Wiring::Policy
        | Wiring::Hierarchy
        | Wiring::Proxy => config.mediator.skew_limit_us,
        _ => return None,
    };
    Some(Feature {
        singular_verb: "has",
        plural_verb: "have",
        rest: format!("a skew limit of {}", duration_us(limit_us)),
    })
}

fn batch(Build { config, .. }: &Build) -> Option<Feature> {
    let batch = match config.wiring {
        Wiring::Mediator | Wiring::Hierarchy | Wiring::Proxy => config.mediator.batch,
        Wiring::Policy => config.policy.batch,
        _ => return None,
    };
    (batch > 1).then(|| Feature {
        singular_verb: "sends",
        plural_verb: "send",
        rest: format!("packets in batches of up to {batch}"),
    })
}
