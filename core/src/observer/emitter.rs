//! A [`Subject`] that is shared, so its subscribers may use it while they are being notified.

use core::cell::{Cell, RefCell};
use core::fmt;
use core::mem::ManuallyDrop;

use super::{Cursor, Failure, Full, Handle, Subject, Subscriber};

/// How many values subscribers may emit in answer to one outer [`Emitter::emit`], and how many
/// times in a row the end may bring new subscribers.
const NESTED: usize = 4;

/// A stream of `T`s for up to `N` subscribers, in one context: it is not `Sync`.
///
/// ```
/// use std::cell::Cell;
/// use ringside_core::observer::Emitter;
///
/// #[derive(Clone, Copy)]
/// struct Celsius(i16);
///
/// let (all, first) = (Cell::new(0), Cell::new(0));
/// let count = |_: &Celsius| all.set(all.get() + 1);
/// let keep = |value: &Celsius| first.set(value.0);
///
/// let temperature = Emitter::<Celsius, 2>::new();
/// let counting = temperature.subscribe(&count).unwrap();
/// temperature.once(&keep).unwrap().keep();
/// temperature.emit(Celsius(21)).unwrap();
/// temperature.emit(Celsius(22)).unwrap();
/// drop(counting);
/// temperature.emit(Celsius(23)).unwrap();
/// assert_eq!((all.get(), first.get(), temperature.len()), (2, 21, 0));
/// ```
///
/// Events are typed, so a subscriber for another payload does not compile:
///
/// ```
/// # use ringside_core::observer::Emitter;
/// let count = |_: &bool| ();
/// Emitter::<bool, 1>::new().subscribe(&count);
/// ```
///
/// ```compile_fail,E0631
/// # use ringside_core::observer::Emitter;
/// let count = |_: &u8| ();
/// Emitter::<bool, 1>::new().subscribe(&count);
/// ```
///
/// # During a notification
///
/// | a subscriber | then |
/// |---|---|
/// | unsubscribes anyone, or clears | those whose turn had not come are not told, and nobody else is skipped |
/// | subscribes someone | they hear from the next value on |
/// | emits, or ends the stream | that waits until everybody has had this value, so all see one order and the stack does not grow |
/// | emits a fifth time | that is refused, which stops a loop of subscribers that answer each other |
/// | subscribes someone on hearing the end | they hear it too. A chain of these is refused at its fifth link, which stops a loop |
/// | fails | the rest are still told, and the outermost `emit` returns the failure |
pub struct Emitter<'a, T, const N: usize> {
    /// Never borrowed across a call to a subscriber. With nothing to drop, a subscriber can borrow
    /// the emitter that borrows it.
    subject: RefCell<ManuallyDrop<Subject<Entry<'a, T>, N>>>,
    emitting: Cell<bool>,
    /// Whether the end is being told for the last time, so that a newcomer would never hear it.
    closing: Cell<bool>,
    /// What was emitted during the current notification, in order.
    nested: [Cell<Option<T>>; NESTED],
    end: Cell<Option<Result<(), Failure>>>,
}

/// A subscriber, and whether it wants only one value.
type Entry<'a, T> = (&'a dyn Subscriber<T>, bool);

/// Why an [`Emitter`] could not do all that it was asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EmitError {
    /// Everybody was told, but some failed.
    Failed {
        /// The first that failed.
        subscriber: Handle,
        /// Why it did.
        failure: Failure,
        /// How many failures there were in all.
        count: usize,
    },
    /// Subscribers emitted too many values from inside one notification.
    TooDeep,
    /// The stream has ended already.
    Ended,
}

impl<'a, T: Copy, const N: usize> Emitter<'a, T, N> {
    /// An emitter with no subscribers.
    pub const fn new() -> Self {
        Self {
            subject: RefCell::new(ManuallyDrop::new(Subject::new())),
            emitting: Cell::new(false),
            closing: Cell::new(false),
            nested: [const { Cell::new(None) }; NESTED],
            end: Cell::new(None),
        }
    }

    /// Adds a subscriber, until the subscription is dropped. After the end, it hears only the end.
    ///
    /// # Errors
    /// [`Full`] if there are `N` already, or to stop a [loop](Self#during-a-notification).
    pub fn subscribe(
        &self,
        subscriber: &'a dyn Subscriber<T>,
    ) -> Result<Subscription<'_>, Full<()>> {
        self.attach((subscriber, false))
    }

    /// Like [`Self::subscribe`], for the next value only.
    ///
    /// # Errors
    /// The same as [`Self::subscribe`].
    pub fn once(&self, subscriber: &'a dyn Subscriber<T>) -> Result<Subscription<'_>, Full<()>> {
        self.attach((subscriber, true))
    }

    /// Ends a subscription that was [kept](Subscription::keep), and says whether it still stood.
    pub fn unsubscribe(&self, handle: Handle) -> bool {
        self.with_subject(|subject| subject.detach(handle))
            .is_some()
    }

    /// Ends every subscription.
    pub fn clear(&self) {
        self.with_subject(|subject| subject.clear());
    }

    /// How many subscribers there are.
    pub fn len(&self) -> usize {
        self.with_subject(|subject| subject.len())
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Tells every subscriber, in the order in which they subscribed.
    ///
    /// # Errors
    /// An [`EmitError`].
    pub fn emit(&self, value: T) -> Result<(), EmitError> {
        if self.end.get().is_some() {
            return Err(EmitError::Ended);
        }
        if self.emitting.replace(true) {
            let free = self.nested.iter().find(|slot| slot.get().is_none());
            return free
                .map(|slot| slot.set(Some(value)))
                .ok_or(EmitError::TooDeep);
        }
        let mut report = Ok(());
        for value in core::iter::once(value).chain(self.nested.iter().map_while(Cell::get)) {
            self.deliver(&value, &mut report);
        }
        self.nested.iter().for_each(|slot| slot.set(None));
        self.emitting.set(false);
        self.deliver_end();
        report
    }

    /// Completes the stream with `Ok`, or fails it. Every subscriber hears, and is then let go.
    ///
    /// # Errors
    /// [`EmitError::Ended`] the second time.
    pub fn end(&self, end: Result<(), Failure>) -> Result<(), EmitError> {
        if self.end.get().is_some() {
            return Err(EmitError::Ended);
        }
        self.end.set(Some(end));
        self.deliver_end();
        Ok(())
    }

    fn attach(&self, entry: Entry<'a, T>) -> Result<Subscription<'_>, Full<()>> {
        if self.closing.get() {
            return Err(Full(()));
        }
        let handle = self
            .with_subject(|subject| subject.attach(entry).ok())
            .ok_or(Full(()))?;
        self.deliver_end();
        Ok(Subscription {
            emitter: self,
            handle,
        })
    }

    fn deliver(&self, value: &T, report: &mut Result<(), EmitError>) {
        for (handle, (subscriber, once)) in self.current() {
            if once {
                self.unsubscribe(handle);
            }
            match (subscriber.on_next(value), &mut *report) {
                (Ok(()), _) => {}
                (Err(_), Err(EmitError::Failed { count, .. })) => *count = count.saturating_add(1),
                (Err(failure), _) => {
                    *report = Err(EmitError::Failed {
                        subscriber: handle,
                        failure,
                        count: 1,
                    })
                }
            }
        }
    }

    fn deliver_end(&self) {
        if let Some(end) = self.end.get().filter(|_| !self.emitting.get()) {
            self.close(end);
        }
    }

    #[cold]
    fn close(&self, end: Result<(), Failure>) {
        self.emitting.set(true);
        // Each round tells those who subscribed during the one before.
        for round in 0..=NESTED {
            self.closing.set(round == NESTED);
            for (handle, (subscriber, _)) in self.current() {
                self.unsubscribe(handle);
                subscriber.on_end(end);
            }
        }
        self.closing.set(false);
        self.emitting.set(false);
    }

    /// Those who are subscribed now, and still are when their turn comes.
    fn current(&self) -> impl Iterator<Item = (Handle, Entry<'a, T>)> {
        let newest = self.with_subject(|subject| Some(subject.newest()));
        let mut cursor = Cursor::default();
        core::iter::from_fn(move || {
            let entry = self.with_subject(|subject| subject.next(&mut cursor).copied())?;
            Some((cursor.handle_unless_after(newest?)?, entry))
        })
    }

    /// The borrow cannot fail, since no `action` calls out. Trying it links no panic.
    fn with_subject<R: Default>(
        &self,
        action: impl FnOnce(&mut Subject<Entry<'a, T>, N>) -> R,
    ) -> R {
        let subject = self.subject.try_borrow_mut();
        subject.map_or_else(|_| R::default(), |mut subject| action(&mut subject))
    }
}

impl<T: Copy, const N: usize> Default for Emitter<'_, T, N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Copy, const N: usize> fmt::Debug for Emitter<'_, T, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Emitter")
            .field("subscribers", &self.len())
            .field("end", &self.end.get())
            .finish()
    }
}

trait Unsubscribe {
    fn end_subscription(&self, handle: Handle);
}

impl<T: Copy, const N: usize> Unsubscribe for Emitter<'_, T, N> {
    fn end_subscription(&self, handle: Handle) {
        self.unsubscribe(handle);
    }
}

/// A subscription, which ends when this is dropped. If it has ended already, nothing happens.
#[must_use = "the subscription ends when this is dropped; call `keep` to keep it"]
pub struct Subscription<'e> {
    emitter: &'e dyn Unsubscribe,
    handle: Handle,
}

impl Subscription<'_> {
    /// Lets the subscription go on, until its handle is given to [`Emitter::unsubscribe`].
    pub fn keep(self) -> Handle {
        ManuallyDrop::new(self).handle
    }
}

impl fmt::Debug for Subscription<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Subscription").field(&self.handle).finish()
    }
}

impl Drop for Subscription<'_> {
    fn drop(&mut self) {
        self.emitter.end_subscription(self.handle);
    }
}

impl fmt::Display for EmitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Failed {
                failure, count: 1, ..
            } => write!(f, "a subscriber failed: {failure}"),
            Self::Failed { failure, count, .. } => {
                write!(f, "subscribers failed {count} times, first: {failure}")
            }
            Self::TooDeep => write!(
                f,
                "subscribers emitted more than {NESTED} values from inside one notification"
            ),
            Self::Ended => f.write_str("the stream has ended"),
        }
    }
}

impl core::error::Error for EmitError {}
