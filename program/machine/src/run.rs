//! Running without pauses, where interrupts are real. Each call goes to the prelude that rustc's
//! programs call, so a program means the same either way.

use core::sync::atomic::Ordering::{Relaxed, SeqCst};
use core::sync::atomic::{AtomicU32, compiler_fence};

use ringside_core::Source::{Accel, ButtonA, ButtonB, Mag, RadioDone, Timer};
use ringside_program as prelude;
use ringside_program::board::Entries;

use crate::{Call, Code, Entry, Next, Reply, Statics, Stop, Thread};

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

/// Runs one entry until it returns or stops. If the program has no such entry, it does nothing.
///
/// An interrupt may run another entry meanwhile, with the same `statics` and a `stack` of its own.
pub fn run(
    code: &Code,
    entry: Entry,
    stack: &mut [u32],
    statics: &[AtomicU32],
) -> Result<(), Stop> {
    let code = *code;
    let Some(mut thread) = Thread::start(code, entry, stack) else {
        return Ok(());
    };
    loop {
        match thread.execute(code, stack) {
            Ok(None) => {}
            Ok(Some(Next::Access)) => {
                thread.access(code, stack, &mut RealStatics(statics))?;
                // An interrupt has to see the accesses in the order that the program has them.
                compiler_fence(SeqCst);
            }
            Ok(Some(Next::Call(call))) => thread.reply(code, stack, call_prelude(call)),
            Ok(Some(_)) => return Ok(()),
            Err(fault) => return Err(thread.stop(fault)),
        }
    }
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
