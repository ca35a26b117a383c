// Things that real firmware does: a checksum, a moving average and a state machine.
use ringside_program::*;
use State::*;

const WINDOW: usize = 8;
const _: () = assert!(WINDOW & (WINDOW - 1) == 0);

#[derive(Clone, Copy)]
struct Average {
    values: [i32; WINDOW],
    next: usize,
    sum: i32,
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum State {
    Idle,
    Armed { since_us: u32 },
    Firing(u8),
}

static mut AVERAGE: Average = Average { values: [0; WINDOW], next: 0, sum: 0 };

#[inline(never)]
fn crc8(bytes: [u8; 3]) -> u8 {
    let mut crc = 0xFF_u8;
    for byte in bytes {
        crc ^= byte;
        for _ in 0..8 {
            crc = if crc & 0x80 != 0 { (crc << 1) ^ 0x31 } else { crc << 1 };
        }
    }
    crc
}

#[inline(always)]
fn with_value(mut average: Average, value: i32) -> Average {
    average.sum += value - average.values[average.next];
    average.values[average.next] = value;
    average.next = (average.next + 1) % WINDOW;
    average
}

fn next(state: State, source: Source) -> State {
    match (state, source) {
        (Idle, Source::ButtonA) => Armed { since_us: now_us() },
        (Armed { since_us }, Source::Timer) if now_us() - since_us > 100 => Firing(2),
        (Firing(0), _) => Idle,
        (Firing(left), _) => Firing(left - 1),
        (same, _) => same,
    }
}

#[interrupt]
fn accel() {
    let Some(Sample { z, .. }) = read(Sensor::Accel) else { return };
    unsafe { AVERAGE = with_value(AVERAGE, z) };
}

#[interrupt]
fn timer() {
    post(Source::Timer);
}

#[interrupt]
fn button_a() {
    post(Source::ButtonA);
}

fn main() -> ! {
    let mut state = Idle;
    loop {
        while let Some(source) = take() {
            state = next(state, source);
            let mean = critical_section(|| unsafe { AVERAGE.sum }) / WINDOW as i32;
            log(crc8([mean as u8, b'a', matches!(state, Firing(_)) as u8]) as i32);
        }
        wfi();
    }
}
