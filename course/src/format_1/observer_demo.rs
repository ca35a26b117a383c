//! A lesson's `[lab]`: observers that act on their subject while it is notifying them.
//!
//! The same observers can be put on the core's `Emitter`, or on subjects that are faulty on purpose.

mod subjects;

use std::cell::RefCell;

use ringside_machine::Entry;
use ringside_scenario::file::{Field, Result, Schema, Table, quote};

use super::run::{Effect, Run, Store};
use crate::code::{Line, LineKind};
use subjects::{Emitted, Kind, MAX_OBSERVERS, Subject};

/// Past this, a subject that recurses is taken to have overflowed its stack.
const MAX_DEPTH: usize = 6;
const MAX_LINES: usize = 200;

pub(super) const SCHEMA: Schema = &[
    ("", &["subject", "detach_on_close", "emit", "observer"]),
    ("observer", &["name", "on", "closes", "emits"]),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct ObserverDemo {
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Faults {
    /// Values that an observer that is still open never heard.
    pub missed: u64,
    /// Values that were heard after one that was emitted later.
    pub out_of_order: u64,
    /// Calls to an observer that had been closed.
    pub after_close: u64,
}

#[derive(Default)]
struct Log {
    run: Run,
    faults: Faults,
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

    pub fn run(&self) -> (Run, Faults) {
        let count = self.observers.len();
        let heard = |observer: &Observer| (format!("{} heard", observer.name), Vec::new());
        let log = Log {
            run: Run::new(self.observers.iter().map(heard).collect()),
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
            for serial in (0..log.emitted.len()).filter(|serial| !serials.contains(serial)) {
                if !log.closed[index] {
                    log.faults.missed += 1;
                    let text =
                        format!("The {} never heard {}.", observer.name, log.emitted[serial]);
                    log.say(LineKind::Fault, text, None);
                }
            }
        }
        (log.run, log.faults)
    }
}

impl Log {
    fn say(&mut self, kind: LineKind, text: String, store: Option<Store>) {
        let line = Line {
            entry: Entry::Main,
            kind,
            depth: self.depth,
            text,
            place: None,
        };
        let code_line = None;
        self.run.push(line, Effect { code_line, store });
    }
}

impl Runner<'_> {
    fn emit(&self, subject: &dyn Subject, who: &str, value: i32) {
        let mut log = self.log.borrow_mut();
        let serial = log.emitted.len();
        log.emitted.push(value);
        if log.depth > 2 * MAX_DEPTH || log.run.lines.len() > MAX_LINES {
            let text = format!("{who} emits {value}, and the stack overflows.");
            return log.say(LineKind::Fault, text, None);
        }
        log.say(LineKind::Step, format!("{who} emits {value}."), None);
        drop(log);
        self.deeper(|| subject.emit(Emitted { serial, value }));
    }

    fn notify(&self, subject: &dyn Subject, index: usize, Emitted { serial, value }: Emitted) {
        let observer = &self.demo.observers[index];
        let mut log = self.log.borrow_mut();
        let name = &observer.name;
        if log.closed[index] {
            log.faults.after_close += 1;
            let text = format!(
                "The {name} is called with {value}, but it has been closed and its memory freed."
            );
            return log.say(LineKind::Fault, text, None);
        }
        let store = Some(Store {
            variable: index,
            index: log.serials[index].len(),
            value,
        });
        if log.serials[index].iter().any(|&earlier| earlier > serial) {
            log.faults.out_of_order += 1;
            let text = format!("The {name} hears {value}, after a newer value.");
            log.say(LineKind::Fault, text, store);
        } else {
            log.say(LineKind::Step, format!("The {name} hears {value}."), store);
        }
        log.serials[index].push(serial);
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
            log.say(LineKind::Step, format!("It closes {what}."), None);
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

pub(super) fn read(table: Table) -> Result<ObserverDemo> {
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
