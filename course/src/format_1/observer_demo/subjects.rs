//! Three subjects with the faults that people often write, and the core's correct one.

use std::cell::{Cell, RefCell};

use ringside_core::observer::{Emitter, Handle};
use ringside_scenario::Named;

pub(super) const MAX_OBSERVERS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Indexed,
    Copied,
    Guarded,
    Core,
}

impl Named for Kind {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Indexed, "indexed"),
        (Self::Copied, "copied"),
        (Self::Guarded, "guarded"),
        (Self::Core, "core"),
    ];
}

/// A value, and its place among all that were emitted.
#[derive(Clone, Copy)]
pub(super) struct Emitted {
    pub serial: usize,
    pub value: i32,
}

pub(super) trait Subject {
    fn emit(&self, value: Emitted);
    fn detach(&self, observer: usize);
}

type Notify<'a> = &'a dyn Fn(&dyn Subject, usize, Emitted);

/// Attaches `count` observers to a subject of this kind, and lends it to `body`.
pub(super) fn with(kind: Kind, count: usize, notify: Notify, body: &dyn Fn(&dyn Subject)) {
    if kind != Kind::Core {
        return body(&Homemade {
            kind,
            list: RefCell::new((0..count).collect()),
            busy: Cell::new(false),
            notify,
        });
    }
    let core = Core {
        emitter: Emitter::new(),
        handles: Default::default(),
    };
    let subscribers: [_; MAX_OBSERVERS] = std::array::from_fn(|index| {
        let core = &core;
        move |value: &Emitted| notify(core, index, *value)
    });
    for (subscriber, handle) in subscribers.iter().zip(&core.handles).take(count) {
        handle.set(
            core.emitter
                .subscribe(subscriber)
                .ok()
                .map(|subscription| subscription.keep()),
        );
    }
    body(&core);
}

/// The function that decides who is told, from the real source.
pub(super) fn source(kind: Kind, nests: bool) -> String {
    let (file, signature) = match kind {
        Kind::Indexed => (include_str!("subjects.rs"), "    fn by_index("),
        Kind::Copied => (include_str!("subjects.rs"), "    fn over_a_copy("),
        Kind::Guarded => (include_str!("subjects.rs"), "    fn unless_busy("),
        Kind::Core if !nests => (
            include_str!("../../../../core/events/src/observer/subject.rs"),
            "    /// The next observer to tell",
        ),
        Kind::Core => (
            include_str!("../../../../core/events/src/observer/emitter.rs"),
            "    pub fn emit(",
        ),
    };
    let body = file
        .lines()
        .skip_while(|line| !line.starts_with(signature))
        .take_while(|&line| line != "    }");
    body.map(|line| format!("{}\n", line.get(4..).unwrap_or_default()))
        .chain(["}".into()])
        .collect()
}

struct Homemade<'a> {
    kind: Kind,
    list: RefCell<Vec<usize>>,
    busy: Cell<bool>,
    notify: Notify<'a>,
}

impl Homemade<'_> {
    fn by_index(&self, value: Emitted) {
        let mut index = 0;
        while let Some(observer) = self.observer_at(index) {
            self.call(observer, value);
            index += 1;
        }
    }

    fn over_a_copy(&self, value: Emitted) {
        let copy = self.list.borrow().clone();
        for observer in copy {
            self.call(observer, value);
        }
    }

    fn unless_busy(&self, value: Emitted) {
        if !self.busy.replace(true) {
            self.by_index(value);
            self.busy.set(false);
        }
    }

    fn observer_at(&self, index: usize) -> Option<usize> {
        self.list.borrow().get(index).copied()
    }

    fn call(&self, observer: usize, value: Emitted) {
        (self.notify)(self, observer, value);
    }
}

impl Subject for Homemade<'_> {
    fn emit(&self, value: Emitted) {
        match self.kind {
            Kind::Copied => self.over_a_copy(value),
            Kind::Guarded => self.unless_busy(value),
            _ => self.by_index(value),
        }
    }

    fn detach(&self, observer: usize) {
        self.list.borrow_mut().retain(|&other| other != observer);
    }
}

struct Core<'a> {
    emitter: Emitter<'a, Emitted, MAX_OBSERVERS>,
    handles: [Cell<Option<Handle>>; MAX_OBSERVERS],
}

impl Subject for Core<'_> {
    fn emit(&self, value: Emitted) {
        // If the emitter refuses a value, the demo reports that nobody heard it.
        let _ = self.emitter.emit(value);
    }

    fn detach(&self, observer: usize) {
        if let Some(handle) = self.handles[observer].get() {
            self.emitter.unsubscribe(handle);
        }
    }
}
