//! Splits source code into coloured tokens. It accepts any text, and never changes a letter of it.

use std::ops::Range;
use std::rc::Rc;

use ringside_catalog::REFERENCE;
use ringside_core::Source;
use ringside_machine::Entry;
use yew::prelude::*;

use super::glyph;

const KEYWORDS: &str = "as break const continue else enum fn for if impl in let loop match \
    mod mut pub return self static struct trait unsafe use where while";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Plain,
    Comment,
    Keyword,
    Literal,
    /// A function of the prelude.
    Prelude,
    /// A handler's name, or a variant such as `Source::Accel`.
    Source(Source),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub text: String,
}

impl Token {
    /// `underline` is the class for a problem that the token is part of.
    pub fn draw(&self, underline: Option<&'static str>) -> Html {
        let colour: Classes = match self.kind {
            Kind::Plain if underline.is_none() => return Html::from(&self.text),
            Kind::Plain => Classes::new(),
            Kind::Comment => "syntax-comment".into(),
            Kind::Keyword => "syntax-keyword".into(),
            Kind::Literal => "syntax-literal".into(),
            Kind::Prelude => "syntax-prelude".into(),
            Kind::Source(source) => classes!("syntax-source", glyph::tint(source)),
        };
        html! { <span class={classes!(colour, underline)}>{ &self.text }</span> }
    }
}

/// One line of a listing that cannot be edited.
pub fn coloured(line: &str) -> Html {
    let tokens = tokens(line, &mut 0);
    tokens.iter().map(|token| token.draw(None)).collect()
}

#[derive(Debug)]
pub struct Line {
    /// Where it is in the whole text, without its line ending.
    pub bytes: Range<usize>,
    pub tokens: Rc<[Token]>,
}

pub fn lines(text: &str) -> Vec<Rc<Line>> {
    let mut lines = Vec::new();
    let mut start = 0;
    let mut comment_depth = 0;
    for line in text.split('\n') {
        let tokens = tokens(line, &mut comment_depth).into();
        lines.push(Rc::new(Line {
            bytes: start..start + line.len(),
            tokens,
        }));
        start += line.len() + 1;
    }
    lines
}

/// `comment_depth` counts the open `/*`, which nest and may span lines.
fn tokens(line: &str, comment_depth: &mut u32) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut at = 0;
    while let Some(first) = line[at..].chars().next() {
        let (before, rest) = line.split_at(at);
        let (kind, length) = if *comment_depth > 0 || rest.starts_with("/*") {
            (Kind::Comment, block_comment_length(rest, comment_depth))
        } else if rest.starts_with("//") {
            (Kind::Comment, rest.len())
        } else if rest.starts_with("#[") {
            (
                Kind::Keyword,
                rest.find(']').map_or(rest.len(), |end| end + 1),
            )
        } else if first == '"' {
            (Kind::Literal, string_length(rest))
        } else if is_in_a_word(first) {
            let length = rest
                .find(|letter| !is_in_a_word(letter))
                .unwrap_or(rest.len());
            (
                kind_of_word(before, &rest[..length], &rest[length..]),
                length,
            )
        } else if first == ' ' {
            (Kind::Plain, rest.len() - rest.trim_start_matches(' ').len())
        } else {
            (Kind::Plain, first.len_utf8())
        };
        tokens.push(Token {
            kind,
            text: rest[..length].into(),
        });
        at += length;
    }
    tokens
}

fn is_in_a_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

fn block_comment_length(text: &str, depth: &mut u32) -> usize {
    let mut at = 0;
    while at < text.len() {
        match text.as_bytes()[at..] {
            [b'/', b'*', ..] => *depth += 1,
            [b'*', b'/', ..] => *depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
        if *depth == 0 {
            break;
        }
    }
    at
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (at, letter) in text.char_indices().skip(1) {
        if letter == '"' && !is_escaped {
            return at + 1;
        }
        is_escaped = letter == '\\' && !is_escaped;
    }
    text.len()
}

fn kind_of_word(before: &str, word: &str, after: &str) -> Kind {
    if word.starts_with(|first: char| first.is_ascii_digit()) || word == "true" || word == "false" {
        return Kind::Literal;
    }
    if KEYWORDS.split(' ').any(|keyword| keyword == word) {
        return Kind::Keyword;
    }
    let names = |source: &Source| {
        if before.ends_with("fn ") {
            word == Entry::Handler(*source).name()
        } else {
            (before.ends_with("Source::") || before.ends_with("Sensor::"))
                && word == format!("{source:?}")
        }
    };
    if let Some(source) = Source::ALL.iter().copied().find(names) {
        return Kind::Source(source);
    }
    let is_call =
        after.starts_with('(') && !before.ends_with(['.', ':']) && !before.ends_with("fn ");
    let declares = |signature: &str| {
        let rest = signature.trim_start_matches("fn ").strip_prefix(word);
        rest.is_some_and(|rest| rest.starts_with('('))
    };
    if is_call && REFERENCE.iter().any(|item| declares(item.signature)) {
        Kind::Prelude
    } else {
        Kind::Plain
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn colours(text: &str) -> Vec<(Kind, String)> {
        let lines = lines(text);
        let tokens = lines.iter().flat_map(|line| line.tokens.iter());
        tokens
            .filter(|token| token.kind != Kind::Plain)
            .map(|token| (token.kind, token.text.clone()))
            .collect()
    }

    #[test]
    fn each_kind_of_word_gets_its_colour() {
        let found =
            colours("fn mag() { post(Source::Timer); x.take(1) } /* a /* b */\n*/ \"\\\"//\" // c");
        let expected = [
            (Kind::Keyword, "fn"),
            (Kind::Source(Source::Mag), "mag"),
            (Kind::Prelude, "post"),
            (Kind::Source(Source::Timer), "Timer"),
            (Kind::Literal, "1"),
            (Kind::Comment, "/* a /* b */"),
            (Kind::Comment, "*/"),
            (Kind::Literal, "\"\\\"//\""),
            (Kind::Comment, "// c"),
        ];
        assert_eq!(found, expected.map(|(kind, text)| (kind, text.to_string())));
    }

    #[test]
    fn the_tokens_of_any_text_add_up_to_that_text() {
        let parts = [
            "", "/*", "*/", "/", "\"", "\\", "#[", "µ🦀", "\n", " a", "<b>",
        ];
        for first in parts {
            for second in parts {
                for third in parts {
                    let text = [first, second, third].concat();
                    for line in lines(&text) {
                        let shown: String = line.tokens.iter().map(|token| &*token.text).collect();
                        assert_eq!(shown, text[line.bytes.clone()]);
                    }
                }
            }
        }
    }
}
