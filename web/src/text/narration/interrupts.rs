//! Sentences for the way from an interrupt, through the ring, to the main loop.

use ringside_core::node::Wiring;
use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::{Event, Source};
use ringside_sim::Scene;

use crate::text::wirings;
use crate::text::words::{self, source};

pub(super) fn sentence(record: &Record, scene: &Scene) -> Option<String> {
    let task = words::task(scene);
    let running = scene.lanes.isrs.last().map(|event| source(event.source));
    Some(match (*record, running) {
        (Record::Raised { event }, None) if scene.asleep => {
            format!(
                "The {} interrupt wakes the CPU, which runs its handler, or ISR.",
                source(event.source)
            )
        }
        (Record::Raised { event }, None) => {
            format!(
                "The {} interrupt stops the {task}, which will carry on afterwards.",
                source(event.source)
            )
        }
        (Record::Raised { event }, Some(running)) => {
            format!(
                "The {} interrupt arrives while the {running} ISR is running, and sets its pending bit.",
                source(event.source)
            )
        }
        (Record::Lost { event }, _) => {
            format!(
                "One {} interrupt was lost. The one before it was still pending, \
                 and each source has only one pending bit.",
                source(event.source)
            )
        }
        (Record::MissedEdge { event }, _) => format!(
            "The {} had a sample, but the shared line was low already, so no interrupt was raised.",
            source(event.source)
        ),
        (
            Record::Posted {
                event,
                outcome: Posted::Rejected,
                level,
            },
            _,
        ) if usize::from(level.depth) < scene.slots.len() => format!(
            "The {} event was dropped with one slot still free, \
             because filling it would have put the head on the tail.",
            source(event.source)
        ),
        (Record::Entered { event }, Some(running)) => {
            format!(
                "The {} ISR is more urgent, so it preempts the {running} ISR.",
                source(event.source)
            )
        }
        (Record::Posted { event, outcome, .. }, _) => posted(event, outcome, scene.slots.len()),
        (Record::Taken { event, .. }, _) => taken(event.source, scene),
        (Record::Slept, _) if scene.level.depth > 0 => {
            "The ISR did not yield to the event task, so the CPU sleeps until the next tick \
             while the event waits."
                .into()
        }
        (Record::Slept, _) => {
            "Nothing is left to do, so the CPU sleeps until the next interrupt.".into()
        }
        _ => return None,
    })
}

fn taken(from: Source, scene: &Scene) -> String {
    let start = format!(
        "The {} takes the oldest event, from {}",
        words::task(scene),
        words::the_source(from)
    );
    let has_pullers = scene
        .modules
        .observers
        .iter()
        .any(|observer| observer.pulls);
    match (from, wirings::of(scene.wiring).hub) {
        (Source::RadioDone, _) if !scene.awaits_radio => {
            format!("{start}. No packet was being sent, so the radio is free already.")
        }
        (_, Some(_)) if scene.wiring == Wiring::Custom => {
            format!("{start}, and gives it to your code.")
        }
        (Source::Timer, Some(_)) => {
            format!("{start}. At each tick, the mediator looks for old samples and unsent packets.")
        }
        (Source::Timer, None) if !has_pullers => {
            format!("{start}. Nobody observes the timer, so nothing happens.")
        }
        (_, Some(_)) => format!("{start}, and gives it to the mediator."),
        (_, None) => format!("{start}, and handles it as an observer's ISR would."),
    }
}

fn posted(event: Event, outcome: Posted<Event>, capacity: usize) -> String {
    let name = source(event.source);
    match outcome {
        Posted::Stored { slot } => format!(
            "The {name} ISR posts an event to slot {slot} of the ring, and returns at once."
        ),
        Posted::Overwrote { oldest, .. } => {
            format!(
                "All {capacity} slots were taken, so the new {name} event pushed out the oldest event, from {}.",
                words::the_source(oldest.source)
            )
        }
        Posted::Coalesced { slot, .. } => {
            format!(
                "All {capacity} slots were taken, so the new {name} event replaced the older one in slot {slot}."
            )
        }
        _ => format!(
            "All {capacity} slots were taken when the next {name} event arrived, so it was dropped."
        ),
    }
}
