//! A list of observers with a fixed capacity.

use core::fmt;

use heapless::Vec;

use super::Observer;

/// Up to `N` observers, notified in the order they attached.
#[derive(Clone, Debug)]
pub struct Subject<O, const N: usize> {
    /// In attach order, which is also the order of the handles.
    observers: Vec<(Handle, O), N>,
    /// Too wide to wrap, so a handle is never reused and a stale one is harmless.
    attached: u64,
}

/// Names one attachment, to the subject that gave it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handle(u64);

/// How far one notification has got. See [`Subject::next`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cursor {
    /// The number of the handle that was last passed.
    passed: u64,
    /// Where the next observer was then. Detaching can only have moved it toward the front.
    index: usize,
}

impl Cursor {
    /// The handle of the observer that this is at, unless that attached after `newest`.
    pub(super) fn handle_unless_after(self, newest: Handle) -> Option<Handle> {
        (self.passed <= newest.0).then_some(Handle(self.passed))
    }
}

/// The subject had no room. This gives the observer back.
pub struct Full<O>(pub O);

impl<O, const N: usize> Subject<O, N> {
    /// A subject with no observers.
    pub const fn new() -> Self {
        Self {
            observers: Vec::new(),
            attached: 0,
        }
    }

    /// Adds an observer after all the others.
    ///
    /// # Errors
    /// [`Full`] if `N` are attached already.
    pub fn attach(&mut self, observer: O) -> Result<Handle, Full<O>> {
        let handle = Handle(self.attached.wrapping_add(1));
        self.observers
            .push((handle, observer))
            .map_err(|(_, observer)| Full(observer))?;
        self.attached = handle.0;
        Ok(handle)
    }

    /// Removes an observer and gives it back, or `None` if it has gone already.
    /// The others keep their order.
    pub fn detach(&mut self, handle: Handle) -> Option<O> {
        let index = self.observers.iter().position(|(own, _)| *own == handle)?;
        Some(self.observers.remove(index).1)
    }

    /// Detaches every observer.
    pub fn clear(&mut self) {
        self.observers.clear();
    }

    /// How many observers are attached.
    pub fn len(&self) -> usize {
        self.observers.len()
    }

    /// Whether none is.
    pub fn is_empty(&self) -> bool {
        self.observers.is_empty()
    }

    /// The last handle that was given out.
    pub(super) const fn newest(&self) -> Handle {
        Handle(self.attached)
    }

    /// Tells every observer, in order.
    pub fn notify<E>(&mut self, event: &E)
    where
        O: Observer<E>,
    {
        for (_, observer) in &mut self.observers {
            observer.notify(event);
        }
    }

    /// The next observer to tell, for a caller that notifies one at a time.
    ///
    /// The list may change between calls. An observer detached before its turn is not told, one
    /// attached meanwhile is, and no other is skipped or told twice.
    pub fn next(&mut self, cursor: &mut Cursor) -> Option<&mut O> {
        let before = self
            .observers
            .get(..cursor.index)
            .unwrap_or(&self.observers);
        let index = before
            .iter()
            .rposition(|(handle, _)| handle.0 <= cursor.passed)
            .map_or(0, |passed| passed.wrapping_add(1));
        let (handle, observer) = self.observers.get_mut(index)?;
        *cursor = Cursor {
            passed: handle.0,
            index: index.wrapping_add(1),
        };
        Some(observer)
    }
}

impl<O, const N: usize> Default for Subject<O, N> {
    fn default() -> Self {
        Self::new()
    }
}

// By hand, so that `attach(..).unwrap()` works with closures and trait objects.
impl<O> fmt::Debug for Full<O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Full").finish_non_exhaustive()
    }
}

impl<O> fmt::Display for Full<O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the subject has no room for another observer")
    }
}

impl<O> core::error::Error for Full<O> {}
