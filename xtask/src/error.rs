//! Errors are sentences for a person: the cause, then the remedy.

use std::fmt::Display;

pub type Result<T = ()> = std::result::Result<T, String>;

pub trait Explain<T> {
    /// Puts what was being attempted in front of the cause.
    fn context(self, attempt: impl Display) -> Result<T>;
    /// Puts what the user can do about it after the cause.
    fn remedy(self, remedy: impl Display) -> Result<T>;
}

impl<T, E: Display> Explain<T> for std::result::Result<T, E> {
    fn context(self, attempt: impl Display) -> Result<T> {
        self.map_err(|cause| format!("{attempt}: {cause}"))
    }

    fn remedy(self, remedy: impl Display) -> Result<T> {
        self.map_err(|cause| format!("{cause}\n{remedy}"))
    }
}
