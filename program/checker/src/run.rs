//! One schedule, a choice at a time: a failure played back, or one that a learner builds.

use std::collections::BTreeSet;
use std::sync::Arc;

use ringside_core::Source;
use ringside_machine::{Access, Call, Entry, Machine, Position, Program, Reply};

use crate::liveness::Liveness;
use crate::world::{Effect, Rules, World};
use crate::{Bounds, BoundsError, Choice, Failure};

#[derive(Clone, Debug)]
pub struct Run {
    program: Program,
    bounds: Bounds,
    liveness: Arc<Liveness>,
    world: World,
    before_private_work: Machine<Vec<u32>>,
    schedule: Vec<Choice>,
    log: Vec<i32>,
    /// The states since the last point at which anything else could have happened.
    inevitable_states: BTreeSet<Vec<u8>>,
    is_going_round: bool,
}

/// What one choice did.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    /// Who acted. For an interrupt, it is the handler.
    pub entry: Entry,
    /// The code that ran. An interrupt's coming has none.
    pub position: Option<Position>,
    /// To follow the entry's name: "loads 3 from COUNT".
    pub text: String,
    /// The access to shared memory or to the mask, if that is what it was.
    pub access: Option<Access>,
    /// Whether interrupts are masked afterwards.
    pub is_masked: bool,
}

impl Run {
    pub fn new(program: &Program, bounds: &Bounds) -> Result<Self, BoundsError> {
        let code = program.code();
        bounds.validate(code)?;
        Ok(Self {
            program: program.clone(),
            bounds: bounds.clone(),
            liveness: Arc::new(Liveness::new(code)),
            world: World::new(program, Rules { code, bounds }),
            before_private_work: program.machine(),
            schedule: Vec::new(),
            log: Vec::new(),
            inevitable_states: BTreeSet::new(),
            is_going_round: false,
        })
    }

    /// What may happen next. It is empty at the end.
    pub fn choices(&self) -> Vec<Choice> {
        if self.is_going_round {
            return Vec::new();
        }
        self.world
            .all_choices(Rules::new(&self.program, &self.bounds))
            .collect()
    }

    /// `None` unless the choice is one of [`choices`](Self::choices).
    pub fn choose(&mut self, choice: Choice) -> Option<Step> {
        if !self.choices().contains(&choice) {
            return None;
        }
        let rules = Rules::new(&self.program, &self.bounds);
        let packed = |world: &World| {
            let mut bytes = Vec::new();
            world.pack(&self.liveness, &mut bytes);
            bytes
        };
        if self.world.useful_choices(rules).inevitable() == Some(choice) {
            self.inevitable_states.insert(packed(&self.world));
        } else {
            self.inevitable_states.clear();
        }
        let before = self.world.machine.running();
        let was_masked = self.world.machine.is_masked();
        let effect = self.world.act(choice, rules);
        self.before_private_work.copy_from(&self.world.machine);
        self.world.run_to_next_access(rules);
        self.is_going_round = self.world.machine.stop().is_none()
            && self.inevitable_states.contains(&packed(&self.world));
        self.schedule.push(choice);
        if let Effect::Called(Call::Log(value), _) = effect {
            self.log.push(value);
        }
        let (entry, position) = match (choice, effect, before) {
            (Choice::Raise(source), ..) => (Entry::Handler(source), None),
            (_, Effect::Started(entry), _) => (entry, None),
            (Choice::Step, _, Some(context)) => {
                (context.entry, Some(rules.code.position(context.pc)))
            }
            _ => (before.map_or(Entry::Main, |context| context.entry), None),
        };
        let access = match effect {
            Effect::Accessed(access) => Some(access),
            _ => None,
        };
        Some(Step {
            access,
            is_masked: self.world.machine.is_masked(),
            entry,
            position,
            text: self.describe(effect, before.map(|context| context.entry), was_masked),
        })
    }

    fn describe(&self, effect: Effect, was_running: Option<Entry>, was_masked: bool) -> String {
        match (effect, was_running) {
            (
                Effect::Raised {
                    has_started: true,
                    has_woken: true,
                },
                _,
            ) => "wakes the CPU, and starts".into(),
            (
                Effect::Raised {
                    has_started: true, ..
                },
                Some(entry),
            ) => format!("interrupts {}", entry.name()),
            (
                Effect::Raised {
                    has_started: true, ..
                },
                None,
            ) => "starts".into(),
            (
                Effect::Raised {
                    has_woken: true, ..
                },
                _,
            ) => "wakes the CPU, but is pending, because interrupts are masked".into(),
            (Effect::Raised { .. }, _) if was_masked => {
                "is pending, because interrupts are masked".into()
            }
            (Effect::Raised { .. }, Some(entry @ Entry::Handler(_))) => format!(
                "is raised, and waits, because {} is still running",
                entry.name()
            ),
            (Effect::Raised { .. }, _) => "is raised, and waits for another handler".into(),
            (Effect::Started(Entry::AtRest), _) => {
                "starts, because every interrupt has been handled and main is at rest".into()
            }
            (Effect::Started(_), _) => "was pending, and now starts".into(),
            (Effect::Accessed(access), _) => self.program.describe_access(&access),
            (Effect::Called(call, reply), _) => describe_call(call, reply),
            (Effect::StartedReading(sensor), _) => format!("takes the bus, to read {sensor:?}"),
            (Effect::Slept, _) => "sleeps until an interrupt".into(),
            (Effect::Worked, _) => "goes on in its registers, and looks at no shared memory".into(),
            (Effect::RadioFinished, _) => {
                "is about to send, and the radio has just become free".into()
            }
        }
    }

    /// `Some` once there are no choices left.
    pub fn outcome(&self) -> Option<Result<(), Failure>> {
        if self.is_going_round {
            return Some(Err(self.world.never_rests()));
        }
        self.choices().is_empty().then(|| self.world.ending())
    }

    pub fn machine(&self) -> &Machine<Vec<u32>> {
        &self.world.machine
    }

    /// The machine between the last choice's access and the private work after it. Calls and
    /// returns are private work, so they can be found by running on from here.
    pub fn before_private_work(&self) -> &Machine<Vec<u32>> {
        &self.before_private_work
    }

    /// How many more times the source is to be raised.
    pub fn remaining(&self, source: Source) -> u8 {
        self.world.interrupts.remaining[source as usize]
    }

    pub fn is_pending(&self, source: Source) -> bool {
        self.world.is_pending(source)
    }

    pub fn is_asleep(&self) -> bool {
        self.world.interrupts.is_asleep
    }

    /// The oldest event first.
    pub fn ring(&self) -> Vec<Source> {
        self.world.ring.clone()
    }

    pub fn log(&self) -> &[i32] {
        &self.log
    }

    pub fn schedule(&self) -> &[Choice] {
        &self.schedule
    }
}

fn describe_call(call: Call, reply: Reply) -> String {
    let number = match reply {
        Reply::Number(number) => number,
        _ => 0,
    };
    match (call, reply) {
        (Call::Post(source), Reply::Bool(true)) => format!("posts {source:?}"),
        (Call::Post(source), _) => format!("cannot post {source:?}, because the ring is full"),
        (Call::Take | Call::TakeOrSleep, Reply::Source(Some(source))) => {
            format!("takes {source:?} from the ring")
        }
        (Call::Take, _) => "finds the ring empty".into(),
        (Call::TakeOrSleep | Call::Wfi, _) => {
            "does not sleep, because an interrupt is pending".into()
        }
        (Call::IsPending(source), Reply::Bool(true)) => format!("finds that {source:?} is pending"),
        (Call::IsPending(source), _) => format!("finds that {source:?} is not pending"),
        (Call::NowUs, _) => format!("reads the clock: {number} µs"),
        (Call::TimerCount, _) => format!("reads the timer's count: {number} µs"),
        (Call::BusyUs(duration), _) => format!("is busy for {duration} µs"),
        (Call::Read(sensor), Reply::Sample(Some(_))) => format!("gets a sample from {sensor:?}"),
        (Call::Read(sensor), _) => format!("gets no sample from {sensor:?}"),
        (Call::Request(sensor), _) => format!("asks {sensor:?} for a sample"),
        (Call::Send { .. }, Reply::Bool(true)) => "sends a packet".into(),
        (Call::Send { .. }, _) => "cannot send, because the radio is busy".into(),
        (Call::Notify(_), _) => "notifies the display, the logger and the alarm".into(),
        (Call::Led { x, y, on }, _) => {
            format!("turns LED {x}, {y} {}", if on { "on" } else { "off" })
        }
        (Call::Log(value), _) => format!("logs {value}"),
    }
}
