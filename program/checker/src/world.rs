//! A program together with the hardware round it, and what can happen next.

use ringside_core::{Sensor, Source};
use ringside_machine::{
    Access, Call, Code, Entry, Instruction, Machine, Next, Pace, Program, Reply, Service, Stop,
};

use crate::bounds::SOURCES;
use crate::choice::{Choice, Choices};
use crate::devices::{Devices, post_to_full_ring};
use crate::{Bounds, Failure};

/// A step ends after this many private instructions, so that a loop with no access still takes steps.
const STEP_FUEL: u32 = 2_000;

/// What a choice did.
#[derive(Clone, Copy, Debug)]
pub enum Effect {
    Raised {
        has_started: bool,
        has_woken: bool,
    },
    Started(Entry),
    Accessed(Access),
    Called(Call, Reply),
    StartedReading(Sensor),
    Slept,
    /// Only private work.
    Worked,
    RadioFinished,
}

/// What is the same in every state.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub code: Code<'a>,
    pub bounds: &'a Bounds,
}

impl<'a> Rules<'a> {
    pub fn new(program: &'a Program, bounds: &'a Bounds) -> Self {
        Self {
            code: program.code(),
            bounds,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interrupts {
    /// How many more times each source will be raised.
    pub remaining: [u8; SOURCES],
    /// One bit for each source.
    pub pending: u8,
    pub is_asleep: bool,
    pub has_at_rest_started: bool,
}

#[derive(Clone, Debug)]
pub struct World {
    pub machine: Machine<Vec<u32>>,
    pub interrupts: Interrupts,
    pub devices: Option<Devices>,
    /// The oldest first.
    pub ring: Vec<Source>,
}

fn bit(source: Source) -> u8 {
    1 << source as u8
}

impl World {
    /// `main` has run up to its first access, or has stopped before it.
    pub fn new(program: &Program, rules: Rules) -> Self {
        let has_devices = rules.code.calls(&[
            Service::NowUs,
            Service::TimerCount,
            Service::Read,
            Service::Send,
        ]);
        let start_us = rules.bounds.clock_start_us;
        let mut world = Self {
            machine: program.machine(),
            interrupts: Interrupts {
                remaining: rules.bounds.all_times(),
                ..Interrupts::default()
            },
            devices: has_devices.then(|| Devices {
                clock_us: start_us,
                last_tick_us: start_us,
                ..Devices::default()
            }),
            ring: Vec::new(),
        };
        world.sample_silent_sensors(rules);
        world.run_to_next_access(rules);
        world
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.machine.copy_from(&other.machine);
        self.interrupts = other.interrupts;
        self.devices = other.devices;
        self.ring.clone_from(&other.ring);
    }

    #[inline]
    fn running(&self) -> Option<Entry> {
        self.machine.threads().last().map(|thread| thread.entry)
    }

    pub fn is_pending(&self, source: Source) -> bool {
        self.interrupts.pending & bit(source) != 0
    }

    /// Whether the source is more urgent than what runs. That wakes the CPU, even if it is masked.
    #[inline]
    fn outranks_running(&self, source: Source, rules: Rules) -> bool {
        match self.running() {
            Some(Entry::Handler(running)) => {
                rules.bounds.priority(source) < rules.bounds.priority(running)
            }
            _ => true,
        }
    }

    /// Among equal priorities, the first source is the most urgent.
    #[inline]
    fn waking_source(&self, rules: Rules) -> Option<Source> {
        if self.interrupts.pending == 0 {
            return None;
        }
        let pending = Source::ALL
            .iter()
            .copied()
            .filter(|&source| self.is_pending(source));
        let most_urgent = pending.min_by_key(|&source| rules.bounds.priority(source));
        most_urgent.filter(|&source| self.outranks_running(source, rules))
    }

    /// The handler that the CPU must start before it does anything else.
    #[inline]
    fn due_handler(&self, rules: Rules) -> Option<Source> {
        self.waking_source(rules)
            .filter(|_| !self.machine.is_masked())
    }

    /// Every interrupt has been handled, and `main` sleeps or has returned.
    fn is_at_rest(&self) -> bool {
        let is_main_done = match self.running() {
            None => true,
            Some(entry) => entry == Entry::Main && self.interrupts.is_asleep,
        };
        is_main_done && self.interrupts.pending == 0 && self.interrupts.remaining == [0; SOURCES]
    }

    #[inline]
    fn next_service(&self, rules: Rules) -> Option<Service> {
        match rules.code.instruction(self.machine.threads().last()?.pc)? {
            Instruction::Serve { service, .. } => Some(service),
            _ => None,
        }
    }

    pub fn all_choices(&self, rules: Rules) -> Choices {
        self.choices(rules, false)
    }

    /// Leaves out an interrupt that would only become pending, unless the program could tell that
    /// from its coming later.
    #[inline]
    pub fn useful_choices(&self, rules: Rules) -> Choices {
        self.choices(rules, true)
    }

    #[inline]
    fn choices(&self, rules: Rules, only_useful: bool) -> Choices {
        let mut choices = Choices::default();
        if self.machine.stop().is_some() {
            return choices;
        }
        let Interrupts {
            remaining,
            pending,
            is_asleep,
            has_at_rest_started,
        } = self.interrupts;
        let can_step = if self.is_at_rest() {
            !has_at_rest_started && rules.code.has(Entry::AtRest)
        } else {
            !is_asleep && (self.running().is_some() || pending != 0)
        };
        if can_step {
            choices.add(Choice::Step);
        }
        let service = self.next_service(rules);
        let sees_hardware = service.is_some_and(|service| {
            !matches!(
                service,
                Service::Post | Service::Take | Service::Notify | Service::Led | Service::Log
            )
        });
        let may_pend = !only_useful || sees_hardware || pending != 0;
        for &source in Source::ALL {
            let can_come = remaining[source as usize] > 0 && !self.is_pending(source);
            if can_come
                && (may_pend || (!self.machine.is_masked() && self.outranks_running(source, rules)))
            {
                choices.add(Choice::Raise(source));
            }
        }
        if service == Some(Service::Send)
            && self.devices.is_some_and(|devices| devices.is_radio_busy)
            && remaining[Source::RadioDone as usize] == 0
        {
            choices.add(Choice::FinishSending);
        }
        choices
    }

    /// Whether all is well, for a world that has no choices left.
    pub fn ending(&self) -> Result<(), Failure> {
        match self.machine.stop() {
            Some(stop) => Err(Failure::Stopped(stop)),
            None if self.is_at_rest() => Ok(()),
            None => Err(self.never_rests()),
        }
    }

    pub fn never_rests(&self) -> Failure {
        let context = self.machine.running();
        Failure::NeverRests {
            entry: context.map_or(Entry::Main, |context| context.entry),
            pc: context.map_or(0, |context| context.pc),
        }
    }

    /// The choice must be one of [`Self::all_choices`]. The machine may have stopped afterwards.
    #[inline]
    pub fn apply(&mut self, choice: Choice, rules: Rules) -> Effect {
        let effect = self.act(choice, rules);
        self.run_to_next_access(rules);
        effect
    }

    /// A choice, without the private work after it.
    #[inline]
    pub fn act(&mut self, choice: Choice, rules: Rules) -> Effect {
        match choice {
            Choice::Step => self.step(rules).unwrap_or(Effect::Worked),
            Choice::Raise(source) => self.raise(source, rules),
            Choice::FinishSending => {
                if let Some(devices) = &mut self.devices {
                    devices.is_radio_busy = false;
                }
                Effect::RadioFinished
            }
        }
    }

    /// Nothing can observe private work, so no interrupt needs to be tried in the middle of it.
    #[inline]
    pub fn run_to_next_access(&mut self, rules: Rules) {
        while !self.interrupts.is_asleep && self.due_handler(rules).is_none() {
            match self
                .machine
                .advance(rules.code, Pace::Access, STEP_FUEL)
                .next
            {
                // `at_rest` ran because `main` was asleep or had returned, and that is still so.
                Next::Returned(Entry::AtRest) => self.interrupts.is_asleep = true,
                Next::Returned(_) => {}
                _ => break,
            }
        }
    }

    fn raise(&mut self, source: Source, rules: Rules) -> Effect {
        self.interrupts.remaining[source as usize] -= 1;
        self.interrupts.pending |= bit(source);
        if let Some(devices) = &mut self.devices {
            match source {
                Source::Accel | Source::Mag => {
                    devices.unread[source as usize] = Some(devices.clock_us)
                }
                Source::Timer => devices.last_tick_us = devices.clock_us,
                Source::RadioDone => devices.is_radio_busy = false,
                _ => {}
            }
            self.sample_silent_sensors(rules);
        }
        let has_woken = self.interrupts.is_asleep && self.outranks_running(source, rules);
        if has_woken {
            self.interrupts.is_asleep = false;
            // This is the result of `take_or_sleep`. A `wfi` has no result, and ignores it.
            self.machine.reply(rules.code, Reply::Source(None));
        }
        let has_started = self.due_handler(rules) == Some(source);
        if has_started {
            self.start_handler(source, rules);
        }
        Effect::Raised {
            has_started,
            has_woken,
        }
    }

    fn start_handler(&mut self, source: Source, rules: Rules) {
        self.interrupts.pending &= !bit(source);
        self.machine.enter(rules.code, Entry::Handler(source));
    }

    /// A sensor whose interrupt never comes still takes samples.
    fn sample_silent_sensors(&mut self, rules: Rules) {
        self.sample_if_silent(Sensor::Accel, rules);
        self.sample_if_silent(Sensor::Mag, rules);
    }

    fn sample_if_silent(&mut self, sensor: Sensor, rules: Rules) {
        if let Some(devices) = &mut self.devices
            && rules.bounds.times(sensor.into()) == 0
        {
            devices.unread[sensor as usize].get_or_insert(devices.clock_us);
        }
    }

    #[inline]
    fn step(&mut self, rules: Rules) -> Result<Effect, Stop> {
        if let Some(source) = self.due_handler(rules) {
            self.start_handler(source, rules);
            return Ok(Effect::Started(Entry::Handler(source)));
        }
        if self.is_at_rest() {
            self.interrupts.has_at_rest_started = true;
            self.interrupts.is_asleep = false;
            self.machine.enter(rules.code, Entry::AtRest);
            return Ok(Effect::Started(Entry::AtRest));
        }
        // The last choice did the private work, so this only finds out what comes next.
        Ok(
            match self.machine.advance(rules.code, Pace::Access, 1).next {
                Next::Access => Effect::Accessed(self.machine.access(rules.code)?),
                Next::Call(call) => self.serve(call, rules),
                Next::Returned(Entry::AtRest) => {
                    self.interrupts.is_asleep = true;
                    Effect::Worked
                }
                _ => Effect::Worked,
            },
        )
    }

    fn serve(&mut self, call: Call, rules: Rules) -> Effect {
        let reply = match call {
            Call::Post(source) => Reply::Bool(self.post(source, rules.bounds)),
            Call::Take | Call::TakeOrSleep if !self.ring.is_empty() => {
                Reply::Source(Some(self.ring.remove(0)))
            }
            Call::Wfi | Call::TakeOrSleep if self.waking_source(rules).is_none() => {
                self.interrupts.is_asleep = true;
                return Effect::Slept;
            }
            Call::Take | Call::TakeOrSleep => Reply::Source(None),
            Call::IsPending(source) => Reply::Bool(self.is_pending(source)),
            Call::Request(sensor) => {
                self.sample_if_silent(sensor, rules);
                Reply::Done
            }
            _ => {
                let caller = self.running().map(|entry| entry.index() as u8);
                match &mut self.devices {
                    // A transfer takes two steps, so that a handler can find the bus in use.
                    Some(devices)
                        if let Call::Read(sensor) = call
                            && devices.bus_owner.is_none() =>
                    {
                        devices.bus_owner = caller;
                        return Effect::StartedReading(sensor);
                    }
                    Some(devices) => devices.serve(call, caller, rules.bounds),
                    None => Reply::Done,
                }
            }
        };
        self.machine.reply(rules.code, reply);
        Effect::Called(call, reply)
    }

    fn post(&mut self, source: Source, bounds: &Bounds) -> bool {
        if self.ring.len() < bounds.ring_capacity {
            self.ring.push(source);
            return true;
        }
        post_to_full_ring(&mut self.ring, source, bounds.overflow)
    }
}
