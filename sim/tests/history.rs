//! Rewinding, forking and following an event, with no page.

use ringside_core::Source;
use ringside_scenario::units::NS_PER_MS;
use ringside_scenario::{Action, Scenario, SensorSetup};
use ringside_sim::Scene;
use ringside_sim::history::{Bookmark, History, Snapshot, StoryStep, Target, Until};
use ringside_sim::lanes::LossCause;

fn two_presses() -> History {
    let file = include_str!("../../scenarios/two-presses.toml");
    History::new(Scenario::parse(file).unwrap(), true)
}

/// Plays up to a time as a viewer would, with every entry as a step.
fn go_to(history: &mut History, at_ms: u64) -> Snapshot {
    let at_ns = at_ms * NS_PER_MS;
    let mut now = history.snapshot_before(Until::Time(at_ns));
    while let Some(next) = now.run.next_entry(at_ns) {
        now.position.scenes[next.track].add(&next.entry);
        now.position.steps += 1;
        if history.wants_snapshot(now.position.steps) {
            history.add_snapshot(now.clone());
        }
    }
    now
}

fn scene_at(history: &mut History, at_ms: u64) -> Scene {
    go_to(history, at_ms).position.scenes[0].clone()
}

fn story_of(history: &History, target: Target) -> Vec<StoryStep> {
    history.follow(0, target, &mut |_, _| ()).unwrap().steps
}

#[test]
fn rewinding_from_a_snapshot_gives_the_scene_of_a_fresh_run() {
    let mut history = History::new(Scenario::default(), false);
    go_to(&mut history, 3_000);
    let nearest = history.snapshot_before(Until::Time(2_000 * NS_PER_MS));
    assert!(nearest.run.now_ns() > 1_000 * NS_PER_MS);
    for at_ms in [2_000, 77, 2_999] {
        let mut fresh = History::new(Scenario::default(), false);
        assert!(scene_at(&mut history, at_ms) == scene_at(&mut fresh, at_ms));
    }
}

#[test]
fn a_fork_cuts_the_users_later_inputs_but_not_the_files_and_undo_brings_them_back() {
    let times = |history: &History| -> Vec<u64> {
        history
            .inputs()
            .list()
            .iter()
            .map(|input| input.at_us)
            .collect()
    };
    let mut history = two_presses();
    let mut run = go_to(&mut history, 2).run;
    history.add_input(&mut run, 3_000, Action::fire(Source::ButtonA));
    let bookmark = Bookmark {
        cursor_ns: 5,
        furthest_ns: 9,
    };
    history.fork(&mut run, 2 * NS_PER_MS, bookmark);
    assert_eq!(times(&history), [1_000, 4_000]);
    assert_eq!(history.undo(), Some(bookmark));
    assert_eq!(times(&history), [1_000, 4_000, 3_000]);
    assert_eq!(history.undo(), None);
}

#[test]
fn moving_an_input_changes_what_follows_even_where_there_were_snapshots() {
    let mut history = History::new(Scenario::default(), false);
    let mut run = go_to(&mut history, 0).run;
    history.add_input(&mut run, 2_900_000, Action::fire(Source::ButtonA));
    let fired = |history: &mut History| {
        scene_at(history, 2_000)
            .metrics
            .outcomes(Source::ButtonA)
            .fired
    };
    assert_eq!(fired(&mut history), 0);
    assert!(history.move_input(0, 10_000, Bookmark::default()));
    assert_eq!(fired(&mut history), 1);
}

#[test]
fn an_event_is_followed_from_its_isr_to_its_packet() {
    let steps = story_of(&two_presses(), Target::Input(0));
    assert!(
        matches!(
            steps[..],
            [
                StoryStep::EnteredIsr,
                StoryStep::Posted { .. },
                StoryStep::Taken,
                StoryStep::Handled { .. },
                StoryStep::Read(_),
                StoryStep::Held,
                ..,
                StoryStep::Fused { .. },
                StoryStep::Sent
            ]
        ),
        "{steps:?}"
    );
}

#[test]
fn the_story_of_a_dropped_event_says_why() {
    let mut scenario = Scenario::default();
    scenario.capacity = 2;
    scenario.sensors = SensorSetup::MANUAL;
    let mut history = History::new(scenario, false);
    let mut run = go_to(&mut history, 0).run;
    let burst = Action::Fire {
        source: Source::Accel,
        value: None,
        count: 6,
        every_us: 20,
    };
    history.add_input(&mut run, 1_000, burst);
    let scene = scene_at(&mut history, 5);
    let (_, last) = history
        .neighbour(&[&scene.timeline], None, 5 * NS_PER_MS, false)
        .unwrap();
    let steps = story_of(&history, last);
    assert!(
        matches!(
            steps[..],
            [
                StoryStep::EnteredIsr,
                StoryStep::Lost {
                    cause: LossCause::Rejected { depth: 2 },
                    ..
                }
            ]
        ),
        "{steps:?}"
    );
}
