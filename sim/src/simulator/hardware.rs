//! Everything around the CPU that takes time: conversions, the timer, the I²C bus and the radio.

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;
use ringside_core::node::Reply;
use ringside_core::trace::{Record, Trace};
use ringside_core::{Command, Fault, Sensor, Source};
use ringside_scenario::{Named, Outage, Scenario};

use super::moment::{Moment, NEVER};
use super::sensing::Sensing;
use super::ticker::Ticker;
use crate::costs;

#[derive(Clone, Debug)]
pub(super) struct Hardware {
    /// When something next happens.
    pub due_ns: u64,
    pub sensing: Sensing,
    answers_requests: bool,
    /// In the order of [`Source`]'s variants.
    tickers: [Ticker; Source::ALL.len()],
    bus: Option<Transfer>,
    radio: Option<Transfer>,
    /// Until then the radio is still ramped up from its last frame.
    radio_warm_until_ns: u64,
    outages: Vec<Outage>,
}

#[derive(Clone, Copy, Debug)]
struct Transfer {
    command: Command,
    ends_ns: u64,
}

impl Hardware {
    pub fn new(scenario: &Scenario) -> Self {
        let setup = scenario.sensors;
        let mut random = Pcg32::seed_from_u64(scenario.seed);
        let sensing = Sensing::new(scenario, &mut random);
        // Each sensor has its own oscillator, so the two are not in step.
        let mut random_phase = |period| 1 + random.next_u64() % period;
        let mut tickers = [Ticker::OFF; Source::ALL.len()];
        tickers[Source::Accel as usize] = Ticker::new(setup.accel_hz, &mut random_phase);
        tickers[Source::Mag as usize] = Ticker::new(setup.mag_hz, random_phase);
        tickers[Source::Timer as usize] = Ticker::new(setup.timer_hz, |period| period);
        let mut hardware = Self {
            due_ns: NEVER,
            sensing,
            answers_requests: setup.answer,
            tickers,
            bus: None,
            radio: None,
            radio_warm_until_ns: 0,
            outages: Vec::new(),
        };
        hardware.due_ns = hardware.earliest_ns();
        hardware
    }

    /// When something other than a tick of the timer next happens.
    pub fn due_besides_timer_ns(&self) -> u64 {
        let mut others = self.tickers;
        others[Source::Timer as usize] = Ticker::OFF;
        self.earliest_with(&others)
    }

    fn earliest_ns(&self) -> u64 {
        self.earliest_with(&self.tickers)
    }

    fn earliest_with(&self, tickers: &[Ticker]) -> u64 {
        let ends_ns = |device: &Option<Transfer>| device.as_ref().map_or(NEVER, |own| own.ends_ns);
        let transfers_ns = ends_ns(&self.bus).min(ends_ns(&self.radio));
        tickers
            .iter()
            .fold(transfers_ns, |ns, ticker| ns.min(ticker.next_ns))
    }

    pub fn set_rate(&mut self, source: Source, hz: u32, now_ns: u64) {
        self.tickers[source as usize] = Ticker::new(hz, |period| now_ns + period);
        self.due_ns = self.earliest_ns();
    }

    /// Returns the interrupt that the change raises, if it raises one.
    pub fn set_outage(&mut self, outage: Outage, active: bool) -> Option<Source> {
        let was_active = self.outages.contains(&outage);
        self.outages.retain(|&other| other != outage);
        if active {
            self.outages.push(outage);
        }
        (outage == Outage::BusyRadio && was_active && !active).then_some(Source::RadioDone)
    }

    /// Finishes the first thing that is due, and returns the interrupt that this raises, if any.
    pub fn take_due(&mut self, moment: &mut Moment) -> Option<Source> {
        let source = self.finish_first(moment);
        self.due_ns = self.earliest_ns();
        source
    }

    fn finish_first(&mut self, moment: &mut Moment) -> Option<Source> {
        if let Some(command) = finish(&mut self.bus, moment) {
            if !self.is_dead(command.sensor()) {
                self.act_on_command(command, moment.ns);
            }
            return None;
        }
        if finish(&mut self.radio, moment).is_some() {
            self.radio_warm_until_ns = moment.ns + costs::RADIO_WARM_NS;
            return Some(Source::RadioDone);
        }
        let source = Source::all()
            .find(|&source| self.tickers[source as usize].take_tick(moment.ns))
            .filter(|source| !self.is_dead(source.sensor()))?;
        self.sensing.take_sample(source, None, moment.clock());
        Some(source)
    }

    pub fn is_radio_busy(&self) -> bool {
        self.radio.is_some() || self.outages.contains(&Outage::BusyRadio)
    }

    /// Starts a command. Returns its result, and the time until which the CPU waits for that.
    pub fn start(&mut self, command: Command, moment: &mut Moment) -> (Reply, u64) {
        let on_bus = command.sensor().is_some();
        let is_busy = if on_bus {
            self.bus.is_some()
        } else {
            self.radio.is_some() || self.outages.contains(&Outage::BusyRadio)
        };
        if is_busy {
            return (Reply::Failed(Fault::Busy), moment.ns);
        }
        let ends_ns = moment.ns + self.duration_ns(command, moment.ns);
        self.due_ns = self.due_ns.min(ends_ns);
        moment.record(Record::Occupied { command });

        let transfer = Some(Transfer { command, ends_ns });
        if on_bus {
            // The bus driver blocks until its transfer ends.
            self.bus = transfer;
            (self.sensor_reply(command), ends_ns)
        } else {
            // The radio works by itself, and interrupts when it is done.
            self.radio = transfer;
            (Reply::Done, moment.ns)
        }
    }

    fn duration_ns(&self, command: Command, now_ns: u64) -> u64 {
        match command {
            _ if self.is_dead(command.sensor()) => costs::BUS_NACK_NS,
            Command::Read(_) => costs::BUS_READ_NS,
            Command::Send(_) if now_ns < self.radio_warm_until_ns => costs::RADIO_AIR_NS,
            Command::Send(_) => {
                costs::CRYSTAL_START_NS + costs::RADIO_RAMP_NS + costs::RADIO_AIR_NS
            }
            _ => costs::BUS_REQUEST_NS,
        }
    }

    fn sensor_reply(&mut self, command: Command) -> Reply {
        match command {
            _ if self.is_dead(command.sensor()) => Reply::Failed(Fault::NoAnswer),
            Command::Read(sensor) => match self.sensing.read(sensor) {
                Some(sample) => Reply::Sample(sample),
                None => Reply::Failed(Fault::NoNewSample),
            },
            _ => Reply::Done,
        }
    }

    fn is_dead(&self, sensor: Option<Sensor>) -> bool {
        sensor.is_some_and(|sensor| self.outages.contains(&Outage::DeadSensor(sensor)))
    }

    /// Lets a sensor act on a request or a register write, once its transfer has ended.
    fn act_on_command(&mut self, command: Command, now_ns: u64) {
        let (sensor, single_shot) = match command {
            Command::Request(sensor) => (sensor, None),
            // CTRL_REG1_A with a rate, and the mode bits of CFG_REG_A_M.
            Command::Write {
                sensor: Sensor::Accel,
                register: 0x20,
                value: 0x10..,
            } => (Sensor::Accel, Some(false)),
            Command::Write {
                sensor: Sensor::Mag,
                register: 0x60,
                value,
            } => (Sensor::Mag, Some(value & 0b11 == 0b01)),
            _ => return,
        };
        let conversion_ns = match sensor {
            Sensor::Accel => costs::ACCEL_CONVERSION_NS,
            Sensor::Mag => costs::MAG_CONVERSION_NS,
        };
        let ticker = &mut self.tickers[Source::from(sensor) as usize];
        if let Some(single_shot) = single_shot {
            ticker.restart(single_shot, now_ns);
        }
        if self.answers_requests {
            ticker.tick_by(now_ns + conversion_ns);
        }
    }
}

fn finish(device: &mut Option<Transfer>, moment: &mut Moment) -> Option<Command> {
    let Transfer { command, .. } = device.take_if(|transfer| transfer.ends_ns <= moment.ns)?;
    moment.record(Record::Released { command });
    Some(command)
}
