//! Lesson files good and bad, and the activities of format 1.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ringside_course::code::LineKind;
use ringside_course::format_1::{Action, Exercise};
use ringside_course::{Activity, Attempt, Lesson, wins};

const NODE: &str = include_str!("fixtures/lesson-1-node.toml");
const RACE: &str = include_str!("fixtures/lesson-1-race.toml");
const LAB: &str = include_str!("fixtures/lesson-1-lab.toml");
const BUTTONS: &str = include_str!("fixtures/lesson-1-buttons.toml");
const PICTURE: &str = include_str!("fixtures/lesson-2-picture.toml");
const CODE: &str = include_str!("fixtures/lesson-2-code.toml");
/// The races and labs that the first release had in its course.
const RELEASED: [&str; 5] = [
    include_str!("fixtures/released/two-producers.toml"),
    include_str!("fixtures/released/lost-wake-up.toml"),
    include_str!("fixtures/released/shared-count.toml"),
    include_str!("fixtures/released/detach-during-notify.toml"),
    include_str!("fixtures/released/nested-notify.toml"),
];

fn parse(text: &str) -> Lesson {
    Lesson::from_bytes(text.as_bytes()).unwrap()
}

fn exercise(text: &str, choices: &[usize]) -> Exercise {
    match parse(text).build(choices).unwrap() {
        Activity::Format1(exercise) => *exercise,
        Activity::Node(_) => panic!("it is neither a race nor a lab"),
    }
}

fn failing_timings(mut race: Exercise) -> Vec<usize> {
    race.act(Action::TryEveryTiming);
    race.search.unwrap().failing
}

/// Each variable's values, with a `*` before the one that has just been stored.
fn memory(exercise: &Exercise, lines: usize) -> Vec<String> {
    let mut variables = Vec::new();
    for mut cells in exercise.run.memory(lines) {
        if let Some(index) = cells.touched {
            cells.values[index].insert(0, '*');
        }
        variables.push(format!("{} {}", cells.name, cells.values.join(" ")));
    }
    variables
}

#[test]
fn format_1_opens_whole() {
    for lesson in [NODE, RACE, LAB, BUTTONS]
        .into_iter()
        .chain(RELEASED)
        .map(parse)
    {
        assert!(
            !wins(&lesson.play(&Attempt::default()).unwrap())
                && wins(&lesson.play(&lesson.solution).unwrap()),
            "{}",
            lesson.id
        );
    }
    let lesson = parse(NODE);
    assert_eq!(
        (
            lesson.title.as_str(),
            lesson.prediction.answer,
            lesson.hints.len(),
            lesson.panels.len()
        ),
        ("Size the ring", 1, 1, 2)
    );
}

#[test]
fn races_and_labs_are_won_only_by_the_real_fixes() {
    let mut sound = Vec::new();
    for lesson in RELEASED.map(parse) {
        for route in lesson.routes() {
            let labels = lesson.labels(&route).join("; ");
            if wins(&lesson.play(&lesson.solution.with_choices(route)).unwrap()) {
                sound.push(format!("{}: {labels}", lesson.id));
            }
        }
    }
    let expected = [
        "two-producers: Mask the whole post",
        "lost-wake-up: Mask the check and the sleep",
        "shared-count: Mask in the main loop",
        "shared-count: Use two counters",
        "detach-during-notify: By handle; Detaches",
        "nested-notify: Queued, as the core does",
    ];
    assert_eq!(sound, expected);
}

#[test]
fn a_race_is_not_won_if_the_interrupt_is_put_where_it_does_no_harm() {
    let wins_with = |gap: usize| {
        let lesson = parse(&RACE.replace("gap = 2", &format!("gap = {gap}")));
        wins(&lesson.play(&lesson.solution).unwrap())
    };
    let results = [1, 2, 3, 4, 5, 6].map(wins_with);
    assert_eq!(results, [false, true, true, true, false, false]);
}

#[test]
fn a_race_runs_the_lines_that_it_shows() {
    let mut race = exercise(RACE, &[]);
    let arrival = race.listings[0].gaps[1].arrival;
    race.act(Action::InterruptAt { arrival });
    let lines = race.run.lines.iter().map(|line| {
        let place = line.place.as_deref().unwrap_or("-");
        format!("{}, {place}: {}", line.entry.name(), line.text)
    });
    let expected = [
        "main, line 1: loads, and its own h is now 0",
        "timer, -: arrives, and starts",
        "timer, line 1: loads, and its own h is now 0",
        "timer, line 2: stores 2 in slots[0], which held 0",
        "timer, line 3: sets its own h to 1",
        "timer, line 4: stores 1 in head, which held 0",
        "main, line 2: stores 1 in slots[0], which held 2",
        "main, line 3: sets its own h to 1",
        "main, line 4: stores 1 in head, which held 1",
    ];
    assert_eq!(lines.collect::<Vec<_>>(), expected);
    assert_eq!(memory(&race, 4), ["head 0", "slots *2 0 0"]);
    assert_eq!(memory(&race, 9), ["head *1", "slots 1 0 0"]);
    assert_eq!(failing_timings(race), [1, 2, 3]);
}

#[test]
fn a_lab_shows_what_each_observer_has_heard_and_marks_the_fault() {
    let lab = exercise(RELEASED[4], &[]);
    let lines = &lab.run.lines;
    let last = lines.last().unwrap();
    assert_eq!(last.text, "The display hears 30, after a newer value.");
    let faults = lines.iter().filter(|line| line.kind == LineKind::Fault);
    assert_eq!(faults.collect::<Vec<_>>(), [last]);
    assert_eq!(memory(&lab, 0)[2], "display heard nothing");
    assert_eq!(memory(&lab, lines.len())[2], "display heard 20 25 *30");
}

#[test]
fn code_that_never_stops_or_leaves_its_array_fails_instead_of_hanging() {
    for (code, failure) in [
        ("again: goto again", "still running after 200 steps"),
        ("slots[7] = 1", "Index 7 is outside slots"),
    ] {
        let mut race = exercise(&RACE.replacen("slots[h] = 1", code, 1), &[]);
        race.act(Action::InterruptAt { arrival: 0 });
        assert!(race.run.failure.unwrap().contains(failure));
    }
    let echo = LAB.replace(
        r#"{ name = "logger" }"#,
        r#"{ name = "logger", emits = 5 }, { name = "echo", emits = 6 }"#,
    );
    for subject in 0..3 {
        let lab = exercise(&echo, &[subject]);
        assert!(lab.run.lines.last().unwrap().text.contains("never heard"));
        assert_eq!(lab.listings[0].lines.last().unwrap(), "}");
    }
}

#[test]
fn a_line_too_long_to_run_at_every_timing_is_refused() {
    let text = RACE.replacen("h + 1", &"h + ".repeat(70_000), 1);
    let error = Lesson::from_bytes(text.as_bytes()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 21: a line may add at most 65536 terms"
    );
}

#[test]
fn errors_name_the_line_and_the_cause() {
    let edits = [
        (NODE, "format = 1\n", "format = 3\n"),
        (NODE, "title =", "titel ="),
        (NODE, "takeaway =", "# takeaway ="),
        (NODE, "\"my-burst\"", "\"My burst\""),
        (NODE, "answer = \"Four\"", "answer = \"4\""),
        (NODE, "duration_us = 3_000", "duration_us = 30_000_000"),
        (NODE, "capacity = 8", "capacty = 8"),
        (NODE, "capacity = 8", "capacity = 0"),
        (NODE, "\"dropped\"", "\"droped\""),
        (NODE, "\"dropped\"", "\"missed\""),
        (NODE, "at_most = 0", ""),
        (NODE, "[\"8\"]", "[]"),
        (NODE, "[scenario]", "[lab]\n[scenario]"),
        (BUTTONS, "press = [\"accel\"", "press = [\"timer\""),
        (RACE, "slots[h] = 2", "slots[head] = 2"),
        (RACE, "next = h + 1", "slots[0] = head"),
        (RACE, "unmask", "goto nowhere"),
        (RACE, "head == 2", "head > 2"),
        (RACE, "\"races_shown\"", "\"after_close\""),
        (LAB, "closes = \"graph\"", "closes = \"grpah\""),
        (RACE, "format = 1\n", "format = 2\n"),
        (PICTURE, "\"main\"]", "\"mane\"]"),
        (PICTURE, "picture =", "show = [\"metrics\"]\npicture ="),
        (PICTURE, "when = [\"None\"]", "when = [\"Nome\"]"),
        (CODE, "format = 2\n", "format = 1\n"),
        (CODE, "hints =", "real_time = true\nhints ="),
        (CODE, "by_hand", "byhand"),
        (CODE, "fire.timer = 1", "fire.timr = 1"),
        (CODE, "fire.timer = 1", "fire.timer = 99"),
        (CODE, "take_or_sleep", "post"),
    ];
    let row = |(text, old, new): (&str, &str, &str)| {
        format!(
            "{new:?}\n    {}\n",
            Lesson::from_bytes(text.replacen(old, new, 1).as_bytes()).unwrap_err()
        )
    };
    insta::assert_snapshot!("errors", edits.map(row).concat());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 1_500, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_lesson_plays_or_gets_an_error_on_one_of_its_lines(
        text in prop::sample::select(&[NODE, RACE, LAB, PICTURE][..]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(&b"09-+=[]:#\" \n\xffh"[..])), 1..3),
    ) {
        let mut bytes = text.as_bytes().to_vec();
        edits.into_iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = byte);
        match Lesson::from_bytes(&bytes).and_then(|lesson| Ok((lesson.play(&lesson.solution)?, lesson))) {
            Ok((marks, lesson)) => prop_assert_eq!(marks.len(), lesson.goals.len()),
            Err(error) => prop_assert!((1..=bytes.split(|&byte| byte == b'\n').count()).contains(&error.line)),
        }
    }
}

#[test]
fn a_lab_shows_the_part_of_the_core_that_it_is_about() {
    for (text, function) in [(RELEASED[3], "fn next("), (RELEASED[4], "fn emit(")] {
        let lab = exercise(text, &parse(text).solution.choices);
        let source = lab.listings[0].lines.join("\n");
        assert!(source.contains(function), "{source}");
    }
}
