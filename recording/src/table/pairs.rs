//! Lines that name each value, as in `ax = 0.01, ay = 0.02` or `Accel: 12, -20, -1008`.

use super::{Cell, Label};
use crate::Unit;

const SEPARATORS: [char; 8] = [',', ';', '|', '[', ']', '{', '}', '\''];

pub struct Pair {
    pub name: String,
    pub value: String,
}

/// One name, and the values that follow it.
struct Field {
    name: String,
    values: Vec<String>,
    unit: Option<String>,
}

/// Splits a line into pairs.
///
/// `group` is what a plain `X` belongs to. A heading such as `Magnetometer:` sets it, and so does a
/// name such as `Mag X`. It carries over from one line to the next.
pub fn split(line: &str, group: &mut String) -> Vec<Pair> {
    let mut pairs = Vec::new();
    for field in fields(line) {
        let mut add = |name: String, value: &String| {
            let unit = field.unit.as_ref().map(|unit| format!(" ({unit})"));
            pairs.push(Pair {
                name: name.trim().to_owned() + &unit.unwrap_or_default(),
                value: value.clone(),
            });
        };
        let name = &field.name;
        match &field.values[..] {
            [] => name.clone_into(group),
            [value] => {
                let (start, last_word) = name.rsplit_once(' ').unwrap_or(("", name));
                if !Label::new(last_word).is_plain_axis() {
                    add(name.clone(), value);
                    continue;
                }
                if !start.is_empty() {
                    start.clone_into(group);
                }
                add(format!("{group} {last_word}"), value);
            }
            [x, y, z] => {
                add(format!("{name} x"), x);
                add(format!("{name} y"), y);
                add(format!("{name} z"), z);
            }
            values => {
                for (number, value) in (1..).zip(values) {
                    add(format!("{name} {number}"), value);
                }
            }
        }
    }
    pairs
}

/// Between one `:` or `=` and the next come a name's values, their unit, and then the next name.
fn fields(line: &str) -> Vec<Field> {
    let mut fields: Vec<Field> = Vec::new();
    // Quoted names are JSON or XML, whose nesting this would misread.
    if line.contains('"') {
        return fields;
    }
    let mut parts = line.split([':', '=']).peekable();
    while let Some(part) = parts.next() {
        let is_last = parts.peek().is_none();
        let mut words: Vec<&str> = part
            .split(|letter: char| letter.is_whitespace() || SEPARATORS.contains(&letter))
            .filter(|word| !word.is_empty())
            .collect();
        if let Some(field) = fields.last_mut() {
            // The next name needs a word, even if that word looks like a unit.
            let kept_for_next = if is_last { 0 } else { 1 };
            let available = words.len().saturating_sub(kept_for_next);
            let taken = field.take_values(&words[..available]);
            words.drain(..taken);
        }
        if !is_last {
            fields.push(Field {
                name: words.join(" "),
                values: Vec::new(),
                unit: None,
            });
        }
    }
    fields
}

impl Field {
    /// Takes the values and units that these words start with. Returns how many words that was.
    fn take_values(&mut self, words: &[&str]) -> usize {
        for (index, word) in words.iter().enumerate() {
            let word = word.trim_matches(['(', ')']);
            if Cell::parse(word) != Cell::Text {
                self.values.push(word.into());
            } else if self.values.is_empty() {
                return index;
            } else if Unit::named(word).is_some() {
                self.unit = Some(word.into());
            } else if !word.contains('/') {
                // A word with a slash is a unit that is of no use here, such as `rad/s`.
                return index;
            }
        }
        words.len()
    }
}
