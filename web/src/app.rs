//! The page's state, and what each message does to it.

mod browser;
mod files;
mod focus;
mod stage;
mod visits;

use gloo_events::EventListener;
use gloo_render::AnimationFrame;
use web_sys::File;
use yew::prelude::*;

use crate::announcer::Announcer;
use crate::board::serial::{Connection, News};
use crate::board::{Board, Status};
use crate::course::{Course, Move, Study};
use crate::desk::{Desk, Errand, FileKind};
use crate::playback::{PauseOn, Speed};
use crate::playground::{Act, Playground};
use crate::route::Route;
use crate::view::{BenchTab, DrawerTab, Framing, Panels, Turn};
use crate::{keys, theme, view};
use focus::Focus;
use stage::Stage;
use visits::Work;

/// A tab that was hidden carries on from where it was, and does not leap ahead.
const LONGEST_FRAME_MS: f64 = 250.0;

#[derive(Clone, Debug)]
pub enum Msg {
    Tick {
        at_ms: f64,
    },
    Navigated,
    Resized,
    /// The page may be about to close.
    Leaving,
    Act(Act),
    Study(Move),
    FlipWiring,

    TogglePlay,
    Step,
    StepBack,
    Restart,
    SetSpeed(Speed),
    SetPauseOn(PauseOn),

    ToggleTheme,
    ToggleKeys,
    ShowDrawer(DrawerTab),
    ShowBench(BenchTab),
    Frame(Framing),
    ToggleSource(usize),
    /// Scroll to what this selects.
    Reveal(&'static str),

    Connect,
    Serial(News),
    LeaveBoard,

    NewRun,
    Share,
    Errand(Errand),
    /// Whether a file is being dragged over the page.
    Hover(bool),
    /// Without a kind, the file itself says what it is.
    Open(Option<FileKind>, File),
    /// A file's name, and its kind and bytes or why it could not be read.
    Opened(String, Result<(FileKind, Vec<u8>), String>),
}

/// The whole page. What is not on show waits, untouched.
pub struct App {
    route: Route,
    playground: Playground,
    work: Work,
    shelf: Vec<(Work, Playground)>,
    focus: Focus,
    course: Course,
    board: Option<Board>,
    connection: Option<Connection>,
    panels: Panels,
    desk: Desk,
    announcer: Announcer,
    /// Whether the page has been drawn since the user last did something.
    is_drawn: bool,
    last_frame_ms: Option<f64>,
    frame: Option<AnimationFrame>,
    _listeners: Vec<EventListener>,
}

impl Component for App {
    type Message = Msg;
    type Properties = ();

    fn create(ctx: &Context<Self>) -> Self {
        theme::restore();
        let mut app = Self {
            route: Route::Play,
            playground: Playground::new(),
            work: Work::new(None),
            shelf: Vec::new(),
            focus: Focus::default(),
            course: Course::new(),
            board: None,
            connection: None,
            panels: Panels::default(),
            desk: Desk::default(),
            announcer: Announcer::default(),
            is_drawn: false,
            last_frame_ms: None,
            frame: None,
            _listeners: browser::listen(ctx.link()),
        };
        app.navigate();
        app
    }

    fn update(&mut self, ctx: &Context<Self>, msg: Msg) -> bool {
        self.focus
            .prepare_for(&msg, self.panels.upright && self.route != Route::Play);
        match msg {
            Msg::Tick { at_ms } => return self.tick(ctx, at_ms),
            Msg::Serial(news) => return self.hear(news),
            Msg::Leaving => {
                self.keep();
                return false;
            }
            // It comes many times a second during a drag, and is no change to the work.
            Msg::Hover(is_hovered) => {
                return std::mem::replace(&mut self.desk.is_hovered, is_hovered) != is_hovered;
            }
            Msg::Navigated => self.navigate(),
            Msg::Resized => self.panels.upright = browser::is_narrow(),
            Msg::Study(chosen) => self
                .study()
                .into_iter()
                .for_each(|study| study.make(chosen)),
            Msg::ToggleTheme => drop(theme::toggle()),
            Msg::Reveal(selector) => drop(focus::reveal(selector)),
            Msg::ToggleKeys => keys::toggle(),
            Msg::ShowDrawer(tab) => self.panels.drawer = tab,
            Msg::ShowBench(tab) => self.panels.bench = tab,
            Msg::Frame(framing) => self.panels.framing = framing,
            Msg::ToggleSource(track) => self.panels.source[track] ^= true,
            Msg::SetSpeed(speed) => self
                .player()
                .into_iter()
                .for_each(|player| player.speed = speed),
            Msg::SetPauseOn(pause_on) => self
                .player()
                .into_iter()
                .for_each(|player| player.pause_on = pause_on),
            Msg::Connect => self.connect(ctx),
            Msg::LeaveBoard => (self.board, self.connection) = (None, None),
            Msg::NewRun => self.start_work(Playground::new(), None),
            Msg::Share => self.share(ctx),
            Msg::Errand(errand) => self.run_errand(ctx, errand),
            Msg::Open(kind, file) => ctx.link().send_future(browser::read(kind, file)),
            Msg::Opened(name, read) => self.open(name, read),
            other => self.work_stage(other),
        }
        self.course.note_any_win();
        (self.panels.turn, self.is_drawn) = (Turn::default(), false);
        self.note_change();
        true
    }

    fn view(&self, ctx: &Context<Self>) -> Html {
        let (send, panels) = (&ctx.link().callback(|msg| msg), self.panels);
        let page = match (&self.route, &self.board, &self.course.study) {
            (Route::Play, Some(board), _) => view::board(board, panels, send),
            (Route::Play, None, _) => view::free_play(&self.playground, &self.course, panels, send),
            (Route::Lesson(_), _, Some(study)) => view::lesson(&self.course, study, panels, send),
            (route, ..) => view::reading(route, &self.course, send),
        };
        html! { <>{ page }{ view::desk(&self.desk, self.node_on_show(), self.announcer.text(), send) }</> }
    }

    fn rendered(&mut self, ctx: &Context<Self>, is_first: bool) {
        self.frame
            .get_or_insert_with(|| browser::next_frame(ctx.link()));
        self.is_drawn = true;
        self.focus.settle();
        if std::mem::take(&mut self.work.has_turned_page) {
            let lesson = self.study().map(|study| study.lesson.title.clone());
            focus::arrive(lesson.as_deref().or(self.route.title()), !is_first);
        }
    }
}

impl App {
    fn study(&mut self) -> Option<&mut Study> {
        self.course
            .study
            .as_mut()
            .filter(|_| matches!(self.route, Route::Lesson(_)))
    }

    fn tick(&mut self, ctx: &Context<Self>, at_ms: f64) -> bool {
        let last_ms = self.last_frame_ms.replace(at_ms).unwrap_or(at_ms);
        let wall_ms = (at_ms - last_ms).clamp(0.0, LONGEST_FRAME_MS);
        self.keep_if_due();
        let changed = self.advance_errands() || self.advance_stage(wall_ms);
        let mut announcer = std::mem::take(&mut self.announcer);
        let spoke = self
            .player()
            .is_some_and(|player| announcer.listen(player, wall_ms));
        self.announcer = announcer;
        let is_a_blur =
            self.route == Route::Play && self.board.is_none() && self.playground.player.is_a_blur();
        self.panels.turn = if is_a_blur && self.is_drawn {
            self.panels.turn.next()
        } else {
            Turn::default()
        };
        // Drawing asks for the next frame when it is done, so that long work cannot starve it.
        let draws = changed || spoke;
        self.frame = (!draws).then(|| browser::next_frame(ctx.link()));
        draws
    }

    /// Returns whether anything changed.
    fn advance_stage(&mut self, wall_ms: f64) -> bool {
        if let Some(study) = self.study() {
            let changed = study.advance(wall_ms);
            self.course.note_any_win();
            return changed;
        }
        match self.stage() {
            Stage::Node(playground) if playground.is_moving() => playground.advance(wall_ms),
            Stage::Board(board) if board.player.is_moving() => board.advance(wall_ms),
            _ => return false,
        }
        true
    }

    fn connect(&mut self, ctx: &Context<Self>) {
        self.desk.dialog = None;
        if self.route != Route::Play {
            self.go(Route::Play);
        }
        self.connection = Connection::request(ctx.link().callback(Msg::Serial));
        let status = if self.connection.is_some() {
            Status::Choosing
        } else {
            Status::Unsupported
        };
        match &mut self.board {
            // Keeping the link lets it say what was missed meanwhile.
            Some(board) if board.is_live() => board.status = status,
            _ => self.board = Some(Board::new(status)),
        }
    }

    /// Returns whether to draw now. Bytes are drawn with the next frame.
    fn hear(&mut self, news: News) -> bool {
        match (news, &mut self.board) {
            (News::Status(status), Some(board)) => {
                board.status = status;
                return true;
            }
            (News::Bytes(bytes), Some(board)) => board.receive(&bytes),
            (_, None) => {}
        }
        false
    }
}
