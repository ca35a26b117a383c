//! What a program holds and has put out: its statics, its log, and on the node its LEDs.

use ringside_scenario::units::duration;
use yew::prelude::*;

use super::program_view::ProgramView;
use crate::playback::Player;
use crate::text::words;

const LOG_SHOWN: usize = 8;
/// A large array would push everything else out of the panel.
const VALUE_LETTERS: usize = 160;

/// `player` is the simulated node's. A schedule has no times and no LEDs.
pub fn panel(
    view: Option<&ProgramView>,
    player: Option<&Player>,
    earlier_longest_isr_ns: Option<u64>,
) -> Html {
    let statics: Vec<_> = view
        .iter()
        .flat_map(|view| view.program.statics(&view.statics))
        .collect();
    let log = view.map_or(&[][..], |view| {
        &view.log[view.log.len().saturating_sub(LOG_SHOWN)..]
    });
    let log: Vec<String> = log.iter().map(|&value| words::signed(value)).collect();
    html! {
        <section class="panel program-state" aria-label="The program's state">
            <div class="memory" tabindex="0" role="group" aria-label="Statics and log">
                <h2>{ "Statics" }</h2>
                if statics.is_empty() {
                    <p class="caption">{ "None. Only the ring is shared." }</p>
                } else {
                    <dl class="statics">for item in &statics { { variable(item.name, &item.value) } }</dl>
                }
                <h2>{ "Log" }</h2>
                if log.is_empty() {
                    <p class="caption">{ "Empty." }</p>
                } else {
                    <p class="logged" role="log" aria-label="Log" aria-live="off">{ log.join(", ") }</p>
                }
            </div>
            if let Some(player) = player {
                { longest_isr(player, earlier_longest_isr_ns) }
                { leds(player) }
            }
        </section>
    }
}

fn variable(name: &str, value: &str) -> Html {
    // The key changes with the value, which starts its flash again.
    html! { <div key={format!("{name} {value}")}><dt>{ name }</dt><dd>{ shortened(value) }</dd></div> }
}

fn shortened(value: &str) -> String {
    match value.char_indices().nth(VALUE_LETTERS) {
        Some((end, _)) => format!("{}…", &value[..end]),
        None => value.into(),
    }
}

fn longest_isr(player: &Player, earlier_ns: Option<u64>) -> Html {
    let longest_ns = player.scene().metrics.longest_isr_ns(player.cursor_ns);
    html! {
        <p class="readout longest-isr" role="group" aria-label="Longest ISR, modelled">
            <span>{ "Longest ISR" }</span>
            <b>{ if longest_ns > 0 { duration(longest_ns) } else { "–".into() } }</b>
            <span>{ earlier_ns.map_or("modelled".into(), |ns| format!("was {}", duration(ns))) }</span>
        </p>
    }
}

fn leds(player: &Player) -> Html {
    let leds = player.scene().leds;
    let lit: Vec<bool> = (0..25)
        .map(|index| leds.is_lit(index / 5, index % 5))
        .collect();
    let count = lit.iter().filter(|&&is_lit| is_lit).count();
    html! {
        <div class="led-grid" role="img" aria-label={format!("LEDs: {count} of 25 lit")}>
            for is_lit in lit { <i class={classes!(is_lit.then_some("lit"))} /> }
        </div>
    }
}
