//! Chrome trace JSON, as Perfetto reads it. Slices on one thread must nest, so each track is a thread.

use ringside_core::Event;
use ringside_scenario::Named;

use super::changes::{Change, Track};
use super::text::{Fixed, micros, put, put_json_text};

pub(super) fn begin(title: &str, out: &mut String) {
    out.push_str("{\"displayTimeUnit\":\"ns\",\"traceEvents\":[\n");
    out.push_str(r#"{"ph":"M","pid":1,"name":"process_name","args":{"name":""#);
    put_json_text(title, out);
    out.push_str("\"}}");
    for track in Track::all() {
        let [kind, name] = track.name();
        open('M', track, 0, out);
        put!(
            out,
            r#","name":"thread_name","args":{{"name":"{kind}{name}"}}}}"#
        );
    }
}

pub(super) fn add(at_ns: u64, change: Change, out: &mut String) {
    match change {
        Change::Begin(track, [verb, object]) => {
            open('B', track, at_ns, out);
            put!(out, r#","name":"{verb}{object}""#);
        }
        Change::End(track) => open('E', track, at_ns, out),
        Change::Posted(event) => flow('s', Track::Isr(event.source), event, at_ns, out),
        Change::Taken(event) => {
            flow('f', Track::Main, event, at_ns, out);
            out.push_str(r#","bp":"e""#);
        }
        Change::Depth(depth) => {
            open('C', Track::Main, at_ns, out);
            put!(out, r#","name":"queue","args":{{"depth":{depth}}}"#);
        }
        Change::Dropped(event, how) => fate(event, how, at_ns, out),
        Change::Coalesced(event) => fate(event, "coalesced", at_ns, out),
        Change::Sending(packet) => {
            open('i', Track::Radio, at_ns, out);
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
            open('C', Track::Main, at_ns, out);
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
fn open(phase: char, track: Track, at_ns: u64, out: &mut String) {
    // Perfetto takes the thread whose number is the process's for its main thread.
    // So the threads start at 2.
    let thread = track.index() + 2;
    let time = micros(at_ns);
    put!(
        out,
        ",\n{{\"ph\":\"{phase}\",\"pid\":1,\"tid\":{thread},\"ts\":{time}"
    );
}

fn flow(phase: char, track: Track, event: Event, at_ns: u64, out: &mut String) {
    // `event.id` wraps after 65,536 events, so the time and the source are packed in with it.
    let id =
        u64::from(event.at.as_micros()) << 20 | (event.source as u64) << 16 | u64::from(event.id);
    open(phase, track, at_ns, out);
    put!(out, r#","cat":"ring","name":"queued","id":{id}"#);
}

fn fate(event: Event, how: &str, at_ns: u64, out: &mut String) {
    open('i', Track::Isr(event.source), at_ns, out);
    put!(out, r#","s":"t","name":"{} {how}""#, event.source.name());
}
