//! Operators, casts and assignment.

use ringside_machine::{Comparison, Operator};
use syn::BinOp;

use super::postponed::Rule;
use super::{Checker, Expect};
use crate::error::{Error, MAY_BE_NONE, Result, Span};
use crate::tree::{Expr, Node, Pattern};
use crate::types::{Kind, Style, Ty};

enum Binary {
    Compute(Operator),
    Assign(Operator),
    Compare(Comparison),
    And,
    Or,
}

fn classify(written: &BinOp) -> Option<Binary> {
    Some(match written {
        BinOp::Add(_) => Binary::Compute(Operator::Add),
        BinOp::Sub(_) => Binary::Compute(Operator::Sub),
        BinOp::Mul(_) => Binary::Compute(Operator::Mul),
        BinOp::Div(_) => Binary::Compute(Operator::Div),
        BinOp::Rem(_) => Binary::Compute(Operator::Rem),
        BinOp::Shl(_) => Binary::Compute(Operator::Shl),
        BinOp::Shr(_) => Binary::Compute(Operator::Shr),
        BinOp::BitAnd(_) => Binary::Compute(Operator::And),
        BinOp::BitOr(_) => Binary::Compute(Operator::Or),
        BinOp::BitXor(_) => Binary::Compute(Operator::Xor),
        BinOp::AddAssign(_) => Binary::Assign(Operator::Add),
        BinOp::SubAssign(_) => Binary::Assign(Operator::Sub),
        BinOp::MulAssign(_) => Binary::Assign(Operator::Mul),
        BinOp::DivAssign(_) => Binary::Assign(Operator::Div),
        BinOp::RemAssign(_) => Binary::Assign(Operator::Rem),
        BinOp::ShlAssign(_) => Binary::Assign(Operator::Shl),
        BinOp::ShrAssign(_) => Binary::Assign(Operator::Shr),
        BinOp::BitAndAssign(_) => Binary::Assign(Operator::And),
        BinOp::BitOrAssign(_) => Binary::Assign(Operator::Or),
        BinOp::BitXorAssign(_) => Binary::Assign(Operator::Xor),
        BinOp::Eq(_) => Binary::Compare(Comparison::Equal),
        BinOp::Ne(_) => Binary::Compare(Comparison::NotEqual),
        BinOp::Lt(_) => Binary::Compare(Comparison::Less),
        BinOp::Le(_) => Binary::Compare(Comparison::LessOrEqual),
        BinOp::Gt(_) => Binary::Compare(Comparison::Greater),
        BinOp::Ge(_) => Binary::Compare(Comparison::GreaterOrEqual),
        BinOp::And(_) => Binary::And,
        BinOp::Or(_) => Binary::Or,
        _ => return None,
    })
}

fn starts_with_star(written: &syn::Expr) -> bool {
    matches!(written, syn::Expr::Unary(unary) if matches!(unary.op, syn::UnOp::Deref(_)))
}

pub fn without_brackets(mut written: &syn::Expr) -> &syn::Expr {
    while let syn::Expr::Paren(inner) = written {
        written = &inner.expr;
    }
    written
}

impl Checker<'_, '_> {
    pub(super) fn unary(
        &mut self,
        written: &syn::ExprUnary,
        expect: Expect,
        span: Span,
    ) -> Result<Expr> {
        let is_negation = match written.op {
            syn::UnOp::Neg(_) => true,
            syn::UnOp::Not(_) => false,
            _ => return Err(Error::reference(span)),
        };
        // `-128` is an `i8`, although `128` is not.
        if is_negation
            && let syn::Expr::Lit(syn::ExprLit {
                lit: digits @ syn::Lit::Int(_),
                ..
            }) = without_brackets(&written.expr)
        {
            return self.literal(digits, true, expect, span);
        }
        let operand = Box::new(self.known_value(&written.expr, expect)?);
        let ty = operand.ty;
        self.must_be_number(&operand, !is_negation)?;
        if !is_negation {
            return Ok(Expr::new(Node::Not(operand), ty, span));
        }
        // rustc's lint reads the 128 in `- -128` as positive.
        if let Node::Literal(number) = operand.node {
            self.postpone(Rule::Holds(-number), ty, span);
        }
        self.postpone(Rule::IsSigned, ty, span);
        let node = Node::Compute {
            operator: Operator::Negate,
            left: operand,
            right: None,
            is_method: false,
        };
        Ok(Expr::new(node, ty, span))
    }

    fn must_be_number(&self, operand: &Expr, or_bool: bool) -> Result<()> {
        let types = self.types();
        if types.is_integer(operand.ty) || (or_bool && types.is_scalar(operand.ty)) {
            return Ok(());
        }
        let help = match types.kind(operand.ty) {
            Kind::Option(_) => Some(MAY_BE_NONE),
            Kind::Bool => Some("`as i32` makes 0 or 1 of it"),
            Kind::Function(..) => Some("to call a function, put `()` after its name"),
            _ => None,
        };
        let message = format!(
            "this operator needs an integer, but found {}",
            types.describe(operand.ty)
        );
        Err(Error::new(operand.span, message).maybe_help(help))
    }

    pub(super) fn binary(&mut self, written: &syn::ExprBinary, span: Span) -> Result<Expr> {
        match classify(&written.op) {
            Some(Binary::Compute(Operator::Mul)) if starts_with_star(&written.right) => {
                Err(Error::new(span, "Rust has no `**`").help("a power is written `x.pow(2)`"))
            }
            Some(Binary::Compute(operator)) => {
                let left = self.known_value(&written.left, Expect::Anything)?;
                let right = self.right_operand(operator, &left, &written.right)?;
                let ty = left.ty;
                let node = Node::Compute {
                    operator,
                    left: Box::new(left),
                    right: Some(right),
                    is_method: false,
                };
                Ok(Expr::new(node, ty, span))
            }
            Some(Binary::Assign(operator)) => {
                let place = self.assigned_place(&written.left, false)?;
                self.must_be_known(place.ty, place.span)?;
                let value = self.right_operand(operator, &place, &written.right)?;
                let node = Node::Assign {
                    place,
                    operator: Some(operator),
                    value,
                };
                Ok(Expr::new(node, Ty::UNIT, span))
            }
            Some(Binary::Compare(comparison)) => self.compare(comparison, written, span),
            Some(logic @ (Binary::And | Binary::Or)) => {
                let left = Box::new(self.typed(&written.left, Ty::BOOL)?);
                let right = Box::new(self.typed(&written.right, Ty::BOOL)?);
                let node = match logic {
                    Binary::And => Node::And(left, right),
                    _ => Node::Or(left, right),
                };
                Ok(Expr::new(node, Ty::BOOL, span))
            }
            None => Err(Error::new(span, "this operator is not known")),
        }
    }

    fn right_operand(
        &mut self,
        operator: Operator,
        left: &Expr,
        written: &syn::Expr,
    ) -> Result<Box<Expr>> {
        let takes_bool = matches!(operator, Operator::And | Operator::Or | Operator::Xor);
        self.must_be_number(left, takes_bool)?;
        let right = self.known_value(written, Expect::Anything)?;
        self.must_be_number(&right, takes_bool)?;
        if !matches!(operator, Operator::Shl | Operator::Shr) {
            self.unify(left.ty, right.ty, right.span)?;
        }
        Ok(Box::new(right))
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        written: &syn::ExprBinary,
        span: Span,
    ) -> Result<Expr> {
        let left = self.known_value(&written.left, Expect::Anything)?;
        let right = if self.types().is_scalar(left.ty) {
            let right = self.known_value(&written.right, Expect::Anything)?;
            self.unify(left.ty, right.ty, right.span)?;
            right
        } else if matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            self.not_in_constant(span)?;
            self.postpone(Rule::HasEquality, left.ty, span);
            // An array can be compared with several types, so it tells rustc nothing about the right.
            let is_array = matches!(self.types().kind(left.ty), Kind::Array(..));
            let expect = if is_array {
                Expect::Anything
            } else {
                Expect::Type(left.ty)
            };
            let right =
                self.while_borrowed(|checker| checker.known_value(&written.right, expect))?;
            self.coerce(&right, left.ty)?;
            right
        } else {
            return Err(self.has_no_order(&left));
        };
        Ok(Expr::new(
            Node::Compare(comparison, Box::new(left), Box::new(right)),
            Ty::BOOL,
            span,
        ))
    }

    fn has_no_order(&self, value: &Expr) -> Error {
        let help = match self.types().kind(value.ty) {
            Kind::Option(_) => MAY_BE_NONE,
            _ => "compare one number at a time. `as i32` makes a number of an enum with no fields",
        };
        let message = format!(
            "in Ringside's subset of Rust, `<` and `>` compare integers, and this is {}",
            self.types().describe(value.ty)
        );
        Error::new(value.span, message).help(help)
    }

    /// Checks code that runs while rustc holds a reference to some local.
    pub(super) fn while_borrowed<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.first_assignable, self.locals.len());
        let checked = check(self);
        self.first_assignable = outer;
        checked
    }

    /// Notes that rustc takes a reference to this, which it refuses to do for a `static mut`.
    pub(super) fn borrow(&mut self, value: &Expr, instead: &str) -> Result<()> {
        if let Node::Local(id) = value.root().node {
            self.locals[id].is_borrowed = true;
        }
        let mut whole = value;
        while let Node::Field(outer, _) = &whole.node {
            whole = outer;
        }
        match whole.node {
            Node::Static(id) if self.items.globals[id].is_mutable => {
                let name = &self.items.globals[id].name;
                Err(Error::new(
                    value.span,
                    format!(
                        "this takes a reference to the `static mut` `{name}`, which Rust refuses"
                    ),
                )
                .help(instead))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn cast(&mut self, written: &syn::ExprCast, span: Span) -> Result<Expr> {
        let target = self.items.value_type(&written.ty)?;
        let value = self.known_value(&written.expr, Expect::CastTo(target))?;
        let types = self.types();
        let is_plain_enum = types.definition(value.ty).is_some_and(|definition| {
            definition.is_enum
                && !definition.may_grow
                && definition
                    .variants
                    .iter()
                    .all(|variant| variant.style == Style::Unit)
        });
        match types.kind(target) {
            Kind::Integer(_) if types.is_scalar(value.ty) || is_plain_enum => {}
            Kind::Pointer(_) if types.signature(value.ty).is_some() => {
                self.coerce(&value, target)?
            }
            Kind::Bool if types.resolve(value.ty) == Ty::BOOL => {}
            kind => {
                let help = match kind {
                    Kind::Bool => "compare it instead, as in `x != 0`",
                    _ => {
                        "`as` makes an integer from an integer, a `bool`, or an enum with no fields. For the rest, use `match`"
                    }
                };
                let message = format!(
                    "{} cannot be cast to {}",
                    types.describe(value.ty),
                    types.describe(target)
                );
                return Err(Error::new(span, message).help(help));
            }
        }
        Ok(Expr::new(Node::Cast(Box::new(value)), target, span))
    }

    pub(super) fn assign(&mut self, written: &syn::ExprAssign, span: Span) -> Result<Expr> {
        if matches!(*written.left, syn::Expr::Infer(_)) {
            let value = Some(Box::new(self.value(&written.right, Expect::Anything)?));
            return Ok(Expr::new(
                Node::Let {
                    pattern: Pattern::Any,
                    value,
                    otherwise: None,
                },
                Ty::UNIT,
                span,
            ));
        }
        if let syn::Expr::Path(path) = &*written.left
            && let Some(name) = path.path.get_ident()
            && let Err(unknown) = self.meaning(None, &path.path)
        {
            return Err(unknown.or_help(format!(
                "to make a new variable, write `let mut {name} = …`"
            )));
        }
        let place = self.assigned_place(&written.left, true)?;
        let value = Box::new(self.typed(&written.right, place.ty)?);
        let node = Node::Assign {
            place,
            operator: None,
            value,
        };
        Ok(Expr::new(node, Ty::UNIT, span))
    }

    /// `may_be_first` is whether this can be the first value of a `let x;`.
    fn assigned_place(&mut self, written: &syn::Expr, may_be_first: bool) -> Result<Box<Expr>> {
        let place = self.value(written, Expect::Anything)?;
        let refuse = |message: String, help: &str| Err(Error::new(place.span, message).help(help));
        match place.root().node {
            Node::Local(id) => {
                let local = &mut self.locals[id];
                let name = &local.name;
                let is_first =
                    may_be_first && local.is_deferred && matches!(place.node, Node::Local(_));
                if !local.is_mutable && !is_first {
                    return refuse(
                        format!("`{name}` cannot be changed, because it is not `mut`"),
                        &format!("declare it as `mut {name}`"),
                    );
                }
                if id < self.first_assignable {
                    return refuse(
                        format!("`{name}` cannot be changed in a guard or a comparison"),
                        "change it in a statement of its own",
                    );
                }
                local.is_assigned = true;
            }
            Node::Static(_) => {}
            Node::Table(_) => {
                return refuse(
                    "this `static` cannot be changed".into(),
                    "make it an atomic, or a `static mut`",
                );
            }
            Node::Constant(_) => {
                return refuse(
                    "a `const` cannot be changed".into(),
                    "use a `let mut`, an atomic or a `static mut`",
                );
            }
            Node::Build { .. } => {
                return Err(Error::outside(
                    place.span,
                    "assignments to several places at once",
                    "assign to each in a statement of its own",
                ));
            }
            _ => {
                return refuse(
                    "this cannot be assigned to".into(),
                    "to compare, write `==`",
                );
            }
        }
        Ok(Box::new(place))
    }
}
