//! Bounds the depth of syn's tree before syn builds it.
//!
//! Brackets are not the only thing that nests: `!!!x`, `a + b + c` and `else if` do too. So this
//! counts the operators, keywords and brackets since the statement or list item began, and adds
//! the counts of the brackets that it is in. That is never less than the true depth.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use super::brackets::MAX_NESTING;
use crate::error::{Error, Result};

/// Room for the deepest brackets, with a few operators at each level.
const MAX_LINKS: usize = 5 * MAX_NESTING;

/// A sign that can nest a type counts this much, because syn needs more stack for a type.
const TYPE_LINKS: usize = 3;

/// The keywords that can put one expression or type inside another.
const NESTING_WORDS: [&str; 14] = [
    "as", "become", "box", "break", "dyn", "fn", "for", "if", "impl", "let", "match", "return",
    "while", "yield",
];

pub fn check(stream: TokenStream) -> Result<()> {
    check_group(stream, 0)
}

#[derive(Default)]
struct Chain {
    links: usize,
    /// The count at the latest `if`. The next `else if` is one deeper, whatever came between.
    links_at_if: usize,
    /// A comma inside `<…>` or a closure's `|…|` does not end an item of a list.
    open_angles: usize,
    in_closure_head: bool,
}

fn check_group(stream: TokenStream, outer_links: usize) -> Result<()> {
    let mut chain = Chain::default();
    let mut previous: Option<TokenTree> = None;
    for token in stream {
        let after_block = matches!(&previous, Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace);
        let joined_to = match &previous {
            Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint => {
                Some(punct.as_char())
            }
            _ => None,
        };
        match &token {
            TokenTree::Literal(_) if after_block => chain = Chain::default(),
            TokenTree::Literal(_) => {}
            TokenTree::Ident(word) if word == "else" => chain.links = chain.links_at_if,
            TokenTree::Ident(word) => {
                if after_block && word != "as" && word != "in" {
                    chain = Chain::default();
                }
                if NESTING_WORDS.iter().any(|nesting| word == nesting) {
                    chain.links += 1;
                }
                if word == "if" || word == "let" {
                    chain.links_at_if = chain.links;
                }
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                ';' => chain = Chain::default(),
                '>' if joined_to == Some('=') => chain = Chain::default(),
                ',' if chain.open_angles == 0 && !chain.in_closure_head => chain = Chain::default(),
                ',' | ':' | '#' | '\'' => {}
                '!' if is_punct(previous.as_ref(), '#') => {}
                '|' | '<' | '>' => chain.add_bracket(punct.as_char(), previous.as_ref()),
                '&' | '*' => chain.links += TYPE_LINKS,
                _ => chain.links += 1,
            },
            TokenTree::Group(group) => {
                let is_attribute = group.delimiter() == Delimiter::Bracket
                    && (is_punct(previous.as_ref(), '#')
                        || (chain.links == 0 && is_punct(previous.as_ref(), '!')));
                check_group(group.stream(), outer_links + chain.links + 1)?;
                if !is_attribute {
                    chain.links += 1;
                }
            }
        }
        if outer_links + chain.links > MAX_LINKS {
            return Err(
                Error::new(token.span(), "this is too long or too deeply nested")
                    .help("split it into several statements, with `let`"),
            );
        }
        previous = Some(token);
    }
    Ok(())
}

fn is_punct(token: Option<&TokenTree>, letter: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == letter)
}

impl Chain {
    fn add_bracket(&mut self, letter: char, previous: Option<&TokenTree>) {
        self.links += 1;
        let after_number = matches!(previous, Some(TokenTree::Literal(_)));
        match letter {
            '<' if !after_number && !is_punct(previous, '<') => {
                self.open_angles += 1;
                self.links += TYPE_LINKS - 1;
            }
            '>' if !is_punct(previous, '-') => {
                self.open_angles = self.open_angles.saturating_sub(1)
            }
            // `a | b` looks like the start of a closure too. That only makes the count higher.
            '|' if !after_number => self.in_closure_head = true,
            _ => {}
        }
    }
}
