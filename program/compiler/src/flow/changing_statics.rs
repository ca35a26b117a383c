//! Refuses code that changes a `static mut` in the middle of matching or comparing it.
//!
//! The machine copies the static first. rustc does not: it looks at it again after a guard, or
//! after the other side of a comparison. So the two would give different results.

use super::CallGraph;
use crate::error::{Error, Result};
use crate::items::Items;
use crate::tree::{Body, Expr, Node};
use crate::types::Kind;

pub fn refuse_changes_while_reading(
    items: &Items,
    bodies: &[Body],
    graph: &CallGraph,
) -> Result<()> {
    let mut readings: Vec<(&Expr, &Expr)> = Vec::new();
    for body in bodies {
        body.value.walk(&mut |expr| match &expr.node {
            Node::Match(value, arms) => {
                let guards = arms.iter().filter_map(|arm| arm.guard.as_ref());
                readings.extend(guards.map(|guard| (&**value, guard)));
            }
            // rustc copies an integer or a `bool` before it compares it, except in a macro.
            Node::Compare(_, left, _) if items.types.is_scalar(left.ty) => {}
            Node::Compare(_, left, right) | Node::AssertCompare { left, right, .. } => {
                readings.push((left, right));
            }
            _ => {}
        });
    }
    for (value, meanwhile) in readings {
        let Node::Static(id) = value.root().node else {
            continue;
        };
        let called = graph.reachable_from(called_functions(items, graph, meanwhile));
        let changes_it = |code: &Expr| code.assigned_statics().contains(&id);
        if changes_it(meanwhile)
            || called
                .iter()
                .any(|&function| changes_it(&bodies[function].value))
        {
            let name = &items.globals[id].name;
            let what = format!("guards and comparisons that change `{name}` while they test it");
            let instead = format!("copy it first, as in `let copy = {name};`, and test the copy");
            return Err(Error::outside(meanwhile.span, &what, instead));
        }
    }
    Ok(())
}

/// A call through a pointer may be of any function that is used as a value.
fn called_functions(items: &Items, graph: &CallGraph, code: &Expr) -> Vec<usize> {
    let mut called = Vec::new();
    code.walk(&mut |expr| {
        if let Node::Call(function, _) = &expr.node {
            match items.types.kind(function.ty) {
                Kind::Function(id, _) => called.push(*id),
                _ => called.extend(&graph.pointed_to),
            }
        }
    });
    called
}
