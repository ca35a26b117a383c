//! The figures, with a row for each wiring.

use ringside_core::node::Wiring;
use ringside_sim::Metrics;
use ringside_sim::units::duration;
use yew::prelude::*;

use crate::playback::Player;
use crate::words;

struct Column {
    name: &'static str,
    meaning: &'static str,
    /// From the metrics and the time now.
    value: fn(&Metrics, u64) -> Option<u64>,
    format: fn(u64) -> String,
    less_is_better: bool,
}

const fn count(
    name: &'static str,
    meaning: &'static str,
    value: fn(&Metrics, u64) -> Option<u64>,
) -> Column {
    Column {
        name,
        meaning,
        value,
        format: |count| count.to_string(),
        less_is_better: false,
    }
}

const fn time(
    name: &'static str,
    meaning: &'static str,
    value: fn(&Metrics, u64) -> Option<u64>,
) -> Column {
    Column {
        name,
        meaning,
        value,
        format: duration,
        less_is_better: true,
    }
}

const CHARGE: &str = "Charge";

#[rustfmt::skip]
const COLUMNS: [Column; 12] = [
    count("Fired", "Interrupts requested", |metrics, _| Some(metrics.total().fired)),
    count("Handled", "Interrupts whose work was finished", |metrics, _| Some(metrics.total().handled)),
    Column { less_is_better: true, ..count("Dropped", "Lost while pending, or dropped by a full ring", |metrics, _| Some(metrics.total().dropped())) },
    count("Coalesced", "Replaced in a full ring by a newer one", |metrics, _| Some(metrics.total().coalesced)),
    count("Packets", "Fused pairs that were sent", |metrics, _| Some(metrics.packets_sent)),
    time("Longest ISR", "How long other work can be shut out", |metrics, now_ns| Some(metrics.longest_isr_ns(now_ns))),
    time("Median latency", "From an interrupt to the start of its handling", |metrics, _| metrics.latency.percentile_ns(50)),
    time("Worst latency", "From an interrupt to the start of its handling", |metrics, _| metrics.latency.max_ns()),
    time("Worst alarm latency", "From an accelerometer interrupt to the alarm's check", |metrics, _| metrics.alarm_latency.max_ns()),
    time("Worst pair skew", "The time between two samples that were fused", |metrics, _| metrics.skew.max_ns()),
    count("Wake-ups", "Times that the CPU left sleep", |metrics, _| Some(metrics.wakeups)),
    Column {
        format: |tenths| format!("{}.{} µC", tenths / 10, tenths % 10),
        ..time(CHARGE, "Drawn by the CPU, the radio and the sensors", |metrics, now_ns| Some((metrics.charge_uc(now_ns) * 10.0) as u64))
    },
];

/// A board measures no charge, so its table has none.
pub fn table(rows: &[(Wiring, &Metrics)], player: &Player, from_board: bool) -> Html {
    let columns = || {
        COLUMNS
            .iter()
            .filter(|column| !from_board || column.name != CHARGE)
    };
    let cell = |column: &Column, metrics: &Metrics| {
        let value = |metrics| (column.value)(metrics, player.cursor_ns);
        let Some(own) = value(metrics) else {
            return html! { <td>{ "–" }</td> };
        };
        let values = || rows.iter().filter_map(|(_, metrics)| value(metrics));
        let (shown, worst) = ((column.format)(own), values().max().unwrap_or(own));
        let best = column.less_is_better
            && values().all(|other| own <= other)
            && shown != (column.format)(worst);
        html! {
            <td class={classes!(best.then_some("best"))}>
                { shown }
                if best { <span class="unseen">{ " (better)" }</span> }
                <i style={format!("width: {}%", own * 100 / worst.max(1))} />
            </td>
        }
    };
    html! {
        <table class="metrics">
            <thead>
                <tr>
                    <td />
                    for column in columns() { <th scope="col" title={column.meaning}>{ column.name }</th> }
                </tr>
            </thead>
            <tbody>
                for &(wiring, metrics) in rows {
                    <tr class={classes!((wiring == player.scene.wiring).then_some("current"))}>
                        <th scope="row">{ if from_board { "Board".into() } else { words::wiring(wiring) } }</th>
                        for column in columns() { { cell(column, metrics) } }
                    </tr>
                }
            </tbody>
        </table>
    }
}
