//! The page's state, and what each message does to it.

mod browser;

pub use browser::FileKind;

use gloo_events::EventListener;
use gloo_render::AnimationFrame;
use ringside_core::node::Wiring;
use web_sys::File;
use yew::prelude::*;

use crate::board::serial::{Connection, News};
use crate::board::{Board, Status};
use crate::course::{Course, Move, Stepper, Study};
use crate::playback::{PauseOn, Player, Speed};
use crate::playground::{Act, Playground, Travel};
use crate::route::Route;
use crate::view::{BenchTab, DrawerTab, Framing, Panels};
use crate::{theme, view};

/// A tab that was hidden carries on from where it was, and does not leap ahead.
const LONGEST_FRAME_MS: f64 = 250.0;

#[derive(Clone, Debug)]
pub enum Msg {
    Tick {
        at_ms: f64,
    },
    Navigated,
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
    ShowDrawer(DrawerTab),
    ShowBench(BenchTab),
    Frame(Framing),
    ToggleSource(usize),

    Connect,
    Serial(News),
    LeaveBoard,
    Open(FileKind, File),
    /// A file's name, and its bytes or why it could not be read.
    Opened(FileKind, String, Result<Vec<u8>, String>),
}

/// The whole page. What is not on show waits, untouched.
pub struct App {
    route: Route,
    playground: Playground,
    course: Course,
    board: Option<Board>,
    connection: Option<Connection>,
    panels: Panels,
    last_frame_ms: Option<f64>,
    _frame: AnimationFrame,
    _listeners: Vec<EventListener>,
}

/// What the transport and the keys work on.
enum Stage<'a> {
    Node(&'a mut Playground),
    Board(&'a mut Board),
    Steps(&'a mut Stepper),
    Nothing,
}

impl Component for App {
    type Message = Msg;
    type Properties = ();

    fn create(ctx: &Context<Self>) -> Self {
        theme::restore();
        let mut app = Self {
            route: Route::Play,
            playground: Playground::new(),
            course: Course::new(),
            board: None,
            connection: None,
            panels: Panels::default(),
            last_frame_ms: None,
            _frame: browser::next_frame(ctx.link()),
            _listeners: browser::listen(ctx.link()),
        };
        app.navigate();
        app
    }

    fn update(&mut self, ctx: &Context<Self>, msg: Msg) -> bool {
        match msg {
            Msg::Tick { at_ms } => return self.tick(ctx, at_ms),
            Msg::Navigated => self.navigate(),
            Msg::Study(chosen) => self
                .study()
                .into_iter()
                .for_each(|study| study.make(chosen)),
            Msg::ToggleTheme => drop(theme::toggle()),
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
            Msg::Serial(news) => return self.hear(news),
            Msg::LeaveBoard => (self.board, self.connection) = (None, None),
            Msg::Open(kind, file) => ctx.link().send_future(browser::read(kind, file)),
            Msg::Opened(kind, name, bytes) => self.open(kind, name, bytes),
            other => self.work_stage(other),
        }
        self.course.note_any_win();
        true
    }

    fn view(&self, ctx: &Context<Self>) -> Html {
        let send = &ctx.link().callback(|msg| msg);
        match (&self.route, &self.board, &self.course.study) {
            (Route::Play, Some(board), _) => view::board(board, self.panels, send),
            (Route::Play, None, _) => {
                view::free_play(&self.playground, &self.course, self.panels, send)
            }
            (Route::Lesson(_), _, Some(study)) => {
                view::lesson(&self.course, study, self.panels, send)
            }
            (route, ..) => view::reading(route, &self.course, send),
        }
    }
}

impl App {
    fn navigate(&mut self) {
        (self.route, self.panels, self.course.problem) =
            (Route::current(), Panels::default(), None);
        if let Route::Lesson(id) = &self.route {
            self.course.open(id);
        }
    }

    fn study(&mut self) -> Option<&mut Study> {
        self.course
            .study
            .as_mut()
            .filter(|_| matches!(self.route, Route::Lesson(_)))
    }

    fn stage(&mut self) -> Stage<'_> {
        match (&self.route, &mut self.board, &mut self.course.study) {
            (Route::Play, Some(board), _) => Stage::Board(board),
            (Route::Play, None, _) => Stage::Node(&mut self.playground),
            (
                Route::Lesson(_),
                _,
                Some(Study {
                    bench: crate::course::Bench::Node(playground),
                    ..
                }),
            ) => Stage::Node(playground),
            (Route::Lesson(_), _, Some(study)) => Stage::Steps(&mut study.stepper),
            _ => Stage::Nothing,
        }
    }

    fn player(&mut self) -> Option<&mut Player> {
        match self.stage() {
            Stage::Node(playground) => Some(&mut playground.player),
            Stage::Board(board) => Some(&mut board.player),
            Stage::Steps(_) | Stage::Nothing => None,
        }
    }

    fn work_stage(&mut self, msg: Msg) {
        let is_free = self.route == Route::Play;
        if let Msg::Act(Act::Compare(true)) = msg {
            self.panels.drawer = DrawerTab::Metrics;
        }
        match (msg, self.stage()) {
            (Msg::Act(act), Stage::Node(playground)) => playground.act(act),
            (Msg::FlipWiring, Stage::Node(playground)) if is_free => {
                let is_observer = playground.picks[0].wiring == Wiring::Observer;
                playground.act(Act::SetWiring {
                    track: 0,
                    wiring: if is_observer {
                        Wiring::Mediator
                    } else {
                        Wiring::Observer
                    },
                });
            }
            (Msg::TogglePlay, Stage::Node(playground)) => playground.toggle_play(),
            (Msg::Step, Stage::Node(playground)) => playground.step(),
            (Msg::StepBack, Stage::Node(playground)) => playground.act(Act::Travel(Travel::Back)),
            (Msg::Restart, Stage::Node(playground)) if is_free => *playground = Playground::new(),
            (Msg::Restart, Stage::Node(playground)) => playground.replay(),

            (Msg::TogglePlay, Stage::Board(board)) => board.player.paused ^= true,
            (Msg::Step, Stage::Board(board)) => board.step(),
            (Msg::Restart, Stage::Board(board)) => board.rewind(),

            (Msg::TogglePlay, Stage::Steps(stepper)) => stepper.toggle_play(),
            (Msg::Step, Stage::Steps(stepper)) => stepper.step(1),
            (Msg::StepBack, Stage::Steps(stepper)) => stepper.step(-1),
            (Msg::Restart, Stage::Steps(stepper)) => *stepper = Stepper::play(stepper.total),
            _ => {}
        }
    }

    fn tick(&mut self, ctx: &Context<Self>, at_ms: f64) -> bool {
        self._frame = browser::next_frame(ctx.link());
        let last_ms = self.last_frame_ms.replace(at_ms).unwrap_or(at_ms);
        let wall_ms = (at_ms - last_ms).clamp(0.0, LONGEST_FRAME_MS);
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
        self.connection = Connection::request(ctx.link().callback(Msg::Serial));
        self.show_board(if self.connection.is_some() {
            Status::Choosing
        } else {
            Status::Unsupported
        });
    }

    fn show_board(&mut self, status: Status) {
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

    fn open(&mut self, kind: FileKind, name: String, bytes: Result<Vec<u8>, String>) {
        match (kind, bytes) {
            (FileKind::Capture, Ok(bytes)) => {
                (self.board, self.connection) = (Some(Board::from_capture(name, bytes)), None)
            }
            (FileKind::Capture, Err(cause)) => self.show_board(Status::Failed { cause }),
            (FileKind::Lesson, Err(cause)) => self.course.problem = Some(cause),
            (FileKind::Lesson, Ok(bytes)) => {
                if let Some(id) = self.course.add_file(&name, &bytes) {
                    Route::Lesson(id).go();
                    self.navigate();
                }
            }
        }
    }
}
