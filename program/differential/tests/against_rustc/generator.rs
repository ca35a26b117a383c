//! Writes random programs that are well typed, always end, and log all that they compute.
//!
//! `usize` is 64 bits for rustc here and 32 for us, so it appears only as a small index.

mod expressions;
mod patterns;
mod statements;

use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg32;

pub struct Dice(Pcg32);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Pcg32::seed_from_u64(seed))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}

const INTEGERS: [&str; 6] = ["u8", "u16", "u32", "i8", "i16", "i32"];

#[derive(Clone, PartialEq)]
enum Type {
    Integer(&'static str),
    Bool,
    Option(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Array(Box<Type>, usize),
    /// `struct Record { a, b }`
    Record,
    /// `enum Shape { Empty, One(a), Two { a, b } }`
    Shape,
    /// `enum Mode`, which has no fields.
    Mode,
    /// `fn(i32) -> i32`
    Pointer,
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Integer(name) => f.write_str(name),
            Self::Bool => f.write_str("bool"),
            Self::Option(value) => write!(f, "Option<{value}>"),
            Self::Pair(first, second) => write!(f, "({first}, {second})"),
            Self::Array(element, length) => write!(f, "[{element}; {length}]"),
            Self::Record => f.write_str("Record"),
            Self::Shape => f.write_str("Shape"),
            Self::Mode => f.write_str("Mode"),
            Self::Pointer => f.write_str("fn(i32) -> i32"),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Fixed,
    Mutable,
    StaticMut,
}

#[derive(Clone)]
struct Variable {
    name: String,
    ty: Type,
    storage: Storage,
}

#[derive(Clone)]
struct Function {
    name: String,
    parameters: Vec<Type>,
    result: Type,
}

struct Generator {
    dice: Dice,
    /// The types of the fields `a` and `b`.
    fields: [Type; 2],
    variables: Vec<Variable>,
    functions: Vec<Function>,
    /// The labels of the loops that `break` can leave.
    loops: Vec<String>,
    /// What `return` gives here.
    result: Option<Type>,
    /// rustc may hold a reference to a local, so none can be assigned to.
    is_borrowing: bool,
    names: usize,
}

const PREAMBLE: &str = "\
use ringside_program::*;
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Mode { Off = -2, Slow, Fast = 200 }
static SMALL: AtomicU8 = AtomicU8::new(250);
static WIDE: [AtomicU32; 2] = [const { AtomicU32::new(7) }; 2];
static FLAG: AtomicBool = AtomicBool::new(false);
fn twice(x: i32) -> i32 { log(x); x.wrapping_mul(2) }
fn flip(x: i32) -> i32 { !x }
";

pub fn program(seed: u64) -> String {
    let mut dice = Dice::new(seed);
    let a = Type::Integer(dice.pick(&INTEGERS));
    let inner = Box::new(Type::Integer(dice.pick(&INTEGERS)));
    let b = dice.pick(&[
        Type::Bool,
        Type::Mode,
        Type::Option(inner.clone()),
        Type::Array(inner, 3),
    ]);
    let derive = "#[derive(Clone, Copy, PartialEq, Debug)]";
    let mut text = format!(
        "{PREAMBLE}{derive}\nstruct Record {{ a: {a}, b: {b} }}\n{derive}\nenum Shape {{ Empty, One({a}), Two {{ a: {a}, b: {b} }} }}\n"
    );
    let mut generator = Generator {
        dice,
        fields: [a, b],
        variables: Vec::new(),
        functions: Vec::new(),
        loops: Vec::new(),
        result: None,
        is_borrowing: false,
        names: 0,
    };
    for _ in 0..3 {
        text += &generator.global();
    }
    for _ in 0..generator.dice.pick(&[0, 0, 1, 1, 2]) {
        text += &generator.function();
    }
    generator.result = None;
    let length = 1 + generator.dice.below(5);
    text + &format!(
        "fn main() {{\n{}{}}}\n",
        generator.statements(length, 2),
        generator.log_variables()
    )
}

impl Generator {
    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn declare(&mut self, prefix: &str, ty: &Type, storage: Storage) -> String {
        let name = self.name(prefix);
        self.variables.push(Variable {
            name: name.clone(),
            ty: ty.clone(),
            storage,
        });
        name
    }

    fn integer_type(&mut self) -> Type {
        Type::Integer(self.dice.pick(&INTEGERS))
    }

    /// A type that `==` can compare.
    fn data_type(&mut self, depth: usize) -> Type {
        match self.dice.below(if depth == 0 { 8 } else { 12 }) {
            0..=3 => self.integer_type(),
            4 => Type::Bool,
            5 => Type::Record,
            6 => Type::Shape,
            7 => Type::Mode,
            8 => Type::Option(Box::new(self.data_type(depth - 1))),
            9 => Type::Pair(
                Box::new(self.data_type(depth - 1)),
                Box::new(self.data_type(0)),
            ),
            _ => Type::Array(Box::new(self.data_type(depth - 1)), 1 + self.dice.below(4)),
        }
    }

    fn any_type(&mut self) -> Type {
        match self.dice.below(20) {
            0 => Type::Pointer,
            1 => Type::Array(Box::new(Type::Option(Box::new(Type::Pointer))), 2),
            _ => self.data_type(2),
        }
    }

    fn global(&mut self) -> String {
        let ty = self.any_type();
        let value = self.literal(&ty);
        let (keywords, storage) = self.dice.pick(&[
            ("const", Storage::Fixed),
            ("static", Storage::Fixed),
            ("static mut", Storage::StaticMut),
            ("static mut", Storage::StaticMut),
        ]);
        format!(
            "{keywords} {}: {ty} = {value};\n",
            self.declare("G", &ty, storage)
        )
    }

    fn function(&mut self) -> String {
        let parameters = (0..self.dice.below(4)).map(|_| self.any_type()).collect();
        let function = Function {
            name: self.name("function"),
            parameters,
            result: self.any_type(),
        };
        let outer = self.variables.len();
        let head: Vec<String> = (function.parameters.iter())
            .map(|ty| format!("mut {}: {ty}", self.declare("p", ty, Storage::Mutable)))
            .collect();
        self.result = Some(function.result.clone());
        let body = self.statements(2, 1) + &self.expression(&function.result, 2, true);
        self.variables.truncate(outer);
        self.functions.push(function.clone());
        format!(
            "fn {}({}) -> {} {{\n{body}\n}}\n",
            function.name,
            head.join(", "),
            function.result
        )
    }

    fn log_variables(&mut self) -> String {
        let logs = self
            .variables
            .clone()
            .into_iter()
            .map(|variable| match variable.storage {
                Storage::StaticMut => {
                    self.log(&format!("(unsafe {{ {} }})", variable.name), &variable.ty)
                }
                _ => self.log(&variable.name, &variable.ty),
            });
        logs.collect()
    }

    /// Statements that log every part of a value.
    fn log(&mut self, value: &str, ty: &Type) -> String {
        let [a, b] = self.fields.clone();
        let x = self.name("x");
        let y = self.name("y");
        match ty {
            Type::Integer(_) | Type::Bool | Type::Mode => format!("log({value} as i32);\n"),
            Type::Pointer => format!("log({value}(5));\n"),
            Type::Option(inner) => format!(
                "if let Some({x}) = {value} {{ {} }} else {{ log(-1); }}\n",
                self.log(&x, inner)
            ),
            Type::Pair(first, second) => format!(
                "let ({x}, {y}) = {value};\n{}{}",
                self.log(&x, first),
                self.log(&y, second)
            ),
            Type::Array(element, _) => {
                format!("for {x} in {value} {{ {} }}\n", self.log(&x, element))
            }
            Type::Record => format!(
                "let Record {{ a: {x}, b: {y} }} = {value};\n{}{}",
                self.log(&x, &a),
                self.log(&y, &b)
            ),
            Type::Shape => format!(
                "match {value} {{ Shape::Empty => log(-2), Shape::One({x}) => log({x} as i32), Shape::Two {{ b: {y}, a: {x} }} => {{ {}{} }} }}\n",
                self.log(&x, &a),
                self.log(&y, &b)
            ),
        }
    }
}
