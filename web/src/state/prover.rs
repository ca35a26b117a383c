//! Trying every timing of a program, and the schedule that is on show.

use ringside_checker::{Bounds, Checker, Choice, Report, Verdict};
use ringside_core::Source;
use ringside_machine::{Entry, Program};
use ringside_scenario::Scenario;

use super::schedule::Schedule;
use crate::browser::time_slices;

const USUAL_TIMES: u8 = 2;
/// Few enough that even slow states leave the page free to answer.
const STATES_IN_A_SLICE: usize = 500;

#[derive(Debug)]
pub struct Prover {
    /// How often each source is to interrupt, in the order of [`Source::ALL`].
    times: [u8; Source::ALL.len()],
    pub search: Option<Search>,
    pub schedule: Option<Schedule>,
}

/// A search, with what it is about. The user may have changed both since it started.
#[derive(Debug)]
pub struct Search {
    pub program: Program,
    pub bounds: Bounds,
    pub state: SearchState,
}

pub enum SearchState {
    Running(Box<Checker>),
    Done(Report),
    /// Why the checker would not start.
    Refused(String),
}

impl std::fmt::Debug for SearchState {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Running(checker) => checker.progress().fmt(f),
            Self::Done(report) => report.fmt(f),
            Self::Refused(cause) => cause.fmt(f),
        }
    }
}

impl Default for Prover {
    fn default() -> Self {
        Self {
            times: [USUAL_TIMES; Source::ALL.len()],
            search: None,
            schedule: None,
        }
    }
}

impl Prover {
    pub const fn times(&self, source: Source) -> u8 {
        self.times[source as usize]
    }

    pub const fn set_times(&mut self, source: Source, times: u8) {
        self.times[source as usize] = times;
    }

    /// The priorities and the ring are the node's, so that what is proved is what runs.
    pub fn bounds(&self, program: &Program, setup: &Scenario) -> Bounds {
        let mut bounds = Bounds::default();
        bounds.ring_capacity = setup.capacity - usize::from(setup.spare_slot);
        bounds.overflow = setup.overflow;
        bounds.clock_start_us = setup.clock_start_us;
        for source in handled_sources(program) {
            bounds.set_times(source, self.times(source));
            bounds.set_priority(source, setup.priorities.get(source));
        }
        bounds
    }

    pub fn search(&mut self, program: Program, setup: &Scenario) {
        // The last search's states must go before the next one's are made.
        self.search = None;
        self.schedule = None;
        let bounds = self.bounds(&program, setup);
        let state = match Checker::new(&program, &bounds) {
            Ok(checker) => SearchState::Running(Box::new(checker)),
            Err(error) => SearchState::Refused(error.to_string()),
        };
        self.search = Some(Search {
            program,
            bounds,
            state,
        });
    }

    pub fn cancel(&mut self) {
        if let Some(mut search) = self.search.take() {
            if let SearchState::Running(checker) = search.state {
                search.state = SearchState::Done(checker.cancel());
            }
            self.search = Some(search);
        }
    }

    pub fn build_by_hand(&mut self, program: Program, setup: &Scenario) {
        let bounds = self.bounds(&program, setup);
        match Schedule::empty(&program, &bounds) {
            Ok(schedule) => {
                self.search = None;
                self.schedule = Some(schedule);
            }
            Err(error) => {
                let state = SearchState::Refused(error.to_string());
                self.search = Some(Search {
                    program,
                    bounds,
                    state,
                });
            }
        }
    }

    pub fn choose(&mut self, choice: Choice) {
        if let Some(schedule) = &mut self.schedule {
            schedule.choose(choice);
        }
    }

    /// Does one frame's worth of searching. Returns whether there was any to do.
    pub fn advance(&mut self) -> bool {
        let Some(Search {
            program,
            bounds,
            state,
        }) = &mut self.search
        else {
            return false;
        };
        let SearchState::Running(checker) = state else {
            return false;
        };
        let mut report = None;
        time_slices::for_a_frame(|| {
            report = checker.work(STATES_IN_A_SLICE);
            report.is_none()
        });
        if let Some(report) = report {
            if let Verdict::Fails { schedule, .. } = &report.verdict {
                self.schedule = Schedule::playing(program, bounds, schedule.clone()).ok();
            }
            *state = SearchState::Done(report);
        }
        true
    }
}

/// The sources that the program has a handler for.
pub fn handled_sources(program: &Program) -> impl Iterator<Item = Source> {
    let all = Source::ALL.iter().copied();
    all.filter(|&source| program.code().has(Entry::Handler(source)))
}
