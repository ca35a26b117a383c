//! The tabs under the interrupt buttons: the board, the observers, and how the node is built.

use yew::prelude::*;

use super::tabs::tabs;
use super::{faults, pose, tuning};
use crate::state::simulation::{NodeAction, Simulation};
use crate::state::view_options::SettingsTab;

#[derive(Clone, Copy, Debug)]
pub enum Action {
    Show(SettingsTab),
    Node(NodeAction),
}

const TABS: &[(SettingsTab, &str)] = &[
    (SettingsTab::Board, "Board"),
    (SettingsTab::Break, "Break it"),
    (SettingsTab::Tune, "Tune it"),
];

/// A recording's card takes the place of the board, whose pose does not change recorded samples.
pub fn panel(
    simulation: &Simulation,
    recording: Option<Html>,
    chosen: SettingsTab,
    on_action: &Callback<Action>,
) -> Html {
    let mut names = TABS.to_vec();
    if recording.is_some() {
        names[0] = (SettingsTab::Board, "Recording");
    }
    let on_node = &on_action.reform(Action::Node);
    let content = match chosen {
        SettingsTab::Board => recording.unwrap_or_else(|| pose::controls(simulation, on_node)),
        SettingsTab::Break => faults::controls(simulation, on_node),
        SettingsTab::Tune => tuning::controls(simulation, on_node),
    };
    html! {
        <section class="panel settings-tabs" aria-label="The board, faults and settings">
            { tabs("settings-tabs", names, chosen, &on_action.reform(Action::Show), html! {}, content) }
        </section>
    }
}
