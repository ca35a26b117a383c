//! A run in words, as a learner reads it: the steps that matter, and the calls between them.

use std::collections::BTreeSet;
use std::ops::Range;

use ringside_checker::{Choice, Failure, Run, Step};
use ringside_machine::{Access, Entry};

use super::Trial;
use super::calls::{self, FunctionEvent, Kind};

#[derive(Clone, Debug, Default)]
pub struct Transcript {
    pub lines: Vec<Line>,
    /// The words that have been stored, and not loaded since.
    pub(super) unread: BTreeSet<usize>,
    /// For each entry, how many of the calls that are shown have not returned.
    depths: [usize; Entry::ALL.len()],
    copying: Option<Copying>,
    /// Whether the last line is a call that has not returned.
    ends_with_a_call: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub entry: Entry,
    pub kind: LineKind,
    /// How many calls it is inside.
    pub depth: usize,
    pub text: String,
    pub place: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineKind {
    /// An interrupt comes, or its handler starts.
    Interrupt,
    Step,
    /// A step that should not have happened.
    Fault,
    /// What happens between steps: a function is called, or gives its result.
    Call,
}

/// A value that is being loaded or stored, one word after another.
#[derive(Clone, Debug)]
struct Copying {
    addresses: Range<usize>,
    /// The words from before the first was stored.
    old: Vec<u32>,
    /// Where in the transcript its lines start.
    first_line: usize,
}

impl Line {
    pub fn of_step(step: &Step) -> Self {
        Self {
            entry: step.entry,
            kind: if step.position.is_some() {
                LineKind::Step
            } else {
                LineKind::Interrupt
            },
            depth: 0,
            text: step.text.clone(),
            place: step
                .position
                .map(|position| format!("line {}", position.line)),
        }
    }
}

impl Transcript {
    /// Of a run that has not taken a step yet.
    pub fn new(trial: &Trial) -> Self {
        let mut transcript = Self::default();
        transcript.add_calls(trial, &trial.start);
        transcript
    }

    /// Makes a choice in the run, and writes down what it did.
    pub fn follow(&mut self, trial: &Trial, run: &mut Run, choice: Choice) -> Option<Step> {
        let before = run.machine().running();
        let step = run.choose(choice)?;
        let copying = self.copying.take();
        if let Some(
            Access::Load {
                address,
                value: old,
            }
            | Access::Store { address, old, .. },
        ) = step.access
        {
            let mut copying = copying
                .filter(|copying| {
                    copying.addresses.end == address && trial.is_copying_a_later_word(before)
                })
                .unwrap_or(Copying {
                    addresses: address..address,
                    old: Vec::new(),
                    first_line: self.lines.len(),
                });
            copying.addresses.end += 1;
            copying.old.push(old);
            self.copying = Some(copying);
        }
        match step.access {
            Some(Access::Load { address, .. }) => drop(self.unread.remove(&address)),
            Some(Access::Store { address, .. }) => drop(self.unread.insert(address)),
            _ => {}
        }

        let line = Line {
            depth: self.depths[step.entry.index()],
            place: step.position.map(|position| trial.place(position.line)),
            ..Line::of_step(&step)
        };
        if trial.shows(before, &step) && !trial.is_said_by_a_waveform(&step) {
            self.push(line.clone());
        }
        self.join_words(trial, run, &step, line);
        self.add_calls(trial, run);
        if let Some(Err(Failure::NeverRests { entry, .. })) = run.outcome() {
            self.push(Line {
                entry,
                kind: LineKind::Call,
                depth: self.depths[entry.index()],
                text: "… and so on, for ever".into(),
                place: None,
            });
        }
        Some(step)
    }

    /// Once all the words of a value have been copied with nothing in between, one line says so.
    fn join_words(&mut self, trial: &Trial, run: &Run, step: &Step, line: Line) {
        let Some(Copying {
            addresses,
            old,
            first_line,
        }) = &self.copying
        else {
            return;
        };
        if addresses.len() < 2 || self.lines.len() == *first_line {
            return;
        }
        let Some((name, type_id)) = trial.value_at(addresses) else {
            return;
        };
        let symbols = trial.program.symbols();
        let old = symbols.show(type_id, old);
        let text = if matches!(step.access, Some(Access::Load { .. })) {
            format!("loads {old} from {name}")
        } else {
            let new = symbols.show(type_id, &run.machine().statics()[addresses.clone()]);
            format!("stores {new} in {name}, which held {old}")
        };
        self.lines.truncate(*first_line);
        self.push(Line { text, ..line });
    }

    /// The test's calls of its own functions are left out.
    fn add_calls(&mut self, trial: &Trial, run: &Run) {
        for event in calls::after_last_choice(&trial.program, run) {
            if event.caller_line.min(event.callee_line) <= trial.own_lines {
                self.copying = None;
                self.add_call(trial, event);
            }
        }
    }

    fn add_call(&mut self, trial: &Trial, event: FunctionEvent) {
        let FunctionEvent {
            entry,
            name,
            caller_line,
            kind,
            ..
        } = event;
        let is_from_the_test = caller_line > trial.own_lines;
        let line = |depth, text, place| Line {
            entry,
            kind: LineKind::Call,
            depth,
            text,
            place,
        };
        let depth = self.depths[entry.index()];
        match kind {
            Kind::Call { arguments } => {
                let place = if is_from_the_test {
                    "the test".into()
                } else {
                    trial.place(caller_line)
                };
                self.push(line(
                    depth,
                    format!("calls {name}({})", arguments.join(", ")),
                    Some(place),
                ));
                self.depths[entry.index()] += 1;
                self.ends_with_a_call = true;
            }
            Kind::Return { result } => {
                let depth = depth.saturating_sub(1);
                self.depths[entry.index()] = depth;
                match (result, self.lines.last_mut()) {
                    (Some(result), Some(call)) if self.ends_with_a_call => {
                        call.text += &format!(", which gives {result}")
                    }
                    (Some(result), _) => {
                        self.push(line(depth, format!("{name} gives {result}"), None))
                    }
                    (None, _) => {}
                }
                self.ends_with_a_call = false;
                // A final check often empties a queue, and then finds it empty several times.
                if entry == Entry::AtRest
                    && matches!(&self.lines[..], [.., earlier, last] if earlier == last)
                {
                    self.lines.pop();
                }
            }
        }
    }

    fn push(&mut self, line: Line) {
        self.lines.push(line);
        self.ends_with_a_call = false;
    }
}
