//! Draws a source's shape in its colour.

use ringside_core::Source;
use ringside_scenario::Named;
use yew::prelude::*;

use crate::text::sources;
use crate::text::words::Hundredths;

/// Sets `--source` to the source's colour, for the element and all inside it.
pub fn tint(source: impl Into<Option<Source>>) -> String {
    source
        .into()
        .map_or(String::new(), |source| format!("from-{}", source.name()))
}

/// The style sheet that gives each of [`tint`]'s classes its colour.
pub fn colours() -> String {
    let rule = |&source: &Source| {
        let info = sources::of(source);
        format!(
            ".{} {{ --source: light-dark({}, {}); }}\n",
            tint(source),
            info.light_colour,
            info.dark_colour
        )
    };
    Source::ALL.iter().map(rule).collect()
}

/// For use inside an SVG. `size` is the width.
pub fn mark(source: Source, x: f64, y: f64, size: f64) -> Html {
    let [x, y, scale] = [x, y, size / 20.0].map(Hundredths);
    let transform = format!("translate({x} {y}) scale({scale})");
    html! { <path class={classes!("mark", tint(source))} d={sources::of(source).shape} {transform} /> }
}

/// For use among text.
pub fn icon(source: Source) -> Html {
    html! { <svg class="icon" viewBox="-12 -12 24 24" aria-hidden="true">{ mark(source, 0.0, 0.0, 20.0) }</svg> }
}
