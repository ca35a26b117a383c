//! Writes bytecode for the compiler.

use alloc::vec;
use alloc::vec::Vec;

use crate::code::{CRC, MAGIC};
use crate::instruction::STARTS_LINE;
use crate::{
    Comparison, Entry, Function, Instruction, Integer, Operand, Position, Register, VERSION,
};

/// A place to jump to, which may not have been reached yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(usize);

#[derive(Clone, Debug)]
struct Emitted {
    instruction: Instruction,
    position: Position,
    /// Where it jumps. The instruction's own target is filled in at the end.
    label: Option<Label>,
    /// Nobody wrote it, so stepping by line does not stop at it.
    is_implied: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Assembler {
    /// The static words, at reset.
    pub statics: Vec<u32>,
    /// The words that `Lookup` reads.
    pub tables: Vec<u32>,
    /// The place in the source that the next instructions come from.
    pub position: Position,
    emitted: Vec<Emitted>,
    labels: Vec<usize>,
    functions: Vec<Function>,
    function_start: usize,
    /// For each entry, its function and the words of its stack.
    entries: [[u16; 2]; Entry::ALL.len()],
}

impl Assembler {
    /// The address of the next instruction.
    pub fn pc(&self) -> usize {
        self.emitted.len()
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.push(instruction, None);
    }

    fn push(&mut self, instruction: Instruction, label: Option<Label>) {
        self.emitted.push(Emitted {
            instruction,
            position: self.position,
            label,
            is_implied: false,
        });
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() - 1)
    }

    /// Makes a label stand for the next instruction.
    pub fn place(&mut self, label: Label) {
        self.labels[label.0] = self.pc();
    }

    pub fn jump(&mut self, label: Label) {
        self.push(Instruction::Jump { target: 0 }, Some(label));
    }

    /// A jump that the source does not spell out, such as the one over an `else`.
    pub fn implied_jump(&mut self, label: Label) {
        self.jump(label);
        if let Some(jump) = self.emitted.last_mut() {
            jump.is_implied = true;
        }
    }

    pub fn branch(
        &mut self,
        comparison: Comparison,
        integer: Integer,
        left: Register,
        right: Operand,
        label: Label,
    ) {
        let branch = Instruction::Branch {
            comparison,
            integer,
            left,
            right,
            target: 0,
        };
        self.push(branch, Some(label));
    }

    /// Makes a function of the instructions since the last one, and gives its number.
    pub fn end_function(&mut self, frame_words: u16) -> u16 {
        let start = self.function_start as u16;
        self.functions.push(Function { start, frame_words });
        self.function_start = self.pc();
        self.functions.len() as u16
    }

    pub fn set_entry(&mut self, entry: Entry, function: u16, stack_words: u16) {
        self.entries[entry.index()] = [function, stack_words];
    }

    /// The bytecode, or `None` if it is too large for the format.
    pub fn finish(&self) -> Option<Vec<u8>> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend(VERSION.to_le_bytes());
        for count in [
            self.functions.len(),
            self.statics.len(),
            self.tables.len(),
            self.emitted.len(),
        ] {
            bytes.extend(u16::try_from(count).ok()?.to_le_bytes());
        }
        bytes.extend(
            self.entries
                .as_flattened()
                .iter()
                .flat_map(|half| half.to_le_bytes()),
        );
        for function in &self.functions {
            bytes.extend(function.start.to_le_bytes());
            bytes.extend(function.frame_words.to_le_bytes());
        }
        bytes.extend(
            self.statics
                .iter()
                .chain(&self.tables)
                .flat_map(|word| word.to_le_bytes()),
        );
        for (emitted, starts_line) in self.emitted.iter().zip(self.line_starts()) {
            let mut instruction = emitted.instruction;
            if let Some(label) = emitted.label
                && let Instruction::Jump { target } | Instruction::Branch { target, .. } =
                    &mut instruction
            {
                *target = self.labels[label.0] as u16;
            }
            let mut encoded = instruction.encode();
            if starts_line {
                encoded[0] |= STARTS_LINE;
            }
            bytes.extend(encoded);
        }
        for Emitted { position, .. } in &self.emitted {
            for number in [position.line, position.column] {
                bytes.extend(u16::try_from(number).unwrap_or(u16::MAX).to_le_bytes());
            }
        }
        bytes.extend(CRC.checksum(&bytes).to_le_bytes());
        Some(bytes)
    }

    /// A line starts where control comes from another line, and at the top of a loop or a function.
    fn line_starts(&self) -> Vec<bool> {
        let line = |pc: usize| self.emitted.get(pc).map(|emitted| emitted.position.line);
        let is_written = |pc: usize| {
            self.emitted
                .get(pc)
                .is_some_and(|emitted| !emitted.is_implied)
        };
        let mut starts = vec![false; self.emitted.len() + 1];
        for (pc, emitted) in self.emitted.iter().enumerate() {
            let is_new_line = |next: usize| is_written(next) && line(next) != line(pc);
            starts[pc + 1] |= is_new_line(pc + 1);
            if let Some(label) = emitted.label {
                let target = self.labels[label.0];
                starts[target] |= target <= pc || is_new_line(target);
            }
        }
        for function in &self.functions {
            starts[usize::from(function.start)] = true;
        }
        starts
    }
}
