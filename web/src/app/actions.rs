//! Carrying out what the user asks for.

use ringside_course::format_1;
use yew::html::Scope;

use super::model::{App, Msg};
use crate::browser::route::Route;
use crate::browser::serial::{Connection, PortChoice};
use crate::browser::{clipboard, keyboard, scroll, theme};
use crate::pages::Action;
use crate::state::all_wirings::AllWirings;
use crate::state::board::{Board, Status};
use crate::state::board_download::Firmware;
use crate::state::code_session::CodeAction;
use crate::state::compiler::Compiler;
use crate::state::dialogs::Dialog;
use crate::state::drafts;
use crate::state::lesson_session::LessonAction;
use crate::state::new_case::NewCaseAction;
use crate::state::simulation::{NodeAction, Simulation, Travel};
use crate::state::view_options::ViewChange;

impl App {
    pub(super) fn act(&mut self, app: &Scope<Self>, action: Action) {
        self.direct_attention(&action);
        match action {
            Action::Node(action) => self.act_on_node(action),
            Action::Player(action) => self.control_playback(action),
            Action::Lesson(action) => {
                if let Some(session) = self.lesson_on_show() {
                    session.act(action);
                }
            }
            Action::View(change) => {
                self.options.apply(change);
                // With few controls there would be no way to leave a comparison.
                if matches!(change, ViewChange::ShowEverything(false))
                    && self.free_play.current.simulation.player.comparing
                {
                    self.act_on_node(NodeAction::Compare(false));
                }
            }
            Action::File(action) => self.act_on_file(app, action),
            Action::Recording(action) => self.act_on_recording(action),
            Action::Editor(action) => self.act_on_editor(action),
            Action::WriteProgram(source) => self.start_work(Simulation::of_source(&source), None),
            Action::ShowStarters => {
                self.free_play.current.keep_draft();
                self.dialogs.open = Some(Dialog::Starters(drafts::load()));
            }
            Action::ForgetDrafts => {
                drafts::forget_all();
                self.dialogs.open = Some(Dialog::Starters(Vec::new()));
            }
            Action::LoadCompilerAgain => self.compiler = Compiler::NotLoaded,
            Action::FlipWiring => self.flip_wiring(),
            Action::CompareAllWirings => {
                let all = self.simulation_on_show().map(AllWirings::new);
                self.dialogs.open = all.map(|all| Dialog::AllWirings(Box::new(all)));
            }
            Action::NewRun => self.start_work(Simulation::new(), None),
            Action::Share => {
                self.share();
                self.copy_link(app);
            }
            Action::CopyLink => self.copy_link(app),
            Action::FlashProgram => {
                if let Some(firmware) = self.compile_for_board(&self.route.clone()) {
                    self.start_flash(app, firmware);
                }
            }
            Action::FlashCompass => self.start_flash(app, Firmware::Compass),
            Action::Flash(action) => self.act_on_flash(app, action),
            Action::Connect => self.connect(app),
            Action::LeaveBoard => {
                let opened_from = self.board.take().map(|board| board.opened_from);
                self.leave_board();
                if let Some(route) = opened_from.filter(|route| *route != self.route) {
                    self.go(route);
                }
            }
            Action::ShowMenu => self.dialogs.open = Some(Dialog::Menu),
            Action::CloseDialog => self.dialogs.open = None,
            Action::DismissNotice => self.dialogs.problem = None,
            Action::ToggleTheme => theme::toggle(),
            Action::ToggleShortcuts => keyboard::toggle(),
            Action::ScrollTo(selector) => scroll::to(selector),
        }
    }

    /// Moves the focus or the view to where an action will have its effect.
    fn direct_attention(&mut self, action: &Action) {
        let is_a_lesson = matches!(self.route, Route::Lesson(_));
        match action {
            Action::Node(NodeAction::Travel(Travel::FollowNext { later: false })) => {
                self.focus.move_after_drawing(".story .small")
            }
            // Only on a small screen can a control be far from where its effect shows.
            _ if !scroll::is_stacked() => {}
            Action::Node(
                NodeAction::Fire(_)
                | NodeAction::Burst
                | NodeAction::Knock
                | NodeAction::Storm
                | NodeAction::SetWiring { .. },
            ) if !is_a_lesson => {
                if scroll::has_passed(".diagram-layers, .wiring .listing") {
                    scroll::to(".bar");
                }
                scroll::down_to(".free-play .wiring.second");
            }
            Action::Node(NodeAction::Fire(_))
            | Action::Lesson(
                LessonAction::Predict(_)
                | LessonAction::Choose { .. }
                | LessonAction::Format1(format_1::Action::InterruptAt { .. })
                | LessonAction::NewCase(NewCaseAction::Answer)
                | LessonAction::Code(CodeAction::Check),
            ) if is_a_lesson => scroll::to(".wiring, .picture, .exercise > :last-child"),
            _ => {}
        }
    }

    fn copy_link(&self, app: &Scope<Self>) {
        if let Some(Dialog::Share { url: Ok(url), .. }) = &self.dialogs.open {
            let copying = clipboard::copy(url.clone());
            app.send_future(async {
                Msg::LinkCopied {
                    worked: copying.await,
                }
            });
        }
    }

    fn connect(&mut self, app: &Scope<Self>) {
        self.dialogs.open = None;
        let opened_from = self.route.clone();
        if self.route != Route::Play {
            self.go(Route::Play);
        }
        self.connection = Connection::open(PortChoice::Ask, app.callback(Msg::Serial));
        let status = if self.connection.is_some() {
            Status::Choosing
        } else {
            Status::Unsupported
        };
        match &mut self.board {
            // A board that is kept can report what was missed while it was away.
            Some(board) if board.is_live() => board.status = status,
            _ => self.board = Some(Board::new(status, opened_from)),
        }
    }

    pub(super) fn leave_board(&mut self) {
        self.board = None;
        // A flash needs the port for the console that follows it.
        if self.flashing.is_none() {
            self.connection = None;
        }
    }
}
