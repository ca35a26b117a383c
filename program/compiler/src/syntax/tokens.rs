//! Refuses tokens that syn lets through and rustc does not, and attributes in unusual places.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

use super::words::is_name;
use crate::error::{Error, Result, Span};

/// What a run of tokens is inside.
#[derive(Clone, Copy, PartialEq)]
enum Inside {
    File,
    Struct,
    Enum,
    Block,
    Other,
}

pub fn check(stream: TokenStream) -> Result<()> {
    check_group(stream, Inside::File)
}

fn check_group(stream: TokenStream, inside: Inside) -> Result<()> {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let mut item = Inside::Other;
    // Of an item, a statement, a field or a variant.
    let mut is_at_start = true;
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let rest = &tokens[at..];
        if let Some((attribute, length)) = attribute_at(rest) {
            let fits = match inside {
                Inside::File | Inside::Struct | Inside::Enum => is_at_start,
                Inside::Block => length == 2 && is_at_start && takes_attributes(rest),
                Inside::Other => false,
            };
            check_attribute(attribute, fits, inside == Inside::File && length == 2)?;
            at += length;
            continue;
        }
        match token {
            TokenTree::Ident(word) if word == "gen" => {
                return Err(Error::new(word.span(), "`gen` is a keyword of Rust")
                    .help("choose another name"));
            }
            TokenTree::Ident(word) if word == "pub" => check_visibility(rest, inside)?,
            TokenTree::Ident(word) if word == "struct" => item = Inside::Struct,
            TokenTree::Ident(word) if word == "enum" => item = Inside::Enum,
            TokenTree::Punct(_) if is_three_dots(rest) => {
                let span = Span::from(token.span()).to(rest[2].span());
                return Err(Error::new(span, "`...` is not a range").help("write `..=`"));
            }
            TokenTree::Group(group) => {
                let inner = match (inside, item, group.delimiter()) {
                    (_, _, Delimiter::Bracket) => Inside::Other,
                    (Inside::Enum, ..) => Inside::Enum,
                    (_, Inside::Struct | Inside::Enum, _) => item,
                    (_, _, Delimiter::Brace) => Inside::Block,
                    _ => Inside::Other,
                };
                check_group(group.stream(), inner)?;
            }
            _ => {}
        }
        is_at_start = match token {
            TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
            TokenTree::Punct(punct) if matches!(inside, Inside::Struct | Inside::Enum) => {
                punct.as_char() == ','
            }
            TokenTree::Punct(punct) => punct.as_char() == ';',
            _ => false,
        };
        if is_at_start {
            item = Inside::Other;
        }
        at += 1;
    }
    Ok(())
}

fn is_three_dots(tokens: &[TokenTree]) -> bool {
    use TokenTree::Punct;
    matches!(tokens, [Punct(a), Punct(b), Punct(c), ..]
        if [a, b, c].iter().all(|dot| dot.as_char() == '.') && [a, b].iter().all(|dot| dot.spacing() == Spacing::Joint))
}

/// The brackets of the attribute that starts here, and how many tokens it has.
fn attribute_at(tokens: &[TokenTree]) -> Option<(&Group, usize)> {
    match tokens {
        [TokenTree::Punct(hash), TokenTree::Group(group), ..] if hash.as_char() == '#' => {
            Some((group, 2))
        }
        [TokenTree::Punct(hash), _, TokenTree::Group(group), ..] if hash.as_char() == '#' => {
            Some((group, 3))
        }
        _ => None,
    }
}

/// Whether the statement after these attributes is of a kind on which rustc allows them.
fn takes_attributes(mut tokens: &[TokenTree]) -> bool {
    while let Some((_, length)) = attribute_at(tokens) {
        tokens = &tokens[length..];
    }
    let keywords = [
        "let", "if", "match", "loop", "while", "for", "unsafe", "const", "static", "fn",
    ];
    matches!(tokens.first(), Some(TokenTree::Ident(word)) if keywords.iter().any(|keyword| word == keyword))
}

fn check_attribute(attribute: &Group, fits: bool, is_on_item: bool) -> Result<()> {
    let span = attribute.span();
    let tokens: Vec<TokenTree> = attribute.stream().into_iter().collect();
    let name = tokens.first().map(ToString::to_string).unwrap_or_default();
    let is_known = match (name.as_str(), tokens.get(1..).unwrap_or_default()) {
        ("doc", [_, TokenTree::Literal(text)]) => {
            text.to_string().starts_with('"') && text.to_string().ends_with('"')
        }
        ("allow", [TokenTree::Group(lints)]) => is_list_of_lints(lints),
        ("derive", [TokenTree::Group(traits)]) => {
            is_on_item && traits.delimiter() == Delimiter::Parenthesis
        }
        ("interrupt" | "inline", []) => is_on_item,
        ("inline", [TokenTree::Group(when)]) => {
            let is_known = matches!(when.stream().to_string().as_str(), "always" | "never");
            is_on_item && is_known && when.delimiter() == Delimiter::Parenthesis
        }
        _ => false,
    };
    match name.as_str() {
        _ if is_known && fits => Ok(()),
        "doc" => Err(Error::new(span, "a documentation comment cannot go here")
            .help("start an ordinary comment with `//`")),
        "no_std" | "no_main" | "entry" => {
            Err(Error::new(span, format!("a program needs no `{name}`"))
                .help("delete this line. Ringside sets up the board"))
        }
        "interrupt" if tokens.len() > 1 => Err(Error::new(span, "`#[interrupt]` takes nothing")
            .help("the function's name says which interrupt it handles, as in `fn timer()`")),
        _ if is_known => Err(Error::new(span, "an attribute cannot go here")
            .help("put it before a function or another item")),
        _ => Err(Error::outside(
            span,
            "attributes like this one",
            "use `#[interrupt]`, `#[derive(…)]`, `#[allow(…)]` or `#[inline]`",
        )),
    }
}

fn is_list_of_lints(group: &Group) -> bool {
    let text = group.stream().to_string();
    let is_lint = |lint: &str| {
        let lint = lint.trim();
        let name = (lint
            .strip_prefix("clippy")
            .and_then(|rest| rest.trim().strip_prefix("::")))
        .unwrap_or(lint);
        is_name(name)
    };
    group.delimiter() == Delimiter::Parenthesis && text.split(',').all(is_lint)
}

fn check_visibility(tokens: &[TokenTree], inside: Inside) -> Result<()> {
    let is_restricted = match tokens.get(1) {
        Some(TokenTree::Group(group)) => {
            matches!(group.stream().into_iter().next(), Some(TokenTree::Ident(word)) if word == "super" || word == "in")
        }
        _ => false,
    };
    if is_restricted || inside == Inside::Enum {
        return Err(
            Error::new(tokens[0].span(), "this `pub` is not allowed here").help("delete it"),
        );
    }
    Ok(())
}
