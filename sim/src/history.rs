//! The past of a run: rewinding it, changing it, and following one event through it.
//!
//! A run depends on nothing but its scenario. So a [`History`] keeps no trace. It keeps the inputs
//! and a few [`Snapshot`]s, and reaches any moment by playing the nearest earlier snapshot forward.

mod editing;
mod following;
mod inputs;
mod run;
mod snapshots;
mod story;

pub use editing::{Bookmark, History};
pub use following::Target;
pub use inputs::Inputs;
pub use run::{NO_LIMIT, NodeChoice, Run, TrackEntry};
pub use snapshots::{Position, Snapshot, StepTime, Until};
pub use story::{Busy, EventStory, StoryStep};
