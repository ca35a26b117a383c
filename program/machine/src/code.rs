//! The bytecode format, and the loader that validates it. Every number is little-endian.
//!
//! | bytes | hold |
//! |---|---|
//! | 4 | `RSBC` |
//! | 2 | the version, 1 |
//! | 2 each | the number of functions, of static words, of table words and of instructions |
//! | 8 × 4 | for `main`, the six handlers and `at_rest`: its function, or 0, and the words of its stack |
//! | 4 each | for each function: its first instruction, and the words of its frame |
//! | 4 each | the static words, at reset |
//! | 4 each | the tables: constant words, which stay in flash |
//! | 10 each | the instructions |
//! | 4 each | for each instruction: its line and column |
//! | 4 | the CRC-32 of all the above |

use core::fmt;
use core::ops::Range;

use ringside_core::Source;

use crate::instruction::Encoded;
use crate::{Instruction, Operand, Service};

pub const VERSION: u16 = 1;
pub(crate) const MAGIC: [u8; 4] = *b"RSBC";
pub(crate) const CRC: crc::Crc<u32, crc::NoTable> =
    crc::Crc::<u32, crc::NoTable>::new(&crc::CRC_32_ISO_HDLC);

/// A place in the source. Both count from 1, and a column counts characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "alloc", derive(serde::Serialize, serde::Deserialize))]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// A function that the host starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Main,
    Handler(Source),
    /// Only the checker runs it.
    AtRest,
}

impl Entry {
    /// In the order of [`index`](Self::index).
    pub const ALL: [Self; 8] = [
        Self::Main,
        Self::Handler(Source::Accel),
        Self::Handler(Source::Mag),
        Self::Handler(Source::Timer),
        Self::Handler(Source::RadioDone),
        Self::Handler(Source::ButtonA),
        Self::Handler(Source::ButtonB),
        Self::AtRest,
    ];

    #[inline]
    pub const fn index(self) -> usize {
        match self {
            Self::Main => 0,
            Self::Handler(source) => 1 + source as usize,
            Self::AtRest => 7,
        }
    }

    /// What a program calls the function.
    pub const fn name(self) -> &'static str {
        [
            "main",
            "accel",
            "mag",
            "timer",
            "radio_done",
            "button_a",
            "button_b",
            "at_rest",
        ][self.index()]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Function {
    pub start: u16,
    pub frame_words: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadError {
    NotBytecode,
    /// It is bytecode of this other version.
    Version(u16),
    /// It is cut short, or its checksum is wrong.
    Damaged,
    /// Its checksum is right, but it breaks a rule of the format.
    Invalid,
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotBytecode => f.write_str("this is not a Ringside program"),
            Self::Version(version) => write!(
                f,
                "this is bytecode {version}, and only bytecode {VERSION} can run here"
            ),
            Self::Damaged => f.write_str("the program is damaged or cut short"),
            Self::Invalid => f.write_str("the program's bytecode is not valid"),
        }
    }
}

impl core::error::Error for LoadError {}

/// Valid bytecode. It runs where it lies, so on a board it stays in flash.
#[derive(Clone, Copy, Debug)]
pub struct Code<'a> {
    entries: &'a [[u8; 4]],
    functions: &'a [[u8; 4]],
    statics: &'a [[u8; 4]],
    pub(crate) tables: &'a [[u8; 4]],
    pub(crate) instructions: &'a [Encoded],
    positions: &'a [[u8; 4]],
}

#[inline]
fn halves(bytes: &[u8; 4]) -> [u16; 2] {
    [
        u16::from_le_bytes([bytes[0], bytes[1]]),
        u16::from_le_bytes([bytes[2], bytes[3]]),
    ]
}

/// Takes `count` records off the front of `bytes`.
#[inline]
fn take<'a, const N: usize>(bytes: &mut &'a [u8], count: u16) -> Option<&'a [[u8; N]]> {
    let taken = bytes.split_off(..usize::from(count) * N)?;
    Some(taken.as_chunks().0)
}

impl<'a> Code<'a> {
    /// Validates bytecode. Bytes after its end, such as the rest of a flash page, are ignored.
    pub fn load(bytes: &'a [u8]) -> Result<Self, LoadError> {
        let after_magic = bytes.strip_prefix(&MAGIC).ok_or(LoadError::NotBytecode)?;
        let version = u16::from_le_bytes(*after_magic.first_chunk().ok_or(LoadError::Damaged)?);
        if version != VERSION {
            return Err(LoadError::Version(version));
        }
        let mut rest = bytes;
        let code = Self::split(&mut rest).ok_or(LoadError::Damaged)?;
        let checksum = CRC.checksum(&bytes[..bytes.len() - rest.len()]);
        if rest.first_chunk() != Some(&checksum.to_le_bytes()) {
            return Err(LoadError::Damaged);
        }
        if code.is_valid() {
            Ok(code)
        } else {
            Err(LoadError::Invalid)
        }
    }

    /// Finds the sections, and leaves `bytes` at the checksum.
    #[inline]
    pub(crate) fn split(bytes: &mut &'a [u8]) -> Option<Self> {
        let header = take::<2>(bytes, 7)?;
        let count = |index: usize| u16::from_le_bytes(header[index]);
        Some(Self {
            entries: take(bytes, Entry::ALL.len() as u16)?,
            functions: take(bytes, count(3))?,
            statics: take(bytes, count(4))?,
            tables: take(bytes, count(5))?,
            instructions: take(bytes, count(6))?,
            positions: take(bytes, count(6))?,
        })
    }

    fn is_valid(self) -> bool {
        let has_room = |entry: Entry| {
            let frame_words = self.entry(entry).map(|function| function.frame_words);
            match frame_words {
                Some(words) => usize::from(words) <= self.stack_words(entry),
                None => self.entry_fields(entry) == [0, 0],
            }
        };
        self.has(Entry::Main)
            && Entry::ALL.into_iter().all(has_room)
            && self.function(1).is_some_and(|first| first.start == 0)
            && self
                .functions()
                .all(|(function, body)| self.is_valid_function(function, body))
    }

    /// Control stays inside the function, and registers inside its frame.
    fn is_valid_function(self, function: Function, body: Range<u16>) -> bool {
        let in_frame = |registers: Range<usize>| registers.end <= function.frame_words.into();
        let is_valid = |instruction: Instruction| {
            let refers_well = match instruction {
                Instruction::Call {
                    function: Operand::Constant(number),
                    ..
                } => self.function(number).is_some(),
                Instruction::Load { address, .. }
                | Instruction::Store { address, .. }
                | Instruction::Update { address, .. } => usize::from(address) < self.static_words(),
                Instruction::SetElement { first, words, .. } => {
                    in_frame(0..usize::from(first) + usize::from(words))
                }
                _ => true,
            };
            refers_well
                && instruction
                    .target()
                    .is_none_or(|target| body.contains(&target))
                && instruction.reads().into_iter().all(in_frame)
                && in_frame(instruction.writes())
        };
        let last = body.clone().next_back().and_then(|pc| self.instruction(pc));
        function.frame_words > 0
            && last.is_some_and(|last| !last.falls_through())
            && body
                .clone()
                .all(|pc| self.instruction(pc).is_some_and(is_valid))
    }

    #[inline]
    pub fn instruction(self, pc: u16) -> Option<Instruction> {
        Instruction::decode(self.instructions.get(usize::from(pc))?)
    }

    pub fn instruction_count(self) -> u16 {
        self.instructions.len() as u16
    }

    pub fn position(self, pc: u16) -> Position {
        let [line, column] = self.positions.get(usize::from(pc)).map_or([0, 0], halves);
        Position {
            line: line.into(),
            column: column.into(),
        }
    }

    /// Functions are numbered from 1.
    #[inline]
    pub fn function(self, number: u32) -> Option<Function> {
        let [start, frame_words] = halves(self.functions.get(number.checked_sub(1)? as usize)?);
        Some(Function { start, frame_words })
    }

    /// Each function, with the addresses of its instructions.
    pub fn functions(self) -> impl Iterator<Item = (Function, Range<u16>)> {
        (1..).map_while(move |number| {
            let function = self.function(number)?;
            let end =
                (self.function(number + 1)).map_or(self.instruction_count(), |next| next.start);
            Some((function, function.start..end))
        })
    }

    #[inline]
    fn entry_fields(self, entry: Entry) -> [u16; 2] {
        self.entries.get(entry.index()).map_or([0, 0], halves)
    }

    #[inline]
    pub fn entry(self, entry: Entry) -> Option<Function> {
        self.function(self.entry_fields(entry)[0].into())
    }

    pub fn has(self, entry: Entry) -> bool {
        self.entry(entry).is_some()
    }

    /// Whether any of its instructions calls one of these.
    pub fn calls(self, services: &[Service]) -> bool {
        (0..self.instruction_count()).any(|pc| match self.instruction(pc) {
            Some(Instruction::Serve { service, .. }) => services.contains(&service),
            _ => false,
        })
    }

    /// Each entry has a stack of its own, so it overflows at the same call wherever it runs.
    #[inline]
    pub fn stack_words(self, entry: Entry) -> usize {
        self.entry_fields(entry)[1].into()
    }

    pub fn static_words(self) -> usize {
        self.statics.len()
    }

    pub fn initial_statics(self) -> impl Iterator<Item = u32> {
        self.statics.iter().map(|&bytes| u32::from_le_bytes(bytes))
    }

    /// The statics and all the stacks.
    pub fn memory_words(self) -> usize {
        let stacks = Entry::ALL.map(|entry| self.stack_words(entry));
        self.static_words() + stacks.iter().sum::<usize>()
    }
}
