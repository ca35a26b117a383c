//! Running without pauses, where interrupts are real. Each call goes to the prelude that rustc's
//! programs call, so a program means the same either way.

use core::sync::atomic::Ordering::{Relaxed, SeqCst};
use core::sync::atomic::{AtomicU32, compiler_fence};

use ringside_core::Source::{Accel, ButtonA, ButtonB, Mag, RadioDone, Timer};
use ringside_program as prelude;
use ringside_program::board::Entries;

use crate::execute::Flow;
use crate::frame::{BAD_CODE, Fault, Frame};
use crate::instruction::Encoded;
use crate::{
    Call, Code, Entry, Function, Instruction, Register, Reply, Service, Statics, Stop, StopKind,
};

/// Whoever keeps a program's code and memory, and gives them to [`run`].
pub trait Runner {
    fn run(entry: Entry);
}

/// Bytecode as plain functions, like those of a program that rustc has built.
pub fn entries<R: Runner>(code: &Code) -> Entries {
    let handler = |source, function: fn()| code.has(Entry::Handler(source)).then_some(function);
    Entries {
        main: || R::run(Entry::Main),
        handlers: [
            handler(Accel, || R::run(Entry::Handler(Accel))),
            handler(Mag, || R::run(Entry::Handler(Mag))),
            handler(Timer, || R::run(Entry::Handler(Timer))),
            handler(RadioDone, || R::run(Entry::Handler(RadioDone))),
            handler(ButtonA, || R::run(Entry::Handler(ButtonA))),
            handler(ButtonB, || R::run(Entry::Handler(ButtonB))),
        ],
    }
}

/// Runs an [entry's function](Code::entry) until it returns or stops.
///
/// An interrupt may run another entry meanwhile, with the same `statics` and a `stack` of its own.
pub fn run(
    code: &Code,
    entry: Function,
    stack: &mut [u32],
    statics: &[AtomicU32],
) -> Result<(), Stop> {
    let mut pc = usize::from(entry.start);
    run_from(&mut pc, code, stack, statics).map_err(|fault| fault.at(pc as u16))
}

/// This loop is where a board spends its time. What is large or rare is kept out of it, so that its
/// few variables stay in the CPU's registers.
#[inline(always)]
fn run_from(
    pc: &mut usize,
    code: &Code,
    stack: &mut [u32],
    statics: &[AtomicU32],
) -> Result<(), Fault> {
    let instructions = code.instructions;
    let mut frame_start = 0;
    let mut frame = Frame(stack);
    // This link says that the function has no caller.
    frame.set(0, 0)?;
    loop {
        let bytes = instructions.get(*pc).ok_or(BAD_CODE)?;
        let instruction = Instruction::decode(bytes).ok_or(BAD_CODE)?;
        match frame.execute(code, instruction, *pc as u16)? {
            Flow::Next => *pc += 1,
            Flow::Jump(target) => *pc = target.into(),
            Flow::Enter { start, distance } => {
                frame_start += usize::from(distance);
                frame = Frame(stack.get_mut(frame_start..).ok_or(BAD_CODE)?);
                *pc = start.into();
            }
            Flow::Return(link) => {
                frame_start = frame_start
                    .checked_sub(link.distance.into())
                    .ok_or(BAD_CODE)?;
                frame = Frame(stack.get_mut(frame_start..).ok_or(BAD_CODE)?);
                *pc = usize::from(link.pc) + 1;
            }
            Flow::End => return Ok(()),
            Flow::Serve { service, first } => {
                SERVICES[service as usize](Frame(frame.0), first)
                    .map_err(|kind| Fault(kind, [0; 2]))?;
                *pc += 1;
            }
            Flow::Access => {
                access(Frame(frame.0), bytes, statics).map_err(|kind| Fault(kind, [0; 2]))?;
                *pc += 1;
            }
        }
    }
}

#[inline(never)]
fn access(mut frame: Frame, bytes: &Encoded, statics: &[AtomicU32]) -> Result<(), StopKind> {
    let instruction = Instruction::decode(bytes).ok_or(StopKind::BadCode)?;
    let access = frame.access(instruction, &mut RealStatics(statics));
    // An interrupt has to see the accesses in the order that the program has them.
    compiler_fence(SeqCst);
    access.map(drop).map_err(|Fault(kind, _)| kind)
}

type Serve = fn(Frame, Register) -> Result<(), StopKind>;

/// Each service has a copy of [`serve`], from which the compiler has cut the other services.
static SERVICES: [Serve; Service::ALL.len()] = [
    serve::<0>,
    serve::<1>,
    serve::<2>,
    serve::<3>,
    serve::<4>,
    serve::<5>,
    serve::<6>,
    serve::<7>,
    serve::<8>,
    serve::<9>,
    serve::<10>,
    serve::<11>,
    serve::<12>,
    serve::<13>,
];

fn serve<const NUMBER: usize>(mut frame: Frame, first: Register) -> Result<(), StopKind> {
    let service = Service::ALL[NUMBER];
    let call = frame.call(service, first).map_err(|Fault(kind, _)| kind)?;
    let reply = call_prelude(call);
    frame
        .reply(service, first, reply)
        .map_err(|Fault(kind, _)| kind)
}

/// Each load and store is one instruction, so a race in the program is a race on the CPU.
struct RealStatics<'a>(&'a [AtomicU32]);

impl Statics for RealStatics<'_> {
    #[inline(always)]
    fn load(&mut self, address: usize) -> Option<u32> {
        Some(self.0.get(address)?.load(Relaxed))
    }

    #[inline(always)]
    fn store(&mut self, address: usize, value: u32) -> Option<u32> {
        let old = self.load(address)?;
        self.0[address].store(value, Relaxed);
        Some(old)
    }

    #[inline(always)]
    fn update(&mut self, address: usize, change: impl Fn(u32) -> u32) -> Option<u32> {
        Some(self.0.get(address)?.update(Relaxed, Relaxed, change))
    }

    #[inline(always)]
    fn set_masked(&mut self, masked: bool) -> bool {
        prelude::board::set_masked(masked)
    }
}

#[inline(always)]
fn call_prelude(call: Call) -> Reply {
    match call {
        Call::Post(source) => return Reply::Bool(prelude::post(source.into())),
        Call::Take => return Reply::Source(prelude::take().map(Into::into)),
        Call::TakeOrSleep => return Reply::Source(prelude::take_or_sleep().map(Into::into)),
        Call::IsPending(source) => return Reply::Bool(prelude::is_pending(source.into())),
        Call::NowUs => return Reply::Number(prelude::now_us()),
        Call::TimerCount => return Reply::Number(prelude::timer_count()),
        Call::Read(sensor) => return Reply::Sample(prelude::read(sensor)),
        Call::Send { accel, mag } => return Reply::Bool(prelude::send(accel, mag)),
        Call::Wfi => prelude::wfi(),
        Call::BusyUs(duration) => prelude::busy_us(duration),
        Call::Request(sensor) => prelude::request(sensor),
        Call::Notify(sample) => prelude::notify(sample),
        Call::Led { x, y, on } => prelude::led(x, y, on),
        Call::Log(value) => prelude::log(value),
    }
    Reply::Done
}
