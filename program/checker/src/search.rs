//! The search: states are tried in the order of the shortest schedules that reach them.
//!
//! Where only one thing can happen, as inside a critical section, the states on the way are not
//! kept. So one move from a kept state to the next is a choice and then some steps.

use std::collections::VecDeque;
use std::ops::Range;

use ringside_machine::{Program, Stop};

use crate::liveness::Liveness;
use crate::store::{self, Full, StateId, Store};
use crate::world::{Rules, World};
use crate::{Choice, Failure, Limit, Verdict};

/// The successors of this many states are looked up together, so the CPU waits for memory only once.
const BATCH: usize = 32;

/// The most choices in one move.
const LONGEST_MOVE: usize = 32;

/// A choice in a state, and the steps that had to follow it.
#[derive(Clone, Copy)]
struct Move {
    from: StateId,
    choice: Choice,
    /// The length of the schedule after it.
    depth: u32,
}

/// A state that has been computed, and not looked up yet.
struct Successor {
    bytes: Range<usize>,
    hash: u32,
    reached_by: Move,
    is_inevitable: bool,
}

pub struct Search {
    liveness: Liveness,
    store: Store,
    /// The states to try: those at `depth` first, then those one deeper, and so on.
    queue: VecDeque<Vec<StateId>>,
    depth: u32,
    tried: usize,
    pub steps_taken: u64,
    world: World,
    scratch: World,
    successors: Vec<Successor>,
    successor_bytes: Vec<u8>,
    /// The end of the shortest schedule that is known to stop the program.
    stopped: Option<(Move, Stop)>,
    /// The first state in which something sleeps that nothing can wake.
    stuck: Option<StateId>,
}

/// Makes a move, and gives how many choices that took. It ends at an instruction that it has been
/// at before, so that every loop has a state that is kept.
#[inline]
fn make_move(world: &mut World, mut choice: Choice, rules: Rules) -> u32 {
    let mut visited = [None; LONGEST_MOVE];
    for taken in 0..LONGEST_MOVE {
        world.apply(choice, rules);
        let pc = world.machine.running().map(|context| context.pc);
        if !world.useful_choices(rules).is_only_step() || visited[..taken].contains(&pc) {
            return taken as u32 + 1;
        }
        visited[taken] = pc;
        choice = Choice::Step;
    }
    LONGEST_MOVE as u32
}

fn add_move(schedule: &mut Vec<Choice>, choice: Choice, length: u32) {
    schedule.push(choice);
    schedule.extend((1..length).map(|_| Choice::Step));
}

impl Search {
    pub fn new(program: &Program, rules: Rules) -> Self {
        let world = World::new(program, rules);
        Self {
            liveness: Liveness::new(rules.code),
            store: Store::new(rules.bounds.memory_limit_bytes),
            queue: vec![Vec::new(); LONGEST_MOVE + 1].into(),
            depth: 0,
            tried: 0,
            steps_taken: 0,
            scratch: world.clone(),
            world,
            successors: Vec::new(),
            successor_bytes: Vec::new(),
            stopped: None,
            stuck: None,
        }
    }

    pub fn states(&self) -> usize {
        self.store.records.len()
    }

    /// Keeps the first state. It gives a verdict if there is nothing to search.
    pub fn begin(&mut self) -> Option<Verdict> {
        let mut bytes = Vec::new();
        self.world.pack(&self.liveness, &mut bytes);
        match (
            self.store.insert(&bytes, store::hash(&bytes)),
            self.world.machine.stop(),
        ) {
            (_, Some(stop)) => Some(Verdict::Fails {
                failure: Failure::Stopped(stop),
                schedule: Vec::new(),
            }),
            (Err(Full), _) => Some(Verdict::Incomplete(Limit::Memory)),
            (Ok(first), _) => {
                self.store.records[first as usize].depth = 0;
                self.queue[0].push(first);
                None
            }
        }
    }

    pub fn expand_batch(&mut self, rules: Rules) -> Option<Verdict> {
        let has_shortest = self
            .stopped
            .is_some_and(|(last, _)| last.depth <= self.depth + 1);
        if has_shortest || self.tried == self.states() {
            return Some(self.conclude(Verdict::Holds, rules));
        }
        if self.queue[0].is_empty() {
            self.queue.pop_front();
            self.queue.push_back(Vec::new());
            self.depth += 1;
            return None;
        }
        self.successors.clear();
        self.successor_bytes.clear();
        for _ in 0..BATCH {
            let Some(id) = self.queue[0].pop() else { break };
            // A state is queued again if a shorter way to it turns up.
            if self.store.records[id as usize].depth == self.depth {
                self.expand(id, rules);
            }
        }
        let stored = self.store_successors();
        stored
            .err()
            .map(|Full| self.conclude(Verdict::Incomplete(Limit::Memory), rules))
    }

    /// Adds a state's successors to the batch.
    fn expand(&mut self, id: StateId, rules: Rules) {
        self.tried += 1;
        self.world.unpack(&self.liveness, self.store.state(id));
        let mut choices = self.world.useful_choices(rules);
        let inevitable = choices.inevitable();
        if choices.is_empty() && self.world.ending().is_err() {
            self.stuck.get_or_insert(id);
        }
        while let Some(choice) = choices.next() {
            // The last choice needs no copy.
            let world = if choices.is_empty() {
                &mut self.world
            } else {
                self.scratch.copy_from(&self.world);
                &mut self.scratch
            };
            let length = make_move(world, choice, rules);
            self.steps_taken += u64::from(length);
            let reached_by = Move {
                from: id,
                choice,
                depth: self.depth + length,
            };
            if let Some(stop) = world.machine.stop() {
                if self
                    .stopped
                    .is_none_or(|(known, _)| reached_by.depth < known.depth)
                {
                    self.stopped = Some((reached_by, stop));
                }
                continue;
            }
            let start = self.successor_bytes.len();
            world.pack(&self.liveness, &mut self.successor_bytes);
            let bytes = start..self.successor_bytes.len();
            self.successors.push(Successor {
                bytes,
                hash: 0,
                reached_by,
                is_inevitable: inevitable == Some(choice),
            });
        }
    }

    fn store_successors(&mut self) -> Result<(), Full> {
        for successor in &mut self.successors {
            successor.hash = store::hash(&self.successor_bytes[successor.bytes.clone()]);
        }
        self.store
            .prefetch(self.successors.iter().map(|successor| successor.hash));
        for successor in &self.successors {
            let Move { from, depth, .. } = successor.reached_by;
            let id = self.store.insert(
                &self.successor_bytes[successor.bytes.clone()],
                successor.hash,
            )?;
            let record = &mut self.store.records[id as usize];
            if depth < record.depth {
                record.depth = depth;
                record.parent = from;
                self.queue[(depth - self.depth) as usize].push(id);
            }
            if successor.is_inevitable {
                self.store.records[from as usize].inevitable = id;
            }
        }
        Ok(())
    }

    /// The verdict is `otherwise`, unless a failure has been found.
    pub fn conclude(&mut self, otherwise: Verdict, rules: Rules) -> Verdict {
        if let Some((last, stop)) = self.stopped {
            let mut schedule = self.schedule_to(last.from, rules);
            let length = last.depth - schedule.len() as u32;
            add_move(&mut schedule, last.choice, length);
            return Verdict::Fails {
                failure: Failure::Stopped(stop),
                schedule,
            };
        }
        let endless = self
            .store
            .nearest_in_a_cycle()
            .into_iter()
            .chain(self.stuck);
        let Some(start) = endless.min_by_key(|&id| self.store.records[id as usize].depth) else {
            return otherwise;
        };
        let mut schedule = self.schedule_to(start, rules);
        // Once round the loop, which ends where it began.
        let mut at = start;
        self.world.unpack(&self.liveness, self.store.state(at));
        while let Some(choice) = self.world.useful_choices(rules).inevitable() {
            add_move(
                &mut schedule,
                choice,
                make_move(&mut self.world, choice, rules),
            );
            at = self.store.records[at as usize].inevitable;
            if at == start {
                break;
            }
        }
        Verdict::Fails {
            failure: self.world.never_rests(),
            schedule,
        }
    }

    /// The choices are not stored. Each is found again by trying those of the parent.
    fn schedule_to(&mut self, end: StateId, rules: Rules) -> Vec<Choice> {
        let records = &self.store.records;
        let path: Vec<StateId> = std::iter::successors(Some(end), |&id| {
            (id != 0).then(|| records[id as usize].parent)
        })
        .collect();
        let mut schedule = Vec::new();
        let mut bytes = Vec::new();
        for &[id, parent] in path.array_windows().rev() {
            let length = records[id as usize].depth - records[parent as usize].depth;
            self.world.unpack(&self.liveness, self.store.state(parent));
            let choice = self.world.useful_choices(rules).find(|&choice| {
                self.scratch.copy_from(&self.world);
                let taken = make_move(&mut self.scratch, choice, rules);
                bytes.clear();
                self.scratch.pack(&self.liveness, &mut bytes);
                taken == length
                    && self.scratch.machine.stop().is_none()
                    && bytes == self.store.state(id)
            });
            add_move(
                &mut schedule,
                choice.expect("a state is reached from its parent"),
                length,
            );
        }
        schedule
    }

    /// A guess at how much of the search is done, from 0 to 1. It rises as the interrupts are used
    /// up, and as the queue empties.
    pub fn estimate(&self, rules: Rules) -> f32 {
        let total = |times: [u8; 6]| times.into_iter().map(f32::from).sum::<f32>();
        let raised =
            1.0 - total(self.world.interrupts.remaining) / total(rules.bounds.all_times()).max(1.0);
        let tried = self.tried as f32 / self.states().max(1) as f32;
        (0.9 * raised * raised * tried).max(self.store.fullness())
    }
}
