//! The words for each step of a followed event.

use ringside_core::Source;
use ringside_scenario::units::duration;
use ringside_sim::history::{Busy, StoryStep};
use ringside_sim::lanes::LossCause;

use super::words;

/// `source` is where the followed event came from.
pub fn step(step: StoryStep, source: Source) -> String {
    match step {
        StoryStep::EnteredIsr => "ISR".into(),
        StoryStep::Posted { slot } => format!("slot {slot}"),
        StoryStep::Taken => "taken".into(),
        StoryStep::Handled { waited_ns } => format!("handled after {}", duration(waited_ns)),
        StoryStep::LeftUnread => "left unread".into(),
        StoryStep::Asked(sensor) => format!("asks the {}", words::sensor(sensor)),
        StoryStep::Failed(fault) => format!("fails, because {fault}"),
        StoryStep::Read(sensor) => format!("reads the {}", words::sensor(sensor)),
        StoryStep::NothingNew => "finds no new sample, because it has been read already".into(),
        StoryStep::OutOfOrder => "ignored, because the node has a newer sample".into(),
        StoryStep::Held => "held".into(),
        StoryStep::ReplacedByNewer => "replaced by a newer sample".into(),
        StoryStep::DiscardedAsStale => "discarded as stale".into(),
        StoryStep::Fused { packet } => format!("fused into packet #{packet}"),
        StoryStep::Sent => "sent".into(),
        StoryStep::PacketDropped => "dropped: too many packets were waiting for the radio".into(),
        StoryStep::Lost { cause, busy } => loss(cause, &busy_with(busy), words::source(source)),
    }
}

fn loss(cause: LossCause, busy: &str, name: &str) -> String {
    match cause {
        LossCause::AlreadyPending => format!(
            "lost: an earlier {name} interrupt still held the one pending bit, because {busy}"
        ),
        LossCause::NoEdge => {
            "never raised: the shared line was low already, so there was no edge".into()
        }
        LossCause::Rejected { depth } => format!(
            "dropped: the ring was full with {depth} events, because {busy}, and it rejects the newest"
        ),
        LossCause::Overwritten { by } => format!(
            "dropped: it was the oldest in a full ring when the next {} event came, because {busy}",
            words::source(by)
        ),
        LossCause::Coalesced => format!(
            "coalesced: the ring was full, because {busy}, and a newer {name} event took its slot"
        ),
    }
}

fn busy_with(busy: Busy) -> String {
    match busy {
        Busy::Worker => "the worker was busy".into(),
        Busy::Handling { source, is_rtos } => {
            let task = if is_rtos { "event task" } else { "main loop" };
            format!("the {task} was busy with {}", words::the_source(source))
        }
        Busy::Isr(source) => format!("the {} ISR was running", words::source(source)),
        Busy::Nothing => "the CPU had not got to it".into(),
    }
}
