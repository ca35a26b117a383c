use ringside_program::*;

static mut HELD: Option<i32> = None;

fn refill() -> Option<i32> {
    unsafe { HELD = Some(1) };
    Some(1)
}

fn main() {
    let next: fn() -> Option<i32> = refill;
    log(unsafe { HELD == next() } as i32);
}
