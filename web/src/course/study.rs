//! One lesson being played.

use std::rc::Rc;

use ringside_sim::lab::{Lab, LabRun};
use ringside_sim::lesson::{Activity, Attempt, Facts, Lesson, Mark, wins};
use ringside_sim::metrics::Entrant;

use super::{Explorer, Stepper};
use crate::kept::KeptStudy;
use crate::playback::Speed;
use crate::playground::Playground;

/// What the learner is looking at.
#[derive(Debug)]
pub enum Bench {
    Node(Box<Playground>),
    Lab(Lab, LabRun),
    Race(Explorer),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Predict(usize),
    Choose {
        control: usize,
        option: usize,
    },
    Hint,
    /// Run the race with the interrupt at this arrival point.
    Interrupt(usize),
    Search,
}

#[derive(Debug)]
pub struct Study {
    pub lesson: Rc<Lesson>,
    pub prediction: Option<usize>,
    pub attempt: Attempt,
    pub hints_shown: usize,
    pub marks: Vec<Mark>,
    pub bench: Bench,
    /// For a lab or a race.
    pub stepper: Stepper,
    /// Why the options that were last chosen do not go together.
    pub problem: Option<String>,
    /// Until the learner has done something, results are hidden, so as not to spoil the prediction.
    pub has_begun: bool,
    has_seen_race: bool,
}

impl Study {
    pub(super) fn new(lesson: Rc<Lesson>) -> Result<Self, String> {
        let attempt = Attempt::default().with_choices(vec![0; lesson.controls.len()]);
        let (mut bench, marks) = set_up(&lesson, &attempt)?;
        if let Bench::Node(playground) = &mut bench {
            playground.player.paused = lesson.buttons.is_empty();
            playground.say(if playground.player.paused {
                "Make your prediction, and the node will start."
            } else {
                "The node is asleep. Make your prediction, and then fire an interrupt."
            });
        }
        Ok(Self {
            lesson,
            prediction: None,
            attempt,
            hints_shown: 0,
            marks,
            bench,
            stepper: Stepper::default(),
            problem: None,
            has_begun: false,
            has_seen_race: false,
        })
    }

    /// Makes the same moves again. The lesson may have changed, so any that no longer fit are left out.
    pub(super) fn resume(&mut self, kept: &KeptStudy) {
        self.hints_shown = kept.hints_shown;
        if let Some(option) = kept
            .prediction
            .filter(|&option| option < self.lesson.prediction.options.len())
        {
            self.make(Move::Predict(option));
        }
        for (control, &option) in kept.choices.iter().enumerate() {
            if self
                .lesson
                .controls
                .get(control)
                .is_some_and(|own| (1..own.options.len()).contains(&option))
            {
                self.make(Move::Choose { control, option });
            }
        }
    }

    pub fn is_won(&self) -> bool {
        wins(&self.marks)
    }

    pub fn playground(&self) -> Option<&Playground> {
        if let Bench::Node(playground) = &self.bench {
            Some(playground)
        } else {
            None
        }
    }

    pub fn playground_mut(&mut self) -> Option<&mut Playground> {
        if let Bench::Node(playground) = &mut self.bench {
            Some(playground)
        } else {
            None
        }
    }

    pub fn make(&mut self, chosen: Move) {
        match (chosen, &mut self.bench) {
            (Move::Hint, _) => self.hints_shown += 1,
            (Move::Predict(option), _) => {
                self.prediction = Some(option);
                if !self.has_begun {
                    self.begin();
                }
            }
            (Move::Choose { control, option }, _) => self.choose(control, option),
            (Move::Interrupt(arrival), Bench::Race(explorer)) => {
                let (_, run) = explorer.run.insert((arrival, explorer.race.run(arrival)));
                self.has_seen_race |= run.failure.is_some();
                (self.stepper, self.has_begun) = (Stepper::play(run.steps.len()), true);
            }
            (Move::Search, Bench::Race(explorer)) => {
                explorer.start_search();
                self.has_begun = true;
            }
            (Move::Interrupt(_) | Move::Search, _) => {}
        }
        self.judge_so_far();
    }

    /// Returns whether anything changed.
    pub fn advance(&mut self, wall_ms: f64) -> bool {
        let moving = match &mut self.bench {
            Bench::Node(playground) => playground
                .is_moving()
                .then(|| playground.advance(wall_ms))
                .is_some(),
            Bench::Race(explorer) => explorer
                .is_searching()
                .then(|| explorer.advance(wall_ms))
                .is_some(),
            Bench::Lab(..) => false,
        };
        let stepping = self.stepper.playing;
        self.stepper.advance(wall_ms);
        self.judge_so_far();
        moving || stepping
    }

    fn choose(&mut self, control: usize, option: usize) {
        let mut attempt = self.attempt.clone();
        attempt.choices[control] = option;
        match set_up(&self.lesson, &attempt) {
            Ok((bench, marks)) => {
                let settings = self
                    .playground()
                    .map(|old| (old.player.speed, old.player.pause_on));
                (self.attempt, self.bench, self.marks, self.problem) =
                    (attempt, bench, marks, None);
                if let (Some(new), Some(settings)) = (self.playground_mut(), settings) {
                    (new.player.speed, new.player.pause_on) = settings;
                }
                self.begin();
            }
            Err(problem) => self.problem = Some(problem),
        }
    }

    fn begin(&mut self) {
        self.has_begun = true;
        self.stepper = Stepper::default();
        match &mut self.bench {
            Bench::Node(playground) => {
                playground.player.paused = false;
                playground.say(if self.lesson.buttons.is_empty() {
                    "The run starts."
                } else {
                    "The node is asleep. Fire an interrupt."
                });
            }
            Bench::Lab(_, run) => self.stepper = Stepper::play(run.lines.len()),
            Bench::Race(_) => {}
        }
    }

    /// A scripted run is judged once, whole. What the learner drives is judged as it goes.
    fn judge_so_far(&mut self) {
        let facts = match &self.bench {
            Bench::Node(playground) if !self.lesson.buttons.is_empty() && !self.is_won() => {
                let scene = playground.player.scene();
                self.has_begun |= scene.metrics.total().fired > 0;
                Facts::Node(Entrant {
                    wiring: scene.wiring,
                    metrics: &scene.metrics,
                    now_ns: playground.player.cursor_ns,
                })
            }
            Bench::Race(explorer) => Facts::Race {
                broken: self.has_seen_race,
                failing: explorer.search.as_ref().and_then(|search| search.failing()),
            },
            _ => return,
        };
        self.marks = self.lesson.judge(facts);
    }
}

fn set_up(lesson: &Lesson, attempt: &Attempt) -> Result<(Bench, Vec<Mark>), String> {
    let explain = |error| format!("The lesson's file is at fault, at {error}");
    let unjudged = || {
        lesson.judge(Facts::Race {
            broken: false,
            failing: None,
        })
    };
    Ok(match lesson.build(&attempt.choices).map_err(explain)? {
        Activity::Node(scenario) => {
            let scripted = lesson.buttons.is_empty();
            let mut playground = Playground::of(*scenario, scripted);
            playground.player.speed = if lesson.real_time {
                Speed::RealTime
            } else {
                Speed::Normal
            };
            (
                Bench::Node(Box::new(playground)),
                if scripted {
                    lesson.play(attempt).map_err(explain)?
                } else {
                    unjudged()
                },
            )
        }
        Activity::Lab(lab) => {
            let run = lab.run();
            let marks = lesson.judge(Facts::Lab(&run));
            (Bench::Lab(lab, run), marks)
        }
        Activity::Race(race) => (Bench::Race(Explorer::new(race)), unjudged()),
        _ => return Err("This page cannot show that kind of lesson.".into()),
    })
}
