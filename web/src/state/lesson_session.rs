//! One lesson being played: predict, see it fail, fix it, and see it work.

use std::rc::Rc;

use ringside_course::{Activity, Facts, Lesson, Mark, ScriptedRun, format_1, wins};
use ringside_scenario::Scenario;
use ringside_scenario::units::NS_PER_US;
use ringside_sim::metrics::MeasuredRun;

use super::code_session::{CodeAction, CodeSession};
use super::new_case::{Answered, NewCaseAction, NewCaseSession};
use super::saved_work::SavedLesson;
use super::simulation::Simulation;
use super::stepper::Stepper;
use crate::playback::Speed;

/// A picture is uncovered in this many steps, which together take this long.
const PICTURE_STEPS: usize = 100;
const PICTURE_MS: f64 = 3_500.0;

/// What the learner is looking at.
#[derive(Debug)]
pub enum Exercise {
    Node(Box<Simulation>),
    Picture(Rc<ScriptedRun>),
    Code(Box<CodeSession>),
    Format1(Box<format_1::Exercise>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LessonPhase {
    Predict,
    SeeItFail,
    Fix,
    /// A fix is being played. It may yet turn out to be wrong.
    SeeItWork,
    /// The fix works, and the learner must now say what happens with other numbers.
    NewCase,
    Won,
}

#[derive(Clone, Debug)]
pub enum LessonAction {
    Predict(usize),
    Choose { control: usize, option: usize },
    Hint,
    Code(CodeAction),
    NewCase(NewCaseAction),
    Format1(format_1::Action),
}

#[derive(Debug)]
pub struct LessonSession {
    pub lesson: Rc<Lesson>,
    pub prediction: Option<usize>,
    /// An option for each control.
    pub choices: Vec<usize>,
    pub hints_shown: usize,
    pub exercise: Exercise,
    pub new_case: Option<NewCaseSession>,
    /// For a picture, or an exercise of format 1.
    pub stepper: Stepper,
    /// Why the options that were last chosen do not go together.
    pub problem: Option<String>,
    marks: Vec<Mark>,
    /// Whether the run with these choices has been played to its end. Until then its result is hidden.
    is_watched: bool,
    has_watched_any: bool,
}

impl LessonSession {
    pub(super) fn new(lesson: Rc<Lesson>) -> Result<Self, String> {
        let choices = vec![0; lesson.controls.len()];
        let (mut exercise, marks) = set_up(&lesson, &choices)?;
        if let Exercise::Node(simulation) = &mut exercise {
            simulation.player.paused = true;
            simulation.say("Make your prediction first.");
        }
        Ok(Self {
            new_case: lesson.new_cases.as_ref().map(NewCaseSession::new),
            lesson,
            prediction: None,
            choices,
            hints_shown: 0,
            exercise,
            stepper: Stepper::default(),
            problem: None,
            marks,
            is_watched: false,
            has_watched_any: false,
        })
    }

    /// Repeats the saved prediction and choices. The lesson may have changed, so any that no longer
    /// fit are left out.
    pub(super) fn resume(&mut self, saved: &SavedLesson) {
        self.hints_shown = saved.hints_shown;
        if let Some(option) = saved
            .prediction
            .filter(|&option| option < self.lesson.prediction.options.len())
        {
            self.act(LessonAction::Predict(option));
        }
        for (control, &option) in saved.choices.iter().enumerate() {
            let options = self
                .lesson
                .controls
                .get(control)
                .map_or(0, |own| own.options.len());
            if (1..options).contains(&option) {
                self.has_watched_any = true;
                self.choose(control, option);
            }
        }
        self.judge_so_far();
    }

    pub fn stage(&self) -> LessonPhase {
        if self.prediction.is_none() {
            return LessonPhase::Predict;
        }
        match &self.exercise {
            Exercise::Code(code) if code.is_won => LessonPhase::Won,
            Exercise::Code(code) if !code.has_seen_failure => LessonPhase::SeeItFail,
            Exercise::Code(code) if code.passes() => LessonPhase::SeeItWork,
            Exercise::Code(_) => LessonPhase::Fix,
            _ if self.is_watched && wins(&self.marks) => match &self.new_case {
                Some(new_case) if !new_case.is_passed() => LessonPhase::NewCase,
                _ => LessonPhase::Won,
            },
            _ if self.is_watched || !self.lesson.buttons.is_empty() => LessonPhase::Fix,
            _ if !self.has_watched_any => LessonPhase::SeeItFail,
            _ if self.plays_by_itself() => LessonPhase::SeeItWork,
            _ => LessonPhase::Fix,
        }
    }

    /// Whether its run goes on without the learner, who otherwise fires or places the interrupts.
    pub fn plays_by_itself(&self) -> bool {
        let is_a_race = matches!(&self.exercise, Exercise::Format1(own) if own.is_a_race());
        self.lesson.buttons.is_empty() && !is_a_race
    }

    pub fn is_won(&self) -> bool {
        self.stage() == LessonPhase::Won
    }

    /// The run answers the prediction, so the words wait for it.
    pub fn shows_the_answer(&self) -> bool {
        if self.lesson.buttons.is_empty() {
            self.stage() > LessonPhase::SeeItFail
        } else {
            self.is_won()
        }
    }

    /// How the goals stand, once the learner has seen that for themselves.
    pub fn marks(&self) -> Option<&[Mark]> {
        let is_live = !self.plays_by_itself();
        (self.prediction.is_some() && (self.is_watched || is_live)).then_some(&self.marks)
    }

    /// What the run meant, while it stands at its end.
    pub fn outcome(&self) -> Option<String> {
        if let Some(new_case) = self
            .new_case
            .as_ref()
            .filter(|new_case| new_case.answered.is_some())
        {
            return new_case.verdict().filter(|_| self.is_at_end());
        }
        let is_shown = self.is_watched && (self.is_at_end() || !self.lesson.buttons.is_empty());
        self.lesson
            .outcome(&self.choices, &self.marks)
            .filter(|_| is_shown)
    }

    /// Whether the run that the outcome speaks of went well.
    pub fn is_going_well(&self) -> bool {
        self.new_case_answer()
            .map_or(wins(&self.marks), |answered| answered.is_right)
    }

    /// While there is one, its run is on show.
    pub fn new_case_answer(&self) -> Option<&Answered> {
        self.new_case.as_ref()?.answered.as_ref()
    }

    pub fn simulation(&self) -> Option<&Simulation> {
        match &self.exercise {
            Exercise::Node(simulation) => Some(simulation),
            _ => None,
        }
    }

    pub fn code(&mut self) -> Option<&mut CodeSession> {
        match &mut self.exercise {
            Exercise::Code(code) => Some(code),
            _ => None,
        }
    }

    pub fn act(&mut self, action: LessonAction) {
        let stage = self.stage();
        let may_choose = stage >= LessonPhase::Fix && stage != LessonPhase::NewCase;
        match (action, &mut self.exercise) {
            (LessonAction::Predict(option), _) if self.prediction.is_none() => {
                self.prediction = Some(option);
                self.begin();
            }
            _ if self.prediction.is_none() => {}
            (LessonAction::Hint, _) => self.hints_shown += 1,
            (LessonAction::Code(action), Exercise::Code(code)) => code.act(action),
            (LessonAction::NewCase(action), _) if stage == LessonPhase::NewCase => {
                self.act_on_new_case(action)
            }
            (LessonAction::Choose { control, option }, _) if may_choose => {
                self.choose(control, option)
            }
            (LessonAction::Format1(action), Exercise::Format1(exercise)) => {
                exercise.act(action);
                if action != format_1::Action::TryEveryTiming {
                    self.stepper = Stepper::play(exercise.run.lines.len());
                }
            }
            _ => {}
        }
        self.judge_so_far();
    }

    /// Returns whether anything changed.
    pub fn advance(&mut self, wall_ms: f64) -> bool {
        let was_watched = self.is_watched;
        let is_moving = match &mut self.exercise {
            Exercise::Node(simulation) if simulation.is_moving() => {
                simulation.advance(wall_ms);
                true
            }
            Exercise::Code(code) => code.advance(wall_ms),
            _ => false,
        };
        let is_stepping = self.stepper.playing;
        self.stepper.advance(wall_ms);
        self.judge_so_far();
        is_moving || is_stepping || was_watched != self.is_watched
    }

    fn act_on_new_case(&mut self, action: NewCaseAction) {
        let Some(new_case) = &mut self.new_case else {
            return;
        };
        let had_answered = new_case.answered.is_some();
        new_case.act(action, &self.lesson);
        match &new_case.answered {
            Some(_) if had_answered => {}
            Some(Answered { run: Some(_), .. }) => {
                self.stepper = Stepper::play(PICTURE_STEPS).within(PICTURE_MS)
            }
            _ => self.stepper.step(isize::MAX),
        }
    }

    fn choose(&mut self, control: usize, option: usize) {
        let mut choices = self.choices.clone();
        choices[control] = option;
        match set_up(&self.lesson, &choices) {
            Ok((mut exercise, marks)) => {
                match (&self.exercise, &mut exercise) {
                    (Exercise::Node(old), Exercise::Node(new)) => {
                        new.player.speed = old.player.speed;
                        new.player.pause_on = old.player.pause_on;
                    }
                    (Exercise::Format1(old), Exercise::Format1(new)) => new.carry_on_from(old),
                    _ => {}
                }
                self.choices = choices;
                self.exercise = exercise;
                self.marks = marks;
                self.problem = None;
                if let Some(new_case) = &mut self.new_case {
                    new_case.answered = None;
                    new_case.avoid_figures_of(&self.marks);
                }
                self.begin();
            }
            Err(problem) => self.problem = Some(problem),
        }
    }

    fn begin(&mut self) {
        self.is_watched = false;
        self.stepper = Stepper::default();
        match &mut self.exercise {
            Exercise::Node(simulation) => {
                simulation.player.paused = false;
                simulation.say(if self.lesson.buttons.is_empty() {
                    "The run starts."
                } else {
                    "The node is asleep. Fire an interrupt."
                });
            }
            Exercise::Picture(_) => self.stepper = Stepper::play(PICTURE_STEPS).within(PICTURE_MS),
            Exercise::Code(code) => code.begin(),
            Exercise::Format1(exercise) => self.stepper = Stepper::play(exercise.run.lines.len()),
        }
    }

    fn is_at_end(&self) -> bool {
        self.simulation()
            .map_or(self.stepper.is_done(), Simulation::has_played_to_the_end)
    }

    /// A scripted run was judged when it was set up. One that the learner drives is judged as it goes.
    pub fn judge_so_far(&mut self) {
        if self.prediction.is_none() {
            return;
        }
        match &mut self.exercise {
            Exercise::Node(simulation) if !self.lesson.buttons.is_empty() => {
                if !self.is_watched {
                    let scene = simulation.player.scene();
                    let now_ns = simulation.player.cursor_ns;
                    self.marks = self.lesson.judge(Facts::Node(MeasuredRun {
                        wiring: scene.wiring,
                        metrics: &scene.metrics,
                        now_ns,
                    }));
                    self.is_watched = wins(&self.marks);
                }
            }
            Exercise::Format1(exercise) => {
                self.is_watched |= exercise.note_watched(self.stepper.is_done());
                self.marks = self.lesson.judge(Facts::Format1(exercise));
            }
            _ => self.is_watched |= self.is_at_end(),
        }
        self.has_watched_any |= self.is_watched;
        if let Some(new_case) = self.new_case.as_mut().filter(|_| self.stepper.is_done()) {
            new_case.count_the_answer();
        }
    }
}

/// There are marks only for a scripted run of the node. Any other is judged as it goes.
fn set_up(lesson: &Rc<Lesson>, choices: &[usize]) -> Result<(Exercise, Vec<Mark>), String> {
    if let Some(exercise) = &lesson.code {
        return Ok((
            Exercise::Code(Box::new(CodeSession::new(&lesson.id, exercise))),
            Vec::new(),
        ));
    }
    let activity = lesson
        .build(choices)
        .map_err(|error| format!("The lesson's file is at fault, at {error}"))?;
    Ok(match activity {
        Activity::Node(scenario) if !lesson.buttons.is_empty() => {
            (node(lesson, *scenario), Vec::new())
        }
        Activity::Node(mut scenario) => {
            let run = lesson.run(&scenario);
            let marks = run.marks.clone();
            if !lesson.picture.is_empty() {
                return Ok((Exercise::Picture(Rc::new(run)), marks));
            }
            // The run on show stops at its fault, if the lesson has words to say what that is. In
            // real time, that could come before anything had been seen.
            let stops = !lesson.real_time && lesson.outcome(choices, &marks).is_some();
            if let Some(fault) = run.fault.filter(|_| stops) {
                scenario.duration_us = fault.at_ns / NS_PER_US + 1;
            }
            (node(lesson, *scenario), marks)
        }
        Activity::Format1(exercise) => (Exercise::Format1(exercise), Vec::new()),
    })
}

fn node(lesson: &Lesson, scenario: Scenario) -> Exercise {
    let mut simulation = Simulation::of(scenario, lesson.buttons.is_empty());
    simulation.player.speed = if lesson.real_time {
        Speed::RealTime
    } else {
        Speed::Normal
    };
    Exercise::Node(Box::new(simulation))
}
