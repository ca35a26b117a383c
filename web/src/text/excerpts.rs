//! The functions of `core` that the Code tab can show.

#[derive(Debug, PartialEq, Eq)]
pub struct SourceFile {
    pub path: &'static str,
    pub text: &'static str,
}

macro_rules! core_file {
    ($file:literal) => {
        $crate::text::excerpts::SourceFile {
            path: concat!("core/", $file),
            text: include_str!(concat!("../../../core/", $file)),
        }
    };
}
pub(crate) use core_file;

#[derive(Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub file: SourceFile,
    pub function: &'static str,
    /// A piece of text that finds the line to highlight.
    key: &'static str,
}

pub struct Line {
    pub number: usize,
    pub text: &'static str,
    pub is_key: bool,
}

macro_rules! excerpts {
    ($($file:literal { $($name:ident: $function:literal, $key:literal;)* })*) => {
        $($(pub static $name: Excerpt = Excerpt { file: core_file!($file), function: $function, key: $key };)*)*

        #[cfg(test)]
        static ALL: &[&Excerpt] = &[$($(&$name),*),*];
    };
}

excerpts! {
    "events/src/ring/state.rs" {
        PUSH: "push", "slot.set(";
        POP: "pop", "self.tail.set";
        OVERWRITE: "overwrite", "self.pop()";
        COALESCE: "coalesce", "cell.set(";
    }
    "events/src/ring.rs" {
        REJECT: "when_full", "Posted::Rejected";
        SLEEP: "take_or_sleep", "sleep();";
    }
    "src/pairing.rs" {
        HOLD: "add_quietly", "self.waiting = Some";
        REPLACE: "add_quietly", "waiting.held = reading";
        ASK: "add", "Added::First";
        RETRY: "retry_if_late", "Some(ask(";
        DISCARD: "discard_if_stale", "self.waiting = None";
    }
    "src/mediator.rs" {
        MEDIATOR_ACCEL: "decide", "Source::Accel";
        MEDIATOR_MAG: "decide", "Source::Mag";
        MEDIATOR_FUSE: "decide", "Next::Fuse";
    }
    "src/wiring/observers.rs" {
        OBSERVER_ACCEL: "on_event", "Source::Accel";
        OBSERVER_MAG: "on_event", "Source::Mag";
        OBSERVER_TIMER: "on_event", "Source::Timer";
        OBSERVER_DISCARD: "on_reading", "Record::Discarded";
        OBSERVER_HOLD: "on_reading", "Record::Held";
        OBSERVER_FUSE: "on_reading", "send_pair";
    }
    "src/wiring/direct.rs" {
        DIRECT_ACCEL: "on_event", "Source::Accel";
        DIRECT_MAG: "on_event", "Source::Mag";
        DIRECT_ASK: "on_reading", "relay(";
        DIRECT_TIMER: "timer_isr", "housekeep";
    }
    "src/wiring/bus.rs" {
        BUS_READ: "offer", "Command::Read";
        BUS_STALL: "offer", "Record::Postponed";
        BUS_SAMPLE: "on_reply", "Record::Published";
        BUS_PAIR: "publish_pair", "Record::Published";
    }
    "src/wiring/scheduler.rs" {
        POLICY_READ: "read_if_due", "Command::Read";
        POLICY_WAIT: "read_if_due", "objection";
        POLICY_WINDOW: "poll", "Record::WindowOpened";
    }
    "src/wiring/hierarchy.rs" {
        HIERARCHY_READ: "on_ready", "Command::Read";
        HIERARCHY_ORDER: "order", "obey";
    }
    "src/wiring/proxy/sensor.rs" {
        PROXY_READ: "read", "Command::Read";
        PROXY_WRITE: "write", "Command::Write";
        PROXY_POWER: "on_reply", "Record::Powered";
    }
    "src/node/stepping.rs" {
        SAMPLE: "reply", "Stage::FanOut";
        FAIL: "reply", "Record::Failed";
        NOTHING_NEW: "reply", "Record::NothingNew";
        OUT_OF_ORDER: "reply", "Record::OutOfOrder";
    }
    "src/node/worker.rs" {
        DEFER: "defer", "push_back";
        CANCEL: "cancel", "Record::WorkCancelled";
        WORK: "take", "pop_front";
    }
    "src/node/listeners.rs" {
        BUTTON: "show_button", "self.display.show";
        LISTENER_FAILED: "notify", "Record::ListenerFailed";
    }
    "src/outbox.rs" {
        SEND: "send_next", "Command::Send";
        RADIO_TIMEOUT: "send_next", "Record::RadioTimedOut";
        FREE_RADIO: "free_radio", "on_air_since.take";
        FUSE: "fuse", "Packet::fuse";
        DROP_PACKET: "fuse", "Record::PacketDropped";
    }
    "src/observer/display.rs" { DISPLAY: "notify", "self.leds ="; }
    "src/observer/logger.rs" { LOGGER: "notify", "push_back"; }
    "src/observer/alarm.rs" { ALARM: "notify", "self.ringing ="; }
    "src/observer/compass.rs" { COMPASS: "pair_or_hold", "Pair::of"; }
}

impl Excerpt {
    /// The whole function. rustfmt closes a method with a brace at the indent that it opened at.
    pub fn lines(&self) -> Vec<Line> {
        let signature = format!("fn {}(", self.function);
        let mut lines = Vec::new();
        for (index, text) in self
            .file
            .text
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
            let lines = excerpt.lines();
            let name = (excerpt.file.path, excerpt.function, excerpt.key);
            let count = |text| lines.iter().filter(|line| line.text.contains(text)).count();
            assert_eq!((count("fn "), count(excerpt.key)), (1, 1), "{name:?}");
            assert_eq!(lines.last().map(|line| line.text), Some("}"), "{name:?}");
        }
    }
}
