//! Random patterns, and `match`es made of them.

use super::{Generator, Storage, Type};

impl Generator {
    pub(super) fn match_with(
        &mut self,
        depth: usize,
        body: &mut dyn FnMut(&mut Self) -> String,
    ) -> String {
        let ty = self.data_type(1);
        let mut text = format!("match {} {{\n", self.expression(&ty, depth, false));
        for _ in 0..=self.dice.below(2) {
            let outer = self.variables.len();
            text += &self.pattern(&ty, true);
            if self.dice.one_in(3) {
                text += &format!(" if {}", self.while_borrowing(&Type::Bool, depth));
            }
            text += &format!(" => {},\n", body(self));
            self.variables.truncate(outer);
        }
        text + &format!("_ => {},\n}}", body(self))
    }

    pub(super) fn pattern(&mut self, ty: &Type, may_bind: bool) -> String {
        let [a, b] = self.fields.clone();
        match (self.dice.below(10), ty) {
            (0, _) | (_, Type::Pointer) => "_".into(),
            (1 | 2, _) if may_bind => format!("mut {}", self.declare("m", ty, Storage::Mutable)),
            (3, _) if may_bind => format!(
                "{} @ ({})",
                self.declare("m", ty, Storage::Fixed),
                self.pattern(ty, false)
            ),
            (4, _) => format!(
                "({} | {})",
                self.pattern(ty, false),
                self.pattern(ty, false)
            ),
            (_, Type::Integer(name)) => {
                let (one, other) = (self.number(name), self.number(name));
                let (low, high) = (one.min(other), one.max(other));
                match self.dice.below(5) {
                    0 => format!("({low}..)"),
                    1 => format!("(..={high})"),
                    2 if low < high => format!("{low}..{high}"),
                    3 => format!("{low}..={high}"),
                    _ => low.to_string(),
                }
            }
            (_, Type::Bool | Type::Mode) => self.literal(ty),
            (5, Type::Option(_)) => "None".into(),
            (_, Type::Option(value)) => format!("Some({})", self.pattern(value, may_bind)),
            (_, Type::Pair(first, second)) => format!(
                "({}, {})",
                self.pattern(first, may_bind),
                self.pattern(second, may_bind)
            ),
            (5 | 6, Type::Array(element, _)) => {
                format!("[{}, ..]", self.pattern(element, may_bind))
            }
            (_, Type::Array(element, _)) => format!("[.., {}]", self.pattern(element, may_bind)),
            (_, Type::Record) => format!(
                "Record {{ b: {}, a: {} }}",
                self.pattern(&b, may_bind),
                self.pattern(&a, may_bind)
            ),
            (5, Type::Shape) => "Shape::Empty".into(),
            (6 | 7, Type::Shape) => format!("Shape::One({})", self.pattern(&a, may_bind)),
            (_, Type::Shape) => format!("Shape::Two {{ b: {}, .. }}", self.pattern(&b, may_bind)),
        }
    }
}
