//! Everything that the page remembers. Nothing here draws.

pub mod all_wirings;
pub mod board;
mod board_stream;
pub mod code_session;
pub mod compiler;
pub mod course;
pub mod dialogs;
pub mod drafts;
pub mod editor;
pub mod export;
pub mod file_kind;
pub mod free_play;
pub mod lesson_session;
pub mod new_case;
mod progress;
pub mod prover;
pub mod race_explorer;
pub mod recording_files;
pub mod recording_import;
mod saved_answers;
pub mod saved_work;
pub mod schedule;
pub mod simulation;
pub mod stepper;
pub mod transfer_progress;
pub mod transfers;
pub mod view_options;
