//! Calls of functions, of the prelude and of constructors.

use syn::punctuated::Punctuated;

use super::control::Join;
use super::data::build;
use super::loops::ScopeKind;
use super::names::Meaning;
use super::spans::path_span;
use super::{Checker, Expect, span_of};
use crate::error::{Error, Result, Span, count};
use crate::tree::{Expr, Node};
use crate::types::{Kind, Style, Ty};

pub type Arguments = Punctuated<syn::Expr, syn::Token![,]>;

impl Checker<'_, '_> {
    pub(super) fn call(
        &mut self,
        written: &syn::ExprCall,
        expect: Expect,
        span: Span,
    ) -> Result<Expr> {
        let meaning = match &*written.func {
            syn::Expr::Path(path) => Some(self.meaning(path.qself.as_ref(), &path.path)?),
            _ => None,
        };
        match meaning {
            Some(Meaning::Variant(constructor)) if constructor.variant.style == Style::Tuple => {
                if let Expect::Type(expected) = expect
                    && let (Kind::Option(_), Kind::Option(_)) = (
                        self.types().kind(expected),
                        self.types().kind(constructor.ty),
                    )
                {
                    self.unify(expected, constructor.ty, span)?;
                }
                let types = constructor.variant.field_types();
                let fields = self.arguments(&written.args, &types, span)?;
                Ok(build(constructor.index, fields, constructor.ty, span))
            }
            Some(Meaning::Variant(constructor)) => Err(constructor.miswritten(span)),
            Some(Meaning::NewAtomic { atomic, value }) => {
                if !matches!(expect, Expect::Type(ty) if self.types().holds_atomic(ty)) {
                    return Err(
                        Error::new(span, "an atomic belongs in a `static` of its type")
                            .help("write `static COUNT: AtomicU32 = AtomicU32::new(0);`"),
                    );
                }
                Ok(build(
                    0,
                    self.arguments(&written.args, &[value], span)?,
                    atomic,
                    span,
                ))
            }
            Some(Meaning::Service(service)) => {
                self.not_in_constant(span)?;
                let signature = self.items.service_signature(service);
                let arguments = self.arguments(&written.args, &signature.parameters, span)?;
                Ok(Expr::new(
                    Node::Serve(service, arguments),
                    signature.result,
                    span,
                ))
            }
            Some(Meaning::CriticalSection) => self.critical_section(&written.args, span),
            Some(Meaning::Function(id)) => {
                let function = self.function_value(id, span_of(&written.func))?;
                self.call_value(function, &written.args, span)
            }
            _ => {
                let function = self.known_value(&written.func, Expect::Anything)?;
                self.call_value(function, &written.args, span)
            }
        }
    }

    fn call_value(&mut self, function: Expr, written: &Arguments, span: Span) -> Result<Expr> {
        self.not_in_constant(span)?;
        let Some(signature) = self.types().signature(function.ty).cloned() else {
            let help = match (self.types().kind(function.ty), &function.node) {
                (Kind::Option(_), _) => {
                    Some("it may be `None`. Get the function out with `if let Some(function) = …`")
                }
                (_, Node::Local(id)) if self.items.values.contains_key(&self.locals[*id].name) => {
                    Some(
                        "a variable hides the function of this name. Give the variable another name",
                    )
                }
                _ => None,
            };
            let message = format!(
                "only a function can be called, and this is {}",
                self.types().describe(function.ty)
            );
            return Err(Error::new(function.span, message).maybe_help(help));
        };
        let arguments = self.arguments(written, &signature.parameters, span)?;
        Ok(Expr::new(
            Node::Call(Box::new(function), arguments),
            signature.result,
            span,
        ))
    }

    pub(super) fn arguments(
        &mut self,
        written: &Arguments,
        types: &[Ty],
        span: Span,
    ) -> Result<Vec<Expr>> {
        if written.len() != types.len() {
            let names: Vec<String> = types.iter().map(|&ty| self.types().describe(ty)).collect();
            let help = (!names.is_empty()).then(|| format!("give it {}", names.join(", then ")));
            let message = format!(
                "this takes {}, but is given {}",
                count(types.len(), "argument"),
                written.len()
            );
            return Err(Error::new(span, message).maybe_help(help));
        }
        written
            .iter()
            .zip(types)
            .map(|(argument, &ty)| self.typed(argument, ty))
            .collect()
    }

    fn critical_section(&mut self, arguments: &Arguments, span: Span) -> Result<Expr> {
        self.not_in_constant(span)?;
        let closure = match arguments.first() {
            Some(syn::Expr::Closure(closure)) if arguments.len() == 1 && is_plain(closure) => {
                closure
            }
            Some(syn::Expr::Closure(syn::ExprClosure {
                capture: Some(keyword),
                ..
            })) => {
                return Err(Error::outside(
                    keyword.span,
                    "`move` closures",
                    "leave out `move`",
                ));
            }
            Some(syn::Expr::Path(path)) if arguments.len() == 1 => {
                let name = self.items.source.quote(path_span(&path.path));
                let instead = format!("write `critical_section(|| {name}())`");
                return Err(Error::outside(
                    span,
                    "critical sections with no closure",
                    instead,
                ));
            }
            _ => {
                return Err(Error::new(
                    span,
                    "`critical_section` takes one closure, which takes nothing",
                )
                .help("write `critical_section(|| { … })`"));
            }
        };
        // The first value that the closure gives decides its type.
        let result = match &closure.output {
            syn::ReturnType::Type(_, written) => self.items.value_type(written)?,
            syn::ReturnType::Default => self.new_type(Kind::Unknown),
        };
        let scope = self.open_scope(ScopeKind::Closure, None, Join::to(Expect::Type(result)))?;
        let outer = std::mem::replace(&mut self.first_in_closure, self.locals.len());
        let body = self.typed(&closure.body, result)?;
        self.first_in_closure = outer;
        let is_left = self.close_scope().is_left;
        if body.ty == Ty::NEVER && !is_left {
            self.items.types.unify(result, Ty::UNIT);
        }
        Ok(Expr::new(
            Node::CriticalSection(scope, Box::new(body)),
            result,
            span,
        ))
    }
}

fn is_plain(closure: &syn::ExprClosure) -> bool {
    closure.inputs.is_empty()
        && closure.capture.is_none()
        && closure.lifetimes.is_none()
        && closure.constness.is_none()
        && closure.movability.is_none()
        && closure.asyncness.is_none()
}
