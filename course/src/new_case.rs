//! A question about a case that the learner has not seen, which they answer with a number.
//!
//! A lesson's options can be tried one by one, so choosing the right one shows little. This cannot
//! be done that way, because each try has other numbers.

use ringside_scenario::file::{self, Field, Result, Table};
use ringside_scenario::units::{NS_PER_MS, NS_PER_US};
use ringside_scenario::{Scenario, document};
use toml::de::DeValue;

use crate::activity::read_scenario;
use crate::goal::with_commas;
use crate::signals::Row;
use crate::{Activity, Goal, ScriptedRun, scripted};

const FEWEST_CASES: usize = 6;
const MOST_CASES: usize = 32;

#[rustfmt::skip]
pub(crate) const KEYS: (&str, &[&str]) =
    ("new_case", &["question", "because", "unit", "within", "measure", "of", "picture", "cases", "scenario"]);

#[derive(Clone, Debug, PartialEq)]
pub struct NewCases {
    /// Empty if the answer is a count.
    pub unit: String,
    /// How far from the answer a learner may be.
    pub within: u32,
    question: String,
    because: String,
    /// What the run measures. If there is no run, the question is only about arithmetic.
    measure: Option<Goal>,
    picture: Vec<Row>,
    cases: Vec<Case>,
}

#[derive(Clone, Debug, PartialEq)]
struct Case {
    answer: u32,
    blanks: Vec<Blank>,
}

/// What takes the place of one `{name}`.
#[derive(Clone, Debug, PartialEq)]
struct Blank {
    name: String,
    in_words: String,
    in_toml: String,
}

impl NewCases {
    pub(crate) fn read(text: &str, table: Table, picture: &[Row]) -> Result<Self> {
        let cases = table.list("cases", read_case)?;
        if !(FEWEST_CASES..=MOST_CASES).contains(&cases.len()) {
            return Err(table.error(format!(
                "a `new_case` has {FEWEST_CASES} to {MOST_CASES} of `cases`"
            )));
        }
        let mut measure = None;
        if table.get("scenario").is_some() || table.get("measure").is_some() {
            let activity = Activity::Node(Box::new(cases[0].scenario(text)?));
            measure = Some(Goal::read_measure(table, &activity)?);
        }
        let unit = table.get("unit").map_or(Ok(String::new()), Field::string)?;
        if measure.as_ref().is_some_and(Goal::is_time) && unit != "µs" && unit != "ms" {
            return Err(table.error("a time needs `unit = \"µs\"` or `unit = \"ms\"`".into()));
        }
        let own_picture = table.list("picture", Row::read)?;
        Ok(Self {
            unit,
            within: table
                .get("within")
                .map_or(Ok(0), |field| field.integer(0..=u32::MAX))?,
            question: table.require("question")?.string()?,
            because: table.require("because")?.string()?,
            measure,
            picture: if own_picture.is_empty() {
                picture.into()
            } else {
                own_picture
            },
            cases,
        })
    }

    pub fn count(&self) -> usize {
        self.cases.len()
    }

    pub fn question(&self, case: usize) -> String {
        self.cases[case].fill_in(&self.question)
    }

    /// How the answer is worked out.
    pub fn because(&self, case: usize) -> String {
        self.cases[case].fill_in(&self.because)
    }

    pub fn answer(&self, case: usize) -> u32 {
        self.cases[case].answer
    }

    pub fn accepts(&self, case: usize, given: f64) -> bool {
        (given - f64::from(self.answer(case))).abs() <= f64::from(self.within)
    }

    /// What the run measured, in words and in the question's unit.
    pub fn measured(&self, run: &ScriptedRun) -> Option<String> {
        let number = with_commas(self.figure_of(run)?.round() as u64);
        Some(format!("{number} {}", self.unit).trim_end().into())
    }

    /// The run's figure, in the question's unit.
    fn figure_of(&self, run: &ScriptedRun) -> Option<f64> {
        let unit = match self.unit.as_str() {
            _ if !self.measure.as_ref()?.is_time() => 1,
            "ms" => NS_PER_MS,
            _ => NS_PER_US,
        };
        Some(run.marks.first()?.figure? as f64 / unit as f64)
    }

    /// `source` is the lesson's file. `None` if the cases have no scenario.
    pub(crate) fn run(&self, case: usize, source: &str) -> Result<Option<ScriptedRun>> {
        let Some(measure) = &self.measure else {
            return Ok(None);
        };
        let scenario = self.cases[case].scenario(source)?;
        let goals = std::slice::from_ref(measure);
        Ok(Some(scripted::run(&scenario, goals, &self.picture)))
    }

    /// Each answer must be what its run gives, and no one number may be a good guess.
    pub(crate) fn problems(&self, source: &str) -> Result<Vec<String>> {
        let mut problems = Vec::new();
        let count = self.count();
        for case in 0..count {
            let number = case + 1;
            if let Some(run) = self.run(case, source)?
                && !self
                    .figure_of(&run)
                    .is_some_and(|figure| self.accepts(case, figure))
            {
                let figure = run.marks[0].value.as_deref().unwrap_or("nothing");
                problems.push(format!(
                    "the answer to its new case {number} is {}, but the run gives {figure}",
                    self.answer(case)
                ));
            }
            let is_alike = |other: &usize| {
                u64::from(self.answer(case).abs_diff(self.answer(*other)))
                    <= 2 * u64::from(self.within)
            };
            if is_alike(&((case + 1) % count)) || (0..count).filter(is_alike).count() * 4 > count {
                problems.push(format!("one guess fits its new case {number} and the next, or over a quarter of them all"));
            }
        }
        Ok(problems)
    }
}

impl Case {
    fn fill_in(&self, text: &str) -> String {
        let mut text = text.to_owned();
        for blank in &self.blanks {
            text = text.replace(&format!("{{{}}}", blank.name), &blank.in_words);
        }
        text
    }

    /// The blanks are filled in the file's text, so that an error still names the right line.
    fn scenario(&self, source: &str) -> Result<Scenario> {
        let mut text = source.to_owned();
        for blank in &self.blanks {
            text = text.replace(&format!("\"{{{}}}\"", blank.name), &blank.in_toml);
        }
        let document = file::parse(&text)?;
        let new_case = Table::root(&text, &[KEYS], &document, 0).require("new_case")?;
        let field = new_case.table()?.require("scenario")?;
        let table = Table::root(&text, document::schema(), field.entries()?, field.offset());
        read_scenario(field, table.check_keys()?)
    }
}

fn read_case(field: Field) -> Result<Case> {
    let mut answer = None;
    let mut blanks = Vec::new();
    for (key, value) in field.entries()? {
        let name = key.get_ref().to_string();
        let number = value
            .get_ref()
            .as_integer()
            .and_then(|integer| u32::from_str_radix(integer.as_str(), integer.radix()).ok());
        if name == "answer" {
            answer = number;
        }
        blanks.push(match (number, value.get_ref()) {
            (Some(number), _) => Blank {
                name,
                in_words: with_commas(number.into()),
                in_toml: number.to_string(),
            },
            (_, DeValue::String(word))
                if word
                    .chars()
                    .all(|letter| letter.is_alphanumeric() || letter == '-') =>
            {
                Blank {
                    name,
                    in_words: word.to_string(),
                    in_toml: format!("\"{word}\""),
                }
            }
            _ => {
                return Err(field.error(format!(
                    "`{}` must be a whole number from 0 up, or one word in quotes",
                    file::quote(&name)
                )));
            }
        });
    }
    let answer = answer.ok_or_else(|| {
        field.error("each of the `cases` needs a whole number as its `answer`".into())
    })?;
    Ok(Case { answer, blanks })
}
