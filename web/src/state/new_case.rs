//! The last stage of a lesson with options: a question with new numbers, answered by typing one.

use std::rc::Rc;

use ringside_course::{Lesson, Mark, NewCases, ScriptedRun};

use crate::browser::time_slices::now_ms;

/// Otherwise, someone who kept guessing would soon be right once.
const NEEDED_AFTER_A_MISS: usize = 2;

#[derive(Clone, Debug)]
pub enum NewCaseAction {
    Type(String),
    Answer,
    Next,
}

#[derive(Debug)]
pub struct NewCaseSession {
    pub cases: NewCases,
    pub case: usize,
    pub typed: String,
    pub answered: Option<Answered>,
    /// How many more right answers in a row win the lesson.
    pub needed: usize,
    pub problem: Option<String>,
}

#[derive(Debug)]
pub struct Answered {
    pub is_right: bool,
    /// `None` if the question has no scenario.
    pub run: Option<Rc<ScriptedRun>>,
    /// The answer counts once its run has been watched.
    pub is_counted: bool,
}

impl NewCaseSession {
    /// The first case comes from the clock, so that neighbours in a class get different ones.
    pub fn new(cases: &NewCases) -> Self {
        Self {
            cases: cases.clone(),
            case: (now_ms() as u64 % cases.count() as u64) as usize,
            typed: String::new(),
            answered: None,
            needed: 1,
            problem: None,
        }
    }

    /// Moves on to a case whose answer is none of the figures that the learner can see.
    pub fn avoid_figures_of(&mut self, marks: &[Mark]) {
        let figure = |mark: &Mark| number(mark.value.as_ref()?.split(' ').next()?, "");
        for _ in 0..self.cases.count() {
            if !marks
                .iter()
                .filter_map(figure)
                .any(|shown| self.cases.accepts(self.case, shown))
            {
                break;
            }
            self.case = (self.case + 1) % self.cases.count();
        }
    }

    pub fn is_passed(&self) -> bool {
        self.needed == 0
    }

    pub fn act(&mut self, action: NewCaseAction, lesson: &Lesson) {
        self.problem = None;
        match (action, &self.answered) {
            (NewCaseAction::Type(text), None) => self.typed = text,
            (NewCaseAction::Answer, None) => match self.judge(lesson) {
                Ok(answered) => self.answered = Some(answered),
                Err(problem) => self.problem = Some(problem),
            },
            (NewCaseAction::Next, Some(answered)) if answered.is_counted => {
                self.case = (self.case + 1) % self.cases.count();
                self.typed.clear();
                self.answered = None;
            }
            _ => {}
        }
    }

    fn judge(&self, lesson: &Lesson) -> Result<Answered, String> {
        let given = number(&self.typed, &self.cases.unit).ok_or("Type one number, in digits.")?;
        let run = lesson
            .run_new_case(self.case)
            .map_err(|error| format!("The lesson's file is at fault, at {error}"))?;
        Ok(Answered {
            is_right: self.cases.accepts(self.case, given),
            run: run.map(Rc::new),
            is_counted: false,
        })
    }

    /// Call this when the run on show is at its end.
    pub fn count_the_answer(&mut self) {
        if let Some(answered) = self
            .answered
            .as_mut()
            .filter(|answered| !answered.is_counted)
        {
            answered.is_counted = true;
            self.needed = if answered.is_right {
                self.needed - 1
            } else {
                NEEDED_AFTER_A_MISS
            };
        }
    }

    /// Whether the answer was right and why, once it counts.
    pub fn verdict(&self) -> Option<String> {
        let answered = self
            .answered
            .as_ref()
            .filter(|answered| answered.is_counted)?;
        let mut text = format!(
            "{} {}",
            if answered.is_right {
                "**Right.**"
            } else {
                "**Not quite.**"
            },
            self.cases.because(self.case)
        );
        if let Some(figure) = answered
            .run
            .as_ref()
            .and_then(|run| self.cases.measured(run))
        {
            text += &format!(" The run measures **{figure}**.");
        }
        Some(text)
    }
}

/// A comma before three digits separates thousands. Any other is a decimal comma.
fn number(typed: &str, unit: &str) -> Option<f64> {
    let typed = typed.trim();
    let digits = typed.strip_suffix(unit).unwrap_or(typed).replace(' ', "");
    let has_thousands = digits.split(',').skip(1).all(|group| group.len() == 3);
    let value: f64 = digits
        .replace(',', if has_thousands { "" } else { "." })
        .parse()
        .ok()?;
    value.is_finite().then_some(value)
}

#[cfg(test)]
mod tests {
    use ringside_course::{COURSE, Lesson};

    use super::{NewCaseSession, number};

    #[test]
    fn the_first_answer_is_never_a_figure_of_the_winning_run() {
        let (_, file) = COURSE
            .iter()
            .find(|(name, _)| name.contains("slow-observer"))
            .unwrap();
        let lesson = Lesson::from_bytes(file).unwrap();
        let cases = lesson.new_cases.as_ref().unwrap();
        let marks = lesson.play(&lesson.solution).unwrap();
        assert_eq!(marks[0].value.as_deref(), Some("246 µs"));
        let mut session = NewCaseSession::new(cases);
        session.case = (0..cases.count())
            .find(|&case| cases.accepts(case, 246.0))
            .unwrap();
        session.avoid_figures_of(&marks);
        assert!(!cases.accepts(session.case, 246.0));
    }

    #[test]
    fn a_number_may_be_typed_as_people_write_it() {
        for typed in ["1500", " 1,500 ", "1 500 µs", "1500.0µs", "1500,0"] {
            assert_eq!(number(typed, "µs"), Some(1500.0), "{typed}");
        }
        for typed in ["", "many", "NaN", "1.5 ms"] {
            assert_eq!(number(typed, "µs"), None, "{typed}");
        }
    }
}
