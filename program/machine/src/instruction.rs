//! The instructions, and their ten bytes each.
//!
//! | byte | holds |
//! |---|---|
//! | 0 | bits 0–5: the opcode. Bit 6: the operand is a constant. Bit 7: a source line starts here |
//! | 1 | bits 0–4: an operator, comparison, service or kind of stop. Bits 5–7: an integer type |
//! | 2–9 | four little-endian 16-bit fields. A constant takes the last two |

use crate::{Comparison, Integer, Operator, Service, StopKind};

/// One word of the running function's frame. Register 0 is the [`Link`](crate::Link) to the caller.
/// The function's result comes next, and then its arguments.
pub type Register = u16;

pub(crate) type Encoded = [u8; 10];

const OPCODE: u8 = 0x3F;
const IS_CONSTANT: u8 = 0x40;
pub(crate) const STARTS_LINE: u8 = 0x80;
/// Stands for an offset that is absent.
const NO_REGISTER: u16 = u16::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register(Register),
    Constant(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Set {
        to: Register,
        value: Operand,
    },
    Copy {
        to: Register,
        from: Register,
        words: u16,
    },
    /// Repeats the first `period` words at `to`, until `words` are filled.
    Repeat {
        to: Register,
        period: u16,
        words: u16,
    },
    Compute {
        operator: Operator,
        integer: Integer,
        to: Register,
        left: Register,
        right: Operand,
    },
    /// Sets `to` to 1 if two runs of registers are the same, and to 0 if not.
    Same {
        to: Register,
        left: Register,
        right: Register,
        words: u16,
    },
    /// Stops unless the index is less than the length.
    CheckIndex {
        index: Register,
        length: u32,
    },
    /// Reads one of the `words` registers from `first` on.
    GetElement {
        to: Register,
        first: Register,
        words: u16,
        offset: Register,
    },
    /// Writes one of the `words` registers from `first` on.
    SetElement {
        from: Register,
        first: Register,
        words: u16,
        offset: Register,
    },
    /// Copies words from the bytecode's tables of constants.
    Lookup {
        to: Register,
        address: u16,
        words: u16,
        offset: Option<Register>,
    },
    Jump {
        target: u16,
    },
    /// Jumps if the comparison holds.
    Branch {
        comparison: Comparison,
        integer: Integer,
        left: Register,
        right: Operand,
        target: u16,
    },
    /// Functions are numbered from 1, so that 0 is never one. The new frame starts at `frame`.
    Call {
        function: Operand,
        frame: Register,
        results: u16,
        arguments: u16,
    },
    Return {
        results: u16,
    },
    /// `left` and `right` are reported with the stop.
    Stop {
        kind: StopKind,
        left: Register,
        right: Operand,
    },
    /// Calls the prelude. The arguments start at `first`, and the result replaces them.
    Serve {
        service: Service,
        first: Register,
    },
    Load {
        to: Register,
        address: u16,
        offset: Option<Register>,
    },
    Store {
        value: Operand,
        address: u16,
        offset: Option<Register>,
    },
    /// An atomic read, change and write. `to` gets the old value.
    Update {
        operator: Operator,
        integer: Integer,
        to: Register,
        address: u16,
        offset: Option<Register>,
        value: Register,
    },
    /// Masks interrupts, and saves whether they were masked already.
    Mask {
        saved: Register,
    },
    /// Puts back what `Mask` saved.
    Unmask {
        saved: Operand,
    },
}

impl Instruction {
    #[inline(always)]
    pub(crate) fn decode(bytes: &Encoded) -> Option<Self> {
        // These are closures, so that an instruction reads only the fields that it has.
        let fields = bytes.as_chunks::<2>().0;
        let a = || u16::from_le_bytes(fields[1]);
        let b = || u16::from_le_bytes(fields[2]);
        let c = || u16::from_le_bytes(fields[3]);
        let d = || u16::from_le_bytes(fields[4]);
        let wide = || u32::from_le_bytes([bytes[6], bytes[7], bytes[8], bytes[9]]);
        let is_constant = || bytes[0] & IS_CONSTANT != 0;
        let operand = || {
            if is_constant() {
                Operand::Constant(wide())
            } else {
                Operand::Register(c())
            }
        };
        let offset = |field: u16| (field != NO_REGISTER).then_some(field);
        let choice = || usize::from(bytes[1] & 0x1F);
        let integer = || Integer::ALL.get(usize::from(bytes[1] >> 5)).copied();
        Some(match bytes[0] & OPCODE {
            0 if is_constant() => Self::Set {
                to: a(),
                value: Operand::Constant(wide()),
            },
            0 => Self::Set {
                to: a(),
                value: Operand::Register(c()),
            },
            1 => Self::Copy {
                to: a(),
                from: b(),
                words: c(),
            },
            2 => Self::Repeat {
                to: a(),
                period: b(),
                words: c(),
            },
            3 => Self::Compute {
                operator: Operator::ALL[choice()],
                integer: integer()?,
                to: a(),
                left: b(),
                right: operand(),
            },
            4 => Self::Same {
                to: a(),
                left: b(),
                right: c(),
                words: d(),
            },
            5 => Self::CheckIndex {
                index: a(),
                length: wide(),
            },
            6 => Self::GetElement {
                to: a(),
                first: b(),
                words: c(),
                offset: d(),
            },
            7 => Self::SetElement {
                from: a(),
                first: b(),
                words: c(),
                offset: d(),
            },
            8 => Self::Jump { target: a() },
            9 => Self::Branch {
                comparison: *Comparison::ALL.get(choice())?,
                integer: integer()?,
                target: a(),
                left: b(),
                right: operand(),
            },
            10 => {
                let function = if is_constant() {
                    Operand::Constant(b().into())
                } else {
                    Operand::Register(b())
                };
                Self::Call {
                    frame: a(),
                    function,
                    results: c(),
                    arguments: d(),
                }
            }
            11 => Self::Return { results: a() },
            12 => Self::Stop {
                kind: *StopKind::ALL.get(choice())?,
                left: a(),
                right: operand(),
            },
            13 => Self::Serve {
                service: *Service::ALL.get(choice())?,
                first: a(),
            },
            14 => Self::Load {
                to: a(),
                address: b(),
                offset: offset(c()),
            },
            15 => Self::Store {
                address: a(),
                offset: offset(b()),
                value: operand(),
            },
            16 => Self::Update {
                operator: Operator::ALL[choice()],
                integer: integer()?,
                to: a(),
                address: b(),
                offset: offset(c()),
                value: d(),
            },
            17 => Self::Mask { saved: a() },
            18 => Self::Unmask { saved: operand() },
            19 => Self::Lookup {
                to: a(),
                address: b(),
                words: c(),
                offset: offset(d()),
            },
            _ => return None,
        })
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn encode(self) -> Encoded {
        let plain = |opcode: u8, detail: u8, fields: [u16; 4]| {
            let [[a0, a1], [b0, b1], [c0, c1], [d0, d1]] = fields.map(u16::to_le_bytes);
            [opcode, detail, a0, a1, b0, b1, c0, c1, d0, d1]
        };
        let with_operand = |opcode: u8, detail, a, b, operand| match operand {
            Operand::Register(register) => plain(opcode, detail, [a, b, register, 0]),
            Operand::Constant(value) => plain(
                opcode | IS_CONSTANT,
                detail,
                [a, b, value as u16, (value >> 16) as u16],
            ),
        };
        let typed = |choice: u8, integer: Integer| choice | (integer as u8) << 5;
        let or_none = |offset: Option<Register>| offset.unwrap_or(NO_REGISTER);
        match self {
            Self::Set { to, value } => with_operand(0, 0, to, 0, value),
            Self::Copy { to, from, words } => plain(1, 0, [to, from, words, 0]),
            Self::Repeat { to, period, words } => plain(2, 0, [to, period, words, 0]),
            Self::Compute {
                operator,
                integer,
                to,
                left,
                right,
            } => with_operand(3, typed(operator as u8, integer), to, left, right),
            Self::Same {
                to,
                left,
                right,
                words,
            } => plain(4, 0, [to, left, right, words]),
            Self::CheckIndex { index, length } => {
                with_operand(5, 0, index, 0, Operand::Constant(length))
            }
            Self::GetElement {
                to,
                first,
                words,
                offset,
            } => plain(6, 0, [to, first, words, offset]),
            Self::SetElement {
                from,
                first,
                words,
                offset,
            } => plain(7, 0, [from, first, words, offset]),
            Self::Jump { target } => plain(8, 0, [target, 0, 0, 0]),
            Self::Branch {
                comparison,
                integer,
                left,
                right,
                target,
            } => with_operand(9, typed(comparison as u8, integer), target, left, right),
            Self::Call {
                function,
                frame,
                results,
                arguments,
            } => match function {
                Operand::Constant(number) => plain(
                    10 | IS_CONSTANT,
                    0,
                    [frame, number as u16, results, arguments],
                ),
                Operand::Register(pointer) => plain(10, 0, [frame, pointer, results, arguments]),
            },
            Self::Return { results } => plain(11, 0, [results, 0, 0, 0]),
            Self::Stop { kind, left, right } => with_operand(12, kind as u8, left, 0, right),
            Self::Serve { service, first } => plain(13, service as u8, [first, 0, 0, 0]),
            Self::Load {
                to,
                address,
                offset,
            } => plain(14, 0, [to, address, or_none(offset), 0]),
            Self::Store {
                value,
                address,
                offset,
            } => with_operand(15, 0, address, or_none(offset), value),
            Self::Update {
                operator,
                integer,
                to,
                address,
                offset,
                value,
            } => plain(
                16,
                typed(operator as u8, integer),
                [to, address, or_none(offset), value],
            ),
            Self::Mask { saved } => plain(17, 0, [saved, 0, 0, 0]),
            Self::Unmask { saved } => with_operand(18, 0, 0, 0, saved),
            Self::Lookup {
                to,
                address,
                words,
                offset,
            } => plain(19, 0, [to, address, words, or_none(offset)]),
        }
    }

    /// Where it may jump to.
    pub const fn target(self) -> Option<u16> {
        match self {
            Self::Jump { target } | Self::Branch { target, .. } => Some(target),
            _ => None,
        }
    }

    /// Whether the next instruction may run after it.
    pub const fn falls_through(self) -> bool {
        !matches!(
            self,
            Self::Jump { .. } | Self::Return { .. } | Self::Stop { .. }
        )
    }
}
