//! Turns a race into bytecode, for the machine that runs users' programs.
//!
//! The main code is `main`, the ISR is the timer's handler, and the checks are `at_rest`. A line's
//! number in the bytecode is its index, plus 1.

use std::collections::BTreeMap;

use ringside_core::Source;
use ringside_machine::symbols::Symbols;
use ringside_machine::{
    Assembler, Comparison, Entry, Instruction, Integer, Label, Operand, Operator, Position,
    Register, Service, StopKind,
};

use super::language::{Condition, Memory, Program, Statement, Sum, Term};

pub const ISR: Entry = Entry::Handler(Source::Timer);

/// Holds the value that the latest line assigned, or whether its condition was true.
pub(super) const OUTCOME: Register = 1;
const RIGHT_SIDE: Register = 2;
const LOADED: Register = 3;
const INDEX: Register = 4;
const FIRST_NAMED: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Compiled {
    pub program: ringside_machine::Program,
    /// For each instruction that checks an index, the shared variable that it is into.
    pub indexed: BTreeMap<u16, usize>,
}

struct Compiler<'a> {
    assembler: Assembler,
    memory: &'a Memory,
    /// The named registers of the function that is being compiled.
    registers: BTreeMap<&'a str, usize>,
    indexed: BTreeMap<u16, usize>,
}

/// `None` if the race is too large for the bytecode.
pub(super) fn compile(
    memory: &Memory,
    main: &Program,
    isr: &Program,
    checks: &[(Condition, String)],
) -> Option<Compiled> {
    let mut compiler = Compiler {
        assembler: Assembler::default(),
        memory,
        registers: BTreeMap::new(),
        indexed: BTreeMap::new(),
    };
    let values = memory.iter().flat_map(|(_, values)| values);
    compiler.assembler.statics = values.map(|value| value.cast_unsigned()).collect();
    for (entry, program) in [(Entry::Main, main), (ISR, isr)] {
        let labels: Vec<Label> = program
            .statements
            .iter()
            .map(|_| compiler.assembler.label())
            .collect();
        for (line, statement) in program.statements.iter().enumerate() {
            compiler.start_line(line);
            compiler.assembler.place(labels[line]);
            compiler.statement(statement, &labels);
        }
        compiler.start_line(program.statements.len());
        compiler.end_function(entry)?;
    }
    for (number, (condition, _)) in checks.iter().enumerate() {
        let passed = compiler.assembler.label();
        compiler.jump_if(condition, passed);
        compiler.assembler.emit(Instruction::Stop {
            kind: StopKind::Assertion,
            left: OUTCOME,
            right: Operand::Constant(number as u32),
        });
        compiler.assembler.place(passed);
    }
    compiler.end_function(Entry::AtRest)?;
    let program =
        ringside_machine::Program::new(compiler.assembler.finish()?, Symbols::default()).ok()?;
    Some(Compiled {
        program,
        indexed: compiler.indexed,
    })
}

/// Where a shared variable starts among the statics.
pub(super) fn address(memory: &Memory, variable: usize) -> usize {
    memory[..variable]
        .iter()
        .map(|(_, values)| values.len())
        .sum()
}

impl<'a> Compiler<'a> {
    fn start_line(&mut self, line: usize) {
        self.assembler.position = Position {
            line: line as u32 + 1,
            column: 1,
        };
    }

    fn end_function(&mut self, entry: Entry) -> Option<()> {
        self.assembler.emit(Instruction::Return { results: 0 });
        let words = u16::try_from(FIRST_NAMED + self.registers.len()).ok()?;
        let function = self.assembler.end_function(words);
        self.assembler.set_entry(entry, function, words);
        self.registers.clear();
        Some(())
    }

    /// It starts as 0, because a new machine's stacks do, and each entry runs only once.
    fn register(&mut self, name: &'a str) -> Register {
        let next = FIRST_NAMED + self.registers.len();
        *self.registers.entry(name).or_insert(next) as Register
    }

    fn statement(&mut self, statement: &'a Statement, labels: &[Label]) {
        let instruction = match statement {
            Statement::Assign(place, value) => {
                self.sum(value, OUTCOME);
                let value = Operand::Register(OUTCOME);
                match place {
                    Term::Cell(variable, index) => Instruction::Store {
                        value,
                        address: self.cell(*variable, index),
                        offset: Some(INDEX),
                    },
                    Term::Register(name) => Instruction::Set {
                        to: self.register(name),
                        value,
                    },
                    // The parser refuses this.
                    Term::Number(_) => return,
                }
            }
            Statement::Goto(Some(condition), target) => {
                return self.jump_if(condition, labels[*target]);
            }
            Statement::Goto(None, target) => return self.assembler.jump(labels[*target]),
            Statement::Mask => Instruction::Mask { saved: OUTCOME },
            Statement::Unmask => Instruction::Unmask {
                saved: Operand::Constant(0),
            },
            Statement::Sleep => Instruction::Serve {
                service: Service::Wfi,
                first: OUTCOME,
            },
        };
        self.assembler.emit(instruction);
    }

    fn jump_if(&mut self, condition: &'a Condition, label: Label) {
        self.sum(&condition.left, OUTCOME);
        self.sum(&condition.right, RIGHT_SIDE);
        self.assembler.emit(Instruction::Same {
            to: OUTCOME,
            left: OUTCOME,
            right: RIGHT_SIDE,
            words: 1,
        });
        if !condition.equal {
            self.compute(Operator::Xor, OUTCOME, Operand::Constant(1));
        }
        self.assembler.branch(
            Comparison::Equal,
            Integer::I32,
            OUTCOME,
            Operand::Constant(1),
            label,
        );
    }

    fn sum(&mut self, sum: &'a Sum, to: Register) {
        self.assembler.emit(Instruction::Set {
            to,
            value: Operand::Constant(0),
        });
        for (sign, term) in sum {
            let operator = if *sign < 0 {
                Operator::WrappingSub
            } else {
                Operator::WrappingAdd
            };
            let value = self.term(term);
            self.compute(operator, to, value);
        }
    }

    fn compute(&mut self, operator: Operator, to: Register, right: Operand) {
        self.assembler.emit(Instruction::Compute {
            operator,
            integer: Integer::I32,
            to,
            left: to,
            right,
        });
    }

    fn term(&mut self, term: &'a Term) -> Operand {
        match term {
            Term::Number(number) => Operand::Constant(number.cast_unsigned()),
            Term::Register(name) => Operand::Register(self.register(name)),
            Term::Cell(variable, index) => {
                let address = self.cell(*variable, index);
                self.assembler.emit(Instruction::Load {
                    to: LOADED,
                    address,
                    offset: Some(INDEX),
                });
                Operand::Register(LOADED)
            }
        }
    }

    /// Leaves a checked index in `INDEX`, and gives the variable's address.
    fn cell(&mut self, variable: usize, index: &'a Term) -> u16 {
        let value = self.term(index);
        self.assembler.emit(Instruction::Set { to: INDEX, value });
        self.indexed.insert(self.assembler.pc() as u16, variable);
        let length = self.memory[variable].1.len() as u32;
        self.assembler.emit(Instruction::CheckIndex {
            index: INDEX,
            length,
        });
        address(self.memory, variable) as u16
    }
}
