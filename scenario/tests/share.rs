//! Saving a scenario, and sharing a moment of it.

use std::sync::LazyLock;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use ringside_core::Source;
use ringside_core::node::Wiring;
use ringside_scenario::share::{Moment, ShareError, View};
use ringside_scenario::{Action, Input, Named, Pose, Runtime, Scenario, SensorSetup};

const LINK_1: &str = include_str!("fixtures/link-1.txt").trim_ascii_end();
static EVERY_KEY: LazyLock<Scenario> =
    LazyLock::new(|| Scenario::parse(include_str!("fixtures/format-1.toml")).unwrap());

fn view() -> View {
    let mut view = View::default();
    view.at_ns = 2_001_047;
    view.steps = 2;
    view.ends = true;
    view.rival = Some((Wiring::Bus, Runtime::Rtos));
    view
}

fn packed(text: &[u8]) -> String {
    format!(
        "1.{}",
        URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text, 1))
    )
}

#[test]
fn link_format_1_opens_whole() {
    let mut view = view();
    view.scripted = 3;
    assert_eq!(
        Moment::from_url_text(LINK_1),
        Ok(Moment::new(EVERY_KEY.clone(), view))
    );
    assert_eq!(
        Moment::from_url_text(&format!("{LINK_1}).")),
        Moment::from_url_text(LINK_1)
    );
}

#[test]
fn a_saved_scenario_leaves_its_defaults_out() {
    let text = "format = 1\nwiring = \"mediator\"\nduration_us = 5000\n\n\
        [sensors]\ndrive = \"manual\"\n\n[[fire]]\nat_us = 10\nirq = \"mag\"\n";
    assert_eq!(Scenario::parse(text).unwrap().to_toml(), text);
}

#[test]
fn a_link_that_is_cut_anywhere_is_damaged() {
    for length in 0..LINK_1.len() {
        assert_eq!(
            Moment::from_url_text(&LINK_1[..length]),
            Err(ShareError::Damaged),
            "{length}"
        );
    }
}

#[test]
fn other_bad_links_name_their_cause() {
    let said = |link: &str| Moment::from_url_text(link).unwrap_err().to_string();
    assert!(said("2.abc").contains("format 2, from a later Ringside"));
    assert!(said("0.abc").contains("damaged"));
    assert!(
        said(&packed(
            b"at_ns = 0\nsteps = 0\nends = true\0format = 1\nwirng = 1"
        ))
        .contains("did you mean `wiring`")
    );
    assert!(said(&"1".repeat(64_001)).contains("64,000 characters"));
    assert!(said(&packed(&vec![b' '; 9 << 20])).contains("8 MB unpacked"));
}

#[test]
fn a_scenario_too_long_for_a_link_is_refused() {
    let mut scenario = Scenario::default();
    let scattered = |index: u64| Input {
        at_us: index.pow(3) % 999_999_937,
        action: Action::Calibrate,
    };
    scenario.inputs = (0..20_000).map(scattered).collect();
    assert_eq!(
        Moment::new(scenario, view()).to_url_text(),
        Err(ShareError::TooLong)
    );
}

fn any_of<T: Named + std::fmt::Debug>() -> impl Strategy<Value = T> {
    select(T::all().collect::<Vec<_>>())
}

fn any_action() -> impl Strategy<Value = Action> {
    let value = prop::option::of([-32_767..32_767, -9..9, 0..1]);
    prop_oneof![
        any_of().prop_map(Action::fire),
        (value, 1..99_u32, 1..999_u64).prop_map(|(value, count, every_us)| Action::Fire {
            source: Source::Accel,
            value,
            count,
            every_us
        }),
        (-360.0..360.0, -90.0..90.0, -1e-7..1e-7).prop_map(|(heading_deg, pitch_deg, roll_deg)| {
            Action::Move(Pose {
                heading_deg,
                pitch_deg,
                roll_deg,
            })
        }),
        (any_of(), 0..9_000_u32).prop_map(|(source, hz)| Action::Rate { source, hz }),
        (any_of(), any_of()).prop_map(|(listener, adjustment)| Action::Adjust {
            listener,
            adjustment
        }),
        (any_of(), any::<bool>()).prop_map(|(outage, active)| Action::Outage { outage, active }),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

    /// Few distinct times, so that the order of inputs at one time is tested.
    #[test]
    fn a_link_gives_back_the_same_moment(
        (wiring, runtime, policy, overflow) in (any_of(), any_of(), any_of(), any_of()),
        sensors in select(vec![SensorSetup::AUTO, SensorSetup::MANUAL]),
        capacity in select(vec![1, 16, 32]),
        seed: u64,
        inputs in prop::collection::vec((0..4_u64, any_action()), 0..12),
    ) {
        let mut scenario = Scenario::default();
        scenario.node.wiring = wiring;
        scenario.runtime = runtime;
        scenario.node.policy = policy;
        scenario.overflow = overflow;
        scenario.sensors = sensors;
        scenario.capacity = capacity;
        scenario.seed = seed;
        scenario.inputs = inputs.into_iter().map(|(at_us, action)| Input { at_us, action }).collect();
        let moment = Moment::new(scenario, view());
        prop_assert_eq!(Moment::from_url_text(&moment.to_url_text().unwrap()), Ok(moment));
    }

    #[test]
    fn a_changed_character_never_opens_another_moment(place: Index, letter: char) {
        let mut link = LINK_1.to_owned();
        let place = place.index(LINK_1.len());
        link.replace_range(place..=place, letter.encode_utf8(&mut [0; 4]));
        if let Ok(moment) = Moment::from_url_text(&link) {
            prop_assert_eq!(Ok(moment), Moment::from_url_text(LINK_1));
        }
    }

    #[test]
    fn a_whole_link_with_bad_text_is_refused_or_can_be_shared_again(place: Index, noise in prop::collection::vec(0..128_u8, 1..4)) {
        let mut text = Moment::new(EVERY_KEY.clone(), view()).to_text().into_bytes();
        let place = place.index(text.len());
        text.splice(place..=place, noise);
        if let Ok(moment) = Moment::from_url_text(&packed(&text)) {
            prop_assert_eq!(Moment::from_url_text(&moment.to_url_text().unwrap()), Ok(moment));
        }
    }
}
