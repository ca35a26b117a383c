//! Listings of the core's source: the function that this step ran, or a wiring's whole files.

use web_sys::HtmlElement;
use yew::prelude::*;

use super::highlight::coloured;
use crate::text::excerpts::{Excerpt, SourceFile};

#[derive(Properties, PartialEq)]
pub struct CodeProps {
    pub excerpt: Option<&'static Excerpt>,
}

#[component]
pub fn Code(props: &CodeProps) -> Html {
    let listing = use_node_ref();
    let key_line = use_node_ref();
    use_effect_with(
        (props.excerpt, listing.clone(), key_line.clone()),
        |(_, listing, key_line)| {
            if let (Some(listing), Some(line)) = (
                listing.cast::<HtmlElement>(),
                key_line.cast::<HtmlElement>(),
            ) {
                listing.set_scroll_top(
                    line.offset_top() - (listing.client_height() - line.client_height()) / 2,
                );
            }
        },
    );
    let Some(excerpt) = props.excerpt else {
        return html! { <p class="caption">{ "No core code has run yet." }</p> };
    };
    html! {
        <div class="code">
            <p>
                <b>{ format!("fn {}", excerpt.function) }</b>
                <span>{ excerpt.file.path }</span>
                <span class="caption">{ "Press Step to follow it line by line." }</span>
            </p>
            <pre class="listing" ref={listing} tabindex="0" role="group" aria-label="Source">
                for line in excerpt.lines() {
                    if line.is_key {
                        <mark ref={&key_line} class="line" data-line={line.number.to_string()}>
                            { coloured(line.text) }
                        </mark>
                    } else {
                        { numbered_line(line.number, line.text) }
                    }
                }
            </pre>
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct ListingProps {
    pub files: &'static [SourceFile],
}

/// Whole files.
#[component]
pub fn Listing(props: &ListingProps) -> Html {
    html! {
        <pre key={props.files[0].path} class="listing" tabindex="0" role="group" aria-label="The wiring's source">
            for file in props.files {
                <b>{ file.path }</b>
                for (index, text) in file.text.lines().enumerate() {
                    { numbered_line(index + 1, text) }
                }
            }
        </pre>
    }
}

pub fn numbered_line(number: usize, text: &str) -> Html {
    html! { <code class="line" data-line={number.to_string()}>{ coloured(text) }</code> }
}
