//! From a typed tree to bytecode.
//!
//! Registers are handed out like a stack: a variable keeps its own until its block ends, and an
//! expression's temporary ones are free again once it is done. The code does each access to a
//! static exactly as it is written.

mod branches;
mod calls;
mod loops;
mod patterns;
mod places;
mod values;

use std::collections::BTreeMap;
use std::rc::Rc;

use ringside_machine::symbols::{AtomicAccess, Symbols};
use ringside_machine::{
    Assembler, BOARD_INSTRUCTIONS, BOARD_WORDS, Entry, Instruction, Label, Next, Operand, Pace,
    Program, Register, StopKind,
};

use crate::error::{Error, Result, Span};
use crate::items::{Items, too_large};
use crate::tree::{Body, Expr, FUNCTION_SCOPE, ScopeId};
use crate::types::{Ty, Types};

/// Where a function's result goes: just after the link to its caller.
const RESULT: Register = 1;

/// The most words of constant tables that a program can have.
const TABLE_WORDS: usize = 4 * BOARD_WORDS;

/// What all the functions of a program add to.
#[derive(Default)]
pub struct Output {
    pub assembler: Assembler,
    /// The address of each shared static.
    pub addresses: BTreeMap<usize, u16>,
    pub messages: Vec<StopMessage>,
    pub atomics: Vec<AtomicAccess>,
    tables: BTreeMap<Rc<[u32]>, u16>,
}

pub struct StopMessage {
    pub pc: u16,
    pub text: String,
    pub compared: Option<Ty>,
}

/// The stack that one function needs.
#[derive(Clone, Copy)]
pub struct Frame {
    pub words: u16,
    /// The frames of the functions that it calls start no higher than this.
    pub highest_call: u16,
}

/// Where `break`, `continue` and `return` go.
#[derive(Clone, Copy)]
struct Exits {
    leave: Label,
    again: Label,
    result: Register,
}

struct Generator<'a> {
    items: &'a Items<'a>,
    types: &'a Types,
    body: &'a Body,
    output: &'a mut Output,
    /// The first register of each local.
    registers: Vec<Register>,
    /// The first register that is free.
    top: Register,
    frame: Frame,
    exits: BTreeMap<ScopeId, Exits>,
}

pub fn function(items: &Items, body: &Body, output: &mut Output) -> Result<Frame> {
    let mut generator = Generator {
        items,
        types: &items.types,
        body,
        output,
        registers: vec![0; body.locals.len()],
        top: RESULT,
        frame: Frame {
            words: RESULT,
            highest_call: 0,
        },
        exits: BTreeMap::new(),
    };
    generator.function()?;
    let frame = generator.frame;
    output.assembler.end_function(frame.words);
    Ok(frame)
}

/// Works out a constant by running it on the machine, so that it means what it would at run time.
pub fn evaluate(items: &mut Items, body: &Body) -> Result<Rc<[u32]>> {
    let mut output = Output::default();
    if let Some(word) = values::constant_word(&items.types, &body.value) {
        return Ok(Rc::new([word]));
    }
    let frame = function(items, body, &mut output)?;
    output.assembler.set_entry(Entry::Main, 1, frame.words);
    let program = finish(&output, Symbols::default())?;
    let mut machine = program.machine();
    let advance = machine.advance(program.code(), Pace::Access, items.constant_fuel);
    items.constant_fuel -= advance.instructions;
    let why = match advance.next {
        Next::Returned(_) => {
            return Ok(machine.stack(Entry::Main)[RESULT.into()..]
                [..items.types.words(body.result)]
                .into());
        }
        Next::Stopped(stop) => match output
            .messages
            .into_iter()
            .find(|message| message.pc == stop.pc)
        {
            Some(message) => message.text,
            None => program.describe_stop(&stop),
        },
        _ => "it takes too long".into(),
    };
    Err(Error::new(
        body.value.span,
        format!("this constant cannot be worked out: {why}"),
    ))
}

pub fn finish(output: &Output, symbols: Symbols) -> Result<Program> {
    let program = output
        .assembler
        .finish()
        .and_then(|bytecode| Program::new(bytecode, symbols).ok());
    program.ok_or_else(|| {
        Error::new(
            Span::default(),
            "the compiler made bytecode that is not valid",
        )
        .help("this is a fault in Ringside. Please report it, with this program")
    })
}

impl Generator<'_> {
    fn function(&mut self) -> Result<()> {
        let body = self.body;
        let results = self.words(body.result);
        self.reserve(results, body.end)?;
        let arguments = body
            .parameters
            .iter()
            .map(|&(_, ty)| self.reserve(self.words(ty), body.end));
        let arguments = arguments.collect::<Result<Vec<_>>>()?;
        for ((pattern, ty), argument) in body.parameters.iter().zip(arguments) {
            self.bind_in_place(pattern, *ty, argument, body.value.span)?;
        }
        let leave = self.label();
        self.exits.insert(
            FUNCTION_SCOPE,
            Exits {
                leave,
                again: leave,
                result: RESULT,
            },
        );
        self.compute(&body.value, RESULT)?;
        self.place_label(leave);
        self.emit(body.end, Instruction::Return { results });
        self.check_length(body.end)
    }

    /// Types are known to fit the board, so this fits 16 bits.
    fn words(&self, ty: Ty) -> u16 {
        self.types.words(ty) as u16
    }

    fn reserve(&mut self, words: u16, span: Span) -> Result<Register> {
        let first = self.top;
        if usize::from(first + words) > BOARD_WORDS {
            return Err(too_large(span, (first + words).into()));
        }
        self.top += words;
        self.frame.words = self.frame.words.max(self.top);
        Ok(first)
    }

    fn check_length(&self, span: Span) -> Result<()> {
        if self.output.assembler.pc() > BOARD_INSTRUCTIONS {
            let message = format!(
                "by here the program has over {BOARD_INSTRUCTIONS} instructions, which is all that the board has room for"
            );
            return Err(
                Error::new(span, message).help("move repeated code into a function or a loop")
            );
        }
        Ok(())
    }

    /// Makes the next instructions belong to this place in the source.
    fn set_position(&mut self, span: Span) {
        self.output.assembler.position = self.items.source.position(span);
    }

    fn emit(&mut self, span: Span, instruction: Instruction) {
        self.set_position(span);
        self.output.assembler.emit(instruction);
    }

    fn label(&mut self) -> Label {
        self.output.assembler.label()
    }

    fn place_label(&mut self, label: Label) {
        self.output.assembler.place(label);
    }

    fn jump(&mut self, label: Label) {
        self.output.assembler.implied_jump(label);
    }

    /// For `break`, `continue` and `return`.
    fn written_jump(&mut self, span: Span, label: Label) {
        self.set_position(span);
        self.output.assembler.jump(label);
    }

    fn set(&mut self, span: Span, to: Register, word: u32) {
        self.emit(
            span,
            Instruction::Set {
                to,
                value: Operand::Constant(word),
            },
        );
    }

    fn copy(&mut self, span: Span, to: Register, from: Register, words: u16) {
        match words {
            _ if to == from => {}
            0 => {}
            1 => self.emit(
                span,
                Instruction::Set {
                    to,
                    value: Operand::Register(from),
                },
            ),
            _ => self.emit(span, Instruction::Copy { to, from, words }),
        }
    }

    fn clear(&mut self, span: Span, to: Register, words: u16) {
        if words > 0 {
            self.set(span, to, 0);
        }
        if words > 1 {
            self.emit(
                span,
                Instruction::Repeat {
                    to,
                    period: 1,
                    words,
                },
            );
        }
    }

    fn stop(&mut self, span: Span, kind: StopKind) {
        self.emit(
            span,
            Instruction::Stop {
                kind,
                left: 0,
                right: Operand::Constant(0),
            },
        );
    }

    /// Gives the next instruction a message of its own.
    fn explain_stop(&mut self, text: &str, compared: Option<Ty>) {
        let pc = self.output.assembler.pc() as u16;
        self.output.messages.push(StopMessage {
            pc,
            text: text.into(),
            compared,
        });
    }

    /// The address of a constant among the tables.
    fn table(&mut self, words: &Rc<[u32]>, span: Span) -> Result<u16> {
        let Output {
            assembler, tables, ..
        } = &mut *self.output;
        let address = *tables.entry(words.clone()).or_insert_with(|| {
            assembler.tables.extend(words.iter());
            (assembler.tables.len() - words.len()) as u16
        });
        if assembler.tables.len() > TABLE_WORDS {
            return Err(Error::new(
                span,
                format!(
                    "the constants take more than the {} bytes that the board has for them",
                    TABLE_WORDS * 4
                ),
            ));
        }
        Ok(address)
    }

    /// Runs an expression for its effects.
    fn compute_and_discard(&mut self, expr: &Expr) -> Result<()> {
        let top = self.top;
        self.temporary(expr)?;
        self.top = top;
        Ok(())
    }

    /// Puts a value in new registers.
    fn temporary(&mut self, expr: &Expr) -> Result<Register> {
        let to = self.reserve(self.words(expr.ty), expr.span)?;
        self.compute(expr, to)?;
        // `return` and the like give no value, but the dead code after them still names a register.
        Ok(if expr.ty == Ty::NEVER {
            self.reserve(1, expr.span)?
        } else {
            to
        })
    }
}
