//! A check that runs a slice at a time, so that a page can show progress and offer to cancel.

use ringside_machine::Program;

use crate::search::Search;
use crate::world::Rules;
use crate::{Bounds, BoundsError, Failure, Limit, Progress, Report, Run, Verdict};

pub struct Checker {
    program: Program,
    bounds: Bounds,
    search: Search,
    report: Option<Report>,
    fraction: f32,
}

impl Checker {
    pub fn new(program: &Program, bounds: &Bounds) -> Result<Self, BoundsError> {
        let code = program.code();
        bounds.validate(code)?;
        let mut search = Search::new(program, Rules { code, bounds });
        let report = search.begin().map(|verdict| Report {
            verdict,
            states: search.states(),
        });
        Ok(Self {
            program: program.clone(),
            bounds: bounds.clone(),
            search,
            report,
            fraction: 0.0,
        })
    }

    /// Takes about `steps` more steps. Once it has given a report, it always does.
    pub fn work(&mut self, steps: usize) -> Option<Report> {
        let rules = Rules::new(&self.program, &self.bounds);
        let until = self.search.steps_taken.saturating_add(steps as u64);
        while self.report.is_none() && self.search.steps_taken < until {
            self.report = self
                .search
                .expand_batch(rules)
                .map(|verdict| self.report_of(verdict));
        }
        self.fraction = self.fraction.max(self.search.estimate(rules));
        self.report.clone()
    }

    pub fn progress(&self) -> Progress {
        let fraction = if self.report.is_some() {
            1.0
        } else {
            self.fraction
        };
        Progress {
            states: self.search.states(),
            fraction,
        }
    }

    /// Ends the search. A failure that it has met already is still reported.
    pub fn cancel(mut self) -> Report {
        if let Some(report) = self.report {
            return report;
        }
        let rules = Rules::new(&self.program, &self.bounds);
        let verdict = self
            .search
            .conclude(Verdict::Incomplete(Limit::Cancelled), rules);
        self.report_of(verdict)
    }

    fn report_of(&self, mut verdict: Verdict) -> Report {
        // The search does not keep every state, so it may notice a loop later than a `Run` does.
        if let Verdict::Fails {
            failure: failure @ Failure::NeverRests { .. },
            schedule,
        } = &mut verdict
            && let Ok(mut run) = Run::new(&self.program, &self.bounds)
        {
            for &choice in schedule.iter() {
                if run.choose(choice).is_none() {
                    break;
                }
            }
            if let Some(Err(first)) = run.outcome() {
                *failure = first;
                schedule.truncate(run.schedule().len());
            }
        }
        Report {
            verdict,
            states: self.search.states(),
        }
    }
}
