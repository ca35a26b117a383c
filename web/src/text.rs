//! What the page says: narration, names, descriptions, and excerpts of the source.

pub mod code_that_ran;
pub mod excerpts;
pub mod flashing;

pub mod narration;
pub mod sentence;
pub mod sources;
pub mod story;
pub mod wirings;
pub mod words;
