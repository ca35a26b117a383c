//! One run of a race or a lab, in the form that code lessons use: a transcript, and cells of memory.

use crate::code::{Cells, Line};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Run {
    pub lines: Vec<Line>,
    /// Why a race's run fails. A lab's faults are lines of its transcript.
    pub failure: Option<String>,
    /// The name of each variable, and its values at the start.
    variables: Vec<(String, Vec<i32>)>,
    /// What each line did, apart from its words.
    effects: Vec<Effect>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Effect {
    /// The index of the line of code that ran.
    pub code_line: Option<usize>,
    pub store: Option<Store>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Store {
    pub variable: usize,
    /// Just past the variable's end, it adds a value there.
    pub index: usize,
    pub value: i32,
}

impl Run {
    pub(super) fn new(variables: Vec<(String, Vec<i32>)>) -> Self {
        Self {
            variables,
            ..Self::default()
        }
    }

    pub(super) fn push(&mut self, line: Line, effect: Effect) {
        self.lines.push(line);
        self.effects.push(effect);
    }

    /// The index of the line of code that a line of the transcript ran.
    pub fn code_line(&self, line: usize) -> Option<usize> {
        self.effects[line].code_line
    }

    /// The variables, as they are after this many lines of the transcript.
    pub fn memory(&self, lines: usize) -> Vec<Cells> {
        let effects = &self.effects[..lines];
        let mut variables = self.variables.clone();
        for store in effects.iter().filter_map(|effect| effect.store) {
            let (_, values) = &mut variables[store.variable];
            values.resize(values.len().max(store.index + 1), 0);
            values[store.index] = store.value;
        }
        let last_store = effects.last().and_then(|effect| effect.store);
        let cells = |(variable, (name, values)): (usize, (String, Vec<i32>))| Cells {
            name,
            values: match &values[..] {
                [] => vec!["nothing".into()],
                values => values.iter().map(i32::to_string).collect(),
            },
            touched: last_store
                .filter(|store| store.variable == variable)
                .map(|store| store.index),
            ..Cells::default()
        };
        variables.into_iter().enumerate().map(cells).collect()
    }
}
