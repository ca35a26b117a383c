//! A compiled program: its bytecode, and the words that explain it to a person.

use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use alloc::{format, vec};

use crate::diagnostic::printable;
use crate::symbols::Symbols;
use crate::{Access, Code, Instruction, Integer, LoadError, Machine, Operator, Stop, StopKind};

/// It is cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    bytecode: Arc<[u8]>,
    symbols: Arc<Symbols>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StaticValue<'a> {
    pub name: &'a str,
    /// As `{:?}` prints it. An atomic shows only its value.
    pub value: String,
}

impl Program {
    pub fn new(bytecode: Vec<u8>, symbols: Symbols) -> Result<Self, LoadError> {
        Code::load(&bytecode)?;
        Ok(Self {
            bytecode: bytecode.into(),
            symbols: Arc::new(symbols),
        })
    }

    pub fn bytecode(&self) -> &[u8] {
        &self.bytecode
    }

    pub fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    #[inline]
    pub fn code(&self) -> Code<'_> {
        Code::split(&mut &*self.bytecode).expect("`new` has validated it")
    }

    /// A machine at reset, with just the memory that this program needs.
    pub fn machine(&self) -> Machine<Vec<u32>> {
        let code = self.code();
        Machine::new(code, vec![0; code.memory_words()]).expect("valid code has a `main`")
    }

    /// Each static and its value, given [`Machine::statics`].
    pub fn statics<'a>(&'a self, words: &'a [u32]) -> impl Iterator<Item = StaticValue<'a>> {
        self.symbols.statics.iter().map(|item| StaticValue {
            name: &item.name,
            value: (self.symbols).show(item.type_id, words.get(item.address..).unwrap_or_default()),
        })
    }

    /// Which function an instruction is in, as an index into the symbols' names and signatures.
    pub fn function_index_at(&self, pc: u16) -> Option<usize> {
        let mut functions = self.code().functions();
        functions.position(|(_, body)| body.contains(&pc))
    }

    /// The name of the function that an instruction is in.
    pub fn function_at(&self, pc: u16) -> &str {
        let index = self.function_index_at(pc);
        let name = index.and_then(|index| self.symbols.functions.get(index));
        name.map_or("", String::as_str)
    }

    /// What an access did, to follow the name of whoever made it: "loads 3 from COUNT".
    pub fn describe_access(&self, access: &Access) -> String {
        let name = |address| self.symbols.word_at(address).name;
        let show = |address, word: u32| match self.symbols.word_at(address).type_id {
            Some(type_id) => self.symbols.show(type_id, &[word]),
            None => word.cast_signed().to_string(),
        };
        match *access {
            Access::Load { address, value } => {
                format!("loads {} from {}", show(address, value), name(address))
            }
            Access::Store { address, old, new } => format!(
                "stores {} in {}, which held {}",
                show(address, new),
                name(address),
                show(address, old)
            ),
            Access::Update { address, old, new } => format!(
                "changes {} from {} to {} in one step",
                name(address),
                show(address, old),
                show(address, new)
            ),
            Access::Mask => "masks interrupts".into(),
            Access::Unmask {
                still_masked: false,
            } => "unmasks interrupts".into(),
            Access::Unmask { still_masked: true } => {
                "leaves an inner critical section, so interrupts stay masked".into()
            }
        }
    }

    /// The program's own message for a stop, such as a `panic!`'s. An `assert_eq!` or an
    /// `assert_ne!` also gives its left and right values.
    pub fn message_of(&self, stop: &Stop) -> Option<(String, Option<[String; 2]>)> {
        let message = self.symbols.messages.iter().find(|own| own.pc == stop.pc)?;
        let show_both = |type_id| stop.values.map(|word| self.symbols.show(type_id, &[word]));
        let text = printable(message.text.chars());
        Some((text, message.compared.map(show_both)))
    }

    /// Why the program stopped, without the place.
    pub fn describe_stop(&self, stop: &Stop) -> String {
        match self.message_of(stop) {
            Some((text, Some([left, right]))) => {
                return format!("{text} (the left is {left}, and the right is {right})");
            }
            Some((text, None)) => return text,
            None => {}
        }
        let [left, right] = stop.values;
        match (stop.kind, self.code().instruction(stop.pc)) {
            (
                StopKind::Overflow,
                Some(Instruction::Compute {
                    operator, integer, ..
                }),
            ) => describe_overflow(operator, integer, left, right),
            (StopKind::Overflow, _) => "a number overflowed".into(),
            (StopKind::Assertion, _) => "an assertion failed".into(),
            (StopKind::Panic, _) => "the program panicked".into(),
            (StopKind::UnwrapOfNone, _) => "`unwrap` was called on `None`".into(),
            (StopKind::DivisionByZero, _) => "a number was divided by zero".into(),
            (StopKind::BadIndex, _) => {
                format!("the index is {left}, but the array's length is {right}")
            }
            (StopKind::StackOverflow, _) => {
                "the stack is full, because functions keep calling each other through `fn` pointers"
                    .into()
            }
            (StopKind::BadValue, _) => {
                "this value is torn: an interrupt came while it was half read or half written"
                    .into()
            }
            (StopKind::BadCode, _) => "the bytecode is not valid".into(),
        }
    }
}

fn describe_overflow(operator: Operator, integer: Integer, left: u32, right: u32) -> String {
    let a = integer.value(left);
    let b = integer.value(right);
    let bits = integer.bits();
    let sum = match operator {
        Operator::Add => format!("{a} + {b}"),
        Operator::Sub => format!("{a} - {b}"),
        Operator::Mul => format!("{a} * {b}"),
        Operator::Div | Operator::Rem => format!("{a} / {b}"),
        Operator::Pow => format!("{a} to the power of {right}"),
        Operator::Shl | Operator::Shr => {
            return format!(
                "overflow: a number of {bits} bits cannot be shifted by {}",
                right.cast_signed()
            );
        }
        _ => format!("-({a})"),
    };
    format!(
        "overflow: {sum} is outside the range {} to {}",
        integer.min(),
        integer.max()
    )
}
