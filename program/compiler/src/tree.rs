//! A function after checking: every name is resolved, and every expression has a type.

use std::collections::BTreeSet;
use std::rc::Rc;

use ringside_machine::{Comparison, Operator, Service, StopKind};

use crate::error::Span;
use crate::types::Ty;

/// An index into [`Body::locals`].
pub type LocalId = usize;

/// Names a loop, a critical section or the function itself, for `Leave` and `Continue`.
pub type ScopeId = usize;

pub const FUNCTION_SCOPE: ScopeId = 0;

pub struct Body {
    pub parameters: Vec<(Pattern, Ty)>,
    pub result: Ty,
    pub value: Expr,
    pub locals: Vec<Local>,
    /// The closing brace.
    pub end: Span,
}

pub struct Local {
    pub name: String,
    pub ty: Ty,
    pub is_mutable: bool,
    /// It is declared without a value, as in `let x;`.
    pub is_deferred: bool,
    /// Something assigns to it, or to a part of it.
    pub is_assigned: bool,
    /// rustc takes a reference to it, in a closure or a macro.
    pub is_borrowed: bool,
}

pub struct Expr {
    pub node: Node,
    pub ty: Ty,
    pub span: Span,
}

pub enum Node {
    /// An integer, a `bool`, or the number of a function.
    Literal(i64),
    Constant(Rc<[u32]>),
    /// A `static` that is neither `mut` nor atomic.
    Table(Rc<[u32]>),
    Local(LocalId),
    /// A `static mut`, or an atomic.
    Static(usize),
    Field(Box<Expr>, usize),
    Index(Box<Expr>, Box<Expr>),
    /// A tuple, an array, a struct or a variant. Fields that are not listed come from `base`.
    Build {
        variant: usize,
        fields: Vec<(usize, Expr)>,
        base: Option<Box<Expr>>,
    },
    Repeat(Box<Expr>),
    /// `is_method` is true for `a.min(b)` and false for `a + b`.
    Compute {
        operator: Operator,
        left: Box<Expr>,
        right: Option<Box<Expr>>,
        is_method: bool,
    },
    Not(Box<Expr>),
    Cast(Box<Expr>),
    Length(Box<Expr>),
    Compare(Comparison, Box<Expr>, Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// True if the value fits the pattern, whose names it then binds.
    Fits(Box<Expr>, Pattern),
    /// `unwrap`, or with a default `unwrap_or`.
    Unwrap(Box<Expr>, Option<Box<Expr>>),
    /// With an operator it is `place += value` or the like.
    Assign {
        place: Box<Expr>,
        operator: Option<Operator>,
        value: Box<Expr>,
    },
    Atomic {
        place: Box<Expr>,
        action: AtomicAction,
        value: Option<Box<Expr>>,
        ordering: Ordering,
    },
    Call(Box<Expr>, Vec<Expr>),
    Serve(Service, Vec<Expr>),
    Let {
        pattern: Pattern,
        value: Option<Box<Expr>>,
        otherwise: Option<Box<Expr>>,
    },
    /// Statements, and then the expression that gives the block its value.
    Block(Vec<Expr>, Option<Box<Expr>>),
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Option<Box<Expr>>,
    },
    Match(Box<Expr>, Vec<Arm>),
    /// With a condition it is a `while`.
    Loop {
        scope: ScopeId,
        condition: Option<Box<Expr>>,
        body: Box<Expr>,
    },
    For {
        scope: ScopeId,
        pattern: Pattern,
        over: Box<Sequence>,
        body: Box<Expr>,
    },
    CriticalSection(ScopeId, Box<Expr>),
    /// `break` or `return`.
    Leave(ScopeId, Option<Box<Expr>>),
    Continue(ScopeId),
    Stop(StopKind, String),
    /// `assert_eq!` or `assert_ne!`.
    AssertCompare {
        comparison: Comparison,
        left: Box<Expr>,
        right: Box<Expr>,
        message: String,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AtomicAction {
    Load,
    Store,
    Update(Operator),
}

#[derive(Clone, Copy)]
pub struct Ordering {
    pub acquires: bool,
    pub releases: bool,
}

pub enum Sequence {
    Range {
        start: Expr,
        end: Expr,
        is_inclusive: bool,
        is_reversed: bool,
    },
    Array(Expr),
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
    pub span: Span,
}

#[derive(Clone)]
pub enum Pattern {
    Any,
    Bind(LocalId, Box<Pattern>),
    /// Integers or `bool`s. Both ends are included, and an absent end is open.
    Range(Option<i64>, Option<i64>),
    /// A tuple, an array, a struct or a variant. Fields that are not listed may be anything.
    Parts {
        variant: usize,
        fields: Vec<(usize, Pattern)>,
    },
    Either(Vec<Pattern>),
}

impl Pattern {
    pub fn bind(local: LocalId) -> Self {
        Self::Bind(local, Box::new(Self::Any))
    }

    /// The local, if the pattern is only a name.
    pub fn as_name(&self) -> Option<LocalId> {
        match self {
            Self::Bind(local, inner) if matches!(**inner, Self::Any) => Some(*local),
            _ => None,
        }
    }

    /// Adds each local that it binds to `found`.
    pub fn locals(&self, found: &mut Vec<LocalId>) {
        match self {
            Self::Any | Self::Range(..) => {}
            Self::Bind(local, inner) => {
                found.push(*local);
                inner.locals(found);
            }
            Self::Parts { fields, .. } => {
                for (_, field) in fields {
                    field.locals(found);
                }
            }
            // Each alternative binds the same ones.
            Self::Either(alternatives) => alternatives[0].locals(found),
        }
    }
}

impl Expr {
    pub fn new(node: Node, ty: Ty, span: Span) -> Self {
        Self { node, ty, span }
    }

    /// The variable, static or value that this is a part of.
    pub fn root(&self) -> &Self {
        match &self.node {
            Node::Field(whole, _) | Node::Index(whole, _) => whole.root(),
            _ => self,
        }
    }

    /// The expressions directly inside this one, in the order in which they run.
    pub fn children(&self) -> Vec<&Self> {
        fn present<'a>(first: Option<&'a Expr>, second: Option<&'a Expr>) -> Vec<&'a Expr> {
            first.into_iter().chain(second).collect()
        }
        match &self.node {
            Node::Literal(_)
            | Node::Constant(_)
            | Node::Table(_)
            | Node::Local(_)
            | Node::Static(_)
            | Node::Continue(_)
            | Node::Stop(..) => Vec::new(),
            Node::Field(only, _)
            | Node::Repeat(only)
            | Node::Not(only)
            | Node::Cast(only)
            | Node::Length(only)
            | Node::Fits(only, _)
            | Node::CriticalSection(_, only) => vec![only],
            Node::Index(first, second)
            | Node::Compare(_, first, second)
            | Node::And(first, second)
            | Node::Or(first, second)
            | Node::Assign {
                value: first,
                place: second,
                ..
            }
            | Node::AssertCompare {
                left: first,
                right: second,
                ..
            } => vec![first, second],
            Node::Compute {
                left: first,
                right: second,
                ..
            }
            | Node::Unwrap(first, second)
            | Node::Atomic {
                place: first,
                value: second,
                ..
            } => present(Some(first), second.as_deref()),
            Node::Build { fields, base, .. } => fields
                .iter()
                .map(|(_, field)| field)
                .chain(base.as_deref())
                .collect(),
            Node::Call(function, arguments) => [&**function].into_iter().chain(arguments).collect(),
            Node::Serve(_, arguments) => arguments.iter().collect(),
            Node::Let {
                value, otherwise, ..
            } => present(value.as_deref(), otherwise.as_deref()),
            Node::Block(statements, last) => statements.iter().chain(last.as_deref()).collect(),
            Node::If {
                condition,
                then,
                otherwise,
            } => [&**condition, then]
                .into_iter()
                .chain(otherwise.as_deref())
                .collect(),
            Node::Match(value, arms) => {
                let arms = arms
                    .iter()
                    .flat_map(|arm| arm.guard.iter().chain([&arm.body]));
                [&**value].into_iter().chain(arms).collect()
            }
            Node::Loop {
                condition, body, ..
            } => present(condition.as_deref(), Some(body)),
            Node::For { over, body, .. } => match &**over {
                Sequence::Range { start, end, .. } => vec![start, end, body],
                Sequence::Array(array) => vec![array, body],
            },
            Node::Leave(_, value) => present(value.as_deref(), None),
        }
    }

    /// Visits this expression and every one inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// Each `static mut` that it assigns to, not counting the functions that it calls.
    pub fn assigned_statics(&self) -> BTreeSet<usize> {
        let mut assigned = BTreeSet::new();
        self.walk(&mut |expr| {
            if let Node::Assign { place, .. } = &expr.node
                && let Node::Static(id) = place.root().node
            {
                assigned.insert(id);
            }
        });
        assigned
    }

    pub fn has_assignment(&self) -> bool {
        matches!(self.node, Node::Assign { .. })
            || self.children().into_iter().any(Self::has_assignment)
    }
}
