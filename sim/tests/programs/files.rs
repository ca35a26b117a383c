//! A program in a scenario file and in a link.

use proptest::prelude::*;
use ringside_core::node::Wiring;
use ringside_scenario::share::{Moment, View};
use ringside_scenario::{Scenario, UserProgram};

use crate::{compile, run};

const FORMAT_2: &str = include_str!("../../../scenario/tests/fixtures/format-2.toml");

#[test]
fn format_2_is_frozen() {
    let mut scenario = Scenario::parse(FORMAT_2).unwrap();
    assert_eq!(scenario.to_toml(), FORMAT_2.replace("\r\n", "\n"));
    let moment = Moment::from_url_text(
        include_str!("../../../scenario/tests/fixtures/link-1-program.txt").trim(),
    )
    .unwrap();
    assert_eq!(moment.scenario, scenario);
    compile(&mut scenario);
    assert_eq!(run(&scenario).log(), [1, 3]);
}

#[test]
fn the_program_is_the_wiring_unless_the_file_names_another() {
    let wiring = |line: &str| {
        Scenario::parse(&format!("format = 2\n{line}\nprogram.source = ''"))
            .unwrap()
            .node
            .wiring
    };
    assert_eq!(
        [wiring(""), wiring("wiring = 'bus'")],
        [Wiring::Program, Wiring::Bus]
    );
}

#[test]
fn a_wrong_program_table_is_refused_with_its_cause() {
    for (text, cause) in [
        (
            "format = 1\nprogram.source = ''",
            "line 2: a scenario with a program must start with `format = 2`",
        ),
        (
            "format = 2",
            "line 1: scenario format 2 needs a [program] table",
        ),
        (
            "format = 1\nwiring = 'program'",
            "line 2: the \"program\" wiring needs a scenario file with `format = 2`",
        ),
        (
            "format = 2\n[program]",
            "line 2: this `program` has no `source`",
        ),
        (
            "format = 2\nprogram.sorce = ''",
            "line 2: unknown key `sorce`; did you mean `source`?",
        ),
        (
            "format = 2\nprogram.source = 1",
            "line 2: `source` must be the program's text",
        ),
        (
            "format = 2\nruntime = 'rtos'\nprogram.source = ''",
            "line 2: a program runs on bare metal",
        ),
    ] {
        let error = Scenario::parse(text).unwrap_err().to_string();
        assert!(error.starts_with(cause), "{error}");
    }
}

proptest! {
    #[test]
    fn any_text_comes_back_from_a_link_as_it_was(source in "([\\x00\\r\\n\\t'\"\\\\a µ\\x7f]|'''|\"\"\"|\\PC){0,24}") {
        let mut scenario = Scenario::default();
        scenario.set_program(UserProgram::new(&source, None));
        let moment = Moment::new(scenario, View::default());
        prop_assert_eq!(Moment::from_url_text(&moment.to_url_text().unwrap()).unwrap(), moment);
    }
}
