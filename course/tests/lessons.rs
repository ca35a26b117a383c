//! Lesson files good and bad, and the activities of format 1.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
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
fn the_explorer_finds_each_planted_race_and_accepts_only_the_real_fixes() {
    let mut sound = Vec::new();
    for lesson in RELEASED.map(parse) {
        for (option, label) in lesson
            .controls
            .iter()
            .take(1)
            .flat_map(|control| control.options.iter().enumerate())
        {
            let Activity::Race(race) = lesson.build(&[option]).unwrap() else {
                break;
            };
            if (0..race.timings()).all(|arrival| race.run(arrival).failure.is_none()) {
                sound.push(format!("{}: {label}", lesson.id));
            }
        }
    }
    let expected = [
        "two-producers: Mask the whole post",
        "lost-wake-up: Mask the check and the sleep",
        "shared-count: Mask in the main loop",
        "shared-count: Use two counters",
    ];
    assert_eq!(sound, expected);
}

#[test]
fn a_race_runs_the_lines_that_it_shows() {
    let Activity::Race(race) = parse(RACE).build(&[]).unwrap() else {
        panic!()
    };
    let run = race.run(race.arrival_before(1).unwrap());
    let order: Vec<_> = run
        .steps
        .iter()
        .filter_map(|step| Some((step.in_isr, step.line?)))
        .collect();
    assert_eq!(
        order,
        [
            (false, 0),
            (true, 0),
            (true, 1),
            (true, 2),
            (true, 3),
            (false, 1),
            (false, 2),
            (false, 3)
        ]
    );
    assert_eq!(run.steps.last().unwrap().memory, [vec![1], vec![1, 0, 0]]);
    assert!(
        (0..race.timings())
            .map(|arrival| race.run(arrival).failure.is_some())
            .eq([false, true, true, true, false])
    );
}

#[test]
fn code_that_never_stops_or_leaves_its_array_fails_instead_of_hanging() {
    for (code, failure) in [
        ("again: goto again", "still running after 200 steps"),
        ("slots[7] = 1", "Index 7 is outside slots"),
    ] {
        let Activity::Race(race) = parse(&RACE.replacen("slots[h] = 1", code, 1))
            .build(&[])
            .unwrap()
        else {
            panic!()
        };
        assert!(race.run(0).failure.unwrap().contains(failure));
    }
    let echo = LAB.replace(
        r#"{ name = "logger" }"#,
        r#"{ name = "logger", emits = 5 }, { name = "echo", emits = 6 }"#,
    );
    for subject in 0..3 {
        let Activity::ObserverDemo(lab) = parse(&echo).build(&[subject]).unwrap() else {
            panic!()
        };
        assert!(lab.run().missed > 0 && lab.source().ends_with("\n}"));
    }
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
    for (id, function) in [
        ("detach-during-notify", "fn next("),
        ("nested-notify", "fn emit("),
    ] {
        let mut lessons = RELEASED.into_iter().map(parse);
        let lesson = lessons.find(|lesson| lesson.id == id).unwrap();
        let Ok(Activity::ObserverDemo(lab)) = lesson.build(&lesson.solution.choices) else {
            panic!("{id} is not a lab")
        };
        assert!(lab.source().contains(function), "{}", lab.source());
    }
}
