//! The sentences for a user's program.
//!
//! They say what the program did, and never why or what it will do next, which only its author
//! knows. A record that is not listed here gets no sentence, because the built-in wirings' sentence
//! for it may be untrue of a program.

use ringside_core::node::Wiring;
use ringside_core::observer::Leds;
use ringside_core::ring::Posted;
use ringside_core::trace::{ProgramStep, Record};
use ringside_core::{Command, Fault, Source};
use ringside_machine::Entry;
use ringside_scenario::units::duration_us;
use ringside_sim::Scene;

use super::{interrupts, sensors};
use crate::text::sentence::Importance;
use crate::text::words;

/// `None` if the record matters no more and no less than in any other wiring.
pub fn importance(record: &Record) -> Option<Importance> {
    Some(match record {
        Record::Stopped { .. } => Importance::Trouble,
        Record::Ignored { .. }
        | Record::Ran {
            step: ProgramStep::Spinning | ProgramStep::Busy { .. },
            ..
        } => Importance::Outcome,
        Record::Logged { .. }
        | Record::Occupied { .. }
        | Record::Sampled { .. }
        | Record::Notified { .. }
        | Record::Ran {
            step: ProgramStep::Ended,
            ..
        } => Importance::Normal,
        _ => return None,
    })
}

pub fn sentence(record: &Record, scene: &Scene) -> Option<String> {
    let who = match scene.lanes.isrs.last() {
        Some(event) => format!("The {} ISR", words::source(event.source)),
        None => "The main loop".into(),
    };
    Some(match *record {
        Record::Ran { instruction, step } => {
            format!("{who} {}.", step_taken(instruction, step, scene)?)
        }
        Record::Logged { value } => format!("{who} logs {}.", words::signed(value)),
        Record::Stopped { line, .. } => stopped(line),
        Record::Ignored { source } => ignored(source),
        Record::Raised { event } if scene.program.masked => format!(
            "The {} interrupt must wait, because a critical section has masked interrupts.",
            words::source(event.source)
        ),
        Record::Posted {
            event,
            outcome: Posted::Stored { slot },
            ..
        } => {
            format!(
                "{who} posts one {} event to slot {slot} of the ring.",
                words::source(event.source)
            )
        }
        Record::Taken { event, .. } => format!(
            "{who} takes the oldest event, from {}.",
            words::the_source(event.source)
        ),
        Record::Slept if scene.level.depth > 0 => {
            "The CPU sleeps, although an event waits in the ring.".into()
        }
        Record::Slept => "The CPU sleeps until the next interrupt.".into(),
        Record::Occupied {
            command: Command::Read(sensor),
        } => {
            format!(
                "{who} reads the {}, and waits for the I²C bus meanwhile.",
                words::sensor(sensor)
            )
        }
        Record::Occupied {
            command: Command::Request(sensor),
        } => format!("{who} asks the {} for a sample.", words::sensor(sensor)),
        Record::Notified { listener, .. } => format!(
            "{who} tells the {} about the sample.",
            words::listener(listener)
        ),
        Record::Alarmed { ringing: true } => {
            "The acceleration is over the threshold, so the alarm rings.".into()
        }
        Record::Failed {
            command: Command::Send(_),
            ..
        } => "The radio is busy, so “send” gives false and no packet goes out.".into(),
        Record::Failed {
            command: Command::Read(_),
            fault: Fault::Busy,
        } => "The code that was interrupted is still using the bus, so “read” gives None.".into(),
        Record::NothingNew { sensor } => format!(
            "The {} has no new sample, so “read” gives None.",
            words::sensor(sensor)
        ),
        Record::Drew { leds } => format!("{who} changes the display, which now has {}.", lit(leds)),
        Record::ListenerFailed { listener, .. } => format!(
            "The {} failed, and “notify” went on without it.",
            words::listener(listener)
        ),
        Record::Fused { packet, skew_us } => format!(
            "{who} gives “send” two samples, taken {} apart, which make a packet {}.",
            duration_us(skew_us),
            packet.heading().map_or("with no heading".into(), |angle| {
                format!("with heading {}", words::degrees(angle))
            })
        ),
        Record::Sent { packet } => {
            format!("The radio starts to send packet {}.", packet.sequence())
        }
        Record::Calibrating => {
            "The magnetometer is being calibrated, so turn and tilt the board every way.".into()
        }
        Record::Calibrated { .. } => {
            "The magnetometer is calibrated: “read” now leaves out the board's own field.".into()
        }
        // The interrupt controller, the ring and the sensors are the same under any code.
        Record::Raised { .. }
        | Record::Lost { .. }
        | Record::MissedEdge { .. }
        | Record::Entered { .. }
        | Record::Posted { .. } => interrupts::sentence(record, scene)?,
        Record::Sampled { .. } | Record::Failed { .. } => sensors::sentence(record)?,
        _ => return None,
    })
}

/// How a program stands when it has no event to handle.
pub fn at_rest(scene: &Scene) -> Option<String> {
    Some(match scene.program.stopped_at_line {
        _ if scene.wiring != Wiring::Program => return None,
        Some(line) => stopped(line),
        None if scene.program.is_looping() => {
            "The program goes round a loop, so the CPU never sleeps.".into()
        }
        None if scene.asleep => "The program is waiting for the next interrupt.".into(),
        None => "The program is running.".into(),
    })
}

fn lit(leds: Leds) -> String {
    let count = (0..25).filter(|led| leds.is_lit(led / 5, led % 5)).count();
    match count {
        0 => "no LED lit".into(),
        1 => "1 LED lit".into(),
        _ => format!("{count} LEDs lit"),
    }
}

fn stopped(line: u16) -> String {
    if line == 0 {
        return "The program stopped, and will not run again.".into();
    }
    format!("The program stopped at line {line}, and will not run again.")
}

fn ignored(source: Source) -> String {
    format!(
        "The program has no handler called “{}”, so the {} interrupt is disabled.",
        Entry::Handler(source).name(),
        words::source(source)
    )
}

/// These words follow the name of whoever took the step.
fn step_taken(instruction: u16, step: ProgramStep, scene: &Scene) -> Option<String> {
    let line = scene.program.line_of(instruction)?;
    Some(match step {
        ProgramStep::Line => format!("is at line {line}"),
        ProgramStep::Busy { .. } => {
            "keeps the CPU busy in a long loop, so it is not sleeping".into()
        }
        ProgramStep::Spinning => format!(
            "goes round a loop at line {line} that changes nothing, so the CPU never sleeps"
        ),
        ProgramStep::Ended => "has ended, because “main” returned. The handlers still run".into(),
        _ => scene.program.describe_access(step)?,
    })
}

#[cfg(test)]
mod tests {
    use ringside_catalog::STARTERS;
    use ringside_core::Source;

    use crate::state::simulation::{NodeAction, Setting, Simulation};

    fn running(source: &str) -> Simulation {
        let mut simulation = Simulation::of_source(source);
        simulation.open_with(ringside_compiler::compile(source).program.unwrap());
        simulation
    }

    fn sentence(simulation: &Simulation) -> String {
        simulation.player.tracks[0].sentence().unwrap().text.clone()
    }

    /// The sentence for every step, as each of these interrupts is fired in turn.
    fn narration_of(source: &str, fired: &[Source]) -> String {
        let mut simulation = running(source);
        let mut said = Vec::new();
        for &source in fired {
            simulation.act(NodeAction::Fire(source));
            for _ in 0..150 {
                simulation.step();
                said.push(sentence(&simulation));
            }
        }
        said.dedup();
        said.join("\n")
    }

    fn on_button_a(body: &str) -> String {
        let source = format!(
            "use ringside_program::*;\n#[interrupt]\nfn button_a() {{ {body} }}\nfn main() {{}}"
        );
        narration_of(&source, &[Source::ButtonA; 2])
    }

    #[test]
    fn the_display_is_described_by_what_the_program_drew() {
        let said = on_button_a("led(0, 0, true); led(4, 1, true);");
        let drawn = "The button A ISR changes the display, which now has 2 LEDs lit.";
        assert!(said.contains(drawn) && !said.contains("letter"), "{said}");
    }

    #[test]
    fn a_read_that_finds_nothing_blames_no_earlier_event() {
        let said = on_button_a("read(Sensor::Mag); read(Sensor::Mag);");
        let nothing = "The magnetometer has no new sample, so “read” gives None.";
        assert!(said.contains(nothing), "{said}");
    }

    #[test]
    fn a_program_that_has_stopped_is_not_said_to_carry_on() {
        let said = on_button_a("assert!(now_us() == 0);");
        assert!(said.ends_with("will not run again."), "{said}");
    }

    #[test]
    fn no_starter_is_narrated_as_the_built_in_node() {
        let of_the_node = [
            "letter",
            "mediator",
            "observer",
            "compass",
            "The node",
            "earlier event",
            "will interrupt",
            "returns at once",
        ];
        let mut has_sent = false;
        for starter in STARTERS {
            let said = narration_of(starter.source, Source::ALL);
            has_sent |= said.contains("The radio starts to send packet 0.");
            for words in of_the_node {
                assert!(!said.contains(words), "{}, {words}: {said}", starter.id);
            }
        }
        assert!(has_sent);
    }

    #[test]
    fn a_setting_of_the_built_in_node_is_not_said_to_be_the_programs() {
        let mut simulation = running("fn main() {}");
        simulation.act(NodeAction::Set(Setting::RadioTimeout(500)));
        assert!(sentence(&simulation).ends_with("500 µs, which your program does not use."));
        simulation.act(NodeAction::Set(Setting::Capacity(4)));
        assert!(sentence(&simulation).ends_with("with a ring of 4."));
    }
}
