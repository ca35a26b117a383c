//! Typed access to TOML, with errors that name the line, the key and what would be right.

use std::ops::RangeInclusive;

use ringside_core::Vector;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::FileError;
use crate::Named;

pub type Result<T> = std::result::Result<T, FileError>;

/// The keys that each table of a file may have. The top level's name is empty.
pub type Schema = &'static [(&'static str, &'static [&'static str])];

#[derive(Clone, Copy)]
struct File<'a> {
    text: &'a str,
    schema: Schema,
}

#[derive(Clone, Copy)]
pub struct Table<'a> {
    file: File<'a>,
    name: &'static str,
    offset: usize,
    entries: &'a DeTable<'a>,
}

#[derive(Clone, Copy)]
pub struct Field<'a> {
    file: File<'a>,
    key: &'static str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Table<'a> {
    pub fn root(text: &'a str, schema: Schema, entries: &'a DeTable<'a>, offset: usize) -> Self {
        Self {
            file: File { text, schema },
            name: "",
            offset,
            entries,
        }
    }

    pub fn get(&self, key: &'static str) -> Option<Field<'a>> {
        Some(Field {
            file: self.file,
            key,
            value: self.entries.get(key)?,
        })
    }

    pub fn require(&self, key: &'static str) -> Result<Field<'a>> {
        self.get(key).ok_or_else(|| match self.name {
            "" => self.error(format!("`{key}` is missing")),
            name => self.error(format!("this `{name}` has no `{key}`")),
        })
    }

    /// A list of tables, which is empty if the key is not there.
    pub fn tables(&self, key: &'static str) -> Result<Vec<Table<'a>>> {
        self.get(key).map_or(Ok(Vec::new()), Field::tables)
    }

    /// A list of values, which is empty if the key is not there.
    pub fn list<T>(
        &self,
        key: &'static str,
        read: impl Fn(Field<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let Some(field) = self.get(key) else {
            return Ok(Vec::new());
        };
        let items = field
            .value
            .get_ref()
            .as_array()
            .ok_or_else(|| field.must_be("a list, written […]"))?;
        items
            .iter()
            .map(|value| read(Field { value, ..field }))
            .collect()
    }

    pub fn error(&self, cause: String) -> FileError {
        FileError::at(self.file.text, self.offset, cause)
    }

    /// Fails on the first key, in file order, that the schema does not list for this table.
    pub fn check_keys(self) -> Result<Self> {
        let schema = self.file.schema;
        let own = schema.iter().find(|(name, _)| *name == self.name);
        let known = own.map_or(&[][..], |(_, keys)| keys);
        let unknown = self
            .entries
            .keys()
            .filter(|key| !known.contains(&key.get_ref().as_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else {
            return Ok(self);
        };

        let name: &str = key.get_ref();
        let homes = schema.iter().filter(|(_, keys)| keys.contains(&name));
        let homes: Vec<&str> = homes.map(|&(table, _)| table).collect();
        let advice = if homes.contains(&"") {
            "it belongs at the top of the file, above every table".into()
        } else if !homes.is_empty() {
            format!("it belongs in the {} table", list(&homes, "or"))
        } else if let Some(nearest) = nearest(name, known) {
            format!("did you mean `{nearest}`?")
        } else {
            format!("the keys here are {}", list(known, "and"))
        };
        let cause = format!("unknown key `{}`; {advice}", quote(name));
        Err(FileError::at(self.file.text, key.span().start, cause))
    }
}

impl<'a> Field<'a> {
    pub fn offset(self) -> usize {
        self.value.span().start
    }

    pub fn error(self, cause: String) -> FileError {
        FileError::at(self.file.text, self.offset(), cause)
    }

    fn must_be(self, expected: &str) -> FileError {
        let found = match self.value.get_ref() {
            DeValue::Table(_) => "a table".into(),
            DeValue::Array(items) if items.iter().any(|item| item.get_ref().is_table()) => {
                "a list of tables".into()
            }
            _ => quote(self.file.text.get(self.value.span()).unwrap_or("this")),
        };
        self.error(format!("`{}` must be {expected}, not {found}", self.key))
    }

    pub fn text(self) -> Option<&'a str> {
        self.value.get_ref().as_str()
    }

    pub fn string(self) -> Result<String> {
        let text = self.text().map(str::trim).filter(|text| !text.is_empty());
        text.map(|text| text.replace("\r\n", "\n"))
            .ok_or_else(|| self.must_be("some text in quotes"))
    }

    /// An error on the line of a long text that holds `part`.
    pub fn error_at(self, part: &str, cause: String) -> FileError {
        let within = self
            .file
            .text
            .get(self.value.span())
            .and_then(|text| text.find(part));
        FileError::at(self.file.text, self.offset() + within.unwrap_or(0), cause)
    }

    fn whole(self) -> Option<i128> {
        let integer = self.value.get_ref().as_integer()?;
        i128::from_str_radix(integer.as_str(), integer.radix()).ok()
    }

    pub fn integer<T>(self, range: RangeInclusive<T>) -> Result<T>
    where
        T: TryFrom<i128> + PartialOrd + std::fmt::Display,
    {
        let value = self.whole().and_then(|value| T::try_from(value).ok());
        value.filter(|value| range.contains(value)).ok_or_else(|| {
            self.must_be(&format!(
                "a whole number from {} to {}",
                range.start(),
                range.end()
            ))
        })
    }

    /// A number from `-limit` to `limit`, with or without a fraction.
    pub fn degrees(self, limit: u16) -> Result<f64> {
        let fraction = || self.value.get_ref().as_float()?.as_str().parse().ok();
        let value = self.whole().map(|whole| whole as f64).or_else(fraction);
        value
            .filter(|value| value.abs() <= limit.into())
            .ok_or_else(|| self.must_be(&format!("a number from -{limit} to {limit}")))
    }

    pub fn boolean(self) -> Result<bool> {
        self.value
            .get_ref()
            .as_bool()
            .ok_or_else(|| self.must_be("true or false"))
    }

    /// Three whole numbers from `-limit` to `limit`.
    pub fn vector(self, limit: i32, unit: &str) -> Result<Vector> {
        let axes = || {
            let items = self.value.get_ref().as_array()?.iter();
            let axes = items.map(|value| Self { value, ..self }.integer(-limit..=limit).ok());
            Vector::try_from(axes.collect::<Option<Vec<_>>>()?).ok()
        };
        axes().ok_or_else(|| {
            self.must_be(&format!(
                "[x, y, z], three whole numbers from -{limit} to {limit} {unit}"
            ))
        })
    }

    pub fn choice<T: Named>(self) -> Result<T> {
        self.text().and_then(T::from_name).ok_or_else(|| {
            let names: Vec<_> = T::NAMES.iter().map(|&(_, name)| name).collect();
            let mut error = self.must_be(&list(&names, "or").replace('`', "\""));
            if let Some(nearest) = self.text().and_then(|text| nearest(text, &names)) {
                error.cause += &format!("; did you mean \"{nearest}\"?");
            }
            error
        })
    }

    /// A table's keys and values, unchecked.
    pub fn entries(self) -> Result<&'a DeTable<'a>> {
        self.value
            .get_ref()
            .as_table()
            .ok_or_else(|| self.must_be(&format!("one table, written [{}]", self.key)))
    }

    pub fn table(self) -> Result<Table<'a>> {
        Table {
            file: self.file,
            name: self.key,
            offset: self.offset(),
            entries: self.entries()?,
        }
        .check_keys()
    }

    pub fn tables(self) -> Result<Vec<Table<'a>>> {
        if self.value.get_ref().is_table() {
            // If its keys belong in another table, that is the more helpful error.
            self.table()?;
        }
        match self.value.get_ref().as_array() {
            Some(items) if items.iter().all(|item| item.get_ref().is_table()) => items
                .iter()
                .map(|value| Self { value, ..self }.table())
                .collect(),
            _ => Err(self.must_be(&format!("a list of tables, each written [[{}]]", self.key))),
        }
    }
}

/// The known word that is most like this one, if any is at all like it.
fn nearest(word: &str, known: &[&'static str]) -> Option<&'static str> {
    let word = quote(word).to_ascii_lowercase();
    let scored = known
        .iter()
        .map(|&known| (strsim::jaro_winkler(&word, known), known));
    scored
        .filter(|(score, _)| *score > 0.7)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, known)| known)
}

pub fn list(words: &[&str], conjunction: &str) -> String {
    match words {
        [others @ .., last] if !others.is_empty() => {
            format!("`{}` {conjunction} `{last}`", others.join("`, `"))
        }
        _ => format!("`{}`", words.concat()),
    }
}

/// The user's text, made short and safe to print on one line of a terminal.
pub fn quote(text: &str) -> String {
    quote_at_most(text, 60)
}

pub fn quote_at_most(text: &str, longest: usize) -> String {
    let printable = text
        .chars()
        .map(|letter| if letter.is_control() { ' ' } else { letter });
    let cut = text.chars().nth(longest).map(|_| '…');
    printable.take(longest).chain(cut).collect()
}
