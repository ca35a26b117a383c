//! Everything around the CPU that takes time: conversions, the timer, the I²C bus and the radio.

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;
use ringside_core::node::Reply;
use ringside_core::trace::{Record, Trace};
use ringside_core::{Command, Fault, Sensor, Source};

use super::sensing::Sensing;
use super::{Moment, earliest};
use crate::units::NS_PER_S;
use crate::{Named, Scenario, costs};

#[derive(Clone, Debug)]
pub(super) struct Hardware {
    pub sensing: Sensing,
    answers_requests: bool,
    /// One for each source.
    tickers: Vec<(Source, Ticker)>,
    bus: Option<Transfer>,
    radio: Option<Transfer>,
}

/// A source that interrupts at a steady rate, or once when asked.
#[derive(Clone, Copy, Debug, Default)]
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

    /// Finishes what is due, and returns the next interrupt that this raises.
    pub fn take_interrupt(&mut self, moment: &mut Moment) -> Option<Source> {
        if let Some(Command::Request(sensor)) = finish(&mut self.bus, moment) {
            self.start_conversion(sensor, moment.ns);
        }
        if finish(&mut self.radio, moment).is_some() {
            return Some(Source::RadioDone);
        }
        let mut tickers = self.tickers.iter_mut();
        let source =
            tickers.find_map(|(source, ticker)| ticker.take_tick(moment.ns).then_some(*source))?;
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
        let takes_ns = match sensor {
            Sensor::Accel => costs::ACCEL_CONVERSION_NS,
            Sensor::Mag => costs::MAG_CONVERSION_NS,
        };
        if self.answers_requests
            && let Some(ticker) = self.ticker(sensor.into())
        {
            ticker.next_ns = earliest([ticker.next_ns, Some(now_ns + takes_ns)]);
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
