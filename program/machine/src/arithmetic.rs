//! Integer arithmetic, as a debug build of Rust does it.
//!
//! Every value is one 32-bit word. A signed value is sign-extended, and any other is zero-extended.

use crate::StopKind;

/// The type that an operation works in. `usize` is `U32`, and `bool` is `U8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "alloc", derive(serde::Serialize, serde::Deserialize))]
pub enum Integer {
    U8,
    U16,
    U32,
    I8,
    I16,
    I32,
}

impl Integer {
    /// In the order of their numbers in the bytecode.
    pub(crate) const ALL: [Self; 6] = [
        Self::U8,
        Self::U16,
        Self::U32,
        Self::I8,
        Self::I16,
        Self::I32,
    ];

    #[inline]
    pub const fn is_signed(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::I32)
    }

    #[inline]
    pub const fn bits(self) -> u32 {
        match self {
            Self::U8 | Self::I8 => 8,
            Self::U16 | Self::I16 => 16,
            Self::U32 | Self::I32 => 32,
        }
    }

    pub const fn min(self) -> i64 {
        if self.is_signed() {
            -(1 << (self.bits() - 1))
        } else {
            0
        }
    }

    pub const fn max(self) -> i64 {
        self.min() + (1 << self.bits()) - 1
    }

    /// The number that a word stands for.
    #[inline]
    pub const fn value(self, word: u32) -> i64 {
        if self.is_signed() {
            word as i32 as i64
        } else {
            word as i64
        }
    }

    /// Cuts a word down to this type, as `as` does.
    #[inline]
    pub const fn wrap(self, word: u32) -> u32 {
        let unused = 32 - self.bits();
        if self.is_signed() {
            ((word << unused) as i32 >> unused) as u32
        } else {
            (word << unused) >> unused
        }
    }

    #[inline]
    fn checked(self, exact: i64) -> Result<u32, StopKind> {
        let word = self.wrap(exact as u32);
        if self.value(word) == exact {
            Ok(word)
        } else {
            Err(StopKind::Overflow)
        }
    }

    fn saturated(self, exact: i64) -> u32 {
        exact.clamp(self.min(), self.max()) as u32
    }
}

/// An operation on two words. `Negate` and the three kinds of `Abs` ignore the right one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Shl,
    Shr,
    And,
    Or,
    Xor,
    Pow,
    Negate,
    Abs,
    WrappingAdd,
    WrappingSub,
    WrappingMul,
    WrappingDiv,
    WrappingRem,
    WrappingShl,
    WrappingShr,
    WrappingPow,
    WrappingAbs,
    SaturatingAdd,
    SaturatingSub,
    SaturatingMul,
    SaturatingDiv,
    SaturatingPow,
    SaturatingAbs,
    Min,
    Max,
    AbsDiff,
    /// The right word, cut down to the type. It serves as a cast, and as an atomic swap.
    Replace,
}

impl Operator {
    /// In the order of their numbers in the bytecode.
    pub(crate) const ALL: [Self; 32] = {
        use Operator::*;
        [
            Add,
            Sub,
            Mul,
            Div,
            Rem,
            Shl,
            Shr,
            And,
            Or,
            Xor,
            Pow,
            Negate,
            Abs,
            WrappingAdd,
            WrappingSub,
            WrappingMul,
            WrappingDiv,
            WrappingRem,
            WrappingShl,
            WrappingShr,
            WrappingPow,
            WrappingAbs,
            SaturatingAdd,
            SaturatingSub,
            SaturatingMul,
            SaturatingDiv,
            SaturatingPow,
            SaturatingAbs,
            Min,
            Max,
            AbsDiff,
            Replace,
        ]
    };

    // On a Cortex-M, its 64-bit values would push the interpreter's own out of the registers.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn apply(self, integer: Integer, left: u32, right: u32) -> Result<u32, StopKind> {
        // 64 bits hold every exact result. One that they cannot hold saturates, far out of range.
        let a = integer.value(left);
        let b = integer.value(right);
        Ok(match self {
            Self::Add => integer.checked(a + b)?,
            Self::Sub => integer.checked(a - b)?,
            Self::Mul => integer.checked(a.saturating_mul(b))?,
            Self::Div => integer.checked(quotient(a, b)?)?,
            Self::Rem => {
                // `MIN % -1` overflows in Rust, because `MIN / -1` does.
                let quotient = quotient(a, b)?;
                integer.checked(quotient)?;
                (a - quotient * b) as u32
            }
            Self::Shl | Self::Shr if right >= integer.bits() => return Err(StopKind::Overflow),
            Self::Shl | Self::WrappingShl => integer.wrap(left << (right & (integer.bits() - 1))),
            Self::Shr | Self::WrappingShr => (a >> (right & (integer.bits() - 1))) as u32,
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::Pow => integer.checked(a.saturating_pow(right))?,
            Self::Negate => integer.checked(-a)?,
            Self::Abs => integer.checked(a.abs())?,
            Self::WrappingAdd => integer.wrap(left.wrapping_add(right)),
            Self::WrappingSub => integer.wrap(left.wrapping_sub(right)),
            Self::WrappingMul => integer.wrap(left.wrapping_mul(right)),
            Self::WrappingDiv => integer.wrap(quotient(a, b)? as u32),
            Self::WrappingRem => (a - quotient(a, b)? * b) as u32,
            Self::WrappingPow => integer.wrap(left.wrapping_pow(right)),
            Self::WrappingAbs => integer.wrap(a.unsigned_abs() as u32),
            Self::SaturatingAdd => integer.saturated(a + b),
            Self::SaturatingSub => integer.saturated(a - b),
            Self::SaturatingMul => integer.saturated(a.saturating_mul(b)),
            Self::SaturatingDiv => integer.saturated(quotient(a, b)?),
            Self::SaturatingPow => integer.saturated(a.saturating_pow(right)),
            Self::SaturatingAbs => integer.saturated(a.abs()),
            Self::Min => a.min(b) as u32,
            Self::Max => a.max(b) as u32,
            Self::AbsDiff => a.abs_diff(b) as u32,
            Self::Replace => integer.wrap(right),
        })
    }
}

/// Divides the sizes in 32 bits, because a Cortex-M4 has no 64-bit division.
#[inline]
fn quotient(a: i64, b: i64) -> Result<i64, StopKind> {
    let size = (a.unsigned_abs() as u32).checked_div(b.unsigned_abs() as u32);
    let size = i64::from(size.ok_or(StopKind::DivisionByZero)?);
    Ok(if (a < 0) == (b < 0) { size } else { -size })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    /// In the order of their numbers in the bytecode.
    pub(crate) const ALL: [Self; 6] = [
        Self::Equal,
        Self::NotEqual,
        Self::Less,
        Self::LessOrEqual,
        Self::Greater,
        Self::GreaterOrEqual,
    ];

    #[inline(always)]
    pub fn holds(self, integer: Integer, left: u32, right: u32) -> bool {
        // With the sign bit flipped, signed words are in the same order as unsigned ones.
        let ordered = |word: u32| {
            if integer.is_signed() {
                word ^ 1 << 31
            } else {
                word
            }
        };
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => ordered(left) < ordered(right),
            Self::LessOrEqual => ordered(left) <= ordered(right),
            Self::Greater => ordered(left) > ordered(right),
            Self::GreaterOrEqual => ordered(left) >= ordered(right),
        }
    }

    /// The comparison that holds whenever this one does not.
    pub const fn opposite(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }
}
