//! What firmware runs for each event, with every input unknown to the compiler. It is linked and
//! never run: a proof looks for the panic handler in it.

#![no_std]
#![no_main]

use core::hint::black_box;

use probes::Word;
use ringside_core::flags::{EventFlags, Wait};
use ringside_core::mediator::Mediator;
use ringside_core::node::{Node, Radio, Sensors};
use ringside_core::observer::{Emitter, Observer, Subject, Watch};
use ringside_core::packet::Packet;
use ringside_core::ring::{AsyncRing, Ring};
use ringside_core::trace::{Frame, Record};
use ringside_core::{Event, Fault, Instant, Reading, Sensor, Vector, fusion};

fn keep<T>(value: T) {
    black_box(value);
}

fn trace(record: Record) {
    keep(record);
}

#[unsafe(no_mangle)]
fn probe_ring(ring: &Ring<Event, 30>, event: Event) {
    keep(ring.post(event));
    keep(ring.take());
    keep(ring.take_or_sleep(cortex_m::asm::wfi));
    ring.post_traced(event, &mut trace);
    keep(ring.take_or_sleep_traced(cortex_m::asm::wfi, &mut trace));
}

#[unsafe(no_mangle)]
fn probe_waking(ring: &AsyncRing<Event, 30>, event: Event, flags: &EventFlags, wait: Wait) {
    keep(ring.post(event));
    flags.set(event.id.into());
    keep(flags.try_wait(wait));
}

#[unsafe(no_mangle)]
fn probe_observers(
    subject: &mut Subject<&mut dyn Observer<Word>, 4>,
    emitter: &Emitter<Word, 4>,
    watch: &Watch<u32, 4>,
    event: Word,
) {
    subject.notify(&event);
    keep(emitter.emit(event));
    keep(watch.set(event.0));
}

#[unsafe(no_mangle)]
fn probe_fusion(accel: Vector, mag: Vector, bytes: &[u8]) {
    keep(fusion::heading(accel, mag));
    keep(fusion::tilt(accel));
    keep(Packet::fuse(0, accel, mag));
    keep(Packet::decode(bytes));
}

#[unsafe(no_mangle)]
fn probe_mediator(mediator: &mut Mediator, event: Event, reading: Reading, now: Instant) {
    keep(mediator.on_event(event.source, now, &mut trace));
    keep(mediator.on_reading(reading, now, &mut trace));
}

/// A node with every wiring in it.
#[unsafe(no_mangle)]
fn probe_node(node: &mut Node, event: Event, now: Instant) {
    node.dispatch(event, now, &mut Anything, &mut Anything, &mut trace);
    node.work(&mut trace);
}

#[unsafe(no_mangle)]
fn probe_frame(frame: &Frame, buffer: &mut [u8]) {
    keep(frame.encode(buffer));
}

/// Drivers that might answer anything.
struct Anything;

impl Sensors for Anything {
    fn request(&mut self, _: Sensor) -> Result<(), Fault> {
        black_box(Ok(()))
    }

    fn read(&mut self, _: Sensor) -> Result<Vector, Fault> {
        black_box(Ok([0; 3]))
    }

    fn write(&mut self, _: Sensor, _: u8, _: u8) -> Result<(), Fault> {
        black_box(Ok(()))
    }
}

impl Radio for Anything {
    fn send(&mut self, _: &Packet) -> Result<(), Fault> {
        black_box(Ok(()))
    }
}
