//! The core's ring, kept in step with the board's.
//!
//! No frame lists what the ring holds, so replay starts at a moment when it is known to be empty.

use ringside_core::ring::{Level, Overflow, Ring};
use ringside_core::trace::{Hello, Record};
use ringside_core::{Event, Instant, Source};

use super::outcome::{Mismatch, Replayed};
use crate::words;

/// A larger ring than this goes unchecked.
const MAX_CAPACITY: usize = 1_024;

type Events = Ring<Event, MAX_CAPACITY>;

#[derive(Debug, Default)]
pub(super) struct RingReplay {
    /// `None` until the board has said them.
    settings: Option<Settings>,
    replay: Option<Replay>,
}

#[derive(Debug)]
struct Replay {
    ring: Box<Events>,
    /// What the board had lost before the replay started, once a hello has said.
    lost_before: Option<Losses>,
}

#[derive(Clone, Copy, Debug)]
struct Settings {
    capacity: u16,
    overflow: Overflow,
}

#[derive(Clone, Copy, Debug, Default)]
struct Losses {
    /// Indexed by `Source as usize`.
    dropped: [u32; 8],
    coalesced: u32,
}

impl RingReplay {
    pub(super) fn started(capacity: u16, overflow: Overflow) -> Self {
        let settings = Settings { capacity, overflow };
        Self {
            settings: Some(settings),
            replay: Replay::start(settings, Level::default(), Some(Losses::default())),
        }
    }

    pub(super) fn on_record(&mut self, board: Record) -> Result<Replayed, Mismatch> {
        let Some(Replay { ring, .. }) = &self.replay else {
            if let (Some(settings), Record::Taken { level, .. }) = (self.settings, board) {
                self.replay = Replay::start(settings, level, None);
            }
            return Ok(Replayed::Unchecked);
        };
        let mut core = Record::Slept;
        let trace = &mut |record| core = record;
        match board {
            Record::Posted { event, .. } => ring.post_traced(event, trace),
            _ => drop(ring.take_or_sleep_traced(|| (), trace)),
        }
        if core == board {
            return Ok(Replayed::Matched);
        }
        self.replay = None;
        Err(Mismatch::new(words::record(&board), words::record(&core)))
    }

    pub(super) fn on_hello(&mut self, hello: &Hello) -> Result<(), Mismatch> {
        let settings = Settings {
            capacity: hello.capacity,
            overflow: hello.overflow,
        };
        self.settings = Some(settings);
        let Some(replay) = &mut self.replay else {
            let losses = Losses {
                dropped: hello.dropped,
                coalesced: hello.coalesced,
            };
            self.replay = Replay::start(settings, hello.level, Some(losses));
            return Ok(());
        };
        let core = replay.as_hello(hello);
        if core == *hello {
            return Ok(());
        }
        self.replay = None;
        Err(Mismatch::new(
            format!("had {}", words::ring(hello)),
            format!("had {}", words::ring(&core)),
        ))
    }
}

impl Replay {
    /// A ring at `level`. It is `None` unless the ring is empty, since its events are unknown.
    fn start(
        Settings { capacity, overflow }: Settings,
        level: Level,
        lost_before: Option<Losses>,
    ) -> Option<Self> {
        if level.depth > 0 {
            return None;
        }
        let ring = Box::new(Events::with_capacity(capacity.into(), overflow)?);
        // The ring has no setters, so walk it to the same high-water mark and the same slot.
        let filler = Event::new(Source::Timer, 0, Instant::default());
        for _ in 0..level.high_water.min(capacity) {
            ring.post(filler);
        }
        while ring.take().is_some() {}
        for _ in 0..capacity {
            if ring.level() == level {
                return Some(Self { ring, lost_before });
            }
            ring.post(filler);
            ring.take();
        }
        None
    }

    /// The board's hello, with the replayed ring's figures in place of the board's.
    fn as_hello(&mut self, board: &Hello) -> Hello {
        let replayed = Hello::new(board.firmware, board.uptime_s, board.wiring, &self.ring);
        let Losses { dropped, coalesced } = *self.lost_before.get_or_insert_with(|| Losses {
            dropped: std::array::from_fn(|source| {
                board.dropped[source].saturating_sub(replayed.dropped[source])
            }),
            coalesced: board.coalesced.saturating_sub(replayed.coalesced),
        });
        let mut core = *board;
        core.capacity = replayed.capacity;
        core.overflow = replayed.overflow;
        core.level = replayed.level;
        core.dropped =
            std::array::from_fn(|source| dropped[source].saturating_add(replayed.dropped[source]));
        core.coalesced = coalesced.saturating_add(replayed.coalesced);
        core
    }
}
