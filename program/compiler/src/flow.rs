//! The errors and warnings that depend on the order in which things happen.

mod assignments;
mod calls;
mod certain_stops;
mod changing_statics;
mod polling;

pub use assignments::check_assignments;
pub use calls::CallGraph;
pub use certain_stops::check_certain_stops;
pub use changing_statics::refuse_changes_while_reading;
pub use polling::warn_of_polling;
