//! The function in `core` that a record comes from. The source is compiled into the page.

use ringside_core::node::Listener;
use ringside_core::ring::Posted;
use ringside_core::trace::Record;
use ringside_core::{Command, Source};
use ringside_sim::Scene;

#[derive(Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub path: &'static str,
    pub function: &'static str,
    /// Some text on the line that matters most.
    key: &'static str,
    source: &'static str,
}

pub struct Line {
    pub number: usize,
    pub text: &'static str,
    pub is_key: bool,
}

macro_rules! excerpts {
    ($($file:literal { $($name:ident: $function:literal, $key:literal;)* })*) => {
        $($(static $name: Excerpt = Excerpt {
            path: concat!("core/src/", $file),
            function: $function,
            key: $key,
            source: include_str!(concat!("../../core/src/", $file)),
        };)*)*

        #[cfg(test)]
        static ALL: &[&Excerpt] = &[$($(&$name),*),*];
    };
}

excerpts! {
    "ring.rs" {
        PUSH: "push", "cell.set(Some(event))";
        POP: "pop", "self.tail.set";
        REJECT: "when_full", "Posted::Rejected";
        OVERWRITE: "overwrite", "self.pop()";
        COALESCE: "coalesce", "cell.set(Some(event))";
        SLEEP: "take_or_sleep", "sleep();";
    }
    "mediator.rs" {
        MEDIATE_ACCEL: "on_event", "Source::Accel";
        MEDIATE_MAG: "on_event", "Source::Mag";
        HOLD: "hold_and_ask", "self.waiting =";
        ASK: "hold_and_ask", "Command::Request";
        REPLACE: "on_reading", "waiting.held = reading";
        FUSE: "on_reading", "self.outbox.fuse";
        RETRY: "retry_if_late", "Command::Request";
        DISCARD: "discard_if_stale", "self.waiting = None";
    }
    "node/uncoordinated.rs" {
        ISR_ACCEL: "on_event", "Source::Accel";
        ISR_MAG: "on_event", "Source::Mag";
        ISR_RADIO: "on_event", "Source::RadioDone";
        ISR_OTHER: "on_event", "Source::Timer";
        ISR_HOLD: "notify_compass", "Record::Held";
        ISR_FUSE: "notify_compass", "self.outbox.fuse";
    }
    "node.rs" {
        SAMPLE: "reply", "Stage::FanOut";
        FAIL: "reply", "Record::Failed";
    }
    "node/listeners.rs" { BUTTON: "show_button", "self.display.show"; }
    "outbox.rs" {
        SEND: "send_next", "Command::Send";
        RADIO_TIMEOUT: "send_next", "Record::RadioTimedOut";
        FREE_RADIO: "free_radio", "on_air_since.take";
        DROP_PACKET: "fuse", "Record::PacketDropped";
    }
    "observer/display.rs" { DISPLAY: "notify", "self.leds ="; }
    "observer/logger.rs" { LOGGER: "notify", "push_back"; }
    "observer/alarm.rs" { ALARM: "notify", "self.ringing ="; }
    "observer/compass.rs" { COMPASS: "notify", "Pair::of"; }
}

/// `None` for what the hardware does without the core.
pub fn of(record: &Record, scene: &Scene) -> Option<&'static Excerpt> {
    let in_isr = scene.wiring.dispatches_in_isr();
    Some(match *record {
        Record::Posted {
            outcome: Posted::Stored { .. },
            ..
        } => &PUSH,
        Record::Posted {
            outcome: Posted::Overwrote { .. },
            ..
        } => &OVERWRITE,
        Record::Posted {
            outcome: Posted::Coalesced { .. },
            ..
        } => &COALESCE,
        Record::Posted { .. } => &REJECT,
        Record::Taken { .. } => &POP,
        Record::Slept => &SLEEP,
        Record::Began { event, .. } if in_isr => match event.source {
            Source::Accel => &ISR_ACCEL,
            Source::Mag => &ISR_MAG,
            Source::RadioDone => &ISR_RADIO,
            _ => &ISR_OTHER,
        },
        Record::Occupied {
            command: Command::Read(sensor),
        } if !in_isr => match sensor.into() {
            Source::Accel => &MEDIATE_ACCEL,
            _ => &MEDIATE_MAG,
        },
        Record::Sampled { .. } => &SAMPLE,
        Record::Failed { .. } => &FAIL,
        Record::Drew { .. } => &BUTTON,
        Record::Notified {
            listener: Listener::Display,
            ..
        } => &DISPLAY,
        Record::Notified {
            listener: Listener::Logger,
            ..
        } => &LOGGER,
        Record::Notified {
            listener: Listener::Alarm,
            ..
        } => &ALARM,
        Record::Notified {
            listener: Listener::Compass,
            ..
        } => &COMPASS,
        Record::Held { .. } if in_isr => &ISR_HOLD,
        Record::Fused { .. } if in_isr => &ISR_FUSE,
        Record::Held { replaced: true, .. } => &REPLACE,
        Record::Held { .. } => &HOLD,
        Record::Fused { .. } => &FUSE,
        Record::Asked { again: true, .. } => &RETRY,
        Record::Asked { .. } => &ASK,
        Record::Discarded { .. } => &DISCARD,
        Record::Sent { .. } => &SEND,
        Record::PacketDropped { .. } => &DROP_PACKET,
        Record::RadioFreed => &FREE_RADIO,
        Record::RadioTimedOut => &RADIO_TIMEOUT,
        _ => return None,
    })
}

impl Excerpt {
    /// The whole function. rustfmt closes a method with a brace at the indent that it opened at.
    pub fn lines(&self) -> Vec<Line> {
        let signature = format!("fn {}(", self.function);
        let mut lines = Vec::new();
        for (index, text) in self
            .source
            .lines()
            .enumerate()
            .skip_while(|(_, text)| !text.contains(&signature))
        {
            let text = text.strip_prefix("    ").unwrap_or(text);
            lines.push(Line {
                number: index + 1,
                text,
                is_key: text.contains(self.key),
            });
            if text == "}" {
                break;
            }
        }
        lines
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_excerpt_is_one_whole_function_with_one_key_line() {
        for excerpt in super::ALL {
            let (lines, name) = (
                excerpt.lines(),
                (excerpt.path, excerpt.function, excerpt.key),
            );
            let count = |text| lines.iter().filter(|line| line.text.contains(text)).count();
            assert_eq!((count("fn "), count(excerpt.key)), (1, 1), "{name:?}");
            assert_eq!(lines.last().map(|line| line.text), Some("}"), "{name:?}");
        }
    }
}
