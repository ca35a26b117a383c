//! Everything around the CPU that takes time: conversions, the timer, the I²C bus and the radio.

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;
use ringside_core::node::Reply;
use ringside_core::trace::{Record, Trace};
use ringside_core::{Command, Fault, Sensor, Source};

use super::sensing::Sensing;
use super::{Moment, earliest};
use crate::units::NS_PER_S;
use crate::{Scenario, costs};

#[derive(Clone, Debug)]
pub(super) struct Hardware {
    pub sensing: Sensing,
    answers_requests: bool,
    accel: Ticker,
    mag: Ticker,
    timer: Ticker,
    bus: Option<Transfer>,
    radio: Option<Transfer>,
}

/// A source that interrupts at a steady rate, or once when asked.
#[derive(Clone, Copy, Debug)]
struct Ticker {
    period_ns: Option<u64>,
    next_ns: Option<u64>,
}

#[derive(Clone, Copy, Debug)]
struct Transfer {
    command: Command,
    ends_ns: u64,
}

impl Ticker {
    /// Its first tick comes after `delay(period)`.
    fn new(hz: u32, delay: impl FnOnce(u64) -> u64) -> Self {
        let period_ns = NS_PER_S.checked_div(hz.into()).map(|period| period.max(1));
        Self {
            period_ns,
            next_ns: period_ns.map(delay),
        }
    }

    fn take_tick(&mut self, now_ns: u64) -> bool {
        let due = self.next_ns.is_some_and(|next_ns| next_ns <= now_ns);
        if due {
            self.next_ns = self.period_ns.map(|period| now_ns + period);
        }
        due
    }
}

impl Hardware {
    pub fn new(scenario: &Scenario) -> Self {
        let setup = scenario.sensors;
        let mut random = Pcg32::seed_from_u64(scenario.seed);
        let sensing = Sensing::new(scenario, &mut random);
        // Each sensor has its own oscillator, so the two are not in step.
        let mut unsynchronised = |hz| Ticker::new(hz, |period| 1 + random.next_u64() % period);
        Self {
            sensing,
            answers_requests: setup.answer,
            accel: unsynchronised(setup.accel_hz),
            mag: unsynchronised(setup.mag_hz),
            timer: Ticker::new(setup.timer_hz, |period| period),
            bus: None,
            radio: None,
        }
    }

    pub const fn next_tick_ns(&self) -> Option<u64> {
        self.timer.next_ns
    }

    pub fn next_besides_timer_ns(&self) -> Option<u64> {
        let ends = |transfer: Option<Transfer>| Some(transfer?.ends_ns);
        earliest([
            self.accel.next_ns,
            self.mag.next_ns,
            ends(self.bus),
            ends(self.radio),
        ])
    }

    pub fn set_rate(&mut self, source: Source, hz: u32, now_ns: u64) {
        if let Some(ticker) = self.ticker(source) {
            *ticker = Ticker::new(hz, |period| now_ns + period);
        }
    }

    /// Finishes what is due, and returns the next interrupt that this raises.
    pub fn take_interrupt(&mut self, moment: &mut Moment) -> Option<Source> {
        if let Some(Command::Request(sensor)) = finish(&mut self.bus, moment) {
            self.start_conversion(sensor, moment.ns);
        }
        if finish(&mut self.radio, moment).is_some() {
            return Some(Source::RadioDone);
        }
        let source = [Source::Accel, Source::Mag, Source::Timer]
            .into_iter()
            .find(|&source| {
                self.ticker(source)
                    .is_some_and(|ticker| ticker.take_tick(moment.ns))
            })?;
        self.sensing.convert(source, None);
        Some(source)
    }

    /// Starts a command. Returns its result, and the time until which the CPU waits for that.
    pub fn start(&mut self, command: Command, moment: &mut Moment) -> (Reply, u64) {
        const FRAME_NS: u64 = costs::CRYSTAL_START_NS + costs::RADIO_RAMP_NS + costs::RADIO_AIR_NS;
        let (device, takes_ns, reply) = match command {
            Command::Read(sensor) => (
                &mut self.bus,
                costs::BUS_READ_NS,
                Reply::Sample(self.sensing.register(sensor)),
            ),
            Command::Request(_) => (&mut self.bus, costs::BUS_REQUEST_NS, Reply::Done),
            Command::Send(_) => (&mut self.radio, FRAME_NS, Reply::Done),
            _ => return (Reply::Failed(Fault::NoAnswer), moment.ns),
        };
        if device.is_some() {
            return (Reply::Failed(Fault::Busy), moment.ns);
        }
        let ends_ns = moment.ns + takes_ns;
        *device = Some(Transfer { command, ends_ns });
        moment.record(Record::Occupied { command });
        // The bus driver blocks. The radio works alone and interrupts when it is done.
        (
            reply,
            if matches!(command, Command::Send(_)) {
                moment.ns
            } else {
                ends_ns
            },
        )
    }

    /// A request brings the next sample forward. It does not add one.
    fn start_conversion(&mut self, sensor: Sensor, now_ns: u64) {
        let (ticker, takes_ns) = match sensor {
            Sensor::Accel => (&mut self.accel, costs::ACCEL_CONVERSION_NS),
            Sensor::Mag => (&mut self.mag, costs::MAG_CONVERSION_NS),
        };
        if self.answers_requests {
            ticker.next_ns = earliest([ticker.next_ns, Some(now_ns + takes_ns)]);
        }
    }

    const fn ticker(&mut self, source: Source) -> Option<&mut Ticker> {
        match source {
            Source::Accel => Some(&mut self.accel),
            Source::Mag => Some(&mut self.mag),
            Source::Timer => Some(&mut self.timer),
            _ => None,
        }
    }
}

fn finish(device: &mut Option<Transfer>, moment: &mut Moment) -> Option<Command> {
    let Transfer { command, .. } = device.take_if(|transfer| transfer.ends_ns <= moment.ns)?;
    moment.record(Record::Released { command });
    Some(command)
}
