//! Each rule of the checker, on a small program.

use ringside_catalog::STARTERS;
use ringside_checker::{Bounds, Checker, Choice, Failure, Limit, Run, Verdict, check};
use ringside_core::Source;
use ringside_core::ring::Overflow;
use ringside_machine::Program;

fn compile(items: &str) -> Program {
    let compilation = ringside_compiler::compile(&format!("use ringside_program::*; {items}"));
    compilation
        .program
        .unwrap_or_else(|| panic!("{:?}", compilation.diagnostics))
}

/// "holds", or the failure. A failure's schedule must play back to that very failure.
fn verdict_with(items: &str, times: u8, adjust: impl FnOnce(&mut Bounds)) -> String {
    let program = compile(items);
    let mut bounds = Bounds::each_handler(&program, times);
    adjust(&mut bounds);
    match check(&program, &bounds).unwrap().verdict {
        Verdict::Fails { failure, schedule } => {
            let mut run = Run::new(&program, &bounds).unwrap();
            for choice in schedule {
                assert_eq!(run.outcome(), None);
                assert!(run.choose(choice).is_some());
            }
            assert_eq!(run.outcome(), Some(Err(failure)));
            failure.describe(&program)
        }
        other => other.name().into(),
    }
}

fn verdict(items: &str) -> String {
    verdict_with(items, 1, |_| {})
}

const FLAG: &str = "static FLAG: AtomicBool = AtomicBool::new(false);
    fn is_set() -> bool { FLAG.load(Ordering::SeqCst) }
    #[interrupt] fn button_a() { FLAG.store(true, Ordering::SeqCst); }";

#[test]
fn only_the_racy_starter_fails() {
    for starter in STARTERS {
        let expected = if starter.id == "counter" {
            "overflow: 0 - 1"
        } else {
            "holds"
        };
        let found = verdict_with(starter.source, 3, |_| {});
        assert!(found.starts_with(expected), "{}: {found}", starter.id);
    }
}

#[test]
fn an_interrupt_can_come_before_main_does_anything_and_after_it_has_returned() {
    assert!(
        verdict(&format!("{FLAG} fn main() {{ assert!(!is_set()); }}"))
            .starts_with("assertion failed")
    );
    let late = "static mut DONE: bool = false; fn main() { unsafe { DONE = true } } #[interrupt] fn timer() { assert!(!unsafe { DONE }); }";
    assert!(verdict(late).starts_with("assertion failed"));
}

#[test]
fn waiting_for_an_interrupt_rests_unless_it_is_masked() {
    assert_eq!(
        verdict(&format!("{FLAG} fn main() {{ while !is_set() {{}} }}")),
        "holds"
    );
    let masked = verdict(&format!(
        "{FLAG} fn main() {{ critical_section(|| while !is_set() {{}}); }}"
    ));
    assert!(masked.starts_with("`main` never comes to rest"), "{masked}");
}

#[test]
fn endless_loops_never_rest() {
    for body in [
        "loop {}",
        "loop { take(); }",
        "let mut n = 0u8; loop { n = n.wrapping_add(1); log(n as i32); }",
        "while read(Sensor::Mag).is_some() {} while read(Sensor::Mag).is_none() {}",
    ] {
        assert!(
            verdict(&format!("fn main() {{ {body} }}")).starts_with("`main` never comes to rest"),
            "{body}"
        );
    }
    assert_eq!(
        verdict("fn main() { let mut n = 0; while n < 100_000 { n += 1; } }"),
        "holds"
    );
    assert_eq!(
        verdict("fn main() {} fn at_rest() { loop {} }"),
        "`at_rest` never returns"
    );
    assert_eq!(
        verdict("fn main() {} fn at_rest() { wfi(); }"),
        "`at_rest` never returns"
    );
    assert_eq!(
        verdict("fn main() {} fn at_rest() { for _ in 0..5_000 {} }"),
        "holds"
    );
}

#[test]
fn a_handler_can_wait_only_for_a_more_urgent_one() {
    let program =
        format!("{FLAG} fn main() {{}} #[interrupt] fn timer() {{ while !is_set() {{}} }}");
    assert_eq!(
        verdict(&program),
        "`timer` never returns, so `main` never comes to rest"
    );
    assert_eq!(
        verdict_with(&program, 1, |bounds| bounds
            .set_priority(Source::ButtonA, 0)),
        "holds"
    );
    assert!(
        verdict("fn main() {} #[interrupt] fn timer() { wfi(); }")
            .starts_with("`timer` never returns")
    );
}

#[test]
fn a_lost_wake_up_is_found_and_masking_mends_it() {
    let program = |wait: &str| {
        format!(
            "{FLAG} fn main() {{ loop {{ FLAG.store(false, Ordering::SeqCst); {wait} }} }} fn at_rest() {{ assert!(!is_set()); }}"
        )
    };
    assert!(verdict(&program("if !is_set() { wfi(); }")).starts_with("assertion failed"));
    assert_eq!(
        verdict(&program("critical_section(|| if !is_set() { wfi(); });")),
        "holds"
    );
}

#[test]
fn code_after_a_sleep_that_never_ends_does_not_run() {
    assert_eq!(verdict("fn main() { wfi(); panic!(); }"), "holds");
}

#[test]
fn a_handler_can_find_the_bus_in_use() {
    let program = |main: &str| {
        format!("fn main() {{ {main}; }} #[interrupt] fn mag() {{ read(Sensor::Mag).unwrap(); }}")
    };
    assert_eq!(
        verdict(&program("read(Sensor::Accel)")),
        "`unwrap` was called on `None`"
    );
    assert_eq!(
        verdict(&program("critical_section(|| read(Sensor::Accel))")),
        "holds"
    );
}

#[test]
fn the_radio_may_be_busy_and_is_free_in_the_end() {
    let program = |rest: &str| {
        format!("fn main() {{ let s = read(Sensor::Accel).unwrap(); assert!(send(s, s)); {rest} }}")
    };
    assert!(verdict(&program("assert!(send(s, s));")).starts_with("assertion failed"));
    assert!(verdict(&program("assert!(!send(s, s));")).starts_with("assertion failed"));
    assert_eq!(verdict(&program("while !send(s, s) {}")), "holds");
    assert!(verdict(&program("loop { send(s, s); }")).starts_with("`main` never comes to rest"));
}

#[test]
fn masking_does_not_stop_a_hardware_counter() {
    let program = |check: &str| {
        format!(
            "#[interrupt] fn timer() {{}} fn main() {{ critical_section(|| {{
                let first = timer_count(); let second = timer_count(); assert!(second > first {check}); }}); }}"
        )
    };
    assert!(verdict(&program("")).starts_with("assertion failed"));
    assert_eq!(verdict(&program("|| is_pending(Source::Timer)")), "holds");
}

#[test]
fn the_clock_can_start_just_before_it_wraps() {
    let program = "fn main() { let start = now_us(); while now_us() - start < 5_000 {} }";
    assert_eq!(verdict(program), "holds");
    assert!(
        verdict_with(program, 0, |bounds| bounds.clock_start_us =
            u32::MAX - 2_000)
        .starts_with("overflow")
    );
}

#[test]
fn a_full_ring_follows_the_cores_policy() {
    for (overflow, accepted, left) in [
        (Overflow::Reject, false, ["Accel", "Mag"]),
        (Overflow::Overwrite, true, ["Mag", "Timer"]),
        (Overflow::Coalesce, false, ["Accel", "Mag"]),
    ] {
        let program = format!(
            "fn main() {{ post(Source::Accel); post(Source::Mag); assert_eq!(post(Source::Timer), {accepted});
                assert_eq!([take(), take(), take()], [Some(Source::{}), Some(Source::{}), None]); }}",
            left[0], left[1]
        );
        let adjust = |bounds: &mut Bounds| {
            bounds.ring_capacity = 2;
            bounds.overflow = overflow;
        };
        assert_eq!(verdict_with(&program, 0, adjust), "holds", "{overflow:?}");
    }
}

#[test]
fn states_that_differ_only_in_dead_variables_merge() {
    let states = |last: &str| {
        let program = compile(&format!(
            "{FLAG} fn main() {{ let seen = is_set(); for _ in 0..50 {{ log(1); }} {last} }}"
        ));
        check(&program, &Bounds::each_handler(&program, 1))
            .unwrap()
            .states
    };
    assert!(states("") + 20 <= states("log(seen as i32);"));
}

#[test]
fn a_limit_gives_incomplete_and_slices_give_the_same_report() {
    let endless = compile("static mut N: u32 = 0; fn main() { loop { unsafe { N += 1 } } }");
    let mut bounds = Bounds::default();
    for limit in [0, 100_000] {
        bounds.memory_limit_bytes = limit;
        let report = check(&endless, &bounds).unwrap();
        assert_eq!(report.verdict, Verdict::Incomplete(Limit::Memory));
        assert!(
            report.states * 30 <= limit && report.states * 120 >= limit,
            "{}",
            report.states
        );
    }

    let program = compile(STARTERS[3].source);
    let bounds = Bounds::each_handler(&program, 4);
    let mut checker = Checker::new(&program, &bounds).unwrap();
    let mut fractions = Vec::new();
    while checker.work(50).is_none() {
        fractions.push(checker.progress().fraction);
    }
    assert!(
        fractions.len() > 5
            && fractions.is_sorted()
            && fractions[0] < fractions[fractions.len() - 1]
    );
    assert_eq!(checker.cancel(), check(&program, &bounds).unwrap());

    let mut checker = Checker::new(&program, &bounds).unwrap();
    checker.work(50);
    assert_eq!(
        checker.cancel().verdict,
        Verdict::Incomplete(Limit::Cancelled)
    );
}

#[test]
fn a_schedule_can_be_built_by_hand() {
    let program = compile(
        "static mut COUNT: [u8; 2] = [0, 7]; #[interrupt] fn timer() { unsafe { COUNT[1] += 1 } }
         fn main() { unsafe { COUNT[1] += 1 } } fn at_rest() { assert_eq!(unsafe { COUNT[1] }, 9); }",
    );
    let mut run = Run::new(&program, &Bounds::each_handler(&program, 1)).unwrap();
    assert_eq!(run.choose(Choice::Raise(Source::Mag)), None);
    let mut story = Vec::new();
    for choice in [Choice::Step, Choice::Raise(Source::Timer)]
        .into_iter()
        .chain([Choice::Step; 5])
    {
        let step = run.choose(choice).unwrap();
        story.push(format!("{} {}", step.entry.name(), step.text));
    }
    assert_eq!(
        story[..5],
        [
            "main loads 7 from COUNT[1]",
            "timer interrupts main",
            "timer loads 7 from COUNT[1]",
            "timer stores 8 in COUNT[1], which held 7",
            "main stores 8 in COUNT[1], which held 8"
        ]
    );
    let Some(Err(failure @ Failure::Stopped(_))) = run.outcome() else {
        panic!("{story:?}")
    };
    assert!(
        failure
            .describe(&program)
            .ends_with("(the left is 8, and the right is 9)")
    );
    assert_eq!(run.choices(), []);
}
