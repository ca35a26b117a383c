//! A value that code at several priorities uses.

use core::cell::RefCell;

use critical_section::Mutex;

/// A `static` that gets its value at start-up. Interrupts are masked while it is in use.
pub struct Shared<T>(Mutex<RefCell<Option<T>>>);

impl<T> Default for Shared<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Shared<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(RefCell::new(None)))
    }

    pub fn init(&self, value: T) {
        critical_section::with(|cs| self.0.replace(cs, Some(value)));
    }

    /// Runs `action`, which must be short. It panics before [`Self::init`].
    pub fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        critical_section::with(|cs| {
            let mut value = self.0.borrow_ref_mut(cs);
            action(value.as_mut().expect("start-up gave it a value"))
        })
    }
}
