//! Random expressions.

use super::{Generator, Storage, Type};

fn range(integer: &str) -> (i64, i64) {
    let bits: u32 = integer[1..].parse().unwrap();
    if integer.starts_with('i') {
        (-(1 << (bits - 1)), (1 << (bits - 1)) - 1)
    } else {
        (0, (1 << bits) - 1)
    }
}

impl Generator {
    pub(super) fn number(&mut self, integer: &str) -> i64 {
        let (min, max) = range(integer);
        match self.dice.below(10) {
            0 => self.dice.pick(&[min, max, min + 1, max - 1]),
            1 => min + self.dice.below(u32::MAX as usize) as i64 % (max - min),
            2 => (-(self.dice.below(9) as i64)).max(min),
            _ => self.dice.below(9) as i64,
        }
    }

    /// A constant, for a place where its type is known.
    pub(super) fn literal(&mut self, ty: &Type) -> String {
        self.construct(ty, true, &mut |generator, part| generator.literal(part))
    }

    fn construct(
        &mut self,
        ty: &Type,
        is_typed: bool,
        part: &mut dyn FnMut(&mut Self, &Type) -> String,
    ) -> String {
        let [a, b] = self.fields.clone();
        match ty {
            Type::Integer(name) if self.dice.one_in(25) => {
                format!("{name}::{}", self.dice.pick(&["MIN", "MAX"]))
            }
            Type::Integer(name) => match (self.number(name), if is_typed { "" } else { name }) {
                (number @ ..0, suffix) => format!("({number}{suffix})"),
                (number, suffix) => format!("{number}{suffix}"),
            },
            Type::Bool => self.dice.pick(&["true", "false"]).into(),
            Type::Mode => self
                .dice
                .pick(&["Mode::Off", "Mode::Slow", "Mode::Fast"])
                .into(),
            Type::Pointer if is_typed => self.dice.pick(&["twice", "flip"]).into(),
            Type::Pointer => format!("({} as {ty})", self.dice.pick(&["twice", "flip"])),
            Type::Option(_) if is_typed && self.dice.one_in(3) => "None".into(),
            Type::Option(value) => format!("Some({})", part(self, value)),
            Type::Pair(first, second) => format!("({}, {})", part(self, first), part(self, second)),
            Type::Array(element, length) if self.dice.one_in(3) => {
                format!("[{}; {length}]", part(self, element))
            }
            Type::Array(element, length) => format!(
                "[{}]",
                (0..*length)
                    .map(|_| part(self, element))
                    .collect::<Vec<_>>()
                    .join(", ")
            ),
            Type::Record if self.dice.one_in(4) => {
                format!("(Record {{ b: {}, ..{} }})", part(self, &b), part(self, ty))
            }
            Type::Record => format!(
                "(Record {{ b: {}, a: {} }})",
                part(self, &b),
                part(self, &a)
            ),
            Type::Shape => match self.dice.below(3) {
                0 => "Shape::Empty".into(),
                1 => format!("Shape::One({})", part(self, &a)),
                _ => format!(
                    "(Shape::Two {{ a: {}, b: {} }})",
                    part(self, &a),
                    part(self, &b)
                ),
            },
        }
    }

    fn index(&mut self, length: usize, depth: usize) -> String {
        if depth == 0 || self.dice.one_in(3) {
            return self.dice.below(length).to_string();
        }
        let limit = length + usize::from(self.dice.one_in(30));
        format!(
            "{} as usize % {limit}",
            self.expression(&Type::Integer("u8"), depth - 1, false)
        )
    }

    /// A variable or a part of one, and whether using it needs `unsafe`.
    pub(super) fn place(
        &mut self,
        wanted: Option<&Type>,
        must_be_mutable: bool,
        depth: usize,
    ) -> Option<(String, Type, bool)> {
        for _ in 0..8 {
            let variable = self.dice.pick(&self.variables);
            let is_mutable = variable.storage == Storage::StaticMut
                || (variable.storage == Storage::Mutable && !self.is_borrowing);
            if must_be_mutable && !is_mutable {
                continue;
            }
            let (mut text, mut ty) = (variable.name, variable.ty);
            while wanted.map_or_else(|| !self.dice.one_in(3), |wanted| *wanted != ty) {
                let is_first = self.dice.one_in(2);
                let (suffix, part) = match &ty {
                    Type::Pair(first, _) if is_first => (".0".into(), (**first).clone()),
                    Type::Pair(_, second) => (".1".into(), (**second).clone()),
                    Type::Record if is_first => (".a".into(), self.fields[0].clone()),
                    Type::Record => (".b".into(), self.fields[1].clone()),
                    Type::Array(element, length) => (
                        format!("[{}]", self.index(*length, depth)),
                        (**element).clone(),
                    ),
                    _ => break,
                };
                text += &suffix;
                ty = part;
            }
            if wanted.is_none_or(|wanted| *wanted == ty) {
                return Some((text, ty, variable.storage == Storage::StaticMut));
            }
        }
        None
    }

    /// With `is_typed`, the context gives the type, so the expression need not.
    pub(super) fn expression(&mut self, ty: &Type, depth: usize, is_typed: bool) -> String {
        if (depth == 0 || self.dice.one_in(4))
            && let Some((place, _, is_unsafe)) = self.place(Some(ty), false, depth)
        {
            return if is_unsafe {
                format!("(unsafe {{ {place} }})")
            } else {
                place
            };
        }
        let Some(depth) = depth.checked_sub(1) else {
            return self.construct(ty, is_typed, &mut |generator, part| {
                generator.expression(part, 0, is_typed)
            });
        };
        let callable: Vec<_> = self
            .functions
            .iter()
            .filter(|function| function.result == *ty)
            .cloned()
            .collect();
        match (self.dice.below(16), ty) {
            (0, _) => format!(
                "(if {} {{ {} }} else {{ {} }})",
                self.expression(&Type::Bool, depth, false),
                self.expression(ty, depth, is_typed),
                self.expression(ty, depth, is_typed)
            ),
            (1, _) => format!(
                "({})",
                self.match_with(depth, &mut |generator| generator
                    .expression(ty, depth, is_typed))
            ),
            (2, _) => {
                let outer = self.variables.len();
                let text = format!(
                    "({{\n{}{} }})",
                    self.statements(1, 0),
                    self.expression(ty, depth, is_typed)
                );
                self.variables.truncate(outer);
                text
            }
            (3, _) if self.dice.one_in(2) => self.critical_section(ty, depth),
            (3, _) => format!(
                "{}.unwrap_or({})",
                self.expression(&Type::Option(Box::new(ty.clone())), depth, false),
                self.expression(ty, depth, true)
            ),
            (4 | 5, _) if !callable.is_empty() => {
                let function = self.dice.pick(&callable);
                let arguments: Vec<String> = function
                    .parameters
                    .iter()
                    .map(|ty| self.expression(ty, depth, true))
                    .collect();
                format!("{}({})", function.name, arguments.join(", "))
            }
            (6, _) if self.dice.one_in(8) => format!(
                "{}.unwrap()",
                self.expression(&Type::Option(Box::new(ty.clone())), depth, false)
            ),
            (_, Type::Integer(name)) => self.arithmetic(name, depth, is_typed),
            (_, Type::Bool) => self.logic(depth),
            _ => self.construct(ty, is_typed, &mut |generator, part| {
                generator.expression(part, depth, is_typed)
            }),
        }
    }

    fn critical_section(&mut self, ty: &Type, depth: usize) -> String {
        let loops = std::mem::take(&mut self.loops);
        let result = self.result.replace(ty.clone());
        let outer = self.variables.len();
        let text = format!(
            "critical_section(|| -> {ty} {{\n{}{} }})",
            self.statements(1, 0),
            self.expression(ty, depth, true)
        );
        self.variables.truncate(outer);
        self.loops = loops;
        self.result = result;
        text
    }

    fn arithmetic(&mut self, name: &'static str, depth: usize, is_typed: bool) -> String {
        let ty = Type::Integer(name);
        let is_signed = name.starts_with('i');
        let other = self.integer_type();
        let left = self.expression(&ty, depth, false);
        let right = self.expression(&ty, depth, true);
        match self.dice.below(14) {
            0 => format!("({left} {} {right})", self.dice.pick(&["+", "+", "-", "*"])),
            1 => format!(
                "({left} {} ({right} | {}))",
                self.dice.pick(&["/", "%"]),
                self.dice.pick(&[1, 1, 1, 1, 1, 0])
            ),
            2 => format!("({right} {} {left})", self.dice.pick(&["&", "|", "^"])),
            3 => format!(
                "({left} {} ({} & {}))",
                self.dice.pick(&["<<", ">>"]),
                self.expression(&other, depth, false),
                self.dice.pick(&[7, 7, 7, 15])
            ),
            4 => format!(
                "({}{left})",
                if is_signed {
                    self.dice.pick(&["-", "!"])
                } else {
                    "!"
                }
            ),
            5 => {
                let from = self
                    .dice
                    .pick(&[other.clone(), other, Type::Bool, Type::Mode]);
                format!("({} as {name})", self.expression(&from, depth, false))
            }
            // Here the literals' own type is decided by the cast, or is `i32`.
            6 => format!(
                "({} as {name})",
                self.dice.pick(&[
                    "(100 * 3)",
                    "(1 << 9)",
                    "!0",
                    "({ 7 })",
                    "(if true { 300 } else { -1 })",
                    "(3 - 5)"
                ])
            ),
            7 => format!(
                "{left}.{}({} % 40)",
                self.dice.pick(&[
                    "wrapping_shl",
                    "wrapping_shr",
                    "wrapping_pow",
                    "saturating_pow"
                ]),
                self.expression(&Type::Integer("u32"), depth, false)
            ),
            8 if is_signed => format!(
                "{left}.{}()",
                self.dice.pick(&[
                    "abs",
                    "wrapping_abs",
                    "saturating_abs",
                    "wrapping_neg",
                    "saturating_neg"
                ])
            ),
            8 => format!("{left}.wrapping_neg()"),
            9 => format!("({left}.abs_diff({right}) as {name})"),
            10 if matches!(name, "u8" | "u32") => {
                let atomic = if name == "u8" {
                    "SMALL".into()
                } else {
                    format!("WIDE[{}]", self.index(2, depth))
                };
                let method = self.dice.pick(&[
                    "swap",
                    "fetch_add",
                    "fetch_sub",
                    "fetch_or",
                    "fetch_and",
                    "fetch_xor",
                    "fetch_min",
                    "fetch_max",
                ]);
                format!("{atomic}.{method}({right}, Ordering::AcqRel)")
            }
            10 if name == "i32" => format!(
                "({})({right})",
                self.expression(&Type::Pointer, depth, false)
            ),
            10 => self.construct(&ty, is_typed, &mut |_, _| {
                unreachable!("an integer has no parts")
            }),
            11 => format!(
                "{left}.{}({right} | 1)",
                self.dice
                    .pick(&["wrapping_div", "wrapping_rem", "saturating_div"])
            ),
            _ => {
                let methods = [
                    "wrapping_add",
                    "wrapping_sub",
                    "wrapping_mul",
                    "saturating_add",
                    "saturating_sub",
                    "saturating_mul",
                    "min",
                    "max",
                ];
                format!("{left}.{}({right})", self.dice.pick(&methods))
            }
        }
    }

    fn logic(&mut self, depth: usize) -> String {
        let ty = self.data_type(1);
        let integer = self.integer_type();
        match self.dice.below(8) {
            0 => format!(
                "({} {} {})",
                self.expression(&Type::Bool, depth, true),
                self.dice
                    .pick(&["&&", "||", "&&", "||", "&", "|", "^", "<"]),
                self.expression(&Type::Bool, depth, true)
            ),
            1 => format!("(!{})", self.expression(&Type::Bool, depth, true)),
            2 => format!(
                "({} {} {})",
                self.expression(&ty, depth, false),
                self.dice.pick(&["==", "!="]),
                self.while_borrowing(&ty, depth)
            ),
            3 => format!(
                "{}.{}()",
                self.expression(&Type::Option(Box::new(ty)), depth, false),
                self.dice.pick(&["is_some", "is_none"])
            ),
            4 => {
                let outer = self.variables.len();
                let text = format!(
                    "matches!({}, {})",
                    self.expression(&ty, depth, false),
                    self.pattern(&ty, true)
                );
                self.variables.truncate(outer);
                text
            }
            5 => format!(
                "FLAG.{}({}, Ordering::SeqCst)",
                self.dice
                    .pick(&["swap", "fetch_or", "fetch_and", "fetch_xor"]),
                self.expression(&Type::Bool, depth, true)
            ),
            _ => format!(
                "({} {} {})",
                self.expression(&integer, depth, false),
                self.dice.pick(&["<", "<=", ">", ">=", "==", "!="]),
                self.expression(&integer, depth, true)
            ),
        }
    }

    pub(super) fn while_borrowing(&mut self, ty: &Type, depth: usize) -> String {
        let outer = std::mem::replace(&mut self.is_borrowing, true);
        let text = self.expression(ty, depth, false);
        self.is_borrowing = outer;
        text
    }
}
