//! Everything that a program can call, beside the editor.

use ringside_catalog::REFERENCE;
use yew::prelude::*;

use super::prose::with_code;

const LANGUAGE: &str = "A program is Rust, without references, traits, generics, floats or recursion. \
    It has integers up to 32 bits, `bool`, arrays, tuples, `Option`, `Copy` structs and enums, and `fn` pointers. \
    An overflow, a bad index or a failed `assert!` stops it.";

pub fn panel() -> Html {
    html! {
        <section class="panel prelude-reference" aria-label="The prelude's reference" tabindex="0">
            <p>{ with_code(LANGUAGE) }</p>
            for group in REFERENCE.chunk_by(|first, second| first.group == second.group) {
                <h2>{ group[0].group }</h2>
                <dl>for item in group { <dt><code>{ item.signature }</code></dt><dd>{ item.about }</dd> }</dl>
            }
        </section>
    }
}
