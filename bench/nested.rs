// Each handler waits for the next, so all six are on the stack when the last does the most work.
use ringside_program::*;

static DEPTH: AtomicU32 = AtomicU32::new(0);
const LEVEL: Sample = Sample { x: 0, y: 0, z: -1000, at_us: 0 };
const NORTH: Sample = Sample { x: 18_000, y: 0, z: 45_000, at_us: 0 };

fn count() {
    DEPTH.fetch_add(1, Ordering::Relaxed);
}

fn wait() {
    loop {
        wfi();
    }
}

#[interrupt]
fn button_b() {
    count();
    wait();
}

#[interrupt]
fn button_a() {
    count();
    request(Sensor::Accel);
    wait();
}

#[interrupt]
fn accel() {
    count();
    read(Sensor::Accel);
    request(Sensor::Mag);
    wait();
}

#[interrupt]
fn mag() {
    count();
    send(LEVEL, NORTH);
    wait();
}

#[interrupt]
fn radio_done() {
    count();
    wait();
}

#[interrupt]
fn timer() {
    count();
    log(DEPTH.load(Ordering::Relaxed) as i32);
    notify(LEVEL);
    notify(NORTH);
    send(LEVEL, NORTH);
    read(Sensor::Mag);
    request(Sensor::Mag);
}

fn main() {}
