//! Checks one function or constant, and builds its typed tree.
//!
//! Types are inferred as rustc infers them: from top to bottom, with what the context expects
//! passed down. What cannot be judged until every type is known is put off until the end.

mod calls;
mod control;
mod data;
mod exhaustive;
mod loops;
mod macros;
mod methods;
mod names;
mod operators;
mod patterns;
mod postponed;
mod spans;

use std::rc::Rc;

use crate::error::{Error, MAY_BE_NONE, Result, Span};
use crate::items::{FunctionCode, Items};
use crate::tree::{Body, Expr, FUNCTION_SCOPE, Local, LocalId, Node, Pattern, ScopeId};
use crate::types::{Kind, Ty, Types};
use crate::{flow, generate};
use control::Join;
use loops::{Scope, ScopeKind};
use postponed::Postponed;
use spans::span_of;

pub fn function(items: &mut Items, id: usize) -> Result<Body> {
    let signature = items.signature(id)?;
    let code = items.functions[id].code;
    let name_span = items.functions[id].span;
    let mut checker = Checker::new(items, signature.result, false);
    let mut parameters = Vec::new();
    let (value, end) = match code {
        FunctionCode::Written(item) => {
            let mut bound = Vec::new();
            for (input, &ty) in item.sig.inputs.iter().zip(&*signature.parameters) {
                if let syn::FnArg::Typed(input) = input {
                    let pattern = checker.pattern_beside(&input.pat, ty, &mut bound)?;
                    checker.must_always_fit(&pattern, ty, &input.pat);
                    parameters.push((pattern, ty));
                }
            }
            checker.in_scope.extend(bound);
            let value = checker.block(&item.block, Expect::Type(signature.result))?;
            (value, item.block.brace_token.span.close().into())
        }
        FunctionCode::Service(service) => {
            let mut arguments = Vec::new();
            for &ty in &*signature.parameters {
                let local = checker.add_local(String::new(), ty, false, name_span);
                parameters.push((Pattern::bind(local), ty));
                arguments.push(Expr::new(Node::Local(local), ty, name_span));
            }
            (
                Expr::new(Node::Serve(service, arguments), signature.result, name_span),
                name_span,
            )
        }
    };
    checker.finish(parameters, signature.result, value, end)
}

/// The words of a `const`, a `static` or an array's length.
pub fn constant(items: &mut Items, written: &syn::Expr, ty: Ty) -> Result<Rc<[u32]>> {
    let mut checker = Checker::new(items, ty, true);
    let value = checker.typed(written, ty)?;
    let end = value.span;
    let body = checker.finish(Vec::new(), ty, value, end)?;
    generate::evaluate(items, &body)
}

/// What the context says about an expression's type.
#[derive(Clone, Copy)]
enum Expect {
    Anything,
    Type(Ty),
    /// It is about to be cast. That decides the type of a bare literal, and of nothing else.
    CastTo(Ty),
}

struct Checker<'a, 'source> {
    items: &'a mut Items<'source>,
    locals: Vec<Local>,
    /// The locals that have names here, the innermost last.
    in_scope: Vec<LocalId>,
    /// What `break` and `return` can leave, the innermost last.
    scopes: Vec<Scope>,
    last_scope: ScopeId,
    is_unsafe: bool,
    is_constant: bool,
    /// Locals before this one cannot be assigned to here, because rustc may have borrowed them.
    first_assignable: LocalId,
    /// Locals before this one are outside the closure that is being checked.
    first_in_closure: LocalId,
    /// The type of every expression and local.
    seen: Vec<(Ty, Span)>,
    postponed: Vec<Postponed>,
}

impl<'a, 'source> Checker<'a, 'source> {
    fn new(items: &'a mut Items<'source>, result: Ty, is_constant: bool) -> Self {
        let function = Scope::new(
            FUNCTION_SCOPE,
            ScopeKind::Function,
            Join::to(Expect::Type(result)),
        );
        Self {
            items,
            locals: Vec::new(),
            in_scope: Vec::new(),
            scopes: vec![function],
            last_scope: FUNCTION_SCOPE,
            is_unsafe: false,
            is_constant,
            first_assignable: 0,
            first_in_closure: 0,
            seen: Vec::new(),
            postponed: Vec::new(),
        }
    }

    fn finish(
        mut self,
        parameters: Vec<(Pattern, Ty)>,
        result: Ty,
        value: Expr,
        end: Span,
    ) -> Result<Body> {
        self.finish_inference()?;
        let body = Body {
            parameters,
            result,
            value,
            locals: self.locals,
            end,
        };
        flow::check_assignments(&body)?;
        flow::check_certain_stops(&self.items.types, &body)?;
        Ok(body)
    }

    fn types(&self) -> &Types {
        &self.items.types
    }

    fn new_type(&mut self, kind: Kind) -> Ty {
        self.items.types.add(kind)
    }

    fn add_local(&mut self, name: String, ty: Ty, is_mutable: bool, span: Span) -> LocalId {
        self.seen.push((ty, span));
        self.locals.push(Local {
            name,
            ty,
            is_mutable,
            is_deferred: false,
            is_assigned: false,
            is_borrowed: false,
        });
        self.locals.len() - 1
    }

    /// An expression that must have this type.
    fn typed(&mut self, written: &syn::Expr, ty: Ty) -> Result<Expr> {
        let value = self.value(written, Expect::Type(ty))?;
        self.coerce(&value, ty)?;
        Ok(value)
    }

    /// An expression whose value is used, and so copied.
    fn value(&mut self, written: &syn::Expr, expect: Expect) -> Result<Expr> {
        let value = self.place_or_value(written, expect)?;
        let is_being_made = matches!(value.node, Node::Build { .. } | Node::Repeat(_))
            && matches!(expect, Expect::Type(_));
        if self.types().holds_atomic(value.ty) && !is_being_made {
            let help = "read it with `.load(Ordering::SeqCst)`, and write it with \
                        `.store(value, Ordering::SeqCst)` or `.fetch_add(1, Ordering::SeqCst)`";
            return Err(
                Error::new(value.span, "an atomic cannot be used as a plain value").help(help),
            );
        }
        Ok(value)
    }

    /// An expression whose type must be known by now, because it decides what comes next.
    fn known_value(&mut self, written: &syn::Expr, expect: Expect) -> Result<Expr> {
        let value = self.value(written, expect)?;
        self.must_be_known(value.ty, value.span)?;
        Ok(value)
    }

    fn must_be_known(&self, ty: Ty, span: Span) -> Result<()> {
        match self.types().kind(ty) {
            Kind::Unknown => Err(postponed::unknown_type(span)),
            Kind::Never => Err(Error::new(span, "this never gives a value to use")),
            _ => Ok(()),
        }
    }

    fn place_or_value(&mut self, written: &syn::Expr, expect: Expect) -> Result<Expr> {
        self.items.descend(|| span_of(written))?;
        let checked = self.dispatch(written, expect);
        self.items.ascend();
        if let Ok(expr) = &checked {
            self.seen.push((expr.ty, expr.span));
        }
        checked
    }

    fn dispatch(&mut self, written: &syn::Expr, expect: Expect) -> Result<Expr> {
        use syn::Expr as Written;
        let span = span_of(written);
        match written {
            Written::Paren(inner) => self.place_or_value(&inner.expr, expect),
            Written::Lit(literal) => self.literal(&literal.lit, false, expect, span),
            Written::Path(path) => self.path(path, span),
            Written::Field(field) => self.field(field, span),
            Written::Index(index) => self.index(index, span),
            Written::Tuple(tuple) => self.tuple(tuple, expect, span),
            Written::Array(array) => self.array(array, expect, span),
            Written::Repeat(repeat) => self.repeat(repeat, expect, span),
            Written::Struct(literal) => self.struct_literal(literal, span),
            Written::Unary(unary) => self.unary(unary, expect, span),
            Written::Binary(binary) => self.binary(binary, span),
            Written::Cast(cast) => self.cast(cast, span),
            Written::Assign(assign) => self.assign(assign, span),
            Written::Call(call) => self.call(call, expect, span),
            Written::MethodCall(call) => self.method(call, span),
            Written::Macro(call) => self.macro_call(&call.mac),
            Written::Block(block) if block.label.is_none() => self.block(&block.block, expect),
            Written::Unsafe(block) => self.unsafe_block(block, expect),
            Written::If(branch) => self.if_else(branch, expect, span),
            Written::Match(choice) => self.match_arms(choice, expect, span),
            Written::Loop(endless) => self.endless_loop(endless, expect, span),
            Written::While(repeated) => self.while_loop(repeated, span),
            Written::ForLoop(each) => self.for_loop(each, span),
            Written::Break(exit) => self.break_out(exit, span),
            Written::Continue(again) => self.continue_loop(again, span),
            Written::Return(exit) => self.return_from(exit, span),
            _ => Err(unsupported(written, span)),
        }
    }

    /// As `unify`, but a function also becomes a pointer, and a `return` fits anywhere.
    fn coerce(&mut self, value: &Expr, target: Ty) -> Result<()> {
        let found = match (
            self.types().kind(value.ty).clone(),
            self.types().kind(target),
        ) {
            (Kind::Never, _) => return Ok(()),
            (_, Kind::Never) => {
                return Err(Error::new(
                    value.span,
                    "this function is declared never to return, but it can",
                ));
            }
            (Kind::Function(_, signature), Kind::Pointer(_)) => {
                self.new_type(Kind::Pointer(signature))
            }
            _ => value.ty,
        };
        self.unify(target, found, value.span)
    }

    fn unify(&mut self, expected: Ty, found: Ty, span: Span) -> Result<()> {
        if self.items.types.unify(expected, found) {
            return Ok(());
        }
        let types = self.types();
        if types.parts(found, false).is_none() {
            return Err(postponed::too_many_parts(span));
        }
        if types.name(expected) == types.name(found) && types.name(found).contains("fn(") {
            return Err(Error::new(
                span,
                "each function has a type of its own, and these two differ",
            )
            .help("give the variable a pointer type, as in `let observer: fn(Sample) = …`"));
        }
        let message = format!(
            "expected {} here, but found {}",
            types.describe(expected),
            types.describe(found)
        );
        Err(Error::new(span, message).maybe_help(mismatch_help(types, expected, found)))
    }

    fn not_in_constant(&self, span: Span) -> Result<()> {
        if self.is_constant {
            let help = "a `const`, a `static`'s first value and an array's length are made of \
                        literals, operators and other constants";
            return Err(
                Error::new(span, "this cannot be worked out before the program runs").help(help),
            );
        }
        Ok(())
    }
}

fn mismatch_help(types: &Types, expected: Ty, found: Ty) -> Option<String> {
    let is_like = |one: Ty, other: Ty| {
        types.name(one) == types.name(other) || (types.is_integer(one) && types.is_integer(other))
    };
    let name = types.name(expected);
    let help = match (types.kind(expected), types.kind(found)) {
        (Kind::Integer(_), Kind::Integer(_) | Kind::Bool) => {
            &format!("Rust never converts by itself. Write `as {name}`")
        }
        (Kind::Bool, _) if types.is_integer(found) => {
            "an integer is not a `bool` in Rust. Write `true` or `false`, or compare, as in `x != 0`"
        }
        (Kind::Atomic(_), _) => &format!("write `{name}::new(…)` round it"),
        (Kind::Bool, Kind::Option(_)) => "write `.is_some()`, or use `if let Some(value) = …`",
        (_, Kind::Option(inner)) if is_like(*inner, expected) => MAY_BE_NONE,
        (Kind::Option(inner), _) if is_like(*inner, found) => "write `Some(…)` round it",
        (_, Kind::Function(..)) if types.signature(expected).is_none() => {
            "to call a function, put `()` after its name"
        }
        _ if types.resolve(expected) == Ty::UNIT => {
            "to throw the value away, put a `;` after it. To return it, declare the result with `->`"
        }
        _ => return None,
    };
    Some(help.to_owned())
}

fn unsupported(written: &syn::Expr, span: Span) -> Error {
    use syn::Expr as Written;
    match written {
        Written::Reference(_) | Written::RawAddr(_) => Error::reference(span),
        Written::Closure(_) => Error::outside(
            span,
            "closures anywhere but in `critical_section`",
            "write a `fn`, and pass its name",
        ),
        Written::Range(_) => Error::outside(
            span,
            "ranges anywhere but in `for` and in patterns",
            "keep the two ends in two variables",
        ),
        Written::Infer(_) => Error::outside(
            span,
            "lengths and values that are left as `_`",
            "write it out",
        ),
        Written::Try(_) => Error::outside(
            span,
            "`?` operators",
            "write `let Some(value) = … else { return None; };`",
        ),
        Written::Let(_) => Error::new(
            span,
            "in Ringside's subset of Rust, a `let` is tested only by `if` or `while`",
        )
        .help("it can stand alone there, or be joined to other tests with `&&`"),
        Written::Block(_) => Error::outside(
            span,
            "labelled blocks",
            "use `if`, or a `loop` with `break`",
        ),
        Written::Async(_) | Written::Await(_) => Error::outside(
            span,
            "`async` and `await`",
            "post an event from the handler, and take it in `main`",
        ),
        _ => Error::outside(
            span,
            "expressions like this one",
            "write it with `let`, `if`, `match` and functions",
        ),
    }
}
