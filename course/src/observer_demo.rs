//! A lesson's `[lab]`: observers that act on their subject while it is notifying them.
//!
//! The same observers can be put on the core's `Emitter`, or on subjects that are faulty on purpose.

mod subjects;

use std::cell::RefCell;

use ringside_scenario::Named;
use ringside_scenario::file::{Field, Result, Schema, Table, quote};

use subjects::Subject;

const MAX_OBSERVERS: usize = 8;
/// Past this, a subject that recurses is taken to have overflowed its stack.
const MAX_DEPTH: usize = 6;
const MAX_LINES: usize = 200;

pub(crate) const SCHEMA: Schema = &[
    ("", &["subject", "detach_on_close", "emit", "observer"]),
    ("observer", &["name", "on", "closes", "emits"]),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ObserverDemo {
    kind: Kind,
    detach_on_close: bool,
    values: Vec<i32>,
    observers: Vec<Observer>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Observer {
    name: String,
    /// The value that it reacts to, or `None` for any.
    on: Option<i32>,
    closes: Option<usize>,
    emits: Option<i32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DemoRun {
    pub lines: Vec<Line>,
    /// Each observer's name, and the values that it heard.
    pub heard: Vec<(String, Vec<i32>)>,
    /// Values that an observer that is still open never heard.
    pub missed: u64,
    /// Values that were heard after one that was emitted later.
    pub out_of_order: u64,
    /// Calls to an observer that had been closed.
    pub after_close: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// How many calls deep it is.
    pub depth: usize,
    pub text: String,
    pub is_fault: bool,
}

/// A value, and its place among all that were emitted.
#[derive(Clone, Copy)]
struct Emitted {
    serial: usize,
    value: i32,
}

#[derive(Default)]
struct Log {
    run: DemoRun,
    depth: usize,
    emitted: Vec<i32>,
    /// By observer.
    serials: Vec<Vec<usize>>,
    closed: Vec<bool>,
}

struct Runner<'a> {
    demo: &'a ObserverDemo,
    log: RefCell<Log>,
}

impl ObserverDemo {
    /// The loop that the subject runs.
    pub fn source(&self) -> String {
        subjects::source(
            self.kind,
            self.observers
                .iter()
                .any(|observer| observer.emits.is_some()),
        )
    }

    pub fn run(&self) -> DemoRun {
        let count = self.observers.len();
        let log = Log {
            serials: vec![Vec::new(); count],
            closed: vec![false; count],
            ..Log::default()
        };
        let runner = Runner {
            demo: self,
            log: RefCell::new(log),
        };
        subjects::with(
            self.kind,
            count,
            &|subject, index, emitted| runner.notify(subject, index, emitted),
            &|subject| {
                for &value in &self.values {
                    runner.emit(subject, "The subject", value);
                }
            },
        );

        let mut log = runner.log.into_inner();
        for (index, observer) in self.observers.iter().enumerate() {
            let serials = log.serials[index].clone();
            log.run.heard.push((
                observer.name.clone(),
                serials.iter().map(|&serial| log.emitted[serial]).collect(),
            ));
            for serial in (0..log.emitted.len()).filter(|serial| !serials.contains(serial)) {
                if !log.closed[index] {
                    log.run.missed += 1;
                    log.say(
                        true,
                        format!("The {} never heard {}.", observer.name, log.emitted[serial]),
                    );
                }
            }
        }
        log.run
    }
}

impl Log {
    fn say(&mut self, is_fault: bool, text: String) {
        self.run.lines.push(Line {
            depth: self.depth,
            text,
            is_fault,
        });
    }
}

impl Runner<'_> {
    fn emit(&self, subject: &dyn Subject, who: &str, value: i32) {
        let mut log = self.log.borrow_mut();
        let serial = log.emitted.len();
        log.emitted.push(value);
        if log.depth > 2 * MAX_DEPTH || log.run.lines.len() > MAX_LINES {
            return log.say(
                true,
                format!("{who} emits {value}, and the stack overflows."),
            );
        }
        log.say(false, format!("{who} emits {value}."));
        drop(log);
        self.deeper(|| subject.emit(Emitted { serial, value }));
    }

    fn notify(&self, subject: &dyn Subject, index: usize, Emitted { serial, value }: Emitted) {
        let observer = &self.demo.observers[index];
        let mut log = self.log.borrow_mut();
        let name = &observer.name;
        if log.closed[index] {
            log.run.after_close += 1;
            return log.say(true, format!("The {name} is called with {value}, but it has been closed and its memory freed."));
        }
        let stale = log.serials[index].iter().any(|&earlier| earlier > serial);
        if stale {
            log.run.out_of_order += 1;
        }
        log.serials[index].push(serial);
        log.say(
            stale,
            format!(
                "The {name} hears {value}{}.",
                if stale { ", after a newer value" } else { "" }
            ),
        );
        drop(log);
        if observer.on.is_none_or(|on| on == value) {
            self.deeper(|| self.react(subject, observer));
        }
    }

    fn react(&self, subject: &dyn Subject, observer: &Observer) {
        if let Some(closed) = observer.closes {
            let mut log = self.log.borrow_mut();
            log.closed[closed] = true;
            let name = &self.demo.observers[closed].name;
            let what = match (*name == observer.name, self.demo.detach_on_close) {
                (true, true) => "itself, and detaches".into(),
                (true, false) => "itself, but stays attached".into(),
                (false, true) => format!("the {name}, and detaches it"),
                (false, false) => format!("the {name}, which stays attached"),
            };
            log.say(false, format!("It closes {what}."));
            if self.demo.detach_on_close {
                subject.detach(closed);
            }
        }
        if let Some(value) = observer.emits {
            self.emit(subject, "It", value);
        }
    }

    fn deeper(&self, call: impl FnOnce()) {
        self.log.borrow_mut().depth += 1;
        call();
        self.log.borrow_mut().depth -= 1;
    }
}

pub(crate) fn read(table: Table) -> Result<ObserverDemo> {
    let tables = table.tables("observer")?;
    if !(1..=MAX_OBSERVERS).contains(&tables.len()) {
        return Err(table.error(format!("a lab has 1 to {MAX_OBSERVERS} of `observer`")));
    }
    let names = tables
        .iter()
        .map(|table| table.require("name")?.string())
        .collect::<Result<Vec<_>>>()?;
    let value = |field: Field| field.integer(-9_999..=9_999);
    let find = |field: Field| {
        let name = field.string()?;
        names
            .iter()
            .position(|own| *own == name)
            .ok_or_else(|| field.error(format!("no observer is named `{}`", quote(&name))))
    };
    let observer = |(table, name): (&Table, &String)| {
        Ok(Observer {
            name: name.clone(),
            on: table.get("on").map(value).transpose()?,
            closes: table.get("closes").map(find).transpose()?,
            emits: table.get("emits").map(value).transpose()?,
        })
    };
    table.require("emit")?;
    Ok(ObserverDemo {
        kind: table
            .get("subject")
            .map_or(Ok(Kind::Indexed), Field::choice)?,
        detach_on_close: table
            .get("detach_on_close")
            .map_or(Ok(true), Field::boolean)?,
        values: table.list("emit", value)?,
        observers: tables
            .iter()
            .zip(&names)
            .map(observer)
            .collect::<Result<_>>()?,
    })
}
