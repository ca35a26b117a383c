//! Sentences for what only some wirings and runtimes do.

use ringside_core::Command;
use ringside_core::trace::{Record, Task};
use ringside_core::wiring::{Module, Power, Reason, Wiring};
use ringside_sim::Scene;

use crate::text::words::{self, listener, sensor};

pub(super) fn sentence(record: &Record, scene: &Scene) -> Option<String> {
    Some(match *record {
        Record::Relayed { from, to } => format!(
            "The {} calls the {}.",
            module(from, scene),
            module(to, scene)
        ),
        Record::Published { topic } => format!(
            "A message goes onto the bus as “{}”, for whoever subscribes to that.",
            topic.name()
        ),
        Record::Postponed {
            sensor: waiting,
            reason,
        } => {
            let why = match reason {
                Reason::Partner => "until its partner is ready too, which saves asking for it",
                Reason::Window => "until the next radio window",
                Reason::Budget => "because the power budget is spent",
                _ => "because the radio's inbox is full: this is back-pressure",
            };
            format!("The {} is left unread {why}.", sensor(waiting))
        }
        Record::WindowOpened { packets: 1 } => {
            "The tick opens a radio window, and the packet that waited for it goes out.".into()
        }
        Record::WindowOpened { packets } => {
            format!("The tick opens a radio window, and {packets} packets go out back to back.")
        }
        Record::Occupied {
            command:
                Command::Write {
                    sensor: written,
                    register,
                    value,
                },
        } => {
            format!(
                "The {} proxy writes {value:#04x} to register {register:#04x}, which only it knows about.",
                sensor(written)
            )
        }
        Record::Powered {
            sensor: changed,
            power,
        } => {
            let state = match power {
                Power::Absent => {
                    "absent, so the mediator will send the other sensor's samples alone"
                }
                Power::OnDemand => "dozing between samples, to save power",
                _ => "sampling freely",
            };
            format!("Its proxy reports that the {} is {state}.", sensor(changed))
        }
        Record::ListenerFailed {
            listener: failed, ..
        } if scene.wiring == Wiring::Direct => {
            format!(
                "The {} failed, and because of its error none of the modules after it were called.",
                listener(failed)
            )
        }
        Record::ListenerFailed {
            listener: failed, ..
        } => format!(
            "The {} failed. Its error was reported, and did not stop the other observers.",
            listener(failed)
        ),
        Record::Deferred { listener: slow, .. } => format!(
            "The {} is slow, so its call is queued for the worker instead of being made now.",
            listener(slow)
        ),
        Record::WorkDropped { listener: slow, .. } => format!(
            "The worker's queue had no room, so the {} missed a sample.",
            listener(slow)
        ),
        Record::WorkCancelled { listener: slow, .. } => format!(
            "The {} was detached, so a call that was queued for it was cancelled.",
            listener(slow)
        ),
        Record::WorkTaken { listener: slow, .. } if scene.is_rtos => format!(
            "The worker task takes the {}'s work from its queue.",
            listener(slow)
        ),
        Record::WorkTaken { listener: slow, .. } => {
            format!(
                "No event is waiting, so the main loop does the {}'s slow work. It can do nothing else meanwhile.",
                listener(slow)
            )
        }
        Record::Switched { task: Task::Worker } => {
            "There is slow work to do, so the scheduler switches to the worker task.".into()
        }
        Record::Switched { task: Task::Events } if scene.lanes.task == Task::Worker => {
            "The scheduler switches from the worker to the event task.".into()
        }
        Record::Switched { task: Task::Events } => {
            "The event task was waiting for an event, and the scheduler now switches to it.".into()
        }
        _ => return None,
    })
}

fn module(module: Module, scene: &Scene) -> String {
    match module {
        Module::Sensor(own) => format!("{} driver", sensor(own)),
        Module::Proxy(own) => format!("{} proxy", sensor(own)),
        Module::Listener(own) => words::listener(own).into(),
        Module::Timer => "timer ISR".into(),
        Module::SensorMediator => "sensor mediator".into(),
        Module::RadioMediator => "radio mediator".into(),
        _ if scene.wiring == Wiring::Hierarchy => "top mediator".into(),
        _ => "mediator".into(),
    }
}
