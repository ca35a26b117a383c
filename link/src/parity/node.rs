//! The core's node, kept in step with the board's, one record at a time.

use std::collections::VecDeque;

use ringside_core::node::{Job, Node, Reply, Step};
use ringside_core::trace::{Checkpoint, Record};
use ringside_core::{Command, Event, Fault, Instant};

use super::outcome::{Mismatch, Replayed};
use crate::words;

/// It is empty until a checkpoint, and again from a gap or a mismatch to the next checkpoint.
#[derive(Debug, Default)]
pub(super) struct NodeReplay(Option<Replay>);

#[derive(Debug)]
struct Replay {
    node: Node,
    job: Option<Job>,
    /// What the core's last step recorded and the board has not yet: a few records at most.
    ahead: VecDeque<Record>,
    /// Whether the node has met times out of order since the last checkpoint.
    met_times_out_of_order: bool,
}

impl NodeReplay {
    pub(super) fn is_handling_an_event(&self) -> bool {
        self.0.as_ref().is_some_and(|replay| replay.job.is_some())
    }

    pub(super) fn on_record(&mut self, board: Record) -> Result<Replayed, Mismatch> {
        let Some(replay) = &mut self.0 else {
            return Ok(Replayed::Unchecked);
        };
        let Err(core) = replay.follow(board) else {
            return Ok(Replayed::Matched);
        };
        let mut mismatch = Mismatch::new(words::record(&board), core);
        mismatch.follows_times_out_of_order = replay.met_times_out_of_order;
        self.0 = None;
        Err(mismatch)
    }

    pub(super) fn on_checkpoint(&mut self, board: &Checkpoint) -> Result<Replayed, Mismatch> {
        let Some(replay) = &mut self.0 else {
            self.0 = Some(Replay::from(board));
            return Ok(Replayed::Unchecked);
        };
        let Err(mut mismatch) = replay.compare(board) else {
            // The same node carries on, since it also knows the dates of the newest samples.
            replay.met_times_out_of_order = false;
            return Ok(Replayed::Matched);
        };
        mismatch.follows_times_out_of_order = replay.met_times_out_of_order;
        *replay = Replay::from(board);
        Err(mismatch)
    }
}

impl From<&Checkpoint> for Replay {
    fn from(checkpoint: &Checkpoint) -> Self {
        Self {
            node: Node::restore(checkpoint),
            job: None,
            ahead: VecDeque::new(),
            met_times_out_of_order: false,
        }
    }
}

impl Replay {
    /// Runs the core up to its next record. If that is not the board's, says what the core did.
    fn follow(&mut self, board: Record) -> Result<(), String> {
        loop {
            if let Some(core) = self.ahead.pop_front() {
                self.met_times_out_of_order |= matches!(core, Record::OutOfOrder { .. });
                if core == board {
                    return Ok(());
                }
                return Err(words::record(&core));
            }
            let trace = &mut |record| self.ahead.push_back(record);
            match (&mut self.job, board) {
                (Some(job), _) => match self.node.step(job, trace) {
                    Step::Worked => {}
                    Step::Run(command) => self.node.reply(job, reply_to(command, board)?, trace),
                    Step::Done => self.job = None,
                },
                (None, Record::Began { event, now }) => {
                    self.met_times_out_of_order |= has_times_out_of_order(&self.node, event, now);
                    self.job = Some(Job::new(event, now));
                }
                (None, Record::Rewired { wiring }) => self.node.rewire(wiring, trace),
                (None, Record::Calibrating) => self.node.calibrate(trace),
                (None, Record::Calibrated { hard_iron }) => {
                    self.node.set_hard_iron(hard_iron, trace);
                }
                // A fault that the firmware found by itself. The node was not told.
                (None, Record::Failed { .. }) => return Ok(()),
                (None, _) => return Err("had no event to handle".into()),
            }
        }
    }

    fn compare(&self, board: &Checkpoint) -> Result<(), Mismatch> {
        let why_none = match self.node.checkpoint() {
            _ if self.job.is_some() => "was still handling an event",
            Some(core) if core == *board => return Ok(()),
            Some(core) => return Err(first_mismatch(board, &core)),
            None if self.node.is_calibrating() => "was still calibrating",
            None => "still had packets waiting for the radio",
        };
        Err(Mismatch::new(
            words::SENT_CHECKPOINT.into(),
            why_none.into(),
        ))
    }
}

/// Whether a time that should be in the past seems to be later than `now`, or the event's sample
/// seems to be older than the held one. A time from 71 minutes ago does, because the clock wraps.
fn has_times_out_of_order(node: &Node, event: Event, now: Instant) -> bool {
    let state = node.checkpoint();
    let held_at = state.and_then(|state| state.held).map(|held| held.at);
    let past = [
        Some(event.at),
        held_at,
        state.and_then(|state| state.asked_at),
        state.and_then(|state| state.on_air_since),
    ];
    let is_older_sample = event.source.sensor().is_some()
        && held_at.is_some_and(|held_at| event.at.is_just_before(held_at));
    is_older_sample
        || past
            .into_iter()
            .flatten()
            .any(|time| now.is_just_before(time))
}

/// What the board's hardware answered, going by the board's next record.
fn reply_to(asked: Command, next: Record) -> Result<Reply, String> {
    match (asked, next) {
        (_, Record::Failed { command, fault }) if command == asked => Ok(Reply::Failed(fault)),
        (Command::Read(read), Record::Sampled { sensor, raw }) if sensor == read => {
            Ok(Reply::Sample(raw))
        }
        (Command::Read(read), Record::NothingNew { sensor }) if sensor == read => {
            Ok(Reply::Failed(Fault::NoNewSample))
        }
        (Command::Read(_), _) => Err(format!("tried to {}", words::command(asked))),
        // A request that works leaves no record. A send leaves one, which is compared next.
        _ => Ok(Reply::Done),
    }
}

fn first_mismatch(board: &Checkpoint, core: &Checkpoint) -> Mismatch {
    let mut parts = words::checkpoint(board).zip(words::checkpoint(core));
    let (board, core) = parts
        .find(|(board, core)| board != core)
        .unwrap_or_else(|| (format!("{board:?}"), format!("{core:?}")));
    Mismatch::new(format!("had {board}"), format!("had {core}"))
}
