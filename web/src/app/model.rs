//! The state of the whole page, and the messages that change it.

use gloo_events::EventListener;
use ringside_sim::history::StepTime;

use crate::browser::compiler::CompilerModule;
use crate::browser::events::WindowEvent;
use crate::browser::focus::Focus;
use crate::browser::frame_loop::FrameLoop;
use crate::browser::route::Route;
use crate::browser::serial::{Connection, SerialEvent};
use crate::components::partial_draw::DrawTurn;
use crate::pages::Action;
use crate::playback::Announcer;
use crate::state::board::Board;
use crate::state::board_download::Firmware;
use crate::state::board_flash::{FlashEvent, Flashing};
use crate::state::compiler::Compiler;
use crate::state::course::Course;
use crate::state::dialogs::Dialogs;
use crate::state::file_kind::FileContents;
use crate::state::free_play::FreePlay;
use crate::state::transfers::Transfers;
use crate::state::view_options::ViewOptions;

/// Browsers refuse a page that writes to its history much more often than this.
pub(super) const SAVE_EVERY_MS: f64 = 400.0;

#[derive(Clone, Debug)]
pub enum Msg {
    /// The browser is about to draw a frame.
    Frame {
        at_ms: f64,
    },
    User(Action),
    Window(WindowEvent),
    Serial(SerialEvent),
    Flash(FlashEvent),
    /// The error is why it could not be loaded.
    CompilerLoaded(Result<CompilerModule, String>),
    /// The error is why the firmware could not be loaded.
    FirmwareLoaded {
        firmware: Firmware,
        hex: Result<String, String>,
    },
    LinkCopied {
        worked: bool,
    },
    /// The error is why the file could not be read.
    FileRead {
        name: String,
        contents: Result<FileContents, String>,
    },
    /// Several files, which together are one recording.
    RecordingRead(Result<Vec<ringside_recording::File>, String>),
}

/// The whole page. Whatever is not on show is kept as it was.
pub struct App {
    pub(super) route: Route,
    pub(super) free_play: FreePlay,
    pub(super) course: Course,
    pub(super) compiler: Compiler,
    /// While there is a board, it is shown instead of free play.
    pub(super) board: Option<Board>,
    pub(super) connection: Option<Connection>,
    pub(super) flashing: Option<Flashing>,
    pub(super) dialogs: Dialogs,
    pub(super) transfers: Transfers,
    pub(super) options: ViewOptions,
    pub(super) turn: DrawTurn,
    pub(super) focus: Focus,
    pub(super) announcer: Announcer,
    pub(super) shared_link: Option<SharedLink>,
    /// Whether the work has changed since it was last saved in the browser's history.
    pub(super) is_unsaved: bool,
    pub(super) saved_at_ms: f64,
    /// Whether the next drawing shows another page, which then needs its title and the focus.
    pub(super) is_new_page: bool,
    /// Whether the page has been drawn since the user last did something.
    pub(super) is_drawn: bool,
    pub(super) frames: FrameLoop,
    pub(super) _listeners: Vec<EventListener>,
}

/// While the address is a shared link: what the run was like when the address became that.
#[derive(Clone, Copy, Debug)]
pub(super) struct SharedLink {
    pub edits: u64,
    /// `None` if the link could not be opened.
    pub instant: Option<StepTime>,
}
