//! A value that notifies only when it changes.

use core::cell::Cell;
use core::fmt;

use super::{EmitError, Emitter};

/// A value, with an [`Emitter`] of its changes.
///
/// Observers can be *pushed* each new value, or *pull* the latest when it suits them. One that
/// pulls is never behind, because it skips the values in between.
///
/// ```
/// use std::cell::Cell;
/// use ringside_core::observer::Watch;
///
/// let pushes = Cell::new(0);
/// let push = |_: &u8| pushes.set(pushes.get() + 1);
/// let battery = Watch::<u8, 1>::new(100);
/// battery.changes().subscribe(&push).unwrap().keep();
/// let mut pull = battery.puller();
///
/// for percent in [100, 99, 99, 98] {
///     battery.set(percent).unwrap();
/// }
/// assert_eq!(pushes.get(), 2);
/// assert_eq!((pull(), pull()), (Some(98), None));
/// ```
pub struct Watch<'a, T, const N: usize> {
    value: Cell<T>,
    changes: Emitter<'a, T, N>,
}

impl<'a, T: Copy + PartialEq, const N: usize> Watch<'a, T, N> {
    /// A value with no subscribers.
    pub const fn new(value: T) -> Self {
        Self {
            value: Cell::new(value),
            changes: Emitter::new(),
        }
    }

    /// The present value.
    pub const fn get(&self) -> T {
        self.value.get()
    }

    /// Stores a value and, if it differs from the last, emits it.
    ///
    /// # Errors
    /// What [`Emitter::emit`] returns. The value is stored all the same.
    pub fn set(&self, value: T) -> Result<(), EmitError> {
        if self.value.replace(value) == value {
            Ok(())
        } else {
            self.changes.emit(value)
        }
    }

    /// Where to subscribe.
    pub const fn changes(&self) -> &Emitter<'a, T, N> {
        &self.changes
    }

    /// A function that returns the value whenever it differs from the one that it last saw.
    pub fn puller(&self) -> impl FnMut() -> Option<T> {
        let mut seen = self.get();
        move || (core::mem::replace(&mut seen, self.get()) != seen).then_some(seen)
    }
}

impl<T: Copy + fmt::Debug, const N: usize> fmt::Debug for Watch<'_, T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Watch").field(&self.value.get()).finish()
    }
}
