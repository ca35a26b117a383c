//! The prelude's functions on the virtual node. They use the core's ring, packet and observers,
//! and cost what the same work costs a built-in wiring.

use ringside_core::node::{Adjustment, Listener, Node, Reply as DeviceReply};
use ringside_core::observer::{Cursor, Leds};
use ringside_core::packet::Packet;
use ringside_core::ring::Posted;
use ringside_core::trace::{Record, Trace};
use ringside_core::{Command, Event, Fault, Instant, Reading, Source};
use ringside_machine::{Call, Reply, Sample};
use ringside_program::board::{Origins, with_led};
use ringside_scenario::Scenario;
use ringside_scenario::units::NS_PER_US;

use super::context::{CallStage, Context, Todo};
use crate::costs;
use crate::simulator::hardware::Hardware;
use crate::simulator::moment::Moment;
use crate::simulator::nvic::Nvic;
use crate::simulator::queue::Queue;

/// Hardware numbers its events from 0, so made-up ones start far from there.
const FIRST_MADE_ID: u16 = 0x8000;

#[derive(Clone, Debug)]
pub(in crate::simulator) struct Prelude {
    pub(super) ring: Queue,
    pub(super) timer_ticked_ns: u64,
    /// Only its observers and its calibration are used.
    node: Node,
    slowed: Vec<Listener>,
    origins: Origins,
    leds: Leds,
    next_sequence: u8,
    next_made_id: u16,
}

pub(super) enum Outcome {
    /// The context has been given the call's next stage.
    Unfinished,
    Replies(Reply),
    /// The CPU goes to sleep, and the call gives this when it wakes.
    Sleeps(Reply),
}

impl Prelude {
    pub(super) fn new(scenario: &Scenario) -> Self {
        Self {
            ring: Queue::new(scenario),
            timer_ticked_ns: 0,
            node: Node::new(scenario.node),
            slowed: Vec::new(),
            origins: Origins::default(),
            leds: Leds::default(),
            next_sequence: 0,
            next_made_id: FIRST_MADE_ID,
        }
    }

    pub fn calibrate(&mut self, moment: &mut Moment) {
        self.node.calibrate(moment);
    }

    pub fn adjust(&mut self, listener: Listener, adjustment: Adjustment, moment: &mut Moment) {
        if let Adjustment::Slow(slow) = adjustment {
            self.slowed.retain(|&other| other != listener);
            if slow {
                self.slowed.push(listener);
            }
        }
        self.node.adjust(listener, adjustment, moment);
    }

    /// Starts a call. It spends its CPU time first, and takes effect after that.
    pub(super) fn begin(call: Call, context: &mut Context, moment: &mut Moment) {
        match call {
            Call::Take | Call::TakeOrSleep | Call::Wfi => context.events.finish_taken_event(moment),
            Call::Post(_) | Call::IsPending(_) | Call::NowUs | Call::TimerCount => {}
            _ => context.begin_handling(moment),
        }
        let cycles = match call {
            Call::Post(_) => costs::POST_CYCLES,
            Call::Take | Call::TakeOrSleep => costs::TAKE_CYCLES,
            Call::Read(_) | Call::Request(_) => costs::DRIVER_CYCLES,
            Call::Send { .. } => costs::HEADING_CYCLES + costs::DRIVER_CYCLES,
            Call::Led { .. } | Call::Log(_) => costs::PROGRAM_OUTPUT_CYCLES,
            _ => 0,
        };
        context.after_cycles(cycles, Todo::Call(CallStage::Act(call)));
        if let Call::BusyUs(duration) = call {
            context.remaining_ns = u64::from(duration) * NS_PER_US;
        }
    }

    pub(super) fn continue_call(
        &mut self,
        stage: CallStage,
        context: &mut Context,
        nvic: &Nvic,
        hardware: &mut Hardware,
        moment: &mut Moment,
    ) -> Outcome {
        let call = match stage {
            CallStage::Act(call) => call,
            CallStage::Transferred {
                command,
                reply,
                sampled_at,
            } => {
                return Outcome::Replies(self.finish_transfer(command, reply, sampled_at, moment));
            }
            CallStage::Notifying { reading, cursor } => {
                return self.notify_next(reading, cursor, context, moment);
            }
        };
        let reply = match call {
            Call::Post(source) => Reply::Bool(self.post(source, context, moment)),
            Call::TakeOrSleep if self.ring.depth() == 0 => {
                return Outcome::Sleeps(Reply::Source(None));
            }
            Call::Take | Call::TakeOrSleep => Reply::Source(self.take(context, moment)),
            Call::Wfi => return Outcome::Sleeps(Reply::Done),
            Call::IsPending(source) => Reply::Bool(nvic.is_pending(source)),
            Call::NowUs => Reply::Number(moment.clock().as_micros()),
            Call::TimerCount => {
                Reply::Number(((moment.ns - self.timer_ticked_ns) / NS_PER_US) as u32)
            }
            Call::BusyUs(_) => Reply::Done,
            Call::Read(sensor) => {
                return start_transfer(Command::Read(sensor), context, hardware, moment);
            }
            Call::Request(sensor) => {
                return start_transfer(Command::Request(sensor), context, hardware, moment);
            }
            Call::Send { accel, mag } => Reply::Bool(self.send(accel, mag, hardware, moment)),
            Call::Notify(sample) => {
                return self.notify_next(
                    self.origins.reading(sample),
                    Cursor::default(),
                    context,
                    moment,
                );
            }
            Call::Led { x, y, on } => {
                self.show(with_led(self.leds, x, y, on), moment);
                Reply::Done
            }
            Call::Log(value) => {
                moment.record(Record::Logged { value });
                Reply::Done
            }
        };
        Outcome::Replies(reply)
    }

    /// Returns whether the ring accepted the event.
    fn post(&mut self, source: Source, context: &mut Context, moment: &mut Moment) -> bool {
        let event = context.events.own_event_to_post(source).unwrap_or_else(|| {
            let event = Event::new(source, self.next_made_id, moment.clock());
            self.next_made_id = self.next_made_id.wrapping_add(1) | FIRST_MADE_ID;
            moment.record(Record::Made { event });
            event
        });
        let mut is_rejected = false;
        self.ring.post(event, &mut |record| {
            is_rejected = matches!(
                record,
                Record::Posted {
                    outcome: Posted::Rejected,
                    ..
                }
            );
            moment.record(record);
        });
        !is_rejected
    }

    fn take(&mut self, context: &mut Context, moment: &mut Moment) -> Option<Source> {
        if self.ring.depth() == 0 {
            return None;
        }
        let event = self.ring.take_or_sleep(moment)?;
        context
            .events
            .begin_taken_event(event, moment.clock(), moment);
        Some(event.source)
    }

    fn finish_transfer(
        &mut self,
        command: Command,
        reply: DeviceReply,
        sampled_at: Instant,
        moment: &mut Moment,
    ) -> Reply {
        match (command, reply) {
            (Command::Read(sensor), DeviceReply::Sample(raw)) => {
                moment.record(Record::Sampled { sensor, raw });
                let reading = Reading::new(
                    sensor,
                    self.node.calibrated(sensor, raw, moment),
                    sampled_at,
                );
                self.origins.note(reading);
                return Reply::Sample(Some(reading.into()));
            }
            (Command::Read(sensor), DeviceReply::Failed(Fault::NoNewSample)) => {
                moment.record(Record::NothingNew { sensor });
            }
            (_, DeviceReply::Failed(fault)) => moment.record(Record::Failed { command, fault }),
            _ => {}
        }
        match command {
            Command::Read(_) => Reply::Sample(None),
            _ => Reply::Done,
        }
    }

    /// A refused packet is not counted as fused, because the program still has both samples.
    fn send(
        &mut self,
        accel: Sample,
        mag: Sample,
        hardware: &mut Hardware,
        moment: &mut Moment,
    ) -> bool {
        let packet = Packet::fuse(self.next_sequence, accel.vector(), mag.vector());
        let command = Command::Send(packet);
        if hardware.is_radio_busy() {
            moment.record(Record::Failed {
                command,
                fault: Fault::Busy,
            });
            return false;
        }
        let skew_us =
            Instant::from_micros(accel.at_us).micros_between(Instant::from_micros(mag.at_us));
        self.next_sequence = self.next_sequence.wrapping_add(1);
        moment.record(Record::Fused { packet, skew_us });
        hardware.start(command, moment);
        moment.record(Record::Sent { packet });
        true
    }

    /// Tells one observer, so that an interrupt can land between two of them.
    fn notify_next(
        &mut self,
        reading: Reading,
        mut cursor: Cursor,
        context: &mut Context,
        moment: &mut Moment,
    ) -> Outcome {
        let mut cycles = 0;
        let mut has_failed = false;
        let told = self.node.notify_next(&mut cursor, &reading, &mut |record| {
            cycles += costs::cycles_for(&record);
            has_failed |= matches!(record, Record::ListenerFailed { .. });
            // `led` draws too, so only `show` knows whether the picture has changed.
            if !matches!(record, Record::Drew { .. }) {
                moment.record(record);
            }
        });
        let Some(listener) = told else {
            return Outcome::Replies(Reply::Done);
        };
        if listener == Listener::Display && !has_failed {
            self.show(self.node.leds(), moment);
        }
        if self.slowed.contains(&listener) {
            cycles += costs::SLOW_OBSERVER_CYCLES;
        }
        context.after_cycles(cycles, Todo::Call(CallStage::Notifying { reading, cursor }));
        Outcome::Unfinished
    }

    fn show(&mut self, leds: Leds, moment: &mut Moment) {
        if leds != self.leds {
            self.leds = leds;
            moment.record(Record::Drew { leds });
        }
    }
}

/// The context waits for the bus. A handler that preempts it meanwhile finds the bus in use.
fn start_transfer(
    command: Command,
    context: &mut Context,
    hardware: &mut Hardware,
    moment: &mut Moment,
) -> Outcome {
    let sampled_at =
        (command.sensor()).map_or(moment.clock(), |sensor| hardware.sensing.written_at(sensor));
    let (reply, waits_until_ns) = hardware.start(command, moment);
    context.waits_until_ns = waits_until_ns;
    context.todo = Todo::Call(CallStage::Transferred {
        command,
        reply,
        sampled_at,
    });
    Outcome::Unfinished
}
