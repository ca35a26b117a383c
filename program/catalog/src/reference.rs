//! The prelude's reference, which an editor shows beside a program.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PreludeItem {
    pub group: &'static str,
    pub signature: &'static str,
    pub about: &'static str,
}

pub const REFERENCE: &[PreludeItem] = &[
    PreludeItem {
        group: "Handlers",
        signature: "#[interrupt] fn accel()",
        about: "Runs when its interrupt comes. The names are accel, mag, timer, radio_done, button_a and button_b. A source with no handler is disabled.",
    },
    PreludeItem {
        group: "Handlers",
        signature: "fn at_rest()",
        about: "Only the checker runs it, once every interrupt has been handled and main sleeps or has returned. Put assertions here.",
    },
    PreludeItem {
        group: "The ring",
        signature: "fn post(source: Source) -> bool",
        about: "Puts an event in the ring. Gives false if the ring is full and refuses it.",
    },
    PreludeItem {
        group: "The ring",
        signature: "fn take() -> Option<Source>",
        about: "Takes the oldest event from the ring.",
    },
    PreludeItem {
        group: "The ring",
        signature: "fn take_or_sleep() -> Option<Source>",
        about: "Takes the oldest event. If there is none, sleeps until an interrupt and gives None.",
    },
    PreludeItem {
        group: "The CPU",
        signature: "critical_section(|| …)",
        about: "Runs the closure with interrupts masked, and gives its value. Critical sections nest.",
    },
    PreludeItem {
        group: "The CPU",
        signature: "fn wfi()",
        about: "Sleeps until an interrupt is pending. It wakes inside a critical section too.",
    },
    PreludeItem {
        group: "The CPU",
        signature: "fn is_pending(source: Source) -> bool",
        about: "Whether an interrupt has been raised, and its handler has not started yet.",
    },
    PreludeItem {
        group: "The CPU",
        signature: "fn now_us() -> u32",
        about: "The time in microseconds. It wraps after about 71 minutes.",
    },
    PreludeItem {
        group: "The CPU",
        signature: "fn timer_count() -> u32",
        about: "The microseconds since the timer last ticked. It goes back to 0 at the tick, even while interrupts are masked.",
    },
    PreludeItem {
        group: "The CPU",
        signature: "fn busy_us(duration: u32)",
        about: "Keeps the CPU busy for this many microseconds, as slow code would.",
    },
    PreludeItem {
        group: "Sensors and radio",
        signature: "fn read(sensor: Sensor) -> Option<Sample>",
        about: "Fetches a sensor's sample. Gives None if there is no new one, or if the bus is in use.",
    },
    PreludeItem {
        group: "Sensors and radio",
        signature: "fn request(sensor: Sensor)",
        about: "Asks a sensor for a sample. Its interrupt comes when the sample is ready.",
    },
    PreludeItem {
        group: "Sensors and radio",
        signature: "fn send(accel: Sample, mag: Sample) -> bool",
        about: "Fuses two samples into a heading, and sends it. Gives false while the radio is busy.",
    },
    PreludeItem {
        group: "Output",
        signature: "fn notify(sample: Sample)",
        about: "Tells the display, the logger and the alarm about a sample.",
    },
    PreludeItem {
        group: "Output",
        signature: "fn led(x: u8, y: u8, on: bool)",
        about: "Turns one LED on or off. x is its column and y its row, from 0 to 4.",
    },
    PreludeItem {
        group: "Output",
        signature: "fn log(value: i32)",
        about: "Reports a number.",
    },
    PreludeItem {
        group: "Types",
        signature: "enum Source { Accel, Mag, Timer, RadioDone, ButtonA, ButtonB }",
        about: "Something that can interrupt the program.",
    },
    PreludeItem {
        group: "Types",
        signature: "enum Sensor { Accel, Mag }",
        about: "The accelerometer or the magnetometer.",
    },
    PreludeItem {
        group: "Types",
        signature: "struct Sample { x: i32, y: i32, z: i32, at_us: u32 }",
        about: "One measurement, in mg or nT, and when it was taken.",
    },
    PreludeItem {
        group: "Types",
        signature: "AtomicBool, AtomicU8, AtomicU32, AtomicUsize",
        about: "For a static that handlers share. The methods are load, store, swap, fetch_add, fetch_sub, fetch_or and fetch_and. Each is one step, which no interrupt can split.",
    },
    PreludeItem {
        group: "Types",
        signature: "enum Ordering { Relaxed, Release, Acquire, AcqRel, SeqCst }",
        about: "The last argument of each method of an atomic. SeqCst is always allowed.",
    },
];
