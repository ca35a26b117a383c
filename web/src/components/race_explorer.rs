//! The race explorer: the code with its gaps, one run step by step, and the search of all timings.

use ringside_course::race::{Program, Step};
use yew::prelude::*;

use super::form::on;
use crate::state::lesson_session::LessonAction;
use crate::state::race_explorer::RaceExplorer;
use crate::state::stepper::Stepper;

pub fn panels(
    explorer: &RaceExplorer,
    stepper: Stepper,
    on_action: &Callback<LessonAction>,
) -> Html {
    let RaceExplorer { race, run, .. } = explorer;
    let steps = run
        .as_ref()
        .map_or(&[][..], |(_, run)| &run.steps[..stepper.shown]);
    let gap = |line: usize| {
        let Some(arrival) = race.arrival_before(line) else {
            return html! { <span class="code-gap" /> };
        };
        let name = if line == race.main.lines.len() {
            "Interrupt at the end".into()
        } else {
            format!("Interrupt before line {}", line + 1)
        };
        let chosen = run.as_ref().is_some_and(|&(at, _)| at == arrival);
        html! {
            <button class="code-gap" aria-pressed={chosen.to_string()} onclick={on(on_action, LessonAction::Interrupt(arrival))}>
                { name }
            </button>
        }
    };
    html! {
        <div class="exercise">
            <section class="panel" aria-label="The code">
                <div class="programs">
                    { program(&race.main, false, steps.last(), gap) }
                    { program(&race.isr, true, steps.last(), |_| html! { <span class="code-gap" /> }) }
                </div>
                { search(explorer, on_action) }
            </section>
            <section class="panel" aria-label="What happens">
                <h2>{ "Shared memory" }</h2>
                <dl class="values">
                    for (index, (name, start)) in race.memory.iter().enumerate() {
                        <dt>{ name }</dt>
                        <dd>for value in steps.last().map_or(start, |step| &step.memory[index]) { <b>{ *value }</b> }</dd>
                    }
                </dl>
                <h2>{ "What happens" }</h2>
                <ol class="log">
                    for step in steps {
                        <li class={classes!(step.in_isr.then_some("in-isr"))}>
                            if let Some(line) = step.line { <code>{ &(if step.in_isr { &race.isr } else { &race.main }).lines[line] }</code> }
                            { &step.effect }
                        </li>
                    }
                </ol>
                <div role="status" aria-label="Outcome">
                    { match run.as_ref().map(|(_, run)| &run.failure) {
                        None => html! { <p class="caption">{ "Click a gap in the code to put the interrupt there." }</p> },
                        Some(_) if !stepper.is_done() => html! {},
                        Some(Some(failure)) => html! { <p class="verdict bad"><b>{ "Broken. " }</b>{ failure }</p> },
                        Some(None) => html! { <p class="verdict good"><b>{ "No harm with this timing." }</b></p> },
                    } }
                </div>
            </section>
        </div>
    }
}

fn program(
    program: &Program,
    in_isr: bool,
    latest: Option<&Step>,
    gap: impl Fn(usize) -> Html,
) -> Html {
    let running = latest
        .filter(|step| step.in_isr == in_isr)
        .and_then(|step| step.line);
    html! {
        <div class={classes!("program", in_isr.then_some("in-isr"))}>
            <h2>{ &program.name }</h2>
            for (index, line) in program.lines.iter().enumerate() {
                { gap(index) }
                <code class={classes!("line", (running == Some(index)).then_some("running"))} data-line={(index + 1).to_string()}>{ line }</code>
            }
            { gap(program.lines.len()) }
        </div>
    }
}

fn search(explorer: &RaceExplorer, on_action: &Callback<LessonAction>) -> Html {
    let timing = |(arrival, &failed): (usize, &bool)| {
        let name = format!(
            "Replay timing {}, which {}",
            arrival + 1,
            if failed { "fails" } else { "passes" }
        );
        html! {
            <button class={classes!("small", if failed { "bad" } else { "good" })} aria-label={name.clone()} title={name} onclick={on(on_action, LessonAction::Interrupt(arrival))}>
                { if failed { "✗" } else { "✓" } }
            </button>
        }
    };
    let report = explorer.search.as_ref().map(|search| match search.failing() {
        None => format!("Trying timing {} of {}…", search.failed.len() + 1, search.total),
        Some(0) => format!("Tried all {} arrival points of one interrupt. None fails.", search.total),
        Some(failing) => format!("Tried all {} arrival points of one interrupt, and {failing} failed. Click a ✗ to replay it.", search.total),
    });
    html! {
        <div class="search">
            <button class="primary" onclick={on(on_action, LessonAction::Search)}>{ "Try every timing" }</button>
            <div class="timings">{ for explorer.search.iter().flat_map(|search| search.failed.iter().enumerate()).map(timing) }</div>
            <p role="status" aria-label="Search">{ report }</p>
        </div>
    }
}
