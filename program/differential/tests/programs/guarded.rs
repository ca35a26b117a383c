// Lines that would stop, behind tests that keep them from running; and guards on a static.
use ringside_program::*;

const DIVISOR: i32 = 0;

static mut HELD: Option<i32> = Some(7);
static mut TESTS: i32 = 0;

fn scaled(value: i32) -> i32 {
    if DIVISOR == 0 {
        return value;
    }
    value / DIVISOR
}

fn is_large(value: i32) -> bool {
    unsafe { TESTS += 1 };
    value > 5
}

fn main() {
    let value = now_us() as i32 + 3;
    log(scaled(value));
    if DIVISOR > 0 && value > 1 {
        log(value / DIVISOR);
    }
    while value > 1 && DIVISOR > 0 {
        log(value % DIVISOR);
    }
    if value > 9 || DIVISOR == 0 {
        log(value);
    } else {
        log(value / DIVISOR);
    }
    unsafe {
        match HELD {
            Some(held) if is_large(held) => log(held + TESTS),
            _ => log(-1),
        }
    }
}
