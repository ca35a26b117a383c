//! Every state that has been reached, within a limit on memory.
//!
//! States are compared in full, so a collision of hashes cannot hide one.

pub type StateId = u32;

/// Stands for no state.
pub const NOWHERE: StateId = StateId::MAX;

/// Offsets into the bytes are 32 bits.
const MAX_BYTES: usize = i32::MAX as usize;

#[derive(Clone, Copy)]
pub struct Record {
    /// Where its bytes end. They start where those of the state before it end.
    end: u32,
    /// The length of the shortest schedule to it that is known.
    pub depth: u32,
    /// The state before it on that schedule.
    pub parent: StateId,
    /// The state that must follow it, if no interrupt can come first.
    pub inevitable: StateId,
}

/// A record, and the state's place in the search's queue.
const RECORD_BYTES: usize = size_of::<Record>() + size_of::<StateId>();

/// One place in the hash table.
#[derive(Clone, Copy)]
struct Slot {
    hash: u32,
    id: StateId,
}

const EMPTY: Slot = Slot {
    hash: 0,
    id: NOWHERE,
};

/// The limit on memory has been reached.
pub struct Full;

pub struct Store {
    bytes: Vec<u8>,
    pub records: Vec<Record>,
    /// Its length is a power of two. A state is at or after the slot that its hash's top bits name.
    slots: Vec<Slot>,
    limit_bytes: usize,
}

#[inline]
pub fn hash(state: &[u8]) -> u32 {
    // 2^64 divided by the golden ratio.
    const SCATTER: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |hash: u64, chunk: &[u8; 8]| {
        let product = (hash ^ u64::from_le_bytes(*chunk)).wrapping_mul(SCATTER);
        product ^ (product >> 29)
    };
    // A state is at least eight bytes long, so its last eight cover what the chunks leave over.
    let chunks = state.as_chunks().0.iter().chain(state.last_chunk());
    (chunks.fold(state.len() as u64, mix).wrapping_mul(SCATTER) >> 32) as u32
}

impl Store {
    pub fn new(limit_bytes: usize) -> Self {
        Self {
            bytes: Vec::new(),
            records: Vec::new(),
            slots: vec![EMPTY; 64],
            limit_bytes: limit_bytes.min(MAX_BYTES),
        }
    }

    #[inline]
    pub fn state(&self, id: StateId) -> &[u8] {
        let start = id
            .checked_sub(1)
            .map_or(0, |before| self.records[before as usize].end);
        &self.bytes[start as usize..self.records[id as usize].end as usize]
    }

    fn used_bytes(&self) -> usize {
        self.bytes.capacity()
            + self.records.capacity() * RECORD_BYTES
            + self.slots.len() * size_of::<Slot>()
    }

    /// How near it is to its limit, from 0 to 1.
    pub fn fullness(&self) -> f32 {
        let filled =
            self.bytes.len() + self.records.len() * RECORD_BYTES + size_of_val(&self.slots[..]);
        (filled as f32 / self.limit_bytes as f32).min(1.0)
    }

    #[inline]
    fn first_slot(slots: &[Slot], hash: u32) -> usize {
        (hash >> (32 - slots.len().trailing_zeros())) as usize
    }

    /// Reads the slots of several states, so that the CPU fetches them all at the same time.
    #[inline]
    pub fn prefetch(&self, hashes: impl Iterator<Item = u32>) {
        let touched = hashes.fold(0, |sum, hash| {
            sum ^ self.slots[Self::first_slot(&self.slots, hash)].id
        });
        std::hint::black_box(touched);
    }

    /// Gives the state's number, whether it is new or not.
    #[inline]
    pub fn insert(&mut self, state: &[u8], hash: u32) -> Result<StateId, Full> {
        if self.records.len() >= self.slots.len() / 4 * 3 {
            self.grow_table()?;
        }
        let mut at = Self::first_slot(&self.slots, hash);
        while self.slots[at].id != NOWHERE {
            let slot = self.slots[at];
            if slot.hash == hash && self.state(slot.id) == state {
                return Ok(slot.id);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        if self.records.len() == self.records.capacity()
            || self.bytes.len() + state.len() > self.bytes.capacity()
        {
            self.grow_lists(state.len())?;
        }
        let id = self.records.len() as StateId;
        self.bytes.extend_from_slice(state);
        self.records.push(Record {
            end: self.bytes.len() as u32,
            depth: u32::MAX,
            parent: NOWHERE,
            inevitable: NOWHERE,
        });
        self.slots[at] = Slot { hash, id };
        Ok(id)
    }

    /// Makes room for a quarter more states, or for as many as the limit allows.
    #[cold]
    fn grow_lists(&mut self, state_bytes: usize) -> Result<(), Full> {
        let free = self.limit_bytes.saturating_sub(self.used_bytes());
        let states = (self.records.len() / 4)
            .max(64)
            .min(free / (state_bytes + RECORD_BYTES));
        if states == 0 {
            return Err(Full);
        }
        self.bytes
            .try_reserve_exact(states * state_bytes)
            .map_err(|_| Full)?;
        self.records.try_reserve_exact(states).map_err(|_| Full)
    }

    /// The old table and the new one both count against the limit.
    #[cold]
    fn grow_table(&mut self) -> Result<(), Full> {
        let length = self.slots.len() * 2;
        let mut slots = Vec::new();
        if self.used_bytes() + length * size_of::<Slot>() > self.limit_bytes
            || slots.try_reserve_exact(length).is_err()
        {
            return Err(Full);
        }
        slots.resize(length, EMPTY);
        for &slot in self.slots.iter().filter(|slot| slot.id != NOWHERE) {
            let mut at = Self::first_slot(&slots, slot.hash);
            while slots[at].id != NOWHERE {
                at = (at + 1) & (length - 1);
            }
            slots[at] = slot;
        }
        self.slots = slots;
        Ok(())
    }
}
