//! The page's state, and what each message does to it.

use gloo_events::{EventListener, EventListenerOptions};
use gloo_render::{AnimationFrame, request_animation_frame};
use js_sys::Uint8Array;
use ringside_core::node::Wiring;

use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::File;
use yew::prelude::*;

use crate::board::serial::{Connection, News};
use crate::board::{Board, MAX_CAPTURE_MB, Status};
use crate::playback::{Player, Speed};
use crate::playground::{Act, Playground};
use crate::view::{BenchTab, DrawerTab, Panels};
use crate::{keys, theme, view};

/// A tab that was hidden carries on from where it was, and does not leap ahead.
const LONGEST_FRAME_MS: f64 = 250.0;

#[derive(Clone, Debug)]
pub enum Msg {
    Frame { at_ms: f64 },
    Act(Act),
    FlipWiring,
    TogglePlay,
    Step,
    SetSpeed(Speed),
    Restart,
    ToggleTheme,
    ShowDrawer(DrawerTab),
    ShowBench(BenchTab),
    ToggleSource(usize),
    Connect,
    Serial(News),
    OpenCapture(File),
    CaptureRead { name: String, bytes: Vec<u8> },
    LeaveBoard,
}

/// The whole page.
pub struct App {
    playground: Playground,
    /// The playground waits, untouched, while a board is on show.
    board: Option<Board>,
    connection: Option<Connection>,
    panels: Panels,
    last_frame_ms: Option<f64>,
    _frame: AnimationFrame,
    _keys: Option<EventListener>,
}

impl Component for App {
    type Message = Msg;
    type Properties = ();

    fn create(ctx: &Context<Self>) -> Self {
        theme::restore();
        Self {
            playground: Playground::new(),
            board: None,
            connection: None,
            panels: Panels::default(),
            last_frame_ms: None,
            _frame: next_frame(ctx),
            _keys: listen_for_keys(ctx),
        }
    }

    fn update(&mut self, ctx: &Context<Self>, msg: Msg) -> bool {
        match (msg, self.board.as_mut()) {
            (Msg::Frame { at_ms }, _) => return self.frame(ctx, at_ms),
            (Msg::Act(act), None) => {
                if act == Act::Compare(true) {
                    self.panels.drawer = DrawerTab::Metrics;
                }
                self.playground.act(act);
            }
            (Msg::FlipWiring, None) => {
                let is_observer = self.playground.picks()[0].wiring == Wiring::Observer;
                let wiring = if is_observer {
                    Wiring::Mediator
                } else {
                    Wiring::Observer
                };
                self.playground.act(Act::SetWiring { track: 0, wiring });
            }
            (Msg::ShowDrawer(tab), _) => self.panels.drawer = tab,
            (Msg::ShowBench(tab), _) => self.panels.bench = tab,
            (Msg::ToggleSource(track), _) => self.panels.source[track] ^= true,
            (Msg::Act(_) | Msg::FlipWiring, Some(_)) => return false,
            (Msg::TogglePlay, _) => self.player().paused ^= true,
            (Msg::SetSpeed(speed), _) => self.player().speed = speed,
            (Msg::Step, None) => self.playground.step(),
            (Msg::Step, Some(board)) => board.step(),
            (Msg::Restart, None) => self.playground = Playground::new(),
            (Msg::Restart, Some(board)) => board.rewind(),
            (Msg::ToggleTheme, _) => drop(theme::toggle()),
            (Msg::Connect, _) => self.connect(ctx),
            (Msg::Serial(News::Bytes(bytes)), Some(board)) => {
                board.receive(&bytes);
                return false;
            }
            (Msg::Serial(News::Status(status)), Some(board)) => board.status = status,
            (Msg::Serial(_), None) => return false,
            (Msg::OpenCapture(file), _) => {
                self.connection = None;
                self.board
                    .get_or_insert_with(|| Board::new(Status::Choosing));
                ctx.link().send_future(read_capture(file));
            }
            (Msg::CaptureRead { name, bytes }, _) => {
                self.board = Some(Board::from_capture(name, bytes))
            }
            (Msg::LeaveBoard, _) => (self.board, self.connection) = (None, None),
        }
        true
    }

    fn view(&self, ctx: &Context<Self>) -> Html {
        view::page(
            &self.playground,
            self.board.as_ref(),
            self.panels,
            &ctx.link().callback(|msg| msg),
        )
    }
}

impl App {
    fn player(&mut self) -> &mut Player {
        self.board
            .as_mut()
            .map_or(&mut self.playground.player, |board| &mut board.player)
    }

    fn frame(&mut self, ctx: &Context<Self>, at_ms: f64) -> bool {
        self._frame = next_frame(ctx);
        let last_ms = self.last_frame_ms.replace(at_ms).unwrap_or(at_ms);
        let wall_ms = (at_ms - last_ms).clamp(0.0, LONGEST_FRAME_MS);
        let moving = self
            .board
            .as_ref()
            .map_or(self.playground.is_moving(), |board| {
                board.player.is_moving()
            });
        match &mut self.board {
            _ if !moving => {}
            Some(board) => board.advance(wall_ms),
            None => self.playground.advance(wall_ms),
        }
        moving
    }

    fn connect(&mut self, ctx: &Context<Self>) {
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
}

fn next_frame(ctx: &Context<App>) -> AnimationFrame {
    let link = ctx.link().clone();
    request_animation_frame(move |at_ms| link.send_message(Msg::Frame { at_ms }))
}

fn listen_for_keys(ctx: &Context<App>) -> Option<EventListener> {
    let link = ctx.link().clone();
    let document = web_sys::window()?.document()?;
    let options = EventListenerOptions::enable_prevent_default();
    Some(EventListener::new_with_options(
        &document,
        "keydown",
        options,
        move |event| {
            if let Some(msg) = event.dyn_ref().and_then(keys::message) {
                event.prevent_default();
                link.send_message(msg);
            }
        },
    ))
}

async fn read_capture(file: File) -> Msg {
    let name = file.name();
    let failed = |why: &str| {
        Msg::Serial(News::Status(Status::Failed {
            cause: format!("{name} {why}."),
        }))
    };
    if file.size() > (MAX_CAPTURE_MB << 20) as f64 {
        return failed(&format!("is larger than the limit of {MAX_CAPTURE_MB} MB"));
    }
    match JsFuture::from(file.array_buffer()).await {
        Ok(buffer) => Msg::CaptureRead {
            bytes: Uint8Array::new(&buffer).to_vec(),
            name,
        },
        Err(_) => failed("could not be read"),
    }
}
