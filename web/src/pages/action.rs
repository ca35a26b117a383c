//! Everything that a user can ask for, and how each panel's own actions map to that.

use web_sys::File;

use crate::browser::keyboard::Shortcut;
use crate::components::{
    board_connection, drawer, editor_panel, header, lesson_card, lesson_code, menu, prove,
    recording, settings_tabs, share, starters, wiring,
};
use crate::playback::PlayerAction;
use crate::state::board_flash::FlashAction;
use crate::state::code_session::CodeAction;
use crate::state::editor::EditorAction;
use crate::state::export::ExportKind;
use crate::state::file_kind::FileKind;
use crate::state::lesson_session::LessonAction;
use crate::state::simulation::NodeAction;
use crate::state::view_options::ViewChange;

#[derive(Clone, Debug)]
pub enum Action {
    Node(NodeAction),
    Player(PlayerAction),
    Lesson(LessonAction),
    Editor(EditorAction),
    /// Open the editor on this source. The browser's Back button returns to the earlier one.
    WriteProgram(String),
    ShowStarters,
    ForgetDrafts,
    LoadCompilerAgain,
    View(ViewChange),
    File(FileAction),
    Recording(recording::Action),
    /// Switch between the observer and the mediator.
    FlipWiring,
    CompareAllWirings,
    NewRun,
    Share,
    CopyLink,
    FlashProgram,
    FlashCompass,
    Flash(FlashAction),
    Connect,
    LeaveBoard,
    ShowMenu,
    CloseDialog,
    DismissNotice,
    ToggleTheme,
    ToggleShortcuts,
    /// Scroll to the element that this selector finds.
    ScrollTo(&'static str),
}

#[derive(Clone, Debug)]
pub enum FileAction {
    /// Without a kind, the file's name and contents say what it is.
    Open(File, Option<FileKind>),
    /// One file of any kind, or the several files of one recording.
    OpenAll(Vec<File>),
    SaveScenario,
    SaveProgram,
    /// Download a HEX with the program that is on show.
    SaveForBoard,
    Export(ExportKind),
    CancelTransfer,
}

impl From<NodeAction> for Action {
    fn from(action: NodeAction) -> Self {
        Self::Node(action)
    }
}

impl From<PlayerAction> for Action {
    fn from(action: PlayerAction) -> Self {
        Self::Player(action)
    }
}

impl From<LessonAction> for Action {
    fn from(action: LessonAction) -> Self {
        Self::Lesson(action)
    }
}

impl From<EditorAction> for Action {
    fn from(action: EditorAction) -> Self {
        Self::Editor(action)
    }
}

impl From<editor_panel::Action> for Action {
    fn from(action: editor_panel::Action) -> Self {
        match action {
            editor_panel::Action::Editor(action) => Self::Editor(action),
            editor_panel::Action::ShowStarters => Self::ShowStarters,
            editor_panel::Action::Save => Self::File(FileAction::SaveProgram),
            editor_panel::Action::SaveForBoard => Self::File(FileAction::SaveForBoard),
            editor_panel::Action::Flash => Self::FlashProgram,
            editor_panel::Action::LoadCompilerAgain => Self::LoadCompilerAgain,
        }
    }
}

impl From<prove::Action> for Action {
    fn from(action: prove::Action) -> Self {
        match action {
            prove::Action::Editor(action) => Self::Editor(action),
            prove::Action::Node(action) => Self::Node(action),
        }
    }
}

impl From<starters::Action> for Action {
    fn from(action: starters::Action) -> Self {
        match action {
            starters::Action::Start(source) => Self::WriteProgram(source),
            starters::Action::ForgetDrafts => Self::ForgetDrafts,
            starters::Action::Open(file) => Self::File(FileAction::Open(file, None)),
        }
    }
}

impl From<Shortcut> for Action {
    fn from(action: Shortcut) -> Self {
        match action {
            Shortcut::Dismiss => Self::DismissNotice,
            Shortcut::TogglePlay => Self::Player(PlayerAction::TogglePlay),
            Shortcut::Step => Self::Player(PlayerAction::Step),
            Shortcut::StepBack => Self::Player(PlayerAction::StepBack),
            Shortcut::FlipWiring => Self::FlipWiring,
            Shortcut::Burst => Self::Node(NodeAction::Burst),
            Shortcut::Knock => Self::Node(NodeAction::Knock),
            Shortcut::Fire(source) => Self::Node(NodeAction::Fire(source)),
        }
    }
}

impl From<board_connection::Action> for Action {
    fn from(action: board_connection::Action) -> Self {
        match action {
            board_connection::Action::FlashCompass => Self::FlashCompass,
            board_connection::Action::Connect => Self::Connect,
            board_connection::Action::OpenCapture(file) => {
                Self::File(FileAction::Open(file, Some(FileKind::Capture)))
            }
        }
    }
}

impl From<drawer::Action> for Action {
    fn from(action: drawer::Action) -> Self {
        match action {
            drawer::Action::CompareAllWirings => Self::CompareAllWirings,
            drawer::Action::View(change) => Self::View(change),
            drawer::Action::Travel(travel) => Self::Node(NodeAction::Travel(travel)),
            drawer::Action::PauseOn(condition) => Self::Player(PlayerAction::SetPauseOn(condition)),
        }
    }
}

impl From<header::Action> for Action {
    fn from(action: header::Action) -> Self {
        match action {
            header::Action::ToggleTheme => Self::ToggleTheme,
            header::Action::OpenMenu => Self::ShowMenu,
        }
    }
}

impl From<lesson_card::Action> for Action {
    fn from(action: lesson_card::Action) -> Self {
        match action {
            lesson_card::Action::Lesson(action) => Self::Lesson(action),
            lesson_card::Action::Node(action) => Self::Node(action),
            lesson_card::Action::ScrollTo(selector) => Self::ScrollTo(selector),
        }
    }
}

impl From<CodeAction> for Action {
    fn from(action: CodeAction) -> Self {
        Self::Lesson(LessonAction::Code(action))
    }
}

impl From<lesson_code::Action> for Action {
    fn from(action: lesson_code::Action) -> Self {
        match action {
            lesson_code::Action::Code(action) => action.into(),
            lesson_code::Action::LoadCompilerAgain => Self::LoadCompilerAgain,
            lesson_code::Action::OpenInEditor(source) => Self::WriteProgram(source),
            lesson_code::Action::SaveForBoard => Self::File(FileAction::SaveForBoard),
            lesson_code::Action::Flash => Self::FlashProgram,
        }
    }
}

impl From<menu::Action> for Action {
    fn from(action: menu::Action) -> Self {
        match action {
            menu::Action::Open(files) => Self::File(FileAction::OpenAll(files)),
            menu::Action::NewRun => Self::NewRun,
            menu::Action::ShowRecordingSettings => Self::Recording(recording::Action::ShowSettings),
            menu::Action::SaveScenario => Self::File(FileAction::SaveScenario),
            menu::Action::Export(kind) => Self::File(FileAction::Export(kind)),
            menu::Action::FlashCompass => Self::FlashCompass,
            menu::Action::Connect => Self::Connect,
            menu::Action::ToggleShortcuts => Self::ToggleShortcuts,
        }
    }
}

impl From<recording::Action> for Action {
    fn from(action: recording::Action) -> Self {
        Self::Recording(action)
    }
}

impl From<settings_tabs::Action> for Action {
    fn from(action: settings_tabs::Action) -> Self {
        match action {
            settings_tabs::Action::Show(tab) => Self::View(ViewChange::Settings(tab)),
            settings_tabs::Action::Node(action) => Self::Node(action),
        }
    }
}

impl From<share::Action> for Action {
    fn from(action: share::Action) -> Self {
        match action {
            share::Action::CopyLink => Self::CopyLink,
            share::Action::SaveScenario => Self::File(FileAction::SaveScenario),
        }
    }
}

impl From<wiring::Action> for Action {
    fn from(action: wiring::Action) -> Self {
        match action {
            wiring::Action::Node(action) => Self::Node(action),
            wiring::Action::View(change) => Self::View(change),
        }
    }
}
