//! A board's bytes as a feed. They are decoded only as they are shown.

use std::collections::VecDeque;

use ringside_core::trace::{Hello, ProgramState, Status};
use ringside_link::{Item, Kind, Link};
use ringside_sim::Entry;
use ringside_sim::history::TrackEntry;
use ringside_sim::scene::ProgramScene;

use crate::playback::{Feed, Player};
use crate::text::sentence::{Importance, Sentence};
use crate::text::words;

/// This is over an hour and a half of a saturated serial line.
pub const MAX_CAPTURE_MB: usize = 64;

/// A few frames, so that the parity verdict is never far ahead of the picture.
const CHUNK: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Stream {
    pub link: Link,
    pub hello: Option<Hello>,
    pub board_status: Option<Status>,
    /// `None` unless the board is for a user's program.
    pub program_state: Option<ProgramState>,
    pub frames: u64,
    pub damaged: u64,
    pub unreadable: Option<String>,
    live: bool,
    bytes: Vec<u8>,
    decoded: usize,
    items: VecDeque<Item>,
    latest_ns: u64,
}

impl Stream {
    pub fn live() -> Self {
        Self {
            live: true,
            ..Self::default()
        }
    }

    pub fn capture(bytes: Vec<u8>) -> Self {
        Self {
            bytes,
            ..Self::default()
        }
    }

    /// Refuses bytes that hold no frame at all, and says why.
    pub fn checked_capture(bytes: Vec<u8>) -> Result<Self, String> {
        let mut link = Link::new();
        let mut problem = String::from("it holds no Ringside frames that this page can read");
        for chunk in bytes.chunks(4_096) {
            for item in link.push(chunk) {
                if item.sequence.is_some() {
                    return Ok(Self::capture(bytes));
                }
                if let Kind::Unreadable(_) = item.kind {
                    problem = item.kind.to_string();
                }
            }
        }
        Err(problem)
    }

    pub fn append(&mut self, bytes: &[u8]) {
        // If the page stays paused for hours, the unread bytes are dropped. That shows as a gap.
        if self.decoded == self.bytes.len() || self.bytes.len() > MAX_CAPTURE_MB << 20 {
            self.bytes.clear();
            self.decoded = 0;
        }
        self.bytes.extend_from_slice(bytes);
    }

    pub fn rewind(&mut self) {
        *self = Self::capture(std::mem::take(&mut self.bytes));
    }

    pub fn is_finished(&self) -> bool {
        !self.live && self.decoded == self.bytes.len() && self.items.is_empty()
    }

    fn decode_more(&mut self) {
        while self.items.is_empty() && self.decoded < self.bytes.len() {
            let end = self.bytes.len().min(self.decoded + CHUNK);
            self.items
                .extend(self.link.push(&self.bytes[self.decoded..end]));
            self.decoded = end;
            if !self.live && end == self.bytes.len() {
                self.items.extend(self.link.finish());
            }
            self.latest_ns = self.items.back().map_or(self.latest_ns, |item| item.at_ns);
        }
    }

    /// Takes in an item that is not a record.
    fn note(&mut self, item: &Item, player: &mut Player) {
        match &item.kind {
            Kind::Hello(hello) => {
                player.tracks[0].scene.add_hello(hello);
                self.hello = Some(*hello);
            }
            Kind::Checkpoint(checkpoint) => player.tracks[0]
                .scene
                .add_checkpoint(item.at_ns, item.clock, checkpoint),
            Kind::Status(status) => self.board_status = Some(*status),
            Kind::Program(status) => {
                player.tracks[0].scene.add_program_status(status);
                let is_news = self.program_state.replace(status.state) != Some(status.state);
                if is_news && status.state != ProgramState::Running {
                    player.announce(&Sentence {
                        text: format!("{}.", words::capitalised(&item.kind.to_string())),
                        source: None,
                        importance: Importance::Trouble,
                    });
                }
            }
            Kind::OldBytes => {
                player.tracks[0].scene.skip_gap(item.at_ns);
                // These may be hours old, and the frame that was cut off is no fault of the line.
                self.hello = None;
                self.program_state = None;
                self.board_status = None;
                self.damaged = 0;
            }
            Kind::Corrected(_) => player.announce(&Sentence::notice(
                "Here the board's old firmware followed a rule that has since been corrected. \
                 The comparison resumes at the next checkpoint.",
            )),
            Kind::Gap { .. } | Kind::Reset => {
                if item.kind == Kind::Reset {
                    // There may now be other firmware, which sends no status.
                    self.board_status = None;
                    self.program_state = None;
                    player.tracks[0].scene.program = ProgramScene::default();
                }
                player.tracks[0].scene.skip_gap(item.at_ns);
                let text = format!("The trace has a break here: {}.", item.kind);
                player.announce(&Sentence {
                    text,
                    source: None,
                    importance: Importance::Trouble,
                });
            }
            // The port usually opens in the middle of a frame.
            Kind::Damaged { .. } if self.frames > 0 => self.damaged += 1,
            Kind::Unreadable(_) => self.unreadable = Some(item.kind.to_string()),
            _ => {}
        }
    }
}

impl Feed for Stream {
    fn pull(&mut self, limit_ns: u64, player: &mut Player) -> Option<TrackEntry> {
        loop {
            self.decode_more();
            let item = self
                .items
                .pop_front_if(|item| item.at_ns <= limit_ns || self.frames == 0)?;
            if item.sequence.is_some() {
                self.frames += 1;
            }
            match item.kind {
                Kind::Record(record) => {
                    return Some(TrackEntry {
                        track: 0,
                        entry: Entry {
                            at_ns: item.at_ns,
                            record,
                        },
                    });
                }
                _ => self.note(&item, player),
            }
        }
    }

    fn next_notable_ns(&self, _: usize) -> Option<u64> {
        self.items.front().map(|item| item.at_ns)
    }

    fn end_ns(&self) -> Option<u64> {
        Some(self.latest_ns)
    }

    fn is_live(&self) -> bool {
        self.live
    }
}
