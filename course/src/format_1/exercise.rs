//! A race or a lab as a learner plays it, and what its goals measure.

use ringside_machine::Entry;
use ringside_scenario::Named;
use ringside_scenario::file::{Field, Result, Schema, Table};

use super::Run;
use super::observer_demo::{self, Faults, ObserverDemo};
use super::race::{self, Race};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exercise {
    /// The run on show. In a race, it has no lines until the interrupt has been placed.
    pub run: Run,
    /// The code to read, with one listing for each column of the transcript.
    pub listings: Vec<Listing>,
    /// The arrival point of the interrupt in the run on show.
    pub arrival: Option<usize>,
    /// What was found by trying every timing of a race.
    pub search: Option<Search>,
    kind: Kind,
    /// Whether a failing timing has been watched to its end, with these options or earlier ones.
    has_seen_failure: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Kind {
    Race(Box<Race>),
    /// A lab has only one run, which had these faults.
    Lab(Faults),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    pub entry: Entry,
    pub title: String,
    pub lines: Vec<String>,
    /// Where the learner can put the interrupt.
    pub gaps: Vec<Gap>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    /// The index of the line that follows it, which can be just past the last line.
    pub before: usize,
    /// The arrival point: how many steps the main code has taken when it first gets here.
    pub arrival: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Search {
    /// How many arrival points there are, and which of them fail.
    pub tried: usize,
    pub failing: Vec<usize>,
}

/// What a learner can do in a race.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    InterruptAt { arrival: usize },
    TryEveryTiming,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Missed,
    OutOfOrder,
    AfterClose,
    RacesShown,
    FailingTimings,
}

impl Named for Measure {
    const NAMES: &'static [(Self, &'static str)] = &[
        (Self::Missed, "missed"),
        (Self::OutOfOrder, "out_of_order"),
        (Self::AfterClose, "after_close"),
        (Self::RacesShown, "races_shown"),
        (Self::FailingTimings, "failing_timings"),
    ];
}

impl Measure {
    /// `exercise` is the lesson's, if it has one. Gives `None` for a measure of the node.
    pub fn read(field: Field, exercise: Option<&Exercise>) -> Result<Option<Self>> {
        if exercise.is_none() && field.text().and_then(Self::from_name).is_none() {
            return Ok(None);
        }
        let measure = field.choice()?;
        let needs_a_race = matches!(measure, Self::RacesShown | Self::FailingTimings);
        if exercise.is_some_and(|exercise| exercise.is_a_race() == needs_a_race) {
            return Ok(Some(measure));
        }
        Err(field.error(format!(
            "\"{}\" is measured only in a lesson with a [{}]",
            measure.name(),
            if needs_a_race { "race" } else { "lab" }
        )))
    }

    /// How a figure is shown, unless it is shown as a plain number.
    pub fn in_words(self, figure: u64) -> Option<String> {
        match self {
            Self::RacesShown => Some((if figure > 0 { "found" } else { "–" }).into()),
            Self::FailingTimings => Some(format!("{figure} fail")),
            _ => None,
        }
    }
}

impl Exercise {
    /// `key` is `race` or `lab`. `table` gives that table, once it is told which keys to allow.
    pub(crate) fn read<'a>(key: &str, table: impl Fn(Schema) -> Result<Table<'a>>) -> Result<Self> {
        Ok(match key {
            "race" => Self::of_race(race::read(table(race::SCHEMA)?)?),
            _ => Self::of_lab(&observer_demo::read(table(observer_demo::SCHEMA)?)?),
        })
    }

    fn of_race(race: Race) -> Self {
        let listing = |entry, program: &race::Program, gaps| Listing {
            entry,
            title: program.name.clone(),
            lines: program.lines.clone(),
            gaps,
        };
        let gaps = race.first_arrivals().into_iter();
        let gaps = gaps.map(|(before, arrival)| Gap { before, arrival });
        let listings = vec![
            listing(Entry::Main, &race.main, gaps.collect()),
            listing(race::ISR, &race.isr, Vec::new()),
        ];
        let run = Run::new(race.memory.clone());
        Self::new(Kind::Race(Box::new(race)), listings, run)
    }

    fn of_lab(demo: &ObserverDemo) -> Self {
        let listing = Listing {
            entry: Entry::Main,
            title: "The subject".into(),
            lines: demo.source().lines().map(Into::into).collect(),
            gaps: Vec::new(),
        };
        let (run, faults) = demo.run();
        Self::new(Kind::Lab(faults), vec![listing], run)
    }

    const fn new(kind: Kind, listings: Vec<Listing>, run: Run) -> Self {
        Self {
            run,
            listings,
            arrival: None,
            search: None,
            kind,
            has_seen_failure: false,
        }
    }

    /// A race waits for the learner's [`Action`]s. A lab plays by itself.
    pub const fn is_a_race(&self) -> bool {
        matches!(self.kind, Kind::Race(_))
    }

    pub fn act(&mut self, action: Action) {
        let Kind::Race(race) = &self.kind else {
            return;
        };
        match action {
            Action::InterruptAt { arrival } => {
                self.arrival = Some(arrival);
                self.run = race.run(Some(arrival));
            }
            Action::TryEveryTiming => {
                let tried = race.timings();
                let failing = (0..tried).filter(|&at| race.run(Some(at)).failure.is_some());
                let failing = failing.collect();
                self.search = Some(Search { tried, failing });
            }
        }
    }

    /// Notes whether the run on show has been watched to its end. Returns whether the learner has
    /// now seen something by which the goals can be judged.
    pub const fn note_watched(&mut self, is_at_end: bool) -> bool {
        self.has_seen_failure |= is_at_end && self.run.failure.is_some();
        match self.kind {
            Kind::Race(_) => self.has_seen_failure || self.search.is_some(),
            Kind::Lab(_) => is_at_end,
        }
    }

    /// A failure that was found with other options still counts.
    pub const fn carry_on_from(&mut self, earlier: &Self) {
        self.has_seen_failure = earlier.has_seen_failure;
    }

    /// Does all that a learner would. It watches `unfixed` with the interrupt before the line `gap`,
    /// counted from 1, and then tries every timing with these options.
    pub(crate) fn play_after(&mut self, mut unfixed: Self, gap: Option<usize>) {
        let mut gaps = unfixed.listings[0].gaps.iter();
        if let Some(&Gap { arrival, .. }) = gaps.find(|own| Some(own.before + 1) == gap) {
            unfixed.act(Action::InterruptAt { arrival });
            unfixed.note_watched(true);
        }
        self.carry_on_from(&unfixed);
        self.act(Action::TryEveryTiming);
    }

    pub(crate) fn figure(&self, measure: Measure) -> Option<u64> {
        match (measure, &self.kind) {
            (Measure::Missed, Kind::Lab(faults)) => Some(faults.missed),
            (Measure::OutOfOrder, Kind::Lab(faults)) => Some(faults.out_of_order),
            (Measure::AfterClose, Kind::Lab(faults)) => Some(faults.after_close),
            (Measure::RacesShown, _) => Some(self.has_seen_failure.into()),
            (Measure::FailingTimings, _) => Some(self.search.as_ref()?.failing.len() as u64),
            _ => None,
        }
    }
}
