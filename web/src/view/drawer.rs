//! The tabs at the bottom.

use web_sys::HtmlElement;
use yew::prelude::*;

use super::code::Code;
use crate::excerpts::Excerpt;

const TABS: [&str; 3] = ["Timeline", "Metrics", "Code"];

#[derive(Properties, PartialEq)]
pub struct DrawerProps {
    pub timeline: Html,
    pub metrics: Html,
    pub excerpt: Option<&'static Excerpt>,
    /// Whether the times come from the simulator, and not from a board's clock.
    pub modelled: bool,
}

#[component]
pub fn Drawer(props: &DrawerProps) -> Html {
    let chosen = use_state(|| 0);
    let nodes = use_memo((), |()| TABS.map(|_| NodeRef::default()));
    let onkeydown = {
        let (chosen, nodes) = (chosen.clone(), nodes.clone());
        move |event: KeyboardEvent| {
            let index = match event.key().as_str() {
                "ArrowRight" => (*chosen + 1) % TABS.len(),
                "ArrowLeft" => (*chosen + TABS.len() - 1) % TABS.len(),
                "Home" => 0,
                "End" => TABS.len() - 1,
                _ => return,
            };
            event.prevent_default();
            chosen.set(index);
            drop(nodes[index].cast::<HtmlElement>().map(|tab| tab.focus()));
        }
    };
    let tab = |index: usize| {
        let (selected, chosen) = (*chosen == index, chosen.clone());
        html! {
            <button
                ref={&nodes[index]}
                role="tab"
                id={format!("tab-{index}")}
                aria-selected={selected.to_string()}
                aria-controls="drawer-panel"
                tabindex={if selected { "0" } else { "-1" }}
                onclick={move |_| chosen.set(index)}
            >{ TABS[index] }</button>
        }
    };
    let (note, content) = match (*chosen, props.modelled) {
        (0, true) => (
            "Modelled times. Long stretches are squeezed, so read the labels and not the widths.",
            props.timeline.clone(),
        ),
        (0, false) => (
            "The board's own times. Long stretches are squeezed, so read the labels and not the widths.",
            props.timeline.clone(),
        ),
        (1, true) => (
            "Modelled figures for both wirings, on the same inputs. The better one is marked.",
            props.metrics.clone(),
        ),
        (1, false) => (
            "From the frames received, by the board's own clock.",
            props.metrics.clone(),
        ),
        _ => (
            "The real source of the core: the same code that you can flash.",
            html! { <Code excerpt={props.excerpt} /> },
        ),
    };
    html! {
        <section class="panel drawer" aria-label="Timeline, metrics and code">
            <div class="panel-head">
                <div role="tablist" aria-label="Views" {onkeydown}>for index in 0..TABS.len() { { tab(index) } }</div>
                <span class="caption">{ note }</span>
            </div>
            <div id="drawer-panel" role="tabpanel" aria-labelledby={format!("tab-{}", *chosen)} tabindex="0">{ content }</div>
        </section>
    }
}
