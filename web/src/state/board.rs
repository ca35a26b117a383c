//! A board's trace, live from a serial port or from a capture file.

use ringside_core::observer::Leds;
use ringside_core::trace::{Calibration, Hello, ProgramState};
use ringside_link::{Parity, daplink};
use ringside_sim::history::{NO_LIMIT, Position, Until};

use super::board_download::Firmware;
use super::board_stream::Stream;
use crate::browser::route::Route;
use crate::browser::serial::SerialEvent;
use crate::browser::time_slices;
use crate::playback::{Feed, Player, Speed};
use crate::text::flashing;
use crate::text::sentence::Sentence;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// This browser has no Web Serial.
    Unsupported,
    Choosing,
    NoPortChosen,
    Connected,
    Unplugged,
    Capture {
        name: String,
    },
    Failed {
        cause: String,
    },
}

/// What the page has just written to the board.
#[derive(Debug)]
pub struct Flashed {
    pub firmware: Firmware,
    pub calibration: daplink::Calibration,
}

#[derive(Debug)]
pub struct Board {
    pub player: Player,
    pub status: Status,
    /// The page that the user connected from, and returns to.
    pub opened_from: Route,
    pub flashed: Option<Flashed>,
    stream: Stream,
}

impl Board {
    pub fn new(status: Status, opened_from: Route) -> Self {
        let mut player = Player::default();
        player.speed = Speed::RealTime;
        player.announce(&Sentence::notice("Waiting for the board's first frame."));
        Self {
            player,
            status,
            opened_from,
            flashed: None,
            stream: Stream::live(),
        }
    }

    /// Opens at the capture's end, so that the verdict covers all of it.
    /// The error is why the file is not a capture.
    pub fn from_capture(name: String, bytes: Vec<u8>) -> Result<Self, String> {
        let stream = Stream::checked_capture(bytes)?;
        let mut player = Player::default();
        player.fast_forward_to(Until::Time(NO_LIMIT));
        Ok(Self {
            player,
            status: Status::Capture { name },
            opened_from: Route::Play,
            flashed: None,
            stream,
        })
    }

    pub fn note_flash(&mut self, flashed: Flashed) {
        let calibration = flashing::calibration(flashed.calibration);
        let text = format!("{}. {calibration}", flashing::HEADLINE);
        self.player.announce(&Sentence::notice(text));
        self.flashed = Some(flashed);
    }

    /// Takes in what the serial port reports.
    pub fn receive(&mut self, event: &SerialEvent) {
        match event {
            SerialEvent::Bytes(bytes) => self.stream.append(bytes),
            SerialEvent::NoPortChosen | SerialEvent::NeedsClick => {
                self.status = Status::NoPortChosen
            }
            SerialEvent::Connected => self.status = Status::Connected,
            SerialEvent::Unplugged => self.status = Status::Unplugged,
            SerialEvent::Failed { cause } => {
                self.status = Status::Failed {
                    cause: cause.clone(),
                }
            }
        }
    }

    /// Plays a capture from its start.
    pub fn rewind(&mut self) {
        self.stream.rewind();
        self.player.resume(Position::default());
    }

    pub fn advance(&mut self, wall_ms: f64) {
        let was_playing = !self.stream.is_finished();
        self.player.advance(&mut self.stream, wall_ms);
        time_slices::for_a_frame(|| {
            self.player.fast_forward(&mut self.stream);
            self.player.is_fast_forwarding()
        });
        if was_playing && self.stream.is_finished() {
            self.player.announce(&Sentence::notice(
                "This is the end of the capture. Start over to watch it slowly.",
            ));
        }
    }

    pub fn step(&mut self) {
        self.player.step(&mut self.stream);
    }

    pub fn is_live(&self) -> bool {
        self.stream.is_live()
    }

    /// Whether there is anything to draw yet.
    pub const fn has_frames(&self) -> bool {
        self.stream.frames > 0
    }

    pub fn parity(&self) -> &Parity {
        self.stream.link.parity()
    }

    pub const fn hello(&self) -> Option<&Hello> {
        self.stream.hello.as_ref()
    }

    /// `None` until the board has said, which old firmware never does.
    pub fn calibration(&self) -> Option<Calibration> {
        Some(self.stream.board_status?.calibration)
    }

    /// `None` unless the board is for a user's program.
    pub const fn program_state(&self) -> Option<ProgramState> {
        self.stream.program_state
    }

    /// What the board's LEDs show: a picture of its own, or else the node's.
    pub fn leds(&self) -> Leds {
        let own = self.stream.board_status.and_then(|status| status.picture);
        own.unwrap_or(self.player.scene().leds)
    }

    /// Frames that were cut short or corrupt.
    pub const fn damaged(&self) -> u64 {
        self.stream.damaged
    }

    /// Why intact frames could not be read, if some could not.
    pub fn unreadable(&self) -> Option<&str> {
        self.stream.unreadable.as_deref()
    }
}
