//! The built-in course. `ringside lessons --check`, which the command line's tests run, covers its answers.

use ringside_checker::{Choice, Run};
use ringside_compiler::compile;
use ringside_core::trace::Record;
use ringside_course::signals::Row;
use ringside_course::{Activity, COURSE, Lesson, wins};
use ringside_scenario::{Scenario, UserProgram};
use ringside_sim::Simulator;

const RELEASED_IDS: &str = "post-and-return heavy-isr priorities missed-edge head-and-tail overflow no-bound \
    two-producers lost-wake-up shared-count fan-out slow-observer detach-during-notify nested-notify mesh-to-star \
    skewed-pairs bus-owner power-budget blocked-mediator god-object event-bus the-brief";

fn course() -> Vec<Lesson> {
    let parse = |(name, bytes): &(&str, &[u8])| {
        Lesson::from_bytes(bytes).unwrap_or_else(|error| panic!("{name}: {error}"))
    };
    COURSE.iter().map(parse).collect()
}

#[test]
fn every_id_is_unique_and_every_released_one_is_still_there() {
    let course = course();
    let own = course.iter().map(|lesson| lesson.id.as_str());
    for id in RELEASED_IDS.split_whitespace().chain(own.clone()) {
        assert_eq!(own.clone().filter(|&other| other == id).count(), 1, "{id}");
    }
}

#[test]
fn every_term_that_a_lesson_introduces_is_in_the_glossary() {
    let glossary = include_str!("../../docs/learners/glossary.md").to_lowercase();
    let entries: String = glossary
        .split("**")
        .skip(1)
        .step_by(2)
        .collect::<Vec<_>>()
        .join(" ");
    for lesson in course() {
        for text in [&lesson.text, &lesson.takeaway] {
            for term in text.split("**").skip(1).step_by(2).map(str::to_lowercase) {
                let stem: String = term.chars().take(4).collect();
                assert!(entries.contains(&stem), "{}: {term}", lesson.id);
            }
        }
    }
}

#[test]
fn no_position_gives_the_answer_away() {
    let course = course();
    for position in 0..3 {
        let right = course
            .iter()
            .filter(|lesson| lesson.prediction.answer == position)
            .count();
        assert!(
            right * 5 < course.len() * 2,
            "prediction {position} is right {right} times"
        );
    }
    let with_options: Vec<_> = course
        .iter()
        .filter(|lesson| !lesson.controls.is_empty())
        .collect();
    let pickers: [fn(usize) -> usize; 2] = [|_| 1, |count| count - 1];
    for pick in pickers {
        let is_won = |lesson: &&&Lesson| {
            let choices = lesson
                .controls
                .iter()
                .map(|control| pick(control.options.len()))
                .collect();
            wins(&lesson.play(&lesson.solution.with_choices(choices)).unwrap())
        };
        let won = with_options.iter().filter(is_won).count();
        assert!(
            won * 2 < with_options.len(),
            "one position wins {won} lessons"
        );
    }
}

#[test]
fn no_lesson_is_won_by_trying_each_option_or_shows_the_whole_diagram() {
    for lesson in course().iter().filter(|lesson| lesson.code.is_none()) {
        assert!(
            lesson.new_cases.is_some() && !lesson.picture.is_empty(),
            "{}",
            lesson.id
        );
    }
}

#[test]
fn every_first_run_stops_at_a_fault() {
    for lesson in course()
        .iter()
        .filter(|lesson| lesson.code.is_none() && lesson.picture != [Row::Links])
    {
        let Ok(Activity::Node(scenario)) = lesson.build(&[]) else {
            panic!("{}", lesson.id)
        };
        assert!(lesson.run(&scenario).fault.is_some(), "{}", lesson.id);
    }
}

#[test]
fn every_chapter_ends_with_code_that_the_learner_is_left_alone_with() {
    for chapter in course().chunk_by(|a, b| a.chapter == b.chapter) {
        let last = chapter.last().unwrap();
        assert!(
            last.code.is_some() && last.title.to_lowercase().contains("your own"),
            "{}",
            last.id
        );
    }
}

#[test]
fn no_race_is_found_by_stepping_to_the_end_first() {
    let mut races = 0;
    for lesson in course() {
        // The first lesson fails with any timing, on purpose.
        let Some(exercise) = lesson
            .code
            .filter(|code| code.is_by_hand && lesson.id != "first-handler")
        else {
            continue;
        };
        let mut run: Run = exercise
            .build(&exercise.start, 0, &mut compile)
            .unwrap()
            .start;
        while let Some(&choice) = run
            .choices()
            .iter()
            .min_by_key(|&&choice| choice != Choice::Step)
        {
            run.choose(choice);
        }
        races += 1;
        // A door lock's two keys, typed after main has stopped looking, are its fault too.
        assert_eq!(
            run.outcome().unwrap().is_ok(),
            lesson.id != "keypad",
            "{}",
            lesson.id
        );
    }
    assert!(races >= 8);
}

#[test]
fn a_standalone_answer_compiles_without_its_test() {
    let standalone: Vec<_> = course()
        .into_iter()
        .filter_map(|lesson| lesson.code)
        .filter(|code| code.is_standalone)
        .collect();
    assert!(!standalone.is_empty());
    for exercise in standalone {
        for answer in &exercise.right_answers {
            assert_eq!(compile(answer).diagnostics, []);
            let without_import = answer.replace("use ringside_program::*;", "");
            assert!(!exercise.judge(&without_import, &mut compile).is_pass());
        }
    }
}

#[test]
fn the_limits_that_the_lesson_on_a_wrapping_clock_states_are_those_of_its_answers() {
    let lesson = course().into_iter().find(|own| own.id == "time-wrap");
    let lesson = lesson.unwrap();
    for claim in [
        "under 71 minutes",
        "50 and 100 minutes miss it",
        "35 minutes each way",
    ] {
        assert!(lesson.takeaway.contains(claim), "{claim}");
    }
    let exercise = lesson.code.unwrap();
    let [unsigned, signed] = &exercise.right_answers[..] else {
        panic!("the takeaway speaks of two ways to subtract");
    };
    // The answer, the limit and the time of the check in minutes, and whether it sees a time-out.
    for (answer, limit, now, is_seen) in [
        (unsigned, 60, 50, false),
        (unsigned, 60, 71, true),
        (unsigned, 60, 72, false),
        (unsigned, 60, 100, false),
        (unsigned, 28, 100, true),
        (unsigned, 29, 100, false),
        (signed, 35, 0, false),
        (signed, 36, 0, true),
        (signed, 1, 36, true),
        (signed, 1, 37, false),
    ] {
        let [limit_us, now_us] = [limit, now].map(|minutes: u64| (minutes * 60_000_000) as u32);
        let source = format!(
            "{answer}fn main() {{ assert!(has_timed_out(0, {now_us}, {limit_us}) == {is_seen}); }}"
        );
        let mut scenario = Scenario::default();
        let program = compile(&source).program.unwrap();
        scenario.set_program(UserProgram::new(&source, Some(program)));
        Simulator::new(&scenario).run_until(1_000_000, &mut |entry| {
            let has_failed = matches!(entry.record, Record::Stopped { .. });
            assert!(!has_failed, "a limit of {limit}, checked at {now}");
        });
    }
}

/// Rust needs `cc` on these systems, to link.
#[cfg(unix)]
#[test]
fn the_c_beside_each_lesson_compiles_without_a_warning() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let mut compiled = 0;
    for lesson in course() {
        let Some(exercise) = lesson.code else {
            continue;
        };
        for source in [exercise.start_in_c, exercise.answer_in_c] {
            let source = source.unwrap_or_else(|| panic!("{} has no C", lesson.id));
            let mut cc = Command::new("cc")
                .args("-std=c11 -Wall -Wpedantic -Werror -x c -S -o /dev/null -".split(' '))
                .stdin(Stdio::piped())
                .spawn()
                .expect("`cc` is installed");
            let text = format!(
                "{}\n#line 1\n{source}",
                include_str!("fixtures/lesson-prelude.h")
            );
            cc.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
            assert!(cc.wait().unwrap().success(), "{}", lesson.id);
            compiled += 1;
        }
    }
    assert!(compiled >= 50, "{compiled}");
}

#[test]
fn every_lessons_scenario_is_saved_whole() {
    let mut saved = 0;
    for (_, bytes) in COURSE {
        let lesson = Lesson::from_bytes(bytes).unwrap();
        if let Ok(Activity::Node(scenario)) = lesson.build(&vec![0; lesson.controls.len()]) {
            assert_eq!(
                Scenario::parse(&scenario.to_toml()),
                Ok(*scenario),
                "{}",
                lesson.id
            );
            saved += 1;
        }
    }
    assert!(saved > 10);
}
