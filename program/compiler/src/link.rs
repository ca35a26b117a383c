//! Makes a program of the checked functions: its statics, its stacks and its symbols.

use std::collections::BTreeMap;

use ringside_machine::symbols::{Message, Record, Shape, Signature, Static, Symbols, Type, TypeId};
use ringside_machine::{BOARD_WORDS, Entry, Program};

use crate::error::{Error, Result, Span};
use crate::flow::{self, CallGraph};
use crate::generate::{self, Frame, Output};
use crate::items::{Items, too_large};
use crate::tree::Body;
use crate::types::{Kind, Ty, Types, Variant};

/// Where calls through pointers can come back round, a stack has room for this many more frames
/// than there are functions to call.
const EXTRA_FRAMES: usize = 8;

pub fn link(items: &Items, bodies: &[Body], warnings: &mut Vec<Error>) -> Result<Program> {
    let mut output = Output::default();
    let mut table = TypeTable {
        types: &items.types,
        symbols: Symbols::default(),
        defined: BTreeMap::new(),
    };
    for (id, global) in items.globals.iter().enumerate() {
        let Some(value) = items.shared_value(id) else {
            continue;
        };
        let address = output.assembler.statics.len();
        output.assembler.statics.extend(value.words.iter());
        if output.assembler.statics.len() > BOARD_WORDS {
            return Err(too_much_memory(global.span, output.assembler.statics.len()));
        }
        output.addresses.insert(id, address as u16);
        let type_id = table.add(value.ty);
        table.symbols.statics.push(Static {
            name: global.name.clone(),
            address,
            type_id,
        });
    }
    let frames = bodies
        .iter()
        .map(|body| generate::function(items, body, &mut output));
    let frames = frames.collect::<Result<Vec<Frame>>>()?;

    let graph = CallGraph::new(items, bodies);
    graph.refuse_recursion(items)?;
    flow::refuse_changes_while_reading(items, bodies, &graph)?;
    let mut used_words = output.assembler.statics.len();
    for (id, function) in items.functions.iter().enumerate() {
        table.symbols.functions.push(function.name.clone());
        let Some(entry) = function.entry else {
            if Entry::ALL.iter().any(|entry| entry.name() == function.name) && !graph.is_used(id) {
                let message = format!("`{}` is not a handler, so it never runs", function.name);
                warnings
                    .push(Error::new(function.span, message).help("put `#[interrupt]` above it"));
            }
            continue;
        };
        let stack_words = stack_words(&graph, &frames, id);
        used_words += stack_words;
        if used_words > BOARD_WORDS {
            return Err(too_much_memory(function.span, used_words));
        }
        output
            .assembler
            .set_entry(entry, id as u16 + 1, stack_words as u16);
    }
    flow::warn_of_polling(items, bodies, &graph, warnings);

    for body in bodies {
        let parameters = body.parameters.iter().map(|&(_, ty)| table.add(ty));
        let signature = Signature {
            parameters: parameters.collect(),
            result: table.add(body.result),
        };
        table.symbols.signatures.push(signature);
    }
    table.symbols.atomics = std::mem::take(&mut output.atomics);
    for message in std::mem::take(&mut output.messages) {
        let compared = message.compared.map(|ty| table.add(ty));
        table.symbols.messages.push(Message {
            pc: message.pc,
            text: message.text,
            compared,
        });
    }
    generate::finish(&output, table.symbols)
}

fn too_much_memory(span: Span, words: usize) -> Error {
    too_large(span, words).help("that counts the statics, and the variables of `main` and each handler. Each number takes 4 bytes here, whatever its type")
}

/// The most stack that any chain of calls from a function needs.
fn stack_words(graph: &CallGraph, frames: &[Frame], start: usize) -> usize {
    let reachable = graph.reachable(start);
    // After each round, `needs` covers chains of one more call.
    let mut needs: Vec<usize> = frames.iter().map(|frame| frame.words.into()).collect();
    for _ in 0..reachable.len() + EXTRA_FRAMES {
        let mut longer = needs.clone();
        for &id in &reachable {
            let deepest = graph.callees(id).map(|callee| needs[callee]).max();
            longer[id] = needs[id].max(usize::from(frames[id].highest_call) + deepest.unwrap_or(0));
        }
        if longer == needs || needs[start] > BOARD_WORDS {
            break;
        }
        needs = longer;
    }
    needs[start]
}

struct TypeTable<'a> {
    types: &'a Types,
    symbols: Symbols,
    /// Each struct and enum is added once.
    defined: BTreeMap<usize, TypeId>,
}

impl TypeTable<'_> {
    fn add(&mut self, ty: Ty) -> TypeId {
        let types = self.types;
        let shape = match *types.kind(ty) {
            Kind::Defined(id) if self.defined.contains_key(&id) => return self.defined[&id],
            Kind::Atomic(value) => return self.add(value),
            Kind::Bool => Shape::Bool,
            Kind::Pointer(_) | Kind::Function(..) => Shape::Function,
            Kind::Array(element, length) => Shape::Array {
                element: self.add(element),
                length: length as usize,
            },
            _ if types.tag(ty, 0).is_some() => Shape::Enum(
                types
                    .variants(ty)
                    .into_iter()
                    .map(|variant| (variant.tag, self.record(variant)))
                    .collect(),
            ),
            _ => match types.variant(ty, 0) {
                Some(only) => Shape::Record(self.record(only)),
                None => Shape::Integer(types.integer(ty)),
            },
        };
        self.symbols.types.push(Type {
            words: types.words(ty),
            shape,
        });
        let added = self.symbols.types.len() - 1;
        if let Kind::Defined(id) = *types.kind(ty) {
            self.defined.insert(id, added);
        }
        added
    }

    fn record(&mut self, variant: Variant) -> Record {
        let fields = variant
            .fields
            .into_iter()
            .map(|(name, ty)| (name, self.add(ty)))
            .collect();
        Record {
            name: variant.name,
            fields,
        }
    }
}
