//! Warns where a loop waits for a handler to change a plain `static mut`.
//!
//! The machine does every load as it is written, so such a loop works here. An optimising compiler
//! may load the value once, before the loop, and then it never ends.

use std::collections::{BTreeMap, BTreeSet};

use ringside_machine::Entry;

use super::CallGraph;
use crate::error::{Error, Span};
use crate::items::Items;
use crate::tree::{Body, Expr, Node};
use crate::types::Kind;

pub fn warn_of_polling(
    items: &Items,
    bodies: &[Body],
    graph: &CallGraph,
    warnings: &mut Vec<Error>,
) {
    let entries: Vec<(Entry, BTreeSet<usize>)> = (items.functions.iter().enumerate())
        .filter_map(|(id, function)| Some((function.entry?, graph.reachable(id))))
        .collect();
    let written: Vec<BTreeSet<usize>> = bodies
        .iter()
        .map(|body| body.value.assigned_statics())
        .collect();
    for (id, body) in bodies.iter().enumerate() {
        let mut search = Search {
            items,
            bodies,
            polled: BTreeMap::new(),
            followed: BTreeSet::new(),
        };
        search.find_loops(&body.value, false);
        for (global, span) in search.polled {
            let interrupts_it = |writer: Entry| {
                entries.iter().any(|(reader, reached)| {
                    *reader != writer && *reader != Entry::AtRest && reached.contains(&id)
                })
            };
            let writer = entries.iter().find(|(entry, reached)| {
                matches!(entry, Entry::Handler(_))
                    && reached
                        .iter()
                        .any(|&function| written[function].contains(&global))
                    && interrupts_it(*entry)
            });
            if let Some((handler, _)) = writer {
                let name = &items.globals[global].name;
                let message = format!(
                    "a loop waits here for `{}` to change `{name}`, which is a plain `static mut`",
                    handler.name()
                );
                let help = "it works here, but rustc may load it only once, before the loop, and never see the change. Make it an atomic";
                warnings.push(Error::new(span, message).help(help));
            }
        }
    }
}

struct Search<'a> {
    items: &'a Items<'a>,
    bodies: &'a [Body],
    /// Each `static mut` that a loop tests, and the first place where one does.
    polled: BTreeMap<usize, Span>,
    /// The functions that conditions call, and that have been searched.
    followed: BTreeSet<usize>,
}

impl<'a> Search<'a> {
    fn find_loops(&mut self, expr: &'a Expr, is_in_loop: bool) {
        let is_in_loop = match &expr.node {
            Node::Loop { .. } => !has_barrier(expr),
            // Entering one makes the compiler load everything again.
            Node::CriticalSection(..) => false,
            _ => is_in_loop,
        };
        if is_in_loop
            && let Node::Loop {
                condition: Some(tested),
                ..
            }
            | Node::If {
                condition: tested, ..
            }
            | Node::Match(tested, _)
            | Node::Let {
                value: Some(tested),
                ..
            } = &expr.node
        {
            self.find_reads(tested);
        }
        for child in expr.children() {
            self.find_loops(child, is_in_loop);
        }
    }

    fn find_reads(&mut self, tested: &'a Expr) {
        let mut waiting = vec![tested];
        while let Some(expr) = waiting.pop() {
            match &expr.node {
                Node::CriticalSection(..) => continue,
                Node::Static(id) if self.items.globals[*id].is_mutable => {
                    self.polled.entry(*id).or_insert(expr.span);
                }
                Node::Call(function, _) => {
                    if let Kind::Function(id, _) = *self.items.types.kind(function.ty)
                        && self.followed.insert(id)
                        && !has_barrier(&self.bodies[id].value)
                    {
                        waiting.push(&self.bodies[id].value);
                    }
                }
                _ => {}
            }
            waiting.extend(expr.children());
        }
    }
}

/// Whether it synchronises with handlers on purpose: by the ring, or by an atomic.
fn has_barrier(expr: &Expr) -> bool {
    use ringside_machine::Service::{Take, TakeOrSleep};
    let mut found = false;
    expr.walk(&mut |inner| {
        found |= matches!(
            inner.node,
            Node::Serve(Take | TakeOrSleep, _) | Node::Atomic { .. }
        )
    });
    found
}
