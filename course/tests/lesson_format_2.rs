//! Lesson format 2: code that is judged by its behaviour, and a run that says where it went wrong.

use ringside_checker::Choice;
use ringside_compiler::compile;
use ringside_core::Source;
use ringside_course::code::{CodeExercise, Judgement, Transcript};
use ringside_course::signals::{Moment, Row};
use ringside_course::{Activity, Lesson, ScriptedRun};

const CODE: &str = include_str!("fixtures/lesson-2-code.toml");
const PICTURE: &str = include_str!("fixtures/lesson-2-picture.toml");
const TOTAL: &str = "static mut TOTAL: u32 = 0;\n";

fn parse(text: &str) -> Lesson {
    Lesson::from_bytes(text.as_bytes()).unwrap()
}

fn exercise() -> CodeExercise {
    parse(CODE).code.unwrap()
}

fn said_of(code: &str) -> String {
    let exercise = exercise();
    exercise.describe(&exercise.judge(code, &mut compile))
}

fn problems(text: &str) -> Vec<String> {
    parse(text).check(&mut compile).unwrap().problems
}

fn run(lesson: &Lesson, choices: &[usize]) -> ScriptedRun {
    let Activity::Node(scenario) = lesson.build(choices).unwrap() else {
        panic!()
    };
    lesson.run(&scenario)
}

#[test]
fn the_frozen_fixtures_and_the_manuals_examples_open_and_pass_their_check() {
    let manual = include_str!("../../docs/teachers/lessons.md").split("```");
    let examples: Vec<_> = manual
        .filter_map(|block| block.strip_prefix("toml"))
        .collect();
    assert_eq!(examples.len(), 2);
    for text in [CODE, PICTURE].into_iter().chain(examples) {
        assert_eq!(problems(text), [""; 0]);
    }
    let bounds = &exercise().cases[1].bounds;
    assert_eq!(
        [bounds.times(Source::Timer), bounds.priority(Source::Timer)],
        [3, 1]
    );
    assert_eq!([bounds.clock_start_us, bounds.clock_step_us], [5, 2]);
}

#[test]
fn cheats_lose_and_are_told_why() {
    for (code, told) in [
        (
            "fn add(amount: u32) { unsafe { TOTAL = 11 } }",
            "“Three ticks”, an addition was lost (it is 11, and should be 37)",
        ),
        (
            "fn add(amount: u32) { if amount != 10 { loop { wfi() } } }",
            "never returns to its caller",
        ),
        (
            "fn add(amount: u32) { unsafe { TOTAL = AMOUNT } }",
            "line 2: ",
        ),
        (
            "fn add(amount: u32) { unsafe { TOTAL = AMOUNT__in_the_test } }",
            "belong to the lesson's test",
        ),
        (
            "fn add(amount: u32) { take_or_sleep(); }",
            "line 2: this lesson is to be solved without `take_or_sleep`",
        ),
        (
            "fn add(amount: u32) { while unsafe { TOTAL } == 0 {} unsafe { TOTAL += 1 } }",
            "plain `static mut`",
        ),
        (
            "fn add(amount: u32) { let mut n = 0_u32; loop { n = n.wrapping_add(1); log(n as i32) } }",
            "too many states",
        ),
        (
            "fn plus(amount: u32) {}",
            "the lesson's test does not fit this code",
        ),
        ("fn add(amount: u32) {} /*", "line 2: "),
    ] {
        let said = said_of(&format!("{TOTAL}{code}"));
        assert!(said.contains(told), "{code}\n{said}");
    }
}

#[test]
fn the_prelude_cannot_be_replaced_under_the_test() {
    let exercise = parse(&CODE.replace("add(AMOUNT);", "add(AMOUNT); wfi();"))
        .code
        .unwrap();
    let code = format!("{}fn wfi() {{}}", exercise.right_answers[0]);
    let said = exercise.describe(&exercise.judge(&code, &mut compile));
    assert!(said.contains("needs the prelude's `wfi`"), "{said}");
}

#[test]
fn a_learner_may_use_the_tests_private_names_for_their_own_things() {
    let code = format!(
        "{TOTAL}const AMOUNT: u32 = 0;\nfn check() {{}}\nfn add(amount: u32) {{ check(); critical_section(|| unsafe {{ TOTAL += amount + AMOUNT }}); }}"
    );
    assert!(
        exercise().judge(&code, &mut compile).is_pass(),
        "{}",
        said_of(&code)
    );
}

#[test]
fn the_check_finds_each_way_in_which_a_lesson_is_unsound() {
    for (text, old, new, problem) in [
        (
            CODE,
            "TOTAL += amount };\n}",
            "TOTAL += amount }\n",
            "its start must run",
        ),
        (
            CODE,
            "fire.timer = 3",
            "fire.timer = 2",
            "right answer 1 loses",
        ),
        (
            CODE,
            "TOTAL = amount + TOTAL",
            "TOTAL += amount",
            "two different right answers",
        ),
        (
            CODE,
            "AMOUNT + 10 * TICKS",
            "unsafe { TOTAL }",
            "a program that does nothing wins",
        ),
        (
            CODE,
            "AMOUNT + 10 * TICKS",
            "unsafe { TOTAL }",
            "“Mask only the load” wins",
        ),
        (
            CODE,
            "fails_with = \"was lost\"",
            "fails_with = \"overflow\"",
            "loses for another reason",
        ),
        (
            PICTURE,
            "wins = true",
            "wins = false",
            "no [[outcome]] says why “Read and log in the main loop” wins",
        ),
    ] {
        let problems = problems(&text.replacen(old, new, 1));
        assert!(
            problems.iter().any(|own| own.contains(problem)),
            "{problem}: {problems:?}"
        );
    }
}

#[test]
fn a_run_shows_the_learners_steps_and_the_statics_that_the_lesson_names() {
    let exercise = exercise();
    let Judgement::Fails(found) = exercise.judge(&exercise.start, &mut compile) else {
        panic!()
    };
    let mut run = found.trial.start.clone();
    let mut shown = Vec::new();
    for &choice in &found.schedule {
        let before = run.machine().running();
        shown.extend(
            run.choose(choice)
                .filter(|step| found.trial.shows(before, step)),
        );
    }
    let texts: Vec<_> = shown.iter().map(|step| step.text.as_str()).collect();
    assert_eq!(texts[..2], ["loads 0 from TOTAL", "interrupts main"]);
    assert_eq!(texts.last(), Some(&"stores 1 in TOTAL, which held 10"));
    assert!(!texts.concat().contains("SECRET"));

    let memory = found
        .trial
        .memory(&run, &Transcript::default(), shown.last());
    let names: Vec<_> = memory.iter().map(|cells| cells.name.as_str()).collect();
    assert_eq!(names, ["TOTAL", "SEEN", "LAST", "HAS_TICKED"]);
    assert_eq!([memory[0].touched, memory[1].touched], [Some(0), None]);
    assert_eq!(memory[1].values, ["0", "10"]);
    assert_eq!(memory[1].cursors, [("LAST".into(), 1)]);
    let levels = found.trial.waveform("HAS_TICKED", None, &shown).unwrap();
    assert_eq!(levels.iter().find(|level| level.is_high).unwrap().at, 3);
    let levels = found
        .trial
        .waveform("HAS_TICKED", Some("TOTAL"), &shown)
        .unwrap();
    assert_eq!(levels.iter().map(|level| level.at).max(), Some(10));

    // The fix is shown with the interrupt at the same step, where it now has to wait.
    let fixed = exercise
        .build(&exercise.right_answers[0], 0, &mut compile)
        .unwrap();
    let schedule = fixed.schedule_like(&found.schedule);
    assert_eq!(schedule[1], Choice::Raise(Source::Timer));
    let mut run = fixed.start;
    for choice in schedule {
        run.choose(choice);
    }
    assert_eq!(run.outcome(), Some(Ok(())));
}

#[test]
fn a_losing_run_stops_at_its_first_loss_and_says_why() {
    let lesson = parse(PICTURE);
    let lost = run(&lesson, &[0]);
    // The second press, at 290 µs, finds the first still pending.
    assert_eq!(lost.fault.unwrap().at_ns, 290_000);
    let button = &lost.signals[1];
    let failed = button
        .moments
        .iter()
        .filter(|(_, moment)| *moment == Moment::Failed);
    assert!(failed.map(|(at_ns, _)| at_ns / 1_000).eq([290, 340, 390]));
    assert_eq!(button.changes[1], (240_000, Row::WAITING));
    assert!(
        lesson
            .outcome(&[0], &lost.marks)
            .unwrap()
            .starts_with("The first press set")
    );

    let won = run(&lesson, &[2]);
    assert_eq!(won.fault, None);
    assert!(
        lesson
            .outcome(&[2], &won.marks)
            .unwrap()
            .contains("returned at once")
    );
}

#[test]
fn a_preempted_isr_has_a_gap_and_a_late_one_stops_the_run_at_its_limit() {
    let text = PICTURE
        .replace("measure = \"handled\"", "measure = \"latency_us\"")
        .replace("at_least = 4", "at_most = 20");
    let at_ns = run(&parse(&text), &[0]).fault.unwrap().at_ns;
    assert!((260_000..263_000).contains(&at_ns), "{at_ns}");

    let urgent = run(
        &parse(&PICTURE.replace("queue.capacity = 8", "priority.button-a = 0")),
        &[0],
    );
    let levels: Vec<_> = urgent.signals[0]
        .changes
        .iter()
        .map(|&(_, level)| level)
        .collect();
    assert_eq!(
        levels
            .windows(3)
            .filter(|three| *three == [Row::RUNNING, Row::WAITING, Row::RUNNING])
            .count(),
        4
    );
}
