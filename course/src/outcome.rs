//! The sentence that says what a run meant.

use ringside_scenario::file::{Field, Result, Table, quote};

use crate::{Control, Mark, wins};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    /// It is said only of a run with this result, so it cannot praise one that lost.
    wins: bool,
    /// The options that must all have been chosen, each as a control and one of its options.
    when: Vec<(usize, usize)>,
    says: String,
}

impl Outcome {
    pub fn read(table: Table, controls: &[Control]) -> Result<Self> {
        let option = |field: Field| {
            let label = field.string()?;
            let find = |(control, own): (usize, &Control)| {
                Some((
                    control,
                    own.options.iter().position(|option| *option == label)?,
                ))
            };
            match controls
                .iter()
                .enumerate()
                .filter_map(find)
                .collect::<Vec<_>>()[..]
            {
                [only] => Ok(only),
                [] => Err(field.error(format!("no control has the option `{}`", quote(&label)))),
                _ => Err(field.error(format!(
                    "more than one control has the option `{}`",
                    quote(&label)
                ))),
            }
        };
        Ok(Self {
            wins: table.get("wins").map_or(Ok(false), Field::boolean)?,
            when: table.list("when", option)?,
            says: table.require("says")?.string()?,
        })
    }

    /// What it says, if it fits these choices and marks. `{1}` in it is the first goal's figure.
    pub fn words_for(&self, choices: &[usize], marks: &[Mark]) -> Option<String> {
        let is_chosen = |&(control, option): &(usize, usize)| {
            choices.get(control).copied().unwrap_or(0) == option
        };
        if self.wins != wins(marks) || !self.when.iter().all(is_chosen) {
            return None;
        }
        let mut text = self.says.clone();
        for (number, mark) in (1..).zip(marks) {
            text = text.replace(
                &format!("{{{number}}}"),
                mark.value.as_deref().unwrap_or("nothing"),
            );
        }
        Some(text)
    }
}
