//! The core's node, kept in step with the board's, one record at a time.

use std::collections::VecDeque;

use ringside_core::Command;
use ringside_core::node::{Job, Node, Reply, Step};
use ringside_core::trace::{Checkpoint, Record};

use super::{Checked, Mismatch};
use crate::words;

/// It is empty until a checkpoint, and again from a gap or a difference to the next one.
#[derive(Debug, Default)]
pub(super) struct NodeReplay(Option<Replay>);

#[derive(Debug)]
struct Replay {
    node: Node,
    job: Option<Job>,
    /// What the core's last step recorded and the board has yet to: a few records at most.
    ahead: VecDeque<Record>,
}

impl NodeReplay {
    pub(super) fn on_record(&mut self, board: Record) -> Checked {
        let Some(replay) = &mut self.0 else {
            return Ok(false);
        };
        replay.follow(board).map(|()| true).map_err(|core| {
            self.0 = None;
            Mismatch {
                board: words::record(&board),
                core,
            }
        })
    }

    pub(super) fn on_checkpoint(&mut self, board: &Checkpoint) -> Checked {
        let before = self.0.replace(Replay {
            node: Node::restore(board),
            job: None,
            ahead: VecDeque::new(),
        });
        let Some(replay) = before else {
            return Ok(false);
        };
        let busy = match replay.node.checkpoint() {
            _ if replay.job.is_some() => "was still handling an event",
            Some(core) if core == *board => return Ok(true),
            Some(core) => return Err(first_mismatch(board, &core)),
            None if replay.node.is_calibrating() => "was still calibrating",
            None => "still had packets waiting for the radio",
        };
        Err(Mismatch {
            board: words::SENT_CHECKPOINT.into(),
            core: busy.into(),
        })
    }
}

impl Replay {
    /// Runs the core up to its next record. If that is not the board's, says what the core did.
    fn follow(&mut self, board: Record) -> Result<(), String> {
        loop {
            match self.ahead.pop_front() {
                Some(core) if core == board => return Ok(()),
                Some(core) => return Err(words::record(&core)),
                None => {}
            }
            let trace = &mut |record| self.ahead.push_back(record);
            match (&mut self.job, board) {
                (Some(job), _) => match self.node.step(job, trace) {
                    Step::Worked => {}
                    Step::Run(command) => self.node.reply(job, reply_to(command, board)?, trace),
                    Step::Done => self.job = None,
                },
                (None, Record::Began { event, now }) => self.job = Some(Job::new(event, now)),
                (None, Record::Rewired { wiring }) => self.node.rewire(wiring, trace),
                (None, Record::Calibrating) => self.node.calibrate(trace),
                // A fault that the firmware found by itself. The node was not told.
                (None, Record::Failed { .. }) => return Ok(()),
                (None, _) => return Err("had no event to handle".into()),
            }
        }
    }
}

/// What the board's hardware answered, going by the board's next record.
fn reply_to(asked: Command, next: Record) -> Result<Reply, String> {
    match (asked, next) {
        (_, Record::Failed { command, fault }) if command == asked => Ok(Reply::Failed(fault)),
        (Command::Read(read), Record::Sampled { sensor, raw }) if sensor == read => {
            Ok(Reply::Sample(raw))
        }
        (Command::Read(_), _) => Err(format!("went to {}", words::command(asked))),
        // A request that works leaves no record. A send leaves one, which is compared next.
        _ => Ok(Reply::Done),
    }
}

fn first_mismatch(board: &Checkpoint, core: &Checkpoint) -> Mismatch {
    let mut parts = words::checkpoint(board).zip(words::checkpoint(core));
    let (board, core) = parts
        .find(|(board, core)| board != core)
        .unwrap_or_else(|| (format!("{board:?}"), format!("{core:?}")));
    Mismatch {
        board: format!("had {board}"),
        core: format!("had {core}"),
    }
}
