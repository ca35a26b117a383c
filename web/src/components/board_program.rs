//! How a user's program stands on a board, and what it has logged.

use ringside_core::trace::ProgramState;
use ringside_link::program_state;
use ringside_sim::Scene;
use yew::prelude::*;

use super::prose::with_code;
use crate::text::words;

const LOG_SHOWN: usize = 12;

pub fn card(state: ProgramState, scene: &Scene) -> Html {
    let log = &scene.program.log;
    let latest = log.iter().skip(log.len().saturating_sub(LOG_SHOWN));
    let mut values: Vec<String> = latest.map(|&value| words::signed(value)).collect();
    if log.len() > LOG_SHOWN {
        values.insert(0, "…".into());
    }
    let sentence = format!("{}.", words::capitalised(&program_state(state)));
    let has_stopped = state != ProgramState::Running;
    let class = classes!("verdict", "board-program", has_stopped.then_some("bad"));
    html! {
        <div {class} role="group" aria-label="Your program">
            <b role="status">{ with_code(&sentence) }</b>
            if !values.is_empty() {
                <p>
                    <span class="caption">{ "Log " }</span>
                    <span class="logged" role="log" aria-label="Log" aria-live="off">{ values.join(", ") }</span>
                </p>
            }
        </div>
    }
}
