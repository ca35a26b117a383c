//! What can come of replaying one frame.

/// Two accounts of the same moment, each in words that follow "the board" or "the core".
pub(super) struct Mismatch {
    pub board: String,
    pub core: String,
    /// Whether the node had met times out of order, which old firmware handles differently.
    pub follows_times_out_of_order: bool,
}

impl Mismatch {
    pub fn new(board: String, core: String) -> Self {
        Self {
            board,
            core,
            follows_times_out_of_order: false,
        }
    }
}

/// What came of replaying one frame, if it was no [`Mismatch`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Replayed {
    Matched,
    /// The state before the frame is unknown.
    Unchecked,
}
