//! Everything around the CPU that takes time: conversions, the timer, the I²C bus and the radio.

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;
use ringside_core::node::Reply;
use ringside_core::trace::{Record, Trace};
use ringside_core::{Command, Fault, Sensor, Source};

use super::Moment;
use super::sensing::Sensing;
use super::ticker::Ticker;
use crate::scenario::Outage;
use crate::{Named, Scenario, costs};

#[derive(Clone, Debug)]
pub(super) struct Hardware {
    pub sensing: Sensing,
    answers_requests: bool,
    /// One for each source.
    tickers: Vec<(Source, Ticker)>,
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
        let tickers = Source::all().map(|source| {
            // Each sensor has its own oscillator, so the two are not in step.
            let unsynchronised = |period| 1 + random.next_u64() % period;
            let ticker = match source {
                Source::Accel => Ticker::new(setup.accel_hz, unsynchronised),
                Source::Mag => Ticker::new(setup.mag_hz, unsynchronised),
                Source::Timer => Ticker::new(setup.timer_hz, |period| period),
                _ => Ticker::default(),
            };
            (source, ticker)
        });
        Self {
            sensing,
            answers_requests: setup.answer,
            tickers: tickers.collect(),
            bus: None,
            radio: None,
            radio_warm_until_ns: 0,
            outages: Vec::new(),
        }
    }

    /// When something next happens, leaving out the ticks of an `ignored` source.
    pub fn next_ns(&self, ignored: Option<Source>) -> Option<u64> {
        let tickers = self
            .tickers
            .iter()
            .filter(|(source, _)| Some(*source) != ignored);
        let transfers = self
            .bus
            .iter()
            .chain(&self.radio)
            .map(|transfer| transfer.ends_ns);
        tickers
            .filter_map(|(_, ticker)| ticker.next_ns)
            .chain(transfers)
            .min()
    }

    pub fn set_rate(&mut self, source: Source, hz: u32, now_ns: u64) {
        if let Some(ticker) = self.ticker(source) {
            *ticker = Ticker::new(hz, |period| now_ns + period);
        }
    }

    /// Returns the interrupt that the change raises, if it raises one.
    pub fn set_outage(&mut self, outage: Outage, active: bool) -> Option<Source> {
        let was_active = self.outages.contains(&outage);
        self.outages.retain(|&other| other != outage);
        self.outages.extend(active.then_some(outage));
        (outage == Outage::BusyRadio && was_active && !active).then_some(Source::RadioDone)
    }

    /// Finishes what is due, and returns the next interrupt that this raises.
    pub fn take_interrupt(&mut self, moment: &mut Moment) -> Option<Source> {
        if let Some(command) =
            finish(&mut self.bus, moment).filter(|command| !self.is_dead(command.sensor()))
        {
            self.obey(command, moment.ns);
        }
        if finish(&mut self.radio, moment).is_some() {
            self.radio_warm_until_ns = moment.ns + costs::RADIO_WARM_NS;
            return Some(Source::RadioDone);
        }
        loop {
            let mut tickers = self.tickers.iter_mut();
            let source = tickers
                .find_map(|(source, ticker)| ticker.take_tick(moment.ns).then_some(*source))?;
            if !self.is_dead(source.sensor()) {
                self.sensing.convert(source, None, moment.clock);
                return Some(source);
            }
        }
    }

    /// Starts a command. Returns its result, and the time until which the CPU waits for that.
    pub fn start(&mut self, command: Command, moment: &mut Moment) -> (Reply, u64) {
        let (takes_ns, reply) = match command {
            _ if self.is_dead(command.sensor()) => {
                (costs::BUS_NACK_NS, Reply::Failed(Fault::NoAnswer))
            }
            Command::Read(sensor) => (
                costs::BUS_READ_NS,
                Reply::Sample(self.sensing.register(sensor)),
            ),
            Command::Send(_) if moment.ns < self.radio_warm_until_ns => {
                (costs::RADIO_AIR_NS, Reply::Done)
            }
            Command::Send(_) => (
                costs::CRYSTAL_START_NS + costs::RADIO_RAMP_NS + costs::RADIO_AIR_NS,
                Reply::Done,
            ),
            _ => (costs::BUS_REQUEST_NS, Reply::Done),
        };
        let on_bus = command.sensor().is_some();
        let device = if on_bus {
            &mut self.bus
        } else {
            &mut self.radio
        };
        if device.is_some() || (!on_bus && self.outages.contains(&Outage::BusyRadio)) {
            return (Reply::Failed(Fault::Busy), moment.ns);
        }
        let ends_ns = moment.ns + takes_ns;
        *device = Some(Transfer { command, ends_ns });
        moment.record(Record::Occupied { command });
        // The bus driver blocks. The radio works alone and interrupts when it is done.
        (reply, if on_bus { ends_ns } else { moment.ns })
    }

    fn is_dead(&self, sensor: Option<Sensor>) -> bool {
        sensor.is_some_and(|sensor| self.outages.contains(&Outage::DeadSensor(sensor)))
    }

    /// What a sensor does about a transfer that has ended.
    fn obey(&mut self, command: Command, now_ns: u64) {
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
        let answers = self.answers_requests;
        let Some(ticker) = self.ticker(sensor.into()) else {
            return;
        };
        if let Some(single_shot) = single_shot {
            ticker.restart(single_shot, now_ns);
        }
        if answers {
            ticker.tick_by(now_ns + conversion_ns);
        }
    }

    fn ticker(&mut self, source: Source) -> Option<&mut Ticker> {
        self.tickers
            .iter_mut()
            .find_map(|(own, ticker)| (*own == source).then_some(ticker))
    }
}

fn finish(device: &mut Option<Transfer>, moment: &mut Moment) -> Option<Command> {
    let Transfer { command, .. } = device.take_if(|transfer| transfer.ends_ns <= moment.ns)?;
    moment.record(Record::Released { command });
    Some(command)
}
