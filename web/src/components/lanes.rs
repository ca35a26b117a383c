//! Named lanes over one time axis. The timeline and a lesson's picture are both built from these.
//!
//! The two differ in their scales, so each works out its own [`Place`]s and draws its own bars.

use yew::prelude::*;

/// Where a moment is along the lanes.
#[derive(Clone, Copy)]
pub enum Place {
    /// For a drawing that ends at the present, and grows at that end.
    PxFromRight(f64),
    /// For a drawing of a whole run, which stretches to fit.
    PercentFromLeft(f64),
}

impl Place {
    pub fn style(self) -> String {
        match self {
            Self::PxFromRight(px) => format!("right: {px:.1}px"),
            Self::PercentFromLeft(percent) => format!("left: {percent:.2}%"),
        }
    }
}

/// A name, and the lane beside it. With a `description`, a screen reader takes it as one image.
pub fn row(class: Classes, name: Html, description: Option<String>, content: Html) -> Html {
    let role = description.is_some().then_some("img");
    html! {
        <div class={classes!("lane-row", class)} {role} aria-label={description}>
            <span class="lane-name">{ name }</span>
            <div class="lane">{ content }</div>
        </div>
    }
}

/// The times under the last lane.
pub fn axis(ticks: Vec<(Place, String)>) -> Html {
    html! {
        <div class="lane-axis" aria-hidden="true">
            for (place, time) in ticks { <span style={place.style()}>{ time }</span> }
        </div>
    }
}

/// The mark for something that was lost, or that failed.
pub fn loss(place: Place, title: Option<String>, onclick: Option<Callback<MouseEvent>>) -> Html {
    let class = classes!("loss", onclick.is_some().then_some("handle"));
    html! { <span {class} style={place.style()} aria-hidden="true" {title} {onclick}>{ "×" }</span> }
}
