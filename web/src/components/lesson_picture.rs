//! A lesson's own picture of a run: a few rows on one time axis, to true scale.

use std::fmt::Write;
use std::rc::Rc;

use ringside_course::signals::{Moment, Row, Signal};
use ringside_course::{Goal, ScriptedRun};
use ringside_scenario::units::duration;
use yew::prelude::*;

use super::lanes::{self, Place};
use super::{glyph, lesson_links, lesson_ring};
use crate::state::stepper::Stepper;
use crate::text::words;

/// A bar that takes this share of the width has room for its duration.
const LABELLED_PERCENT: f64 = 6.0;
/// A gap that is narrower than this can hardly be seen.
const UNSEEN_PERCENT: f64 = 0.4;
const MOST_CHANGES: usize = 400;

/// The stepper uncovers the run up to its fault. What comes after that is then drawn faintly.
pub fn panel(run: &Rc<ScriptedRun>, goals: &[Goal], stepper: Stepper) -> Html {
    let stop_ns = run.fault.map_or(run.duration_ns, |fault| fault.at_ns);
    let cursor_ns = stop_ns * stepper.shown as u64 / stepper.total.max(1) as u64;
    let is_over = stepper.total > 0 && stepper.is_done();
    let fault = run.fault.filter(|_| is_over);
    let failed_goal = fault.map(|fault| &goals[fault.goal]);
    html! {
        <section class="panel picture" aria-label="What happens">
            if let Some(links) = &run.links { { lesson_links::drawing(links, stepper) } }
            if let Some(states) = &run.ring { { lesson_ring::drawing(states, cursor_ns) } }
            if !run.signals.is_empty() {
                <div class="picture-rows">
                    <Rows run={SameRun(run.clone())} />
                    if !is_over || fault.is_some() { { cover(percent(cursor_ns, run), failed_goal) } }
                </div>
                { legend(run, fault.is_some()) }
            }
        </section>
    }
}

/// It lies over the run from the cursor on, and names the goal that fails there, if one does.
fn cover(from_percent: f64, failed_goal: Option<&Goal>) -> Html {
    let class = classes!(
        "cover",
        failed_goal.map(|_| "at-fault"),
        (from_percent > 55.0).then_some("near-end")
    );
    html! {
        <div class="lane-overlay" aria-hidden="true">
            <div {class} style={Place::PercentFromLeft(from_percent).style()}>
                if let Some(goal) = failed_goal {
                    <b><span>{ format!("“{}” ", goal.text) }</span>{ "fails here" }</b>
                }
            </div>
        </div>
    }
}

fn place(at_ns: u64, run: &ScriptedRun) -> Place {
    Place::PercentFromLeft(percent(at_ns, run))
}

fn percent(ns: u64, run: &ScriptedRun) -> f64 {
    100.0 * ns as f64 / run.duration_ns.max(1) as f64
}

/// Compared by address, so that the rows are drawn once for each run.
struct SameRun(Rc<ScriptedRun>);

impl PartialEq for SameRun {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Properties, PartialEq)]
struct RowsProps {
    run: SameRun,
}

#[component]
fn Rows(RowsProps { run: SameRun(run) }: &RowsProps) -> Html {
    let tick = |at_ns| {
        let time = if at_ns == 0 {
            "0".into()
        } else {
            duration(at_ns)
        };
        (place(at_ns, run), time)
    };
    html! {
        <>
            for signal in &run.signals { { row(signal, run) } }
            { lanes::axis(ticks(run.duration_ns).map(tick).collect()) }
        </>
    }
}

/// Up to five round times.
fn ticks(duration_ns: u64) -> impl Iterator<Item = u64> {
    let steps = (3..12).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
    let step = steps
        .into_iter()
        .find(|&step| step * 5 >= duration_ns)
        .unwrap_or(duration_ns);
    (0..5)
        .map(move |index| index * step)
        .filter(move |&at_ns| at_ns * 100 < duration_ns * 93)
}

fn row(signal: &Signal, run: &ScriptedRun) -> Html {
    let source = match signal.row {
        Row::Isr(source) => Some(source),
        _ => None,
    };
    let name = name(signal.row, run);
    let mut description = name.clone();
    if signal
        .moments
        .iter()
        .any(|&(_, moment)| moment == Moment::Failed)
    {
        description.push_str(", with something lost or failed");
    }
    let content = html! {
        <>
            { if is_a_level(signal.row) { levels(signal, run) } else { bars(signal, run) } }
            for &(at_ns, moment) in &signal.moments { { mark(moment, place(at_ns, run)) } }
        </>
    };
    let name = html! { <>{ source.map(glyph::icon) }{ name }</> };
    lanes::row(glyph::tint(source).into(), name, Some(description), content)
}

fn name(row: Row, run: &ScriptedRun) -> String {
    match row {
        Row::Isr(source) => format!("{} ISR", words::capitalised(words::source(source))),
        Row::Observer(listener) => words::capitalised(words::listener(listener)),
        // On bare metal, the worker is a part of the main loop too.
        Row::Main if run.signals.iter().any(|other| other.row == Row::Worker) => "Mediator".into(),
        Row::Main => "Main loop".into(),
        Row::Worker => "Worker".into(),
        Row::Bus => "Sensor read".into(),
        Row::Radio => "Radio on".into(),
        Row::Line => "The shared line".into(),
        Row::Ring => "Events in the ring".into(),
        Row::RadioQueue => "Packets waiting".into(),
        // They have no signal.
        Row::Slots | Row::Links => String::new(),
    }
}

/// Whether the row is drawn as a line that rises and falls, and not as bars.
const fn is_a_level(row: Row) -> bool {
    matches!(row, Row::Line | Row::Ring | Row::RadioQueue)
}

fn mark(moment: Moment, place: Place) -> Html {
    match moment {
        Moment::Asked => html! { <i class="asked" style={place.style()}>{ "▾" }</i> },
        Moment::Knock => html! { <i class="knock" style={place.style()}>{ "knock" }</i> },
        Moment::Failed => lanes::loss(place, None, None),
    }
}

/// A time for which the level does not change.
struct Stretch {
    from_ns: u64,
    to_ns: u64,
    level: u32,
}

fn stretches<'a>(signal: &'a Signal, run: &ScriptedRun) -> impl Iterator<Item = Stretch> + 'a {
    let ends = signal
        .changes
        .iter()
        .skip(1)
        .map(|&(at_ns, _)| at_ns)
        .chain([run.duration_ns]);
    signal
        .changes
        .iter()
        .zip(ends)
        .map(|(&(from_ns, level), to_ns)| Stretch {
            from_ns,
            to_ns,
            level,
        })
}

fn bars(signal: &Signal, run: &ScriptedRun) -> Html {
    let mut running = String::new();
    let mut waiting = String::new();
    // What looks like one bar gets one label.
    let mut labelled: Vec<Stretch> = Vec::new();
    for stretch in stretches(signal, run).filter(|own| own.level > 0 && own.to_ns > own.from_ns) {
        let left = percent(stretch.from_ns, run);
        let width = percent(stretch.to_ns - stretch.from_ns, run);
        let is_running = stretch.level == Row::RUNNING;
        let _ = if is_running {
            write!(running, "M{left:.3} 30h{width:.3}v50h-{width:.3}z")
        } else {
            write!(waiting, "M{left:.3} 55h{width:.3}")
        };
        match labelled.last_mut() {
            Some(last)
                if last.level == stretch.level
                    && percent(stretch.from_ns - last.to_ns, run) < UNSEEN_PERCENT =>
            {
                last.to_ns = stretch.to_ns
            }
            _ if !is_running && width < UNSEEN_PERCENT => {}
            _ => labelled.push(stretch),
        }
    }
    labelled.retain(|own| percent(own.to_ns - own.from_ns, run) >= LABELLED_PERCENT);
    html! {
        <>
            { plot(html! { <><path class="waiting" d={waiting} /><path class="running" d={running} /></> }) }
            for stretch in &labelled { { bar_label(stretch, run) } }
        </>
    }
}

fn bar_label(stretch: &Stretch, run: &ScriptedRun) -> Html {
    let length_ns = stretch.to_ns - stretch.from_ns;
    let has_room = percent(length_ns, run) >= 2.0 * LABELLED_PERCENT;
    let verb = (stretch.level == Row::WAITING && has_room).then_some("waits ");
    let class = classes!((!has_room).then_some("over-a-short-bar"));
    let middle = place(stretch.from_ns.midpoint(stretch.to_ns), run);
    html! { <small {class} style={middle.style()}>{ verb }{ duration(length_ns) }</small> }
}

/// Stretches paths over the whole lane, so that their coordinates are percentages.
fn plot(paths: Html) -> Html {
    html! { <svg viewBox="0 0 100 100" preserveAspectRatio="none">{ paths }</svg> }
}

fn levels(signal: &Signal, run: &ScriptedRun) -> Html {
    // A queue of one or two must not look full.
    let least_top = if signal.row == Row::Line { 1 } else { 8 };
    let top = signal
        .changes
        .iter()
        .map(|&(_, level)| level)
        .fold(least_top, u32::max);
    let mut path = String::new();
    for Stretch {
        from_ns,
        to_ns,
        level,
    } in peaks(signal, run)
    {
        let command = if path.is_empty() { 'M' } else { 'L' };
        let y = 85.0 - 65.0 * f64::from(level) / f64::from(top);
        let _ = write!(
            path,
            "{command}{:.3} {y:.1}H{:.3}",
            percent(from_ns, run),
            percent(to_ns, run)
        );
    }
    let (high, low) = if signal.row == Row::Line {
        ("high".into(), "low")
    } else {
        (words::count(top.into()), "0")
    };
    html! {
        <>
            { plot(html! { <path class="level" d={path} /> }) }
            <em class="high">{ high }</em><em class="low">{ low }</em>
        </>
    }
}

/// A level that changes too often to see would be drawn as a solid block. So each slice of such a
/// run shows the highest level in it.
fn peaks(signal: &Signal, run: &ScriptedRun) -> Vec<Stretch> {
    if signal.changes.len() <= MOST_CHANGES {
        return stretches(signal, run).collect();
    }
    let slice_ns = run.duration_ns / MOST_CHANGES as u64;
    let mut peaks: Vec<Stretch> = Vec::new();
    for stretch in stretches(signal, run) {
        match peaks.last_mut() {
            Some(last)
                if stretch.to_ns - last.from_ns <= slice_ns
                    || last.to_ns - last.from_ns < slice_ns / 2 =>
            {
                last.to_ns = stretch.to_ns;
                last.level = last.level.max(stretch.level);
            }
            _ => peaks.push(stretch),
        }
    }
    peaks
}

fn legend(run: &ScriptedRun, is_at_fault: bool) -> Html {
    let has = |wanted: fn(Row) -> bool| run.signals.iter().any(|signal| wanted(signal.row));
    let can_wait = has(|row| matches!(row, Row::Isr(_) | Row::Main));
    let asked = match (
        has(|row| matches!(row, Row::Isr(_))),
        has(|row| matches!(row, Row::Observer(_))),
    ) {
        (true, true) => Some("interrupt raised, or observer called"),
        (true, false) => Some("interrupt raised"),
        (false, true) => Some("observer called"),
        (false, false) => None,
    };
    html! {
        <p class="picture-legend caption">
            if has(|row| !is_a_level(row)) { <span><i class="running" />{ "busy" }</span> }
            if can_wait { <span><i class="waiting" />{ "has to wait" }</span> }
            if let Some(asked) = asked { <span><b>{ "▾" }</b>{ asked }</span> }
            <span><b class="bad">{ "×" }</b>{ "lost or failed" }</span>
            if is_at_fault { <span><i class="running after" />{ "paler: after the fault" }</span> }
            <span>{ "Modelled times, to scale" }</span>
        </p>
    }
}
