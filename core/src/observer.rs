//! The observer pattern: a subject tells its observers, and knows nothing else about them.
//!
//! ```
//! use ringside_core::observer::{Alarm, Observer, Subject};
//! use ringside_core::{Instant, Reading, Sensor};
//!
//! let mut alarm = Alarm::new(1_800);
//! let mut seen = 0;
//! let mut counter = |_: &Reading| seen += 1;
//!
//! let mut accel: Subject<&mut dyn Observer<Reading>, 2> = Subject::new();
//! accel.attach(&mut alarm).unwrap();
//! accel.attach(&mut counter).unwrap();
//! accel.notify(&Reading::new(Sensor::Accel, [0, 0, -2_500], Instant::default()));
//!
//! drop(accel);
//! assert!(alarm.is_ringing());
//! assert_eq!(seen, 1);
//! ```
//!
//! Observers run in the caller's context. If an ISR notifies, all of them run inside that ISR.

mod alarm;
mod compass;
mod display;
mod logger;
mod subject;

pub use alarm::Alarm;
pub use compass::Compass;
pub use display::{Display, Leds};
pub use logger::Logger;
pub use subject::{Cursor, Full, Handle, Subject};

/// Something that wants to hear about each `E`. Closures are observers too.
pub trait Observer<E> {
    /// Reacts to one event.
    fn notify(&mut self, event: &E);
}

impl<E, F: FnMut(&E)> Observer<E> for F {
    fn notify(&mut self, event: &E) {
        self(event);
    }
}

/// Lets one subject hold observers of different types.
impl<E> Observer<E> for &mut (dyn Observer<E> + '_) {
    fn notify(&mut self, event: &E) {
        (**self).notify(event);
    }
}
