//! A report for people.

use std::io::{Result, Write};

use ringside_scenario::units::duration;

use crate::report::{Counts, LoneSamples, Report, SentPacket, Spread};

/// Enough to see the pattern. `--json` has them all.
const PACKETS_SHOWN: usize = 10;
const LOG_SHOWN: usize = 20;

pub fn write(out: &mut impl Write, report: &Report) -> Result<()> {
    let Report {
        wiring,
        runtime,
        total,
        queue,
        ..
    } = report;
    writeln!(
        out,
        "The {wiring} wiring on the {runtime} runtime, for {}. Times and charge are modelled.\n",
        time(report.duration_us as f64)
    )?;

    writeln!(
        out,
        "interrupt       fired    handled    dropped  coalesced"
    )?;
    for (name, counts) in report
        .by_source
        .iter()
        .filter(|(_, counts)| counts.fired > 0)
    {
        write_counts(out, name, counts)?;
    }
    write_counts(out, "all", total)?;
    writeln!(out)?;

    let mut line = |name: &str, value: String| writeln!(out, "{name:<15}{value}");
    line("pending", format!("{} at the end", report.pending))?;
    line(
        "dropped",
        format!(
            "{} by the ring, {} at the interrupt controller",
            total.dropped - total.lost,
            total.lost
        ),
    )?;
    line(
        "ring",
        format!(
            "high-water mark {} of {}, overflow {}",
            queue.high_water, queue.capacity, queue.overflow
        ),
    )?;
    line("longest ISR", time(report.longest_isr_us))?;
    line("latency", spread(&report.latency_us))?;
    line("alarm latency", spread(&report.alarm_latency_us))?;
    line("packet age", spread(&report.packet_age_us))?;
    line("pair skew", spread(&report.skew_us))?;
    line("stale samples", report.stale_samples.to_string())?;
    line("samples unread", report.samples_unread.to_string())?;
    line(
        "nothing new",
        format!("{} reads found no new sample", report.nothing_new),
    )?;
    line("bus conflicts", report.bus_conflicts.to_string())?;
    line(
        "observers",
        format!(
            "{} failures, {} slow notifications dropped",
            report.observer_failures, report.work_dropped
        ),
    )?;
    line("wake-ups", report.wakeups.to_string())?;
    line("charge", format!("{:.1} µC", report.charge_uc))?;
    let delivery =
        |sent, dropped, waiting| format!("{sent} sent, {dropped} dropped, {waiting} waiting");
    line(
        "packets",
        delivery(
            report.packets_sent,
            report.packets_dropped,
            report.packets_waiting,
        ),
    )?;
    let LoneSamples {
        sent,
        dropped,
        waiting,
    } = report.lone_samples;
    if sent + dropped + waiting > 0 {
        line("lone samples", delivery(sent, dropped, waiting))?;
    }

    if let Some(log) = &report.log {
        line("log", last_logged(log))?;
    }
    line("useful packets", report.useful_packets.to_string())?;
    if let Some(failure) = &report.failure {
        writeln!(out, "\nThe node fails at its job: {failure}.")?;
    }

    match report.packets.as_deref() {
        None | Some([]) => Ok(()),
        Some(packets) => write_packets(out, packets),
    }
}

fn last_logged(log: &[i32]) -> String {
    let left_out = log.len().saturating_sub(LOG_SHOWN);
    let shown: Vec<String> = log[left_out..].iter().map(i32::to_string).collect();
    match left_out {
        _ if log.is_empty() => "nothing".into(),
        0 => shown.join(", "),
        _ => format!(
            "{left_out} earlier values, which --json lists, and then {}",
            shown.join(", ")
        ),
    }
}

fn write_counts(out: &mut impl Write, name: &str, counts: &Counts) -> Result<()> {
    let Counts {
        fired,
        handled,
        dropped,
        coalesced,
        ..
    } = counts;
    writeln!(
        out,
        "{name:<10} {fired:>10} {handled:>10} {dropped:>10} {coalesced:>10}"
    )
}

fn write_packets(out: &mut impl Write, packets: &[SentPacket]) -> Result<()> {
    writeln!(
        out,
        "\n   sent at µs  heading    pitch     roll  accel mg and field nT"
    )?;
    for packet in packets.iter().take(PACKETS_SHOWN) {
        let [heading, pitch, roll] = [packet.heading_deg, packet.pitch_deg, packet.roll_deg]
            .map(|angle| angle.map_or("none".into(), |degrees| format!("{degrees:.2}°")));
        let SentPacket {
            at_us, accel, mag, ..
        } = packet;
        writeln!(
            out,
            "{at_us:>13} {heading:>8} {pitch:>8} {roll:>8}  {accel:?} {mag:?}"
        )?;
    }
    match packets.len().saturating_sub(PACKETS_SHOWN) {
        0 => Ok(()),
        more => writeln!(out, "and {more} more; --json lists them all"),
    }
}

fn spread(spread: &Spread) -> String {
    if !spread.measured {
        return "none measured".into();
    }
    format!(
        "median {}, p99 {}, worst {}",
        time(spread.p50),
        time(spread.p99),
        time(spread.max)
    )
}

fn time(micros: f64) -> String {
    duration((micros * 1e3).round() as u64)
}
