//! The statics of a code lesson, drawn as cells, with the one that the last step touched lit.

use std::fmt::Write;

use ringside_core::Source;
use ringside_course::code::{Cells, CodeExercise, Level};
use ringside_machine::Access;
use yew::prelude::*;

use super::glyph;
use super::program_view::source_of;
use crate::state::code_session::Shown;

/// A learner may declare any array, and it must not push the steps off the page.
const MOST_CELLS: usize = 16;

pub fn drawing(
    Shown {
        trial, schedule, ..
    }: &Shown,
    exercise: &CodeExercise,
) -> Html {
    let last = schedule.steps.last();
    let memory = trial.memory(&schedule.run, &schedule.transcript, last);
    let is_a_cursor = |cells: &Cells| {
        memory
            .iter()
            .flat_map(|other| &other.cursors)
            .any(|(name, _)| *name == cells.name)
    };
    let is_a_load = matches!(last.and_then(|step| step.access), Some(Access::Load { .. }));
    let touch = if is_a_load { "loaded" } else { "stored" };
    let touched_name = memory
        .iter()
        .find(|cells| cells.touched.is_some())
        .map(|cells| cells.name.as_str());
    let ring = schedule.run.ring();
    let clock = exercise.plotted_against.as_deref();
    let is_on_a_time_axis =
        |cells: &Cells| clock.is_some() && exercise.plotted.contains(&cells.name);
    let wave = |name: &String| {
        Some(waveform(
            name,
            clock,
            &trial.waveform(name, clock, &schedule.steps)?,
        ))
    };
    let tint = glyph::tint(last.and_then(|step| source_of(step.entry)));
    html! {
        <div class={classes!("lesson-memory", tint)} role="group" aria-label="Shared memory">
            for cells in memory.iter().filter(|cells| !is_a_cursor(cells) && !is_on_a_time_axis(cells)) {
                if cells.wires.is_empty() { { self::cells(cells, touch, touched_name) } } else { { wires(cells) } }
            }
            if !ring.is_empty() { { ring_cells(&ring) } }
            if schedule.run.machine().is_masked() { <p class="masked">{ "Interrupts are masked" }</p> }
            { for exercise.plotted.iter().filter_map(wave) }
        </div>
    }
}

fn ring_cells(ring: &[Source]) -> Html {
    html! {
        <div>
            <code>{ "the ring" }</code>
            <div class="cells">for source in ring { <div><b>{ format!("{source:?}") }</b></div> }</div>
        </div>
    }
}

pub fn cells(cells: &Cells, touch: &'static str, touched_name: Option<&str>) -> Html {
    let count = cells.values.len().min(MOST_CELLS);
    // A cursor that has run off the end is drawn there.
    let is_past_the_end = cells.cursors.iter().any(|&(_, at)| at >= count);
    let cell = |index: usize| {
        let cursors = cells
            .cursors
            .iter()
            .filter(|&&(_, at)| at.min(count) == index);
        let label = cells.labels.get(index).map_or("\u{a0}", String::as_str);
        let value = cells.values[..count].get(index).map_or("–", String::as_str);
        let class = classes!(
            (cells.touched == Some(index)).then_some(touch),
            (index == count).then_some("outside"),
            cells.empty.contains(&index).then_some("empty")
        );
        html! {
            <div>
                if !cells.labels.is_empty() { <small>{ label }</small> }
                <b {class}>{ value }</b>
                for (name, _) in cursors {
                    <span class={classes!((touched_name == Some(name)).then_some(touch))}>{ "▲ " }{ name }</span>
                }
            </div>
        }
    };
    let drawn = if is_past_the_end { count + 1 } else { count };
    html! {
        <div class={classes!((!cells.cursors.is_empty()).then_some("with-cursors"))}>
            <code>{ &cells.name }</code>
            if !cells.empty.is_empty() { <span class="caption">{ " · dashed: nothing to read" }</span> }
            <div class="cells">{ for (0..drawn).map(cell) }if cells.values.len() > count { { "…" } }</div>
        </div>
    }
}

/// A wire for each row, with a dot where a column is joined to it. A cursor lights its wire.
fn wires(cells: &Cells) -> Html {
    html! {
        <table class="wires" aria-label={cells.name.clone()}>
            <tr>
                <td><code>{ &cells.name }</code></td>
                for label in &cells.labels { <th scope="col">{ label }</th> }
            </tr>
            for (index, wire) in cells.wires.iter().enumerate() {
                <tr class={classes!(cells.cursors.iter().any(|&(_, at)| at == index).then_some("lit"))}>
                    <th scope="row">{ &wire.name }</th>
                    for &is_joined in &wire.joins { <td>if is_joined { <i role="img" aria-label="joined" /> }</td> }
                </tr>
            }
        </table>
    }
}

fn waveform(name: &str, clock: Option<&str>, levels: &[Level]) -> Html {
    let began = levels.first().map_or(0, |first| first.at);
    let mut path = String::new();
    let mut width = 1.0;
    for level in levels {
        let x = f64::from(level.at.wrapping_sub(began));
        let y = if level.is_high { 1 } else { 9 };
        let _ = if path.is_empty() {
            write!(path, "M0 {y}")
        } else {
            write!(path, "H{x}V{y}")
        };
        width = f64::max(width, x * 1.1);
    }
    let _ = write!(path, "H{width}");
    let scale = match (clock, levels.last()) {
        (Some(clock), Some(last)) => format!(", as {clock} goes from {began} to {}", last.at),
        _ => ", step by step".into(),
    };
    let marks = levels.iter().filter(|level| level.is_marked).map(|level| {
        let percent = 100.0 * f64::from(level.at.wrapping_sub(began)) / width;
        html! { <i style={format!("left: {percent:.2}%")}>{ "▲" }</i> }
    });
    html! {
        <div class="wave">
            <code>{ name }{ scale }</code>
            <svg viewBox={format!("0 0 {width} 10")} preserveAspectRatio="none" aria-hidden="true">
                <path d={path} />
            </svg>
            <p aria-hidden="true">{ for marks }</p>
        </div>
    }
}
