//! What a learner is shown of a run, and the new case that ends a lesson with options.

use ringside_compiler::compile;
use ringside_core::Source;
use ringside_course::code::{Cells, Judgement, Transcript};
use ringside_course::signals::Moment;
use ringside_course::{Activity, COURSE, Lesson, ScriptedRun};

const NEW_CASE: &str = include_str!("fixtures/lesson-2-new-case.toml");

fn built_in(id: &str) -> Lesson {
    let (_, bytes) = COURSE
        .iter()
        .find(|(name, _)| name.ends_with(&format!("-{id}.toml")))
        .unwrap();
    Lesson::from_bytes(bytes).unwrap()
}

fn first_run(lesson: &Lesson) -> ScriptedRun {
    let Activity::Node(scenario) = lesson.build(&[]).unwrap() else {
        panic!()
    };
    lesson.run(&scenario)
}

struct Failure {
    /// Indented by their depth.
    lines: Vec<String>,
    memory: Vec<Cells>,
    calling_line: Option<u32>,
}

fn first_failure(id: &str) -> Failure {
    let exercise = built_in(id).code.unwrap();
    let Judgement::Fails(found) = exercise.judge(&exercise.start, &mut compile) else {
        panic!()
    };
    let mut run = found.trial.start.clone();
    let mut transcript = Transcript::new(&found.trial);
    for &choice in &found.schedule {
        transcript.follow(&found.trial, &mut run, choice);
    }
    let lines = transcript
        .lines
        .iter()
        .map(|line| " ".repeat(line.depth) + &line.text);
    Failure {
        lines: lines.collect(),
        memory: found.trial.memory(&run, &transcript, None),
        calling_line: found.trial.calling_line(&run),
    }
}

#[test]
fn a_run_shows_its_calls_and_an_option_as_one_value() {
    let failure = first_failure("skewed-pairs");
    assert_eq!(
        failure.lines,
        [
            "calls on_sample(Accel, 100)",
            " stores Some(100) in ACCEL_MS, which held None",
            "calls on_sample(Mag, 170)",
            " stores Some(170) in MAG_MS, which held None",
            " calls send_pair(100, 170)",
        ]
    );
    assert_eq!(failure.calling_line, Some(13));
    assert_eq!(
        first_failure("one-producer").lines.last().unwrap(),
        "pop gives Some(0)"
    );
    let lines = first_failure("time-wrap").lines;
    assert!(
        lines.contains(
            &"calls has_timed_out(4294967000, 4294967000, 1000), which gives true".into()
        ),
        "{lines:?}"
    );
}

#[test]
fn a_slot_that_has_been_popped_is_drawn_empty() {
    let slots = &first_failure("write-a-ring").memory[0];
    assert_eq!(slots.values, ["11", "12", "13", "14"]);
    assert_eq!(slots.empty, [0, 1, 2]);
}

#[test]
fn the_event_bus_has_a_wire_for_each_topic() {
    let wires = &first_failure("event-bus").memory[0].wires;
    assert_eq!(wires[1].name, "Knock");
    assert_eq!(wires[1].joins, [true, true, false]);
}

#[test]
fn a_knock_is_marked_and_the_run_stops_where_a_newer_sample_replaces_it() {
    let run = first_run(&built_in("fan-out"));
    let knocks = run.signals[0]
        .moments
        .iter()
        .filter(|(_, moment)| *moment == Moment::Knock);
    assert!(knocks.map(|&(at_ns, _)| at_ns).eq([700_000]));
    assert!((1_200_000..1_500_000).contains(&run.fault.unwrap().at_ns));
}

#[test]
fn the_picture_has_as_many_links_as_the_goal_counts() {
    let run = first_run(&built_in("mesh-to-star"));
    assert_eq!(
        run.marks[0].value,
        Some(run.links.unwrap().len().to_string())
    );
}

#[test]
fn a_textbook_ring_is_drawn_with_one_slot_free_when_it_drops() {
    let run = first_run(&built_in("head-and-tail"));
    let states = run.ring.unwrap();
    let full = states.iter().find(|state| !state.lost.is_empty()).unwrap();
    assert_eq!(full.at_ns, run.fault.unwrap().at_ns);
    assert_eq!(
        [full.head, full.tail, full.slots.iter().flatten().count()],
        [0, 1, 7]
    );
    assert_eq!(full.lost, [Source::ButtonA]);
    assert!(states.last().unwrap().slots.iter().all(Option::is_none));
}

#[test]
fn a_new_case_fills_its_blanks_in_the_words_and_in_the_run() {
    let lesson = Lesson::from_bytes(NEW_CASE.as_bytes()).unwrap();
    assert_eq!(lesson.check(&mut compile).unwrap().problems, [""; 0]);
    let cases = lesson.new_cases.as_ref().unwrap();
    assert!(
        cases
            .question(2)
            .starts_with("The timer interrupts 5 times")
    );
    assert!(cases.accepts(2, 3.0) && !cases.accepts(2, 3.5));
    let run = lesson.run_new_case(2).unwrap().unwrap();
    assert_eq!(run.marks[0].value.as_deref(), Some("3"));
}

#[test]
fn a_new_case_that_is_wrong_guessable_or_broken_is_reported() {
    for (old, new, cause) in [
        (
            "answer = 6",
            "answer = 9",
            "new case 6 is 9, but the run gives 6",
        ),
        (
            "times = 4, answer = 2",
            "times = 3, answer = 1",
            "one guess fits its new case 1",
        ),
        (
            "times = 4, answer = 2",
            "times = 4",
            "needs a whole number as its `answer`",
        ),
        (
            "times = 4,",
            "times = 4.5,",
            "`times` must be a whole number",
        ),
        ("times = 8,", "tims = 8,", "`count` must be a whole number"),
        (
            "\"dropped\"\ncases",
            "\"latency_us\"\ncases",
            "a time needs `unit",
        ),
        ("https://", "javascript:", "starts with https://"),
        ("picture =", "# picture =", "needs a `picture`"),
    ] {
        let check = Lesson::from_bytes(NEW_CASE.replace(old, new).as_bytes())
            .and_then(|lesson| lesson.check(&mut compile));
        let said = check.map_or_else(|error| error.to_string(), |check| check.problems.concat());
        assert!(said.contains(cause), "{cause}: {said}");
    }
}
