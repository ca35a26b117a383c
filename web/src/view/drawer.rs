//! The tabs at the bottom.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::code::Code;
use super::inputs::{on, select, when};
use super::paced::Part;
use super::tabs::tabs;
use super::timeline::{self, Framing};
use super::{Panels, Send, metrics};
use crate::app::Msg;
use crate::playback::{PauseOn, Player};
use crate::playground::{Act, Playground, Travel};
use crate::words;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DrawerTab {
    #[default]
    Timeline,
    Metrics,
    Code,
}

const TABS: [(DrawerTab, &str); 3] = [
    (DrawerTab::Timeline, "Timeline"),
    (DrawerTab::Metrics, "Metrics"),
    (DrawerTab::Code, "Code"),
];

/// Without a playground, the times come from a board's clock. `offered` says which tabs to show.
pub fn panel(
    player: &Player,
    playground: Option<&Playground>,
    panels: Panels,
    offered: impl Fn(DrawerTab) -> bool,
    send: &Send,
) -> Html {
    let chosen = Some(panels.drawer)
        .filter(|&tab| offered(tab))
        .unwrap_or_default();
    let note = |text: &'static str| html! { <span class="caption">{ text }</span> };
    let (tracks, turn) = (player.shown().iter(), panels.turn);
    let (head, content) = match (chosen, playground) {
        (DrawerTab::Timeline, _) => (
            turn.draw(Part::Words, || {
                tools(player, playground, panels.framing, send)
            }),
            html! { <div class="columns">for track in 0..tracks.len() { { turn.draw(Part::Drawer(track), || timeline::track(player, track, playground, panels.framing, send)) } }</div> },
        ),
        (DrawerTab::Metrics, Some(_)) => (
            note("Modelled figures for two wirings on the same inputs. ✓ marks the better."),
            turn.draw(Part::Drawer(0), || metrics::charts(player, true)),
        ),
        (DrawerTab::Metrics, None) => (
            note("From the frames received, by the board's own clock."),
            metrics::charts(player, false),
        ),
        (DrawerTab::Code, _) => (
            note("The real source of the core: the same code that you can flash."),
            html! { <div class="columns">for (index, track) in tracks.enumerate() { { turn.draw(Part::Drawer(index), || html! { <Code excerpt={track.excerpt} /> }) } }</div> },
        ),
    };
    let choices = TABS.into_iter().filter(|&(tab, _)| offered(tab)).collect();
    html! {
        <section class="panel drawer" aria-label="Timeline, metrics and code">
            { tabs("drawer", choices, chosen, &send.reform(Msg::ShowDrawer), head, content) }
        </section>
    }
}

fn tools(player: &Player, playground: Option<&Playground>, framing: Framing, send: &Send) -> Html {
    let frame = |name: &'static str, sign: &'static str, zoom: i32, pan: i32| {
        let framing = Framing {
            zoom: (framing.zoom + zoom).clamp(-4, 4),
            pan: framing.pan + pan,
        };
        html! { <button class="small" aria-label={name} title={name} onclick={on(send, Msg::Frame(framing))}>{ sign }</button> }
    };
    let has_forgotten = player.scene().timeline.reaches_back_to_ns() > 0;
    let oninput = when(send, |event: InputEvent| {
        Some(Msg::Act(Act::Travel(Travel::ToBeat(
            event
                .target_dyn_into::<HtmlInputElement>()?
                .value_as_number() as u64,
        ))))
    });
    html! {
        <div class="tools">
            <span class="caption" title="Each stretch is drawn at the logarithm of its length, so read the labels and not the widths">
                { if playground.is_some() { "Modelled times" } else { "The board's own times" } }
                { if has_forgotten { ", last 1,000 spans" } else { ", squeezed" } }
            </span>
            if let Some(playground) = playground {
                <input type="range" class="scrub" aria-label="Scrub through time" aria-valuetext={words::clock(player.cursor_ns)} max={playground.frontier.beats.to_string()} value={player.beats.to_string()} {oninput} />
                <button title="Light an interrupt's chain, starting with the last one" onclick={on(send, Msg::Act(Act::Travel(Travel::FollowNext { later: false })))}>{ "Follow" }</button>
                <button aria-disabled={(!playground.can_undo()).to_string()} title="Undo a fork or a move" onclick={on(send, Msg::Act(Act::Travel(Travel::Undo)))}>{ "Undo" }</button>
            }
            { frame("Pan to earlier", "‹", 0, -1) }{ frame("Pan to later", "›", 0, 1) }{ frame("Zoom out", "−", -1, 0) }{ frame("Zoom in", "+", 1, 0) }
            { select("Pause on", PauseOn::CHOICES, player.pause_on, send.reform(Msg::SetPauseOn)) }
        </div>
    }
}
