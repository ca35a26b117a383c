//! Handling one event, a step at a time.

use super::Node;
use super::job::{FanOut, Job, Reply, Stage, Step};
use crate::names::Listener;
use crate::trace::{Record, Trace};
use crate::wiring::{Wiring, WiringSet};
use crate::{Command, Commands, Fault, Instant, Reading, Sensor, Source};

impl<W: WiringSet> Node<W> {
    /// Does the next small piece of a job: one decision, one observer or one command.
    pub fn step(&mut self, job: &mut Job, trace: &mut impl Trace) -> Step {
        // Assigning the whole `Option` would copy 20 bytes on every step, even when it is `None`.
        job.running = None;
        if let Some(command) = job.next_command() {
            job.running = Some(command);
            return Step::Run(command);
        }
        let Job { event, now, .. } = *job;
        match job.stage {
            Stage::Start => {
                trace.record(Record::Began { event, now });
                self.forget_old_dates(now);
                if let Some(sensor) = event.source.sensor() {
                    self.date_sample(sensor, event.at);
                }
                self.listeners.show_button(event.source, trace);
                if event.source == Source::Timer && self.config.wiring != Wiring::Direct {
                    let worker = self.config.has_worker().then_some(&mut self.work);
                    self.listeners.pull(worker, trace);
                }
                job.commands = self.wired.on_event(event.source, now, trace);
                job.stage = Stage::Finish;
            }
            Stage::FanOut(fan_out) => self.fan_out(fan_out, job, trace),
            Stage::Finish => match self.wired.poll(now, trace) {
                None => {
                    trace.record(Record::Handled { event });
                    job.stage = Stage::Done;
                    return Step::Done;
                }
                command => job.commands = Commands::one(command),
            },
            Stage::Done => return Step::Done,
        }
        Step::Worked
    }

    /// Says when the sample that is being read was taken. Call it before the [reply](Self::reply),
    /// for the reason that [`Sensors::sampled_at`](super::Sensors::sampled_at) gives.
    pub const fn date_sample(&mut self, sensor: Sensor, at: Instant) {
        *self.sampled_at.of(sensor) = at;
    }

    /// Gives a job the result of its last [`Step::Run`]. A reply that nothing waits for is ignored.
    pub fn reply(&mut self, job: &mut Job, reply: Reply, trace: &mut impl Trace) {
        let Some(command) = job.running.take() else {
            return;
        };
        let mut result = Ok(());
        match (command, reply) {
            (Command::Read(sensor), Reply::Sample(raw)) => {
                trace.record(Record::Sampled { sensor, raw });
                let reading = Reading::new(
                    sensor,
                    self.calibrated(sensor, raw, trace),
                    *self.sampled_at.of(sensor),
                );
                let newest_at = self.newest_at.of(sensor);
                if newest_at.is_some_and(|newest_at| reading.at.is_just_before(newest_at)) {
                    trace.record(Record::OutOfOrder { sensor });
                } else {
                    *newest_at = Some(reading.at);
                    *self.listeners.latest.of(sensor) = Some(reading);
                    job.stage = Stage::FanOut(FanOut::of(reading));
                }
            }
            (Command::Read(sensor), Reply::Failed(Fault::NoNewSample)) => {
                trace.record(Record::NothingNew { sensor });
                result = Err(Fault::NoNewSample);
            }
            (_, Reply::Failed(fault)) => {
                trace.record(Record::Failed { command, fault });
                result = Err(fault);
                if let Command::Send(packet) = command {
                    self.wired.outbox().put_back(packet, trace);
                }
            }
            (Command::Send(packet), _) => trace.record(Record::Sent { packet }),
            _ => {}
        }
        self.wired.on_reply(command, result, trace);
    }

    /// Tells the next observer. After the last, a mediator has its turn.
    fn fan_out(&mut self, mut fan_out: FanOut, job: &mut Job, trace: &mut impl Trace) {
        let reading = fan_out.reading;
        let wiring = self.config.wiring;
        let attached = self.listeners.attached(&mut fan_out.cursor);
        let next = self
            .wired
            .next_listener(reading.sensor, fan_out.previous, attached);
        fan_out.previous = next;
        job.stage = Stage::FanOut(fan_out);

        let is_wirings_turn = match next {
            None => {
                job.stage = Stage::Finish;
                wiring.is_mediated()
            }
            Some(listener) if self.must_defer(listener) => {
                self.work.defer(listener, reading, trace);
                false
            }
            Some(listener) => {
                let failed = self.listeners.notify(listener, &reading, trace).is_err();
                if failed && wiring == Wiring::Direct {
                    // Direct calls pass an error up with `?`, so the modules after it are skipped.
                    job.stage = Stage::Finish;
                }
                !failed && listener == Listener::Compass && !wiring.is_mediated()
            }
        };
        if is_wirings_turn {
            job.commands = self.wired.on_reading(reading, job.now, trace);
        }
    }

    /// The clock wraps, so in the end an old date would look newer than a fresh sample's. A date
    /// is kept only while [`Instant::is_just_before`] can still place it.
    fn forget_old_dates(&mut self, now: Instant) {
        for sensor in [Sensor::Accel, Sensor::Mag] {
            self.newest_at
                .of(sensor)
                .take_if(|at| now.micros_since(*at) > 0 && !at.is_just_before(now));
        }
    }

    fn must_defer(&mut self, listener: Listener) -> bool {
        // The compass leads to commands, which the worker cannot carry out.
        if listener == Listener::Compass {
            return false;
        }
        // A call must not overtake the ones that are queued for the same observer.
        self.work.has_calls_for(listener)
            || (self.config.has_worker() && self.listeners.is_slow(listener))
    }
}
