//! A schedule as a table, with a column for `main` and one for each handler. Time runs downwards.

use ringside_checker::Choice;
use ringside_course::code::{Line, LineKind};
use ringside_machine::Entry;
use web_sys::Element;
use yew::prelude::*;

use super::form::on;
use super::program_view::source_of;
use super::prose::with_code;
use super::{glyph, paragraph};
use crate::state::prover::handled_sources;
use crate::state::schedule::Schedule;

const ROWS_SHOWN: usize = 200;
const DEEPEST_INDENT: usize = 5;

/// `is_current` says whether the schedule is of the program in the editor.
pub fn table(schedule: &Schedule, is_current: bool, on_choose: &Callback<Choice>) -> Html {
    let stepper = schedule.stepper;
    let when_empty = paragraph::caption(
        "You are the hardware. Step the program, and raise an interrupt at the worst moment.",
    );
    html! {
        <>
            <div class="panel-head">
                <h2>{ title(schedule) }</h2>
                <span class="caption">
                    if !is_current { { "Of the program before your change. " } }
                    { format!("Step {} of {}", stepper.shown, stepper.total) }
                </span>
            </div>
            { steps(schedule, when_empty) }
            { outcome(schedule) }
            { choices(schedule, on_choose) }
        </>
    }
}

const fn title(schedule: &Schedule) -> &'static str {
    match (schedule.is_by_hand, &schedule.trial) {
        (true, _) => "Your schedule",
        (false, Some(_)) => "The schedule",
        (false, None) => "The failing schedule",
    }
}

pub fn steps(schedule: &Schedule, when_empty: Html) -> Html {
    let entries = handled_sources(&schedule.program).map(Entry::Handler);
    let column = |entry: Entry| {
        (
            entry,
            html! { <>{ source_of(entry).map(glyph::icon) }{ entry.name() }</> },
        )
    };
    let columns: Vec<_> = [Entry::Main]
        .into_iter()
        .chain(entries)
        .map(column)
        .collect();
    let lines = &schedule.transcript.lines;
    let last = schedule.steps.last();
    let last = last.map(|step| format!("{} {}", step.entry.name(), step.text));
    html! {
        <>
            { transcript(title(schedule), &columns, lines, schedule.trial.is_some(), when_empty) }
            <p class="visually-hidden" aria-live="polite">{ last }</p>
        </>
    }
}

fn table_head(columns: &[(Entry, Html)]) -> Html {
    html! {
        <thead><tr>
            <th scope="col"><span class="visually-hidden">{ "Step" }</span></th>
            for (_, heading) in columns { <th scope="col"><span>{ heading.clone() }</span></th> }
        </tr></thead>
    }
}

/// Each of the `columns` is an entry and its heading.
pub fn transcript(
    title: &'static str,
    columns: &[(Entry, Html)],
    lines: &[Line],
    is_in_a_lesson: bool,
    when_empty: Html,
) -> Html {
    // A lesson's panel is too narrow for three columns, so each runs on under those to its right.
    let is_overlapped = is_in_a_lesson && columns.len() > 2;
    // A call is not a step, so it has no number.
    let is_a_step = |line: &&Line| line.kind != LineKind::Call;
    let first = lines.len().saturating_sub(ROWS_SHOWN);
    let mut steps = lines[..first].iter().filter(is_a_step).count();
    let mut rows = Vec::new();
    for (index, line) in lines.iter().enumerate().skip(first) {
        let number = is_a_step(&line).then(|| {
            steps += 1;
            steps
        });
        let cell = cell(line, is_in_a_lesson, is_overlapped);
        let column = columns
            .iter()
            .position(|&(own, _)| own == column_of(line))
            .unwrap_or(0);
        let span = if is_overlapped {
            columns.len() - column
        } else {
            1
        };
        rows.push(html! {
            <tr key={index}>
                if let Some(number) = number { <th scope="row">{ number }</th> } else { <td class="no-number" /> }
                for _ in 0..column { <td /> }
                <td colspan={span.to_string()}>{ cell }</td>
                for _ in column + span..columns.len() { <td /> }
            </tr>
        });
    }
    html! {
        <ScrolledToEnd rows={lines.len()}>
            <table class={classes!(is_overlapped.then_some("overlapped"))} aria-label={title}>
                { table_head(columns) }
                <tbody>{ for rows }</tbody>
            </table>
            if lines.is_empty() { { when_empty } }
        </ScrolledToEnd>
    }
}

/// `at_rest` runs when `main` has finished, so it shares that column.
fn column_of(line: &Line) -> Entry {
    if line.entry == Entry::AtRest {
        Entry::Main
    } else {
        line.entry
    }
}

fn cell(line: &Line, is_in_a_lesson: bool, is_overlapped: bool) -> Html {
    let who = match line.entry {
        Entry::AtRest
            if line.depth > 0 || (line.kind == LineKind::Call && line.place.is_none()) =>
        {
            None
        }
        Entry::AtRest if is_in_a_lesson => Some("The final check "),
        Entry::AtRest => Some("at_rest "),
        Entry::Main if is_overlapped && line.kind != LineKind::Call => Some("main "),
        _ => None,
    };
    let icon = source_of(line.entry)
        .filter(|_| is_overlapped)
        .map(glyph::icon);
    let kind = match line.kind {
        LineKind::Interrupt => Some("arrives"),
        LineKind::Call => Some("call"),
        LineKind::Fault => Some("fault"),
        LineKind::Step => None,
    };
    let style = format!("--depth: {}", line.depth.min(DEEPEST_INDENT));
    html! {
        <p class={classes!(glyph::tint(source_of(line.entry)), kind)} {style}>
            <span>{ icon }{ who }{ &line.text }</span>
            if let Some(place) = &line.place { <small>{ " " }{ place }</small> }
        </p>
    }
}

fn outcome(Schedule { program, run, .. }: &Schedule) -> Html {
    let sentence = run.outcome().map(|outcome| match outcome {
        Ok(()) => html! { <p class="outcome">{ "This one schedule ends well. Others may not." }</p> },
        Err(failure) => html! {
            <p class="outcome bad">
                <b>{ format!("It fails at line {}: ", program.code().position(failure.pc()).line) }</b>
                { with_code(&failure.describe(program)) }
            </p>
        },
    });
    html! { <div role="status" aria-label="How the schedule ends">{ sentence }</div> }
}

/// The buttons stay when they cannot be used, so that the focus and the pointer stay on them.
pub fn choices(
    Schedule {
        program,
        run,
        trial,
        ..
    }: &Schedule,
    on_choose: &Callback<Choice>,
) -> Html {
    let allowed = run.choices();
    let button = |choice: Choice, class: Classes, content: Html| {
        let is_disabled = (!allowed.contains(&choice)).to_string();
        html! { <button {class} aria-disabled={is_disabled} onclick={on(on_choose, choice)}>{ content }</button> }
    };
    let raise = |source| {
        let content = html! {
            <>
                { glyph::icon(source) }
                <span>{ format!("Raise {}", Entry::Handler(source).name()) }</span>
                <small>{ format!(" {} left", run.remaining(source)) }</small>
            </>
        };
        button(
            Choice::Raise(source),
            classes!("raise", glyph::tint(source)),
            content,
        )
    };
    html! {
        <div class="row next-choices" role="group" aria-label="What happens next">
            { button(Choice::Step, classes!(trial.is_some().then_some("primary")), "Take the next step".into()) }
            { for handled_sources(program).map(raise) }
            if allowed.contains(&Choice::FinishSending) {
                { button(Choice::FinishSending, Classes::new(), "Let the radio finish".into()) }
            }
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct ScrolledProps {
    rows: usize,
    children: Html,
}

#[component]
fn ScrolledToEnd(props: &ScrolledProps) -> Html {
    let frame = use_node_ref();
    use_effect_with((frame.clone(), props.rows), |(frame, _)| {
        if let Some(frame) = frame.cast::<Element>() {
            frame.set_scroll_top(frame.scroll_height());
        }
    });
    html! {
        <div class="schedule" ref={frame} tabindex="0" role="group" aria-label="Steps">
            { props.children.clone() }
        </div>
    }
}
