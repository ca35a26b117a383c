//! A race being explored: one timing on show, and the search of them all.

use ringside_course::race::{Race, RaceRun};

/// The search is spread over this long, so that it can be watched and never holds up a frame.
const SEARCH_MS: f64 = 1_200.0;

#[derive(Debug)]
pub struct RaceExplorer {
    pub race: Race,
    /// The run on show, and its arrival point.
    pub run: Option<(usize, RaceRun)>,
    pub search: Option<Search>,
}

#[derive(Debug)]
pub struct Search {
    /// Whether each timing that has been tried failed.
    pub failed: Vec<bool>,
    pub total: usize,
    elapsed_ms: f64,
}

impl Search {
    /// How many fail, once all have been tried.
    pub fn failing(&self) -> Option<usize> {
        (self.failed.len() == self.total)
            .then(|| self.failed.iter().filter(|&&failed| failed).count())
    }
}

impl RaceExplorer {
    pub const fn new(race: Race) -> Self {
        Self {
            race,
            run: None,
            search: None,
        }
    }

    pub fn start_search(&mut self) {
        self.search = Some(Search {
            failed: Vec::new(),
            total: self.race.timings(),
            elapsed_ms: 0.0,
        });
    }

    pub fn is_searching(&self) -> bool {
        self.search
            .as_ref()
            .is_some_and(|search| search.failing().is_none())
    }

    pub fn advance(&mut self, wall_ms: f64) {
        let Some(search) = &mut self.search else {
            return;
        };
        search.elapsed_ms += wall_ms;
        let due = search
            .total
            .min((search.elapsed_ms / SEARCH_MS * search.total as f64) as usize);
        search.failed.extend(
            (search.failed.len()..due).map(|arrival| self.race.run(arrival).failure.is_some()),
        );
    }
}
