//! The table of every figure in every wiring.

use ringside_scenario::units::duration;
use yew::prelude::*;

use crate::state::all_wirings::{AllWirings, Row};

pub fn content(all: &AllWirings) -> Html {
    let Some(table) = &all.table else {
        return html! {
            <div class="all-wirings">
                <p>{ "Running your inputs through each wiring…" }</p>
                <progress aria-label="Running every wiring" value={format!("{:.2}", all.rerun.progress())} />
            </div>
        };
    };
    html! {
        <div class="all-wirings">
            <div class="outcome">for sentence in &table.outcome { <p>{ sentence }</p> }</div>
            <p class="caption scroll-hint">{ "Scroll sideways for the other wirings →" }</p>
            <div class="scrolls" role="region" aria-label="Figures" tabindex="0">
                <table>
                    <thead>
                        <tr>
                            <th scope="col">{ "Figure" }</th>
                            for (name, &fails) in table.names.iter().zip(&table.fails) { { wiring_head(name, fails) } }
                        </tr>
                    </thead>
                    <tbody>{ for table.rows.iter().map(row) }</tbody>
                </table>
            </div>
            <p class="caption">
                { format!("Modelled, for the same inputs over {}. ", duration(all.rerun.end_ns)) }
                { "✓ marks the best of the nodes that do their job, unless it got there by doing less. " }
                { table.withheld_marks.join(" ") }
            </p>
            <p class="cautions"><b>{ "They differ in more than the pattern. " }</b>{ table.differences.join(" ") }</p>
        </div>
    }
}

fn wiring_head(name: &str, fails: bool) -> Html {
    html! {
        <th scope="col">
            { name }
            if fails { <span class="bad">{ " (fails)" }</span> }
        </th>
    }
}

fn row(Row { figure, scores }: &Row) -> Html {
    // A figure that is the same in every wiring does not tell them apart, so it is dimmed.
    let is_all_alike = scores.iter().all(|score| score.text == scores[0].text);
    html! {
        <tr class={classes!(is_all_alike.then_some("all-alike"))}>
            <th scope="row" title={figure.meaning}>{ figure.name }</th>
            for score in scores {
                <td class={classes!(score.wins.then_some("best"))}>
                    { &score.text }
                    <span>{ if score.wins { "✓" } else { "" } }</span>
                </td>
            }
        </tr>
    }
}
