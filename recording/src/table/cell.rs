//! What one cell holds.

use super::{Moment, Number};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cell {
    /// Nothing, or a program's word for nothing.
    #[default]
    Empty,
    Number(Number),
    /// A date, a time of day, or both.
    Moment(Moment),
    Text,
}

impl Cell {
    pub fn parse(text: &str) -> Self {
        const NOTHING: [&str; 8] = ["", "-", "nan", "na", "n/a", "#n/a", "null", "undefined"];
        if let Some(number) = Number::parse(text) {
            Self::Number(number)
        } else if NOTHING.iter().any(|word| text.eq_ignore_ascii_case(word)) {
            Self::Empty
        } else {
            Moment::parse(text).map_or(Self::Text, Self::Moment)
        }
    }

    pub const fn is_value(self) -> bool {
        matches!(self, Self::Number(_) | Self::Moment(_))
    }
}
