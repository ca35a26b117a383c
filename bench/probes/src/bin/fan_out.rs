//! One event to three subscribers, each of which only stores it.
//!
//! `probe_make_NAME` subscribes them, and returns what `probe_send_NAME` takes. So the compiler
//! cannot know who has subscribed.

#![no_std]
#![no_main]

use core::mem;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use cortex_m::singleton;
use embassy_sync::blocking_mutex::raw::{CriticalSectionRawMutex, NoopRawMutex, RawMutex};
use embassy_sync::pubsub::{ImmediatePublisher, PubSubChannel, Subscriber};
use probes::Word;
use ringside_core::observer::{Emitter, Observer, Subject};
use ringside_core::ring::{Overflow, Ring};

static HEARD: [AtomicU32; 3] = [const { AtomicU32::new(0) }; 3];

fn hear<const SUBSCRIBER: usize>(event: &Word) {
    HEARD[SUBSCRIBER].store(event.0, Relaxed);
}

#[unsafe(no_mangle)]
extern "C" fn probe_how_many_heard(event: Word) -> usize {
    let has_heard = |heard: &&AtomicU32| heard.load(Relaxed) == event.0;
    HEARD.iter().filter(has_heard).count()
}

type Observers = Subject<&'static mut dyn Observer<Word>, 3>;

struct Ear<const SUBSCRIBER: usize>;

impl<const SUBSCRIBER: usize> Observer<Word> for Ear<SUBSCRIBER> {
    fn notify(&mut self, event: &Word) {
        hear::<SUBSCRIBER>(event);
    }
}

#[unsafe(no_mangle)]
extern "C" fn probe_make_subject() -> &'static mut Observers {
    let subject = singleton!(: Observers = Subject::new()).unwrap();
    let ears = singleton!(: (Ear<0>, Ear<1>, Ear<2>) = (Ear, Ear, Ear)).unwrap();
    subject.attach(&mut ears.0).unwrap();
    subject.attach(&mut ears.1).unwrap();
    subject.attach(&mut ears.2).unwrap();
    subject
}

#[unsafe(no_mangle)]
extern "C" fn probe_send_subject(subject: &mut Observers, event: Word) {
    subject.notify(&event);
}

type Stream = Emitter<'static, Word, 3>;

fn subscribe_all(emitter: &Stream) -> &Stream {
    mem::forget([
        emitter.subscribe(&hear::<0>),
        emitter.subscribe(&hear::<1>),
        emitter.subscribe(&hear::<2>),
    ]);
    emitter
}

#[unsafe(no_mangle)]
extern "C" fn probe_make_emitter() -> &'static Stream {
    subscribe_all(singleton!(: Stream = Emitter::new()).unwrap())
}

#[unsafe(no_mangle)]
extern "C" fn probe_send_emitter(emitter: &Stream, event: Word) {
    let _ = emitter.emit(event);
}

static RING: Ring<Word, 32> = Ring::new(Overflow::Reject);

#[unsafe(no_mangle)]
extern "C" fn probe_make_ring_emitter() -> &'static Stream {
    subscribe_all(singleton!(: Stream = Emitter::new()).unwrap())
}

#[unsafe(no_mangle)]
extern "C" fn probe_send_ring_emitter(emitter: &Stream, event: Word) {
    RING.post(event);
    if let Some(event) = RING.take() {
        let _ = emitter.emit(event);
    }
}

type Channel<M> = PubSubChannel<M, Word, 32, 3, 0>;

struct PubSub<M: RawMutex + 'static> {
    publisher: ImmediatePublisher<'static, M, Word, 32, 3, 0>,
    subscribers: [Subscriber<'static, M, Word, 32, 3, 0>; 3],
}

impl<M: RawMutex> PubSub<M> {
    fn new(channel: &'static Channel<M>) -> Self {
        Self {
            publisher: channel.immediate_publisher(),
            subscribers: [(); 3].map(|()| channel.subscriber().unwrap()),
        }
    }

    /// The subscribers poll, so that no executor's time is counted.
    fn send(&mut self, event: Word) {
        self.publisher.publish_immediate(event);
        let [first, second, third] = &mut self.subscribers;
        first.try_next_message_pure().inspect(hear::<0>);
        second.try_next_message_pure().inspect(hear::<1>);
        third.try_next_message_pure().inspect(hear::<2>);
    }
}

macro_rules! export_pubsub {
    ($make:ident, $send:ident, $mutex:ty) => {
        #[unsafe(no_mangle)]
        extern "C" fn $make() -> &'static mut PubSub<$mutex> {
            let channel = singleton!(: Channel<$mutex> = Channel::new()).unwrap();
            singleton!(: PubSub<$mutex> = PubSub::new(channel)).unwrap()
        }

        #[unsafe(no_mangle)]
        extern "C" fn $send(pubsub: &mut PubSub<$mutex>, event: Word) {
            pubsub.send(event);
        }
    };
}

export_pubsub!(probe_make_pubsub, probe_send_pubsub, NoopRawMutex);
export_pubsub!(
    probe_make_masked_pubsub,
    probe_send_masked_pubsub,
    CriticalSectionRawMutex
);
