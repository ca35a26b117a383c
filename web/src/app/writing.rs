//! The editor's part of the page: loading the compiler, compiling, proving and saving a program.

use ringside_catalog::STARTERS;
use ringside_checker::Choice;
use yew::html::Scope;

use super::model::{App, Msg};
use crate::browser::compiler::CompilerModule;
use crate::browser::route::Route;
use crate::playback::PlayerAction;
use crate::state::compiler::Compiler;
use crate::state::drafts;
use crate::state::editor::{EditorAction, EditorTab, StepSize};
use crate::state::free_play::Work;
use crate::state::lesson_session::LessonSession;
use crate::state::schedule::Schedule;
use crate::state::simulation::{NodeAction, Simulation};

/// A first visit opens on this starter.
const FIRST_STARTER: &str = "mediator";

impl App {
    /// `#write` shows a run with a program, and `#play` one without. Each returns to its latest.
    pub(super) fn match_work_to_route(&mut self) {
        match self.route {
            Route::Write => self
                .free_play
                .switch_to(true, || Simulation::of_source(&first_source())),
            Route::Play => self.free_play.switch_to(false, Simulation::new),
            _ => {}
        }
    }

    pub(super) fn act_on_editor(&mut self, action: EditorAction) {
        let Work {
            editor: Some(editor),
            simulation,
            ..
        } = &mut self.free_play.current
        else {
            return;
        };
        editor.act(action, simulation);
        editor.catch_up(&mut self.compiler, simulation);
    }

    /// Does one frame's worth of the editor's work. Returns whether anything changed.
    pub(super) fn advance_editor(&mut self, app: &Scope<Self>) -> bool {
        if self.route != Route::Write {
            return false;
        }
        self.load_compiler(app);
        let Work {
            editor: Some(editor),
            simulation,
            ..
        } = &mut self.free_play.current
        else {
            return false;
        };
        let has_compiled = editor.catch_up(&mut self.compiler, simulation);
        // Opening a link's program moves the run to the link's moment, and that is not playing on.
        if has_compiled && let Some(link) = &mut self.shared_link {
            link.instant = link.instant.map(|_| simulation.instant());
        }
        let has_searched = editor.prover.advance();
        let has_stepped = (editor.prover.schedule.as_mut()).is_some_and(Schedule::catch_up);
        has_compiled || has_searched || has_stepped
    }

    /// Returns whether the editor has dealt with the action. If not, it is for the node's player.
    pub(super) fn control_editor_playback(&mut self, action: PlayerAction) -> bool {
        let (
            Route::Write,
            Work {
                editor: Some(editor),
                simulation,
                name,
                ..
            },
        ) = (&self.route, &mut self.free_play.current)
        else {
            return false;
        };
        let is_proving = editor.tab == EditorTab::Prove;
        let steps_lines = !is_proving && editor.step_size == StepSize::Line;
        match (action, &mut editor.prover.schedule) {
            (PlayerAction::Step, Some(schedule)) if is_proving => schedule.step(),
            (PlayerAction::Step, _) if steps_lines => simulation.step_a_line(),
            (PlayerAction::StepBack, _) if steps_lines => simulation.step_back_a_line(),
            (PlayerAction::Restart, _) if !is_proving && !simulation.has_a_script() => {
                let fresh = Simulation::of_source(&editor.text);
                let name = name.clone();
                self.start_work(fresh, name);
            }
            _ => return false,
        }
        true
    }

    /// While the Prove tab is open, a source's key raises it in the schedule, and not on the node.
    pub(super) fn act_on_program_node(&mut self, action: NodeAction) {
        let Work {
            editor, simulation, ..
        } = &mut self.free_play.current;
        match (
            editor
                .as_mut()
                .filter(|editor| editor.tab == EditorTab::Prove),
            action,
        ) {
            (Some(editor), NodeAction::Fire(source)) => editor.prover.choose(Choice::Raise(source)),
            (Some(_), NodeAction::Burst | NodeAction::Knock) => {}
            _ => simulation.act(action),
        }
    }

    /// Returns whether anything changed.
    pub(super) fn compile_for_a_lesson(&mut self, app: &Scope<Self>) -> bool {
        if self
            .lesson_on_show()
            .and_then(LessonSession::code)
            .is_none()
        {
            return false;
        }
        self.load_compiler(app);
        let code = self.course.session.as_mut().and_then(LessonSession::code);
        code.is_some_and(|code| code.use_compiler(&mut self.compiler))
    }

    /// Starts to fetch the compiler, unless that has been tried.
    pub(super) fn load_compiler(&mut self, app: &Scope<Self>) {
        if let Compiler::NotLoaded = self.compiler {
            self.compiler = Compiler::Loading;
            app.send_future(async { Msg::CompilerLoaded(CompilerModule::load().await) });
        }
    }
}

/// The program that was typed last in this browser, or else a starter.
fn first_source() -> String {
    if let Some(draft) = drafts::load().into_iter().next() {
        return draft.text;
    }
    let starter = STARTERS.iter().find(|starter| starter.id == FIRST_STARTER);
    starter.unwrap_or(&STARTERS[0]).source.into()
}
