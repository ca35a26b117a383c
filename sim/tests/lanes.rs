//! Who ran when, worked out from a trace.

use ringside_core::trace::{Record, Task};
use ringside_core::{Command, Event, Instant, Sensor, Source};
use ringside_sim::lanes::{LaneChange, Lanes};

const EVENT: Event = Event::new(Source::Accel, 1, Instant::from_micros(0));
const BEGAN: Record = Record::Began {
    event: EVENT,
    now: EVENT.at,
};

/// The changes in words, with those at the end of the trace.
fn changes(records: &[Record]) -> String {
    let mut words = Vec::new();
    let mut note = |change| {
        words.push(match change {
            LaneChange::Began(work) => format!("begin {:?}", work.lane),
            LaneChange::Ended(lane) => format!("end {lane:?}"),
            LaneChange::Paused(lane) => format!("pause {lane:?}"),
            LaneChange::Resumed(work) => format!("resume {:?}", work.lane),
        });
    };
    let mut lanes = Lanes::default();
    for record in records {
        lanes.add(record, &mut note);
    }
    lanes.end_all(&mut note);
    words.join(", ")
}

#[test]
fn the_worker_pauses_the_event_task() {
    let [worker, events] = [Task::Worker, Task::Events].map(|task| Record::Switched { task });
    assert_eq!(
        changes(&[BEGAN, worker, events, Record::Handled { event: EVENT }]),
        "begin Main, pause Main, begin Worker, end Worker, resume Main, end Main"
    );
}

#[test]
fn an_event_that_its_isr_handles_is_no_work_for_the_main_loop() {
    let event = EVENT;
    let records = [
        Record::Entered { event },
        BEGAN,
        Record::Handled { event },
        Record::Left { event },
    ];
    assert_eq!(changes(&records), "begin Isr(Accel), end Isr(Accel)");
}

#[test]
fn beginnings_and_ends_pair_up_in_a_trace_with_records_missing() {
    let command = Command::Read(Sensor::Mag);
    let (occupied, released) = (Record::Occupied { command }, Record::Released { command });
    assert_eq!(
        changes(&[
            Record::Woke,
            released,
            occupied,
            occupied,
            Record::Slept,
            Record::Slept
        ]),
        "begin Bus, end Bus, begin Bus, begin Sleep, end Bus, end Sleep"
    );
}
