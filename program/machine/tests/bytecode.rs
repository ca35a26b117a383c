//! The bytecode as a stored format, and the machine on bytecode that no compiler wrote.

use std::collections::HashSet;

use proptest::prelude::*;
use ringside_catalog::STARTERS;
use ringside_core::Source;
use ringside_machine::{
    Call, Code, Entry, LoadError, Machine, Next, Pace, Position, Reply, Sample, StopKind,
};

fn fixture() -> Vec<u8> {
    let lines = include_str!("fixtures/bytecode-1.hex").lines();
    let pairs = lines
        .filter(|line| !line.starts_with('#'))
        .flat_map(str::split_whitespace);
    pairs
        .map(|pair| u8::from_str_radix(pair, 16).unwrap())
        .collect()
}

fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.truncate(bytes.len() - 4);
    let checksum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&bytes);
    bytes.extend(checksum.to_le_bytes());
    bytes
}

/// Each sleep is ended by the timer. Gives what was logged.
fn run<M: AsRef<[u32]> + AsMut<[u32]>>(machine: &mut Machine<M>, code: Code) -> Vec<i32> {
    let mut logged = Vec::new();
    for _ in 0..300 {
        match machine.advance(code, Pace::Line, 50).next {
            Next::Access => drop(machine.access(code)),
            Next::Call(call) => {
                machine.reply(
                    code,
                    Reply::Sample(Some(Sample {
                        x: 1,
                        y: 2,
                        z: 3,
                        at_us: 4,
                    })),
                );
                match call {
                    Call::Log(value) => logged.push(value),
                    Call::Wfi => drop(machine.enter(code, Entry::Handler(Source::Timer))),
                    _ => {}
                }
            }
            _ => {}
        }
    }
    logged
}

#[test]
fn bytecode_1_runs_as_it_always_has() {
    let mut page = fixture();
    page.resize(4096, 0xFF);
    let code = Code::load(&page).unwrap();
    let kinds: HashSet<_> = (0..code.instruction_count())
        .map(|pc| std::mem::discriminant(&code.instruction(pc).unwrap()))
        .collect();
    assert_eq!(kinds.len(), 20);

    let mut machine = Machine::new(code, [0; 64]).unwrap();
    assert_eq!(run(&mut machine, code), [-9, 40, 42]);
    assert_eq!(machine.statics(), [1, 3, 1, 3, 42]);
    let stop = machine.stop().unwrap();
    assert_eq!(
        (stop.kind, code.position(stop.pc)),
        (
            StopKind::Assertion,
            Position {
                line: 28,
                column: 5
            }
        )
    );
}

/// The fixture cannot use every operator and service, so their numbers are frozen here.
#[test]
fn the_numbers_in_bytecode_1_keep_their_meanings() {
    let mut meanings = String::new();
    let code_start = |bytes: &[u8]| {
        bytes.len() - 4 - 14 * usize::from(Code::load(bytes).unwrap().instruction_count())
    };
    let original = fixture();
    // The first instruction of `main`, whose frame has room for any call.
    let pc = Code::load(&original)
        .unwrap()
        .entry(Entry::Main)
        .unwrap()
        .start;
    let at = code_start(&original) + 10 * usize::from(pc);
    for opcode in [3, 9, 12, 13] {
        for detail in (0..32).chain((1..8).map(|integer| integer << 5).filter(|_| opcode == 3)) {
            let mut bytes = original.clone();
            let first = if opcode == 9 { pc as u8 } else { 1 };
            bytes[at..at + 10].copy_from_slice(&[opcode, detail, first, 0, 1, 0, 1, 0, 0, 0]);
            if let Ok(code) = Code::load(&with_checksum(bytes)) {
                meanings += &format!("{opcode} {detail}: {:?}\n", code.instruction(pc).unwrap());
            }
        }
    }
    assert_eq!(meanings, include_str!("fixtures/bytecode-1-numbers.txt"));
}

#[test]
fn damage_and_other_versions_are_refused() {
    let bytes = fixture();
    for length in 0..bytes.len() {
        assert!(Code::load(&bytes[..length]).is_err());
    }
    for at in 6..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] ^= 0x10;
        assert_eq!(
            Code::load(&damaged).err(),
            Some(LoadError::Damaged),
            "byte {at}"
        );
    }
    let mut later = bytes.clone();
    later[4] = 2;
    assert_eq!(Code::load(&later).err(), Some(LoadError::Version(2)));
    assert_eq!(
        Code::load(&[0xFF; 4096]).err(),
        Some(LoadError::NotBytecode)
    );
    let mut no_main = bytes;
    no_main[14] = 0;
    assert_eq!(
        Code::load(&with_checksum(no_main)).err(),
        Some(LoadError::Invalid)
    );
}

#[test]
fn a_machine_needs_all_its_memory_and_a_clone_is_a_snapshot() {
    let bytes = fixture();
    let code = Code::load(&bytes).unwrap();
    assert!(Machine::new(code, vec![0; code.memory_words() - 1]).is_none());
    let mut machine = Machine::new(code, vec![7; code.memory_words()]).unwrap();
    assert!(!machine.enter(code, Entry::Main) && !machine.enter(code, Entry::AtRest));
    machine.advance(code, Pace::Access, 9);
    let mut snapshot = machine.clone();
    assert_eq!(run(&mut machine, code), run(&mut snapshot, code));
    assert_eq!(machine, snapshot);
}

#[test]
fn statics_are_shown_as_rust_would_print_them() {
    let program = ringside_compiler::compile(
        "use ringside_program::*;
         #[derive(Clone, Copy)] enum Job { Idle, Wait(i8, bool) }
         static mut A: [(Job, Option<fn()>); 2] = [(Job::Idle, None), (Job::Wait(-1, true), Some(main))];
         static mut B: Option<Sample> = Some(Sample { x: 1, y: -2, z: 3, at_us: 4 });
         fn main() {}",
    );
    let program = program.program.unwrap();
    let machine = program.machine();
    let shown: Vec<String> = program
        .statics(machine.statics())
        .map(|item| item.value)
        .collect();
    assert_eq!(
        shown,
        [
            "[(Idle, None), (Wait(-1, true), Some(main))]",
            "Some(Sample { x: 1, y: -2, z: 3, at_us: 4 })"
        ]
    );
    let load = |address, value| {
        program.describe_access(&ringside_machine::Access::Load { address, value })
    };
    assert_eq!(
        [load(10, 1), load(12, u32::MAX)],
        ["loads Some(…) from B", "loads -1 from B.y"]
    );
}

#[test]
fn calls_through_pointers_that_never_end_fill_the_stack_and_stop() {
    let source = "static AGAIN: fn() = again; fn again() { AGAIN() } fn main() { again() }";
    let program = ringside_compiler::compile(source).program.unwrap();
    let mut machine = program.machine();
    run(&mut machine, program.code());
    assert_eq!(machine.stop().unwrap().kind, StopKind::StackOverflow);
}

#[test]
fn stepping_by_line_visits_each_line_that_runs() {
    let source =
        "fn main() {\n let mut n = 0;\n while n < 2 {\n n += 1;\n }\n if n == 9 {\n n = 0;\n }\n}";
    let program = ringside_compiler::compile(source).program.unwrap();
    let code = program.code();
    let mut machine = program.machine();
    let mut lines = Vec::new();
    while machine.advance(code, Pace::Line, 100).next == Next::Line {
        lines.push(code.position(machine.running().unwrap().pc).line);
    }
    assert_eq!(lines, [2, 3, 4, 3, 4, 3, 6, 9]);
}

static STARTER: std::sync::LazyLock<Vec<u8>> = std::sync::LazyLock::new(|| {
    ringside_compiler::compile(STARTERS[1].source)
        .program
        .unwrap()
        .bytecode()
        .to_vec()
});

proptest! {
    #![proptest_config(ProptestConfig { cases: 2_000, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_bytecode_makes_it_panic_or_write_outside_its_memory(
        is_fixture: bool,
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![0..20_u8, any::<u8>()]), 1..4),
    ) {
        const GUARD: u32 = 0xA5A5_A5A5;
        let mut bytes = if is_fixture { fixture() } else { STARTER.clone() };
        for (at, byte) in changes {
            *at.get_mut(&mut bytes) = byte;
        }
        let bytes = with_checksum(bytes);
        if let Ok(code) = Code::load(&bytes) {
            let mut memory = vec![GUARD; code.memory_words() + 64];
            run(&mut Machine::new(code, &mut memory[..]).unwrap(), code);
            prop_assert!(memory[code.memory_words()..].iter().all(|&word| word == GUARD));
        }
    }
}
