//! A lesson's own picture of a run: a few rows on one time axis, to true scale.

use std::fmt::Write;
use std::rc::Rc;

use ringside_course::signals::{Moment, Row, Signal};
use ringside_course::{Goal, ScriptedRun};
use ringside_scenario::units::duration;
use yew::prelude::*;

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
    let at = percent(cursor_ns, run);
    let is_at_fault = is_over && run.fault.is_some();
    html! {
        <section class="panel picture" aria-label="What happens">
            if let Some(links) = &run.links { { lesson_links::drawing(links, stepper) } }
            if let Some(states) = &run.ring { { lesson_ring::drawing(states, cursor_ns) } }
            if !run.signals.is_empty() {
                <div class="picture-rows">
                    <Rows run={SameRun(run.clone())} />
                    <div class="picture-cover" aria-hidden="true">
                        <div class={classes!(is_at_fault.then_some("at-fault"), (at > 55.0).then_some("near-end"))} style={format!("left: {at:.2}%")} hidden={is_over && !is_at_fault}>
                            if let Some(fault) = run.fault.filter(|_| is_over) { <b><span>{ format!("“{}” ", goals[fault.goal].text) }</span>{ "fails here" }</b> }
                        </div>
                    </div>
                </div>
                { legend(run, is_at_fault) }
            }
        </section>
    }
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
    html! {
        <>
            for signal in &run.signals { { row(signal, run) } }
            <div class="picture-axis" aria-hidden="true">
                for at_ns in ticks(run.duration_ns) {
                    <span style={format!("left: {:.2}%", percent(at_ns, run))}>{ if at_ns == 0 { "0".into() } else { duration(at_ns) } }</span>
                }
            </div>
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
    let (name, drawing) = match signal.row {
        Row::Isr(source) => (
            format!("{} ISR", words::capitalised(words::source(source))),
            bars(signal, run),
        ),
        Row::Observer(listener) => (
            words::capitalised(words::listener(listener)),
            bars(signal, run),
        ),
        // On bare metal, the worker is a part of the main loop too.
        Row::Main if run.signals.iter().any(|other| other.row == Row::Worker) => {
            ("Mediator".into(), bars(signal, run))
        }
        Row::Main => ("Main loop".into(), bars(signal, run)),
        Row::Worker => ("Worker".into(), bars(signal, run)),
        Row::Bus => ("Sensor read".into(), bars(signal, run)),
        Row::Radio => ("Radio on".into(), bars(signal, run)),
        Row::Line => ("The shared line".into(), levels(signal, run)),
        Row::Ring => ("Events in the ring".into(), levels(signal, run)),
        Row::RadioQueue => ("Packets waiting".into(), levels(signal, run)),
        Row::Slots | Row::Links => return Html::default(),
    };
    let failures = signal
        .moments
        .iter()
        .filter(|(_, moment)| *moment == Moment::Failed)
        .count();
    let label = if failures > 0 {
        format!("{name}, with something lost or failed")
    } else {
        name.clone()
    };
    let moment = |&(at_ns, moment): &(u64, Moment)| {
        let (class, sign) = match moment {
            Moment::Asked => ("asked", "▾"),
            Moment::Failed => ("failed", "×"),
            Moment::Knock => ("knock", "knock"),
        };
        html! { <i {class} style={format!("left: {:.2}%", percent(at_ns, run))}>{ sign }</i> }
    };
    html! {
        <div class={classes!("picture-row", glyph::tint(source))} role="img" aria-label={label}>
            <span>{ source.map(glyph::icon) }{ name }</span>
            <div>{ drawing }{ for signal.moments.iter().map(moment) }</div>
        </div>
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
    let labels = labelled.iter().map(|own| {
        let has_room = percent(own.to_ns - own.from_ns, run) >= 2.0 * LABELLED_PERCENT;
        let verb = if own.level == Row::WAITING && has_room { "waits " } else { "" };
        let middle = percent(own.from_ns.midpoint(own.to_ns), run);
        html! { <small class={classes!((!has_room).then_some("over-a-short-bar"))} style={format!("left: {middle:.2}%")}>{ verb }{ duration(own.to_ns - own.from_ns) }</small> }
    });
    html! {
        <>
            <svg viewBox="0 0 100 100" preserveAspectRatio="none"><path class="waiting" d={waiting} /><path class="running" d={running} /></svg>
            { for labels }
        </>
    }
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
            <svg viewBox="0 0 100 100" preserveAspectRatio="none"><path class="level" d={path} /></svg>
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
            if has(|row| !matches!(row, Row::Line | Row::Ring | Row::RadioQueue)) { <span><i class="running" />{ "busy" }</span> }
            if has(|row| matches!(row, Row::Isr(_) | Row::Main)) { <span><i class="waiting" />{ "has to wait" }</span> }
            if let Some(asked) = asked { <span><b>{ "▾" }</b>{ asked }</span> }
            <span><b class="bad">{ "×" }</b>{ "lost or failed" }</span>
            if is_at_fault { <span><i class="running after" />{ "paler: after the fault" }</span> }
            <span>{ "Modelled times, to scale" }</span>
        </p>
    }
}
