//! Chrome trace JSON, as Perfetto reads it. Slices on one thread must nest, so each lane is a thread.

use ringside_core::{Event, Source};
use ringside_scenario::Named;

use super::changes::{Change, lane_name};
use super::text::{Fixed, micros, put, put_json_text};
use crate::lanes::{Lane, Loss, LossCause, Transfer, Work};

pub(super) fn begin(title: &str, out: &mut String) {
    out.push_str("{\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n");
    out.push_str(r#"{"ph":"M","pid":1,"name":"process_name","args":{"name":""#);
    put_json_text(title, out);
    out.push_str("\"}}");
    for lane in Lane::all() {
        let [kind, name] = lane_name(lane);
        open('M', lane, 0, out);
        put!(
            out,
            r#","name":"thread_name","args":{{"name":"{kind}{name}"}}}}"#
        );
    }
}

pub(super) fn add(at_ns: u64, change: Change, out: &mut String) {
    match change {
        Change::Begin(work) => {
            let [verb, object] = slice_name(work);
            open('B', work.lane, at_ns, out);
            put!(out, r#","name":"{verb}{object}""#);
        }
        Change::End(lane) => open('E', lane, at_ns, out),
        Change::Posted(event) => flow('s', Lane::Isr(event.source), event, at_ns, out),
        Change::Taken(event) => {
            flow('f', Lane::Main, event, at_ns, out);
            out.push_str(r#","bp":"e""#);
        }
        Change::Depth(depth) => {
            open('C', Lane::Main, at_ns, out);
            put!(out, r#","name":"queue","args":{{"depth":{depth}}}"#);
        }
        Change::Lost(Loss { event, cause, .. }) => {
            open('i', Lane::Isr(event.source), at_ns, out);
            let (source, how) = (event.source.name(), loss_name(cause));
            put!(out, r#","s":"t","name":"{source} {how}""#);
        }
        Change::Sending(packet) => {
            open('i', Lane::Radio, at_ns, out);
            put!(
                out,
                r#","s":"t","name":"packet","args":{{"sequence":{}"#,
                packet.sequence()
            );
            if let Some(heading) = packet.heading() {
                put!(out, r#","heading_deg":{}"#, Fixed::degrees(heading));
            }
            out.push('}');
        }
        Change::Alarm(ringing) => {
            open('C', Lane::Main, at_ns, out);
            put!(
                out,
                r#","name":"alarm","args":{{"ringing":{}}}"#,
                u8::from(ringing)
            );
        }
    }
    out.push('}');
}

pub(super) fn end(out: &mut String) {
    out.push_str("\n]}\n");
}

/// Starts an event's JSON object. The caller adds the other keys and the closing brace.
fn open(phase: char, lane: Lane, at_ns: u64, out: &mut String) {
    // Perfetto takes the thread whose number is the process's for its main thread.
    // So the threads start at 2.
    let thread = lane.index() + 2;
    let time = micros(at_ns);
    put!(
        out,
        ",\n{{\"ph\":\"{phase}\",\"pid\":1,\"tid\":{thread},\"ts\":{time}"
    );
}

fn flow(phase: char, lane: Lane, event: Event, at_ns: u64, out: &mut String) {
    // `event.id` wraps after 65,536 events, so the time and the source are packed in with it.
    let id =
        u64::from(event.at.as_micros()) << 20 | (event.source as u64) << 16 | u64::from(event.id);
    open(phase, lane, at_ns, out);
    put!(out, r#","cat":"ring","name":"queued","id":{id}"#);
}

/// The name in two parts, as a lane's is.
fn slice_name(work: Work) -> [&'static str; 2] {
    let source = work.source.map_or("", Source::name);
    match (work.lane, work.transfer) {
        (_, Some(Transfer::Read)) => ["read ", source],
        (_, Some(Transfer::Request)) => ["ask ", source],
        (_, Some(Transfer::Write)) => ["write ", source],
        (Lane::Main, _) => ["handle ", source],
        (Lane::Worker, _) => ["", "work"],
        (Lane::Radio, _) => ["", "send"],
        (Lane::Sleep, _) => ["", "asleep"],
        _ => ["", source],
    }
}

const fn loss_name(cause: LossCause) -> &'static str {
    match cause {
        LossCause::AlreadyPending => "lost",
        LossCause::NoEdge => "missed",
        LossCause::Rejected { .. } => "rejected",
        LossCause::Overwritten { .. } => "overwritten",
        LossCause::Coalesced => "coalesced",
    }
}
