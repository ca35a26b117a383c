//! Which functions call which.

use std::collections::BTreeSet;

use crate::error::{Error, Result, Span};
use crate::items::Items;
use crate::tree::{Body, Expr, Node};
use crate::types::{Kind, Ty, Types};

pub struct CallGraph {
    /// For each function, those that it calls by name, and where.
    direct: Vec<Vec<(usize, Span)>>,
    /// For each function, those that it may call through a pointer.
    indirect: Vec<BTreeSet<usize>>,
    /// The functions that are used as values.
    pub pointed_to: BTreeSet<usize>,
}

impl CallGraph {
    pub fn new(items: &Items, bodies: &[Body]) -> Self {
        let types = &items.types;
        let mut graph = Self {
            direct: Vec::new(),
            indirect: Vec::new(),
            pointed_to: items.pointed_to.clone(),
        };
        let signature_of = |body: &Body| {
            describe(
                types,
                body.parameters.iter().map(|&(_, ty)| ty),
                body.result,
            )
        };
        let targets: Vec<(usize, String)> = graph
            .pointed_to
            .iter()
            .map(|&id| (id, signature_of(&bodies[id])))
            .collect();
        for body in bodies {
            let mut direct = Vec::new();
            let mut indirect = BTreeSet::new();
            body.value.walk(&mut |expr: &Expr| {
                let Node::Call(function, _) = &expr.node else {
                    return;
                };
                match types.kind(function.ty) {
                    Kind::Function(id, _) => direct.push((*id, expr.span)),
                    Kind::Pointer(signature) => {
                        let wanted = describe(
                            types,
                            signature.parameters.iter().copied(),
                            signature.result,
                        );
                        indirect.extend(
                            targets
                                .iter()
                                .filter(|(_, own)| *own == wanted)
                                .map(|&(id, _)| id),
                        );
                    }
                    _ => {}
                }
            });
            graph.direct.push(direct);
            graph.indirect.push(indirect);
        }
        graph
    }

    pub fn callees(&self, caller: usize) -> impl Iterator<Item = usize> {
        self.direct[caller]
            .iter()
            .map(|&(id, _)| id)
            .chain(self.indirect[caller].iter().copied())
    }

    pub fn is_used(&self, function: usize) -> bool {
        self.pointed_to.contains(&function)
            || self.direct.iter().flatten().any(|&(id, _)| id == function)
    }

    /// The function, and all that it may call at any depth.
    pub fn reachable(&self, start: usize) -> BTreeSet<usize> {
        self.reachable_from(vec![start])
    }

    pub fn reachable_from(&self, mut waiting: Vec<usize>) -> BTreeSet<usize> {
        let mut found = BTreeSet::new();
        found.extend(&waiting);
        while let Some(caller) = waiting.pop() {
            waiting.extend(self.callees(caller).filter(|&callee| found.insert(callee)));
        }
        found
    }

    /// Calls through pointers may come back round: an observer may notify. The machine stops the
    /// program if that fills the stack.
    pub fn refuse_recursion(&self, items: &Items) -> Result<()> {
        let mut is_done = vec![false; self.direct.len()];
        let mut is_on_path = is_done.clone();
        for start in 0..self.direct.len() {
            let mut path = vec![(start, self.direct[start].iter())];
            is_on_path[start] = true;
            while let Some((caller, calls)) = path.last_mut() {
                match calls.next() {
                    Some(&(callee, span)) if is_on_path[callee] => {
                        let what = format!(
                            "functions that call themselves, as `{}` does here,",
                            items.functions[callee].name
                        );
                        return Err(Error::outside(
                            span,
                            &what,
                            "use a loop. Firmware avoids recursion, so that the stack's size is known",
                        ));
                    }
                    Some(&(callee, _)) if is_done[callee] => {}
                    Some(&(callee, _)) => {
                        is_on_path[callee] = true;
                        path.push((callee, self.direct[callee].iter()));
                    }
                    None => {
                        is_done[*caller] = true;
                        is_on_path[*caller] = false;
                        path.pop();
                    }
                }
            }
        }
        Ok(())
    }
}

fn describe(types: &Types, parameters: impl Iterator<Item = Ty>, result: Ty) -> String {
    parameters
        .chain([result])
        .map(|ty| types.name(ty) + ";")
        .collect()
}
