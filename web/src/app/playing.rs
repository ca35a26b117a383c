//! Playing whatever is on show: a simulated node, a board's trace, or the steps of a lesson.

use ringside_checker::Choice;

use super::model::App;
use crate::browser::route::Route;
use crate::playback::{Player, PlayerAction};
use crate::state::board::Board;
use crate::state::code_session::CodeAction;
use crate::state::editor::EditorTab;
use crate::state::free_play::Work;
use crate::state::lesson_session::{Exercise, LessonSession};
use crate::state::simulation::{NodeAction, Simulation, Travel};
use crate::state::stepper::Stepper;
use crate::state::view_options::DrawerTab;

enum OnShow<'a> {
    Node(&'a mut Simulation),
    Board(&'a mut Board),
    Steps(&'a mut Stepper),
    Nothing,
}

impl App {
    fn on_show(&mut self) -> OnShow<'_> {
        match (&self.route, &mut self.board, &mut self.course.session) {
            (Route::Play, Some(board), _) => OnShow::Board(board),
            (Route::Play, None, _) => OnShow::Node(&mut self.free_play.current.simulation),
            (Route::Write, ..) => {
                let Work {
                    editor, simulation, ..
                } = &mut self.free_play.current;
                match editor
                    .as_mut()
                    .filter(|editor| editor.tab == EditorTab::Prove)
                {
                    Some(editor) => (editor.prover.schedule.as_mut())
                        .map_or(OnShow::Nothing, |schedule| {
                            OnShow::Steps(&mut schedule.stepper)
                        }),
                    None => OnShow::Node(simulation),
                }
            }
            (Route::Lesson(_), _, Some(session)) => match &mut session.exercise {
                _ if session.prediction.is_none() => OnShow::Nothing,
                Exercise::Code(code) => (code.shown.as_mut()).map_or(OnShow::Nothing, |shown| {
                    OnShow::Steps(&mut shown.schedule.stepper)
                }),
                Exercise::Node(simulation) => OnShow::Node(simulation),
                _ => OnShow::Steps(&mut session.stepper),
            },
            _ => OnShow::Nothing,
        }
    }

    pub(super) fn simulation_on_show(&self) -> Option<&Simulation> {
        match (&self.route, &self.board) {
            (Route::Play, None) | (Route::Write, _) => Some(&self.free_play.current.simulation),
            (Route::Lesson(_), _) => self.course.session.as_ref()?.simulation(),
            _ => None,
        }
    }

    pub(super) fn lesson_on_show(&mut self) -> Option<&mut LessonSession> {
        match self.route {
            Route::Lesson(_) => self.course.session.as_mut(),
            _ => None,
        }
    }

    fn player(&mut self) -> Option<&mut Player> {
        match self.on_show() {
            OnShow::Node(simulation) => Some(&mut simulation.player),
            OnShow::Board(board) => Some(&mut board.player),
            OnShow::Steps(_) | OnShow::Nothing => None,
        }
    }

    /// Returns whether anything changed.
    pub(super) fn advance_playback(&mut self, wall_ms: f64) -> bool {
        if let Some(session) = self.lesson_on_show() {
            let has_changed = session.advance(wall_ms);
            self.course.note_any_win();
            return has_changed;
        }
        match self.on_show() {
            OnShow::Node(simulation) if simulation.is_moving() => simulation.advance(wall_ms),
            OnShow::Board(board) if board.player.is_moving() => board.advance(wall_ms),
            OnShow::Steps(stepper) if stepper.playing => stepper.advance(wall_ms),
            _ => return false,
        }
        true
    }

    /// Returns whether there is a new sentence for a screen reader.
    pub(super) fn announce(&mut self, wall_ms: f64) -> bool {
        let mut announcer = std::mem::take(&mut self.announcer);
        let has_news = self
            .player()
            .is_some_and(|player| announcer.listen(player, wall_ms));
        self.announcer = announcer;
        has_news
    }

    pub(super) fn is_too_fast_to_read(&self) -> bool {
        matches!(self.route, Route::Play | Route::Write)
            && self
                .simulation_on_show()
                .is_some_and(|simulation| simulation.player.is_too_fast_to_read())
    }

    pub(super) fn act_on_node(&mut self, action: NodeAction) {
        if action == NodeAction::Compare(true) {
            self.options.drawer = DrawerTab::Metrics;
        }
        if self.route == Route::Write {
            self.act_on_program_node(action);
        } else if let OnShow::Node(simulation) = self.on_show() {
            simulation.act(action);
        }
    }

    pub(super) fn flip_wiring(&mut self) {
        if self.route == Route::Play
            && let OnShow::Node(simulation) = self.on_show()
        {
            simulation.flip_wiring();
        }
    }

    pub(super) fn control_playback(&mut self, action: PlayerAction) {
        if self.control_editor_playback(action) {
            return;
        }
        if let Some(code) = self.lesson_on_show().and_then(LessonSession::code)
            && action == PlayerAction::Step
            && code.is_at_a_choice()
        {
            return code.act(CodeAction::Choose(Choice::Step));
        }
        let is_free_play = self.route == Route::Play;
        match self.on_show() {
            OnShow::Node(simulation) => match action {
                PlayerAction::Restart if is_free_play && !simulation.has_a_script() => {
                    self.start_work(Simulation::new(), None)
                }
                PlayerAction::Restart => simulation.replay(),
                PlayerAction::StepBack => simulation.act(NodeAction::Travel(Travel::Back)),
                PlayerAction::TogglePlay => simulation.toggle_play(),
                PlayerAction::Step => simulation.step(),
                PlayerAction::SetSpeed(speed) => simulation.player.speed = speed,
                PlayerAction::SetPauseOn(condition) => simulation.player.pause_on = condition,
            },
            OnShow::Board(board) => match action {
                PlayerAction::Restart => board.rewind(),
                PlayerAction::StepBack => {}
                PlayerAction::TogglePlay => board.player.paused = !board.player.paused,
                PlayerAction::Step => board.step(),
                PlayerAction::SetSpeed(speed) => board.player.speed = speed,
                PlayerAction::SetPauseOn(condition) => board.player.pause_on = condition,
            },
            OnShow::Steps(stepper) => match action {
                PlayerAction::Restart => stepper.restart(),
                PlayerAction::StepBack => stepper.step(-1),
                PlayerAction::TogglePlay => stepper.toggle_play(),
                PlayerAction::Step => stepper.step(1),
                PlayerAction::SetSpeed(_) | PlayerAction::SetPauseOn(_) => {}
            },
            OnShow::Nothing => {}
        }
        // A step can end the run, and nothing may be drawn again after this.
        if let Some(session) = self.lesson_on_show() {
            session.judge_so_far();
        }
    }
}
