//! How Yew creates, updates and draws the page.

use yew::prelude::*;

use super::model::{App, Msg};
use crate::browser::events::{self, WindowEvent};
use crate::browser::focus::{self, Focus};
use crate::browser::frame_loop::FrameLoop;
use crate::browser::loader::{self, Request};
use crate::browser::route::Route;
use crate::browser::theme;
use crate::components::glyph;
use crate::components::partial_draw::DrawTurn;
use crate::pages::{self, Action, FileAction, PageContext};
use crate::playback::Announcer;
use crate::state::compiler::Compiler;
use crate::state::course::Course;
use crate::state::dialogs::{Dialog, Dialogs};
use crate::state::free_play::FreePlay;
use crate::state::transfers::Transfers;
use crate::state::view_options::{ViewChange, ViewOptions};

impl Component for App {
    type Message = Msg;
    type Properties = ();

    fn create(ctx: &Context<Self>) -> Self {
        theme::restore();
        theme::add_style_sheet(&glyph::colours());
        let mut app = Self {
            route: Route::Play,
            free_play: FreePlay::new(),
            course: Course::new(),
            compiler: Compiler::default(),
            board: None,
            connection: None,
            flashing: None,
            dialogs: Dialogs::default(),
            transfers: Transfers::default(),
            options: ViewOptions::new(),
            turn: DrawTurn::default(),
            focus: Focus::default(),
            announcer: Announcer::default(),
            shared_link: None,
            is_unsaved: true,
            saved_at_ms: 0.0,
            is_new_page: true,
            is_drawn: false,
            frames: FrameLoop::new(ctx.link().callback(|at_ms| Msg::Frame { at_ms })),
            _listeners: events::listen(&ctx.link().callback(Msg::Window)),
        };
        if let Some(sentence) = loader::sentence() {
            app.take_over_from_the_opening(sentence);
        }
        app.follow_address();
        app
    }

    fn update(&mut self, ctx: &Context<Self>, msg: Msg) -> bool {
        // The first few messages come many times a second, and do not change the user's work.
        match msg {
            Msg::Frame { at_ms } => return self.on_frame(ctx, at_ms),
            Msg::Serial(event) => return self.on_serial(ctx.link(), event),
            Msg::Window(WindowEvent::Dragging(is_dragging)) => {
                let has_changed = self.dialogs.is_dragging_a_file != is_dragging;
                self.dialogs.is_dragging_a_file = is_dragging;
                return has_changed;
            }
            Msg::Window(WindowEvent::Leaving) => {
                self.save();
                return false;
            }
            Msg::Window(WindowEvent::Navigated) => self.follow_address(),
            Msg::Window(WindowEvent::Shortcut(shortcut)) => self.act(ctx.link(), shortcut.into()),
            Msg::Window(WindowEvent::FilesDropped(files)) => {
                self.act(ctx.link(), Action::File(FileAction::OpenAll(files)))
            }
            Msg::User(action) => self.act(ctx.link(), action),
            Msg::FileRead { name, contents } => self.open(&name, contents),
            Msg::RecordingRead(files) => self.open_several(files),
            Msg::CompilerLoaded(Ok(module)) => self.compiler = Compiler::Ready(module),
            Msg::CompilerLoaded(Err(cause)) => self.compiler = Compiler::Failed(cause),
            Msg::FirmwareLoaded { firmware, hex } => self.finish_board_download(firmware, hex),
            Msg::Flash(event) => self.on_flash_event(ctx.link(), event),
            Msg::LinkCopied { worked } => {
                if let Some(Dialog::Share { is_copied, .. }) = &mut self.dialogs.open {
                    *is_copied = worked;
                }
            }
        }
        self.focus.remember_panel();
        self.course.note_any_win();
        self.turn = DrawTurn::default();
        self.is_drawn = false;
        self.note_change();
        true
    }

    fn view(&self, ctx: &Context<Self>) -> Html {
        let context = &PageContext {
            options: self.options,
            turn: self.turn,
            on_action: ctx.link().callback(Msg::User),
        };
        let work = &self.free_play.current;
        let page = match (&self.route, &self.board, &self.course.session) {
            (Route::Play, Some(board), _) => pages::board::page(board, context),
            (Route::Play, None, _) if self.options.shows_everything => {
                pages::free_play::page::<true>(work, &self.course, context)
            }
            (Route::Play, None, _) => pages::free_play::page::<false>(work, &self.course, context),
            (Route::Write, ..) if let Some(editor) = &self.free_play.current.editor => {
                pages::write::page(editor, &self.free_play.current, &self.compiler, context)
            }
            (Route::Lesson(_), _, Some(session)) => {
                pages::lesson::page(&self.course, session, &self.compiler, context)
            }
            (route, ..) => pages::reading::page(route, &self.course, context),
        };
        let overlay = pages::overlay::overlay(
            &self.dialogs,
            &self.transfers,
            self.flashing.as_ref(),
            self.free_play.current.recording.is_some(),
            self.simulation_on_show(),
            self.announcer.text(),
            context,
        );
        html! { <>{ page }{ overlay }</> }
    }

    fn rendered(&mut self, ctx: &Context<Self>, is_first: bool) {
        self.frames.request();
        self.is_drawn = true;
        self.focus.restore();
        if is_first {
            finish_handover(ctx);
        }
        if std::mem::take(&mut self.is_new_page) {
            let lesson = self
                .lesson_on_show()
                .map(|session| session.lesson.title.clone());
            focus::set_title(lesson.as_deref().or(self.route.title()));
            if !is_first {
                focus::go_to_top();
            }
        }
    }
}

/// Does what the user had asked the opening screen for, from the button that they had pressed.
fn finish_handover(ctx: &Context<App>) {
    let (button, action) = match loader::request() {
        Request::Address => return,
        Request::MoreControls => (".more", Action::View(ViewChange::ShowEverything(true))),
        Request::Share => (".share", Action::Share),
        Request::Menu => (".actions > :last-child", Action::ShowMenu),
        Request::Open(files) => ("main", Action::File(FileAction::OpenAll(files))),
    };
    focus::move_to(button);
    ctx.link().send_message(Msg::User(action));
}

impl App {
    /// Returns whether to draw.
    fn on_frame(&mut self, ctx: &Context<Self>, at_ms: f64) -> bool {
        let wall_ms = self.frames.begin(at_ms);
        self.save_if_due();
        let has_edited = self.advance_editor(ctx.link()) || self.compile_for_a_lesson(ctx.link());
        let has_played = self.advance_transfers() || self.advance_playback(wall_ms);
        let has_changed = has_edited || has_played;
        let has_announced = self.announce(wall_ms);
        self.turn = if self.is_drawn && self.is_too_fast_to_read() {
            self.turn.next()
        } else {
            DrawTurn::default()
        };
        let must_draw = has_changed || has_announced;
        self.frames.end(must_draw);
        must_draw
    }
}
