//! The little Markdown that lessons and guides use. Text stays text: nothing here is parsed as HTML.

use yew::prelude::*;

/// Paragraphs, `#` and `##` headings, and `-` lists, with a blank line between blocks.
pub fn blocks(text: &str) -> Html {
    let block = |block: &str| match block.split_once(' ') {
        Some(("#", title)) => html! { <h2 class="title">{ inline(title) }</h2> },
        Some(("##", title)) => html! { <h3>{ inline(title) }</h3> },
        Some(("-", items)) => {
            html! { <ul>for item in items.split("\n- ") { <li>{ inline(item) }</li> }</ul> }
        }
        _ => html! { <p>{ inline(block) }</p> },
    };
    text.split("\n\n")
        .map(str::trim)
        .filter(|block| !block.is_empty())
        .map(block)
        .collect()
}

/// `**bold**` and `` `code` ``.
pub fn inline(text: &str) -> Html {
    // A number stays on the same line as its unit.
    let joined =
        |text: String, unit: &str| text.replace(&format!(" {unit}"), &format!("\u{a0}{unit}"));
    let text = ["µ", "ms", "Hz"].into_iter().fold(text.into(), joined);
    alternate(
        &text,
        "**",
        with_code,
        |bold| html! { <b>{ with_code(bold) }</b> },
    )
}

/// Only `` `code` ``, for a message that quotes the user's own file.
pub fn with_code(text: &str) -> Html {
    alternate(
        text,
        "`",
        |plain| html! { { plain } },
        |code| html! { <code>{ code }</code> },
    )
}

/// A mark that is never closed is left as it is.
fn alternate(text: &str, mark: &str, outside: fn(&str) -> Html, inside: fn(&str) -> Html) -> Html {
    let mut rest = text;
    let mut parts = Vec::new();
    while let Some((before, opened)) = rest.split_once(mark)
        && let Some((marked, after)) = opened.split_once(mark)
    {
        parts.extend([outside(before), inside(marked)]);
        rest = after;
    }
    parts.into_iter().chain([outside(rest)]).collect()
}
