//! Each source's one shape and one colour.

use ringside_core::Source;
use ringside_sim::Named;
use yew::prelude::*;

use crate::words::Hundredths;

/// Sets `--source` to the source's colour, for the element and all inside it.
pub fn tint(source: impl Into<Option<Source>>) -> String {
    source
        .into()
        .map_or(String::new(), |source| format!("from-{}", source.name()))
}

/// About 20 units across, centred on the origin.
const fn outline(source: Source) -> &'static str {
    match source {
        Source::Accel => "M0-9A9 9 0 1 0 0 9A9 9 0 1 0 0-9Z",
        Source::Mag => "M0-11L11 0L0 11L-11 0Z",
        Source::Timer => "M0-10L10.5 8H-10.5Z",
        Source::RadioDone => {
            "M0-11L3.2-4L10.8-3.2L5.2 2L6.7 9.5L0 5.8L-6.7 9.5L-5.2 2L-10.8-3.2L-3.2-4Z"
        }
        Source::ButtonA => "M-8-8H8V8H-8Z",
        _ => "M-3.5-9.5h7v6h6v7h-6v6h-7v-6h-6v-7h6Z",
    }
}

/// For use inside an SVG. `size` is the width.
pub fn mark(source: Source, x: f64, y: f64, size: f64) -> Html {
    let [x, y, scale] = [x, y, size / 20.0].map(Hundredths);
    let transform = format!("translate({x} {y}) scale({scale})");
    html! { <path class={classes!("mark", tint(source))} d={outline(source)} {transform} /> }
}

/// For use among text.
pub fn icon(source: Source) -> Html {
    html! { <svg class="icon" viewBox="-12 -12 24 24" aria-hidden="true">{ mark(source, 0.0, 0.0, 20.0) }</svg> }
}
