//! The names and types of a program, for showing its memory to a person.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use crate::Integer;

/// An index into [`Symbols::types`]. A type's parts come before it.
pub type TypeId = usize;

/// A value's text is cut off at about this many bytes.
const LONGEST_TEXT: usize = 2_000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Symbols {
    pub types: Vec<Type>,
    pub statics: Vec<Static>,
    /// In the order of their numbers.
    pub functions: Vec<String>,
    /// One for each function, if the program was compiled from Rust.
    pub signatures: Vec<Signature>,
    pub messages: Vec<Message>,
    pub atomics: Vec<AtomicAccess>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Signature {
    pub parameters: Vec<TypeId>,
    pub result: TypeId,
}

/// The ordering that the source gives to the access at `pc`. The machine itself never reorders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct AtomicAccess {
    pub pc: u16,
    pub acquires: bool,
    pub releases: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Static {
    pub name: String,
    pub address: usize,
    pub type_id: TypeId,
}

/// What to say when the instruction at `pc` stops the program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Message {
    pub pc: u16,
    pub text: String,
    /// The type of the stop's two values, if they are worth showing.
    pub compared: Option<TypeId>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Type {
    pub words: usize,
    pub shape: Shape,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    Bool,
    Integer(Integer),
    Function,
    Array {
        element: TypeId,
        length: usize,
    },
    /// A struct, or a tuple if its name is empty.
    Record(Record),
    /// A word that holds the variant's tag, and then its fields.
    Enum(Vec<(u32, Record)>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    pub name: String,
    /// The fields of a tuple are named `0`, `1` and so on.
    pub fields: Vec<(String, TypeId)>,
}

/// One word of the statics.
pub(crate) struct Word {
    /// As a program would write it, such as `SLOTS[2].x`.
    pub name: String,
    /// `None` where only the rest of an enum could tell.
    pub type_id: Option<TypeId>,
}

impl Symbols {
    fn words(&self, type_id: TypeId) -> usize {
        self.types.get(type_id).map_or(0, |found| found.words)
    }

    /// A value, as `{:?}` prints it. If its words end early, the rest is shown as `…`.
    pub fn show(&self, type_id: TypeId, words: &[u32]) -> String {
        let mut text = String::new();
        self.write(&mut text, type_id, words);
        text
    }

    fn write(&self, text: &mut String, type_id: TypeId, words: &[u32]) {
        let Some(found) = self.types.get(type_id) else {
            return;
        };
        match (&found.shape, words.first().copied()) {
            (_, None) if found.words > 0 => text.push('…'),
            (Shape::Record(record), _) => self.write_record(text, record, words),
            (&Shape::Array { element, length }, _) => {
                text.push('[');
                for index in 0..length {
                    if !separate(text, index) {
                        break;
                    }
                    self.write(text, element, skip(words, index * self.words(element)));
                }
                text.push(']');
            }
            (_, None) => {}
            (Shape::Bool, Some(word)) => *text += if word == 0 { "false" } else { "true" },
            (Shape::Integer(integer), Some(word)) => *text += &integer.value(word).to_string(),
            (Shape::Function, Some(word)) => {
                let name = self.functions.get((word as usize).wrapping_sub(1));
                *text += name.map_or("(no function)", String::as_str);
            }
            (Shape::Enum(variants), Some(word)) => {
                match variants.iter().find(|(tag, _)| *tag == word) {
                    Some((_, record)) => self.write_record(text, record, skip(words, 1)),
                    None => *text += "(no variant)",
                }
            }
        }
    }

    fn write_record(&self, text: &mut String, record: &Record, mut words: &[u32]) {
        *text += &record.name;
        if record.fields.is_empty() && !record.name.is_empty() {
            return;
        }
        let has_names = record.fields.first().is_some_and(|(name, _)| name != "0");
        *text += if has_names { " { " } else { "(" };
        for (index, (name, field)) in record.fields.iter().enumerate() {
            if !separate(text, index) {
                break;
            }
            if has_names {
                *text += &format!("{name}: ");
            }
            self.write(text, *field, words);
            words = skip(words, self.words(*field));
        }
        *text += if has_names { " }" } else { ")" };
    }

    pub(crate) fn word_at(&self, address: usize) -> Word {
        let holds_it = |item: &&Static| {
            address >= item.address && address - item.address < self.words(item.type_id)
        };
        match self.statics.iter().find(holds_it) {
            Some(item) => self.word_in(item.name.clone(), item.type_id, address - item.address),
            None => Word {
                name: format!("word {address}"),
                type_id: None,
            },
        }
    }

    fn word_in(&self, name: String, type_id: TypeId, offset: usize) -> Word {
        let inner = match self.types.get(type_id).map(|found| &found.shape) {
            Some(&Shape::Array { element, .. }) => {
                let size = self.words(element).max(1);
                Some(self.word_in(format!("{name}[{}]", offset / size), element, offset % size))
            }
            Some(Shape::Record(record)) => self.word_in_record(&name, record, offset),
            Some(Shape::Enum(variants)) if offset > 0 => {
                let mut with_fields = variants
                    .iter()
                    .filter(|(_, record)| !record.fields.is_empty());
                match (with_fields.next(), with_fields.next()) {
                    // The one field of `Some` needs no name of its own.
                    (Some((_, only)), None) if only.name == "Some" => {
                        Some(self.word_in(name.clone(), only.fields[0].1, offset - 1))
                    }
                    (Some((_, only)), None) => self.word_in_record(&name, only, offset - 1),
                    _ => Some(Word {
                        name: format!("word {} of {name}", offset + 1),
                        type_id: None,
                    }),
                }
            }
            _ => None,
        };
        inner.unwrap_or(Word {
            name,
            type_id: Some(type_id),
        })
    }

    fn word_in_record(&self, name: &str, record: &Record, mut offset: usize) -> Option<Word> {
        for (field_name, field) in &record.fields {
            if offset < self.words(*field) {
                return Some(self.word_in(format!("{name}.{field_name}"), *field, offset));
            }
            offset -= self.words(*field);
        }
        None
    }
}

fn skip(words: &[u32], count: usize) -> &[u32] {
    words.get(count..).unwrap_or_default()
}

/// Puts a comma before every item but the first. It gives `false` once the text is long enough.
fn separate(text: &mut String, index: usize) -> bool {
    if index > 0 {
        *text += ", ";
    }
    let has_room = text.len() < LONGEST_TEXT;
    if !has_room {
        text.push('…');
    }
    has_room
}
