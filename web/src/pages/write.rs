//! Writing a program: the editor on the left, and on the right its run, its proof or the reference.

use ringside_core::Source;
use ringside_machine::Entry;
use yew::prelude::*;

use super::action::Action;
use super::context::PageContext;
use crate::browser::route::Route;
use crate::components::form::select;
use crate::components::partial_draw::Part;
use crate::components::program_view::ProgramView;
use crate::components::tabs::tabs;
use crate::components::transport::{self, Rewind};
use crate::components::wiring::Controls;
use crate::components::{
    button, drawer, editor_panel, fusion, header, narration, prelude_reference, program_state,
    prove, recording, settings_tabs, triggers, wiring,
};
use crate::state::compiler::Compiler;
use crate::state::editor::{Editor, EditorAction, EditorTab, StepSize};
use crate::state::free_play::Work;
use crate::state::simulation::{NodeAction, Simulation};
use crate::state::view_options::DrawerTab;

const TABS: [(EditorTab, &str); 4] = [
    (EditorTab::Watch, "Watch"),
    (EditorTab::Settings, "Settings"),
    (EditorTab::Prove, "Prove"),
    (EditorTab::Reference, "Reference"),
];
const STEP_SIZES: [(StepSize, &str); 2] =
    [(StepSize::Line, "By line"), (StepSize::Access, "By access")];

pub fn page(editor: &Editor, work: &Work, compiler: &Compiler, context: &PageContext) -> Html {
    let simulation = &work.simulation;
    let turn = context.turn;
    let is_proving = editor.tab == EditorTab::Prove;
    let view = if is_proving {
        editor
            .prover
            .schedule
            .as_ref()
            .map(ProgramView::of_schedule)
    } else {
        ProgramView::of_node(simulation)
    };
    let is_running = simulation
        .program()
        .is_some_and(|program| editor.shows(program));
    let content = match editor.tab {
        EditorTab::Watch => watch(simulation, context),
        EditorTab::Settings => settings(work, context),
        EditorTab::Prove => prove::panel(editor, simulation.setup(), &context.callback()),
        EditorTab::Reference => prelude_reference::panel(),
    };
    let player = (!is_proving).then_some(&simulation.player);
    let tools = tools(editor, simulation, context);
    let on_tab = context.callback().reform(EditorAction::Show);
    let shows_two_nodes = simulation.player.comparing && editor.tab == EditorTab::Watch;
    let state = || program_state::panel(view.as_ref(), player, editor.earlier_longest_isr_ns);
    html! {
        <div class={classes!("page", "write-page", shows_two_nodes.then_some("comparing"))}>
            { turn.draw(Part::Words, || bar(editor, simulation, context)) }
            <main class={classes!("write-panels", turn.is_partial().then_some("too-fast"))} tabindex="-1">
                <div class="write-source">
                    // It is drawn in every frame, because it must never lag behind the typing.
                    { editor_panel::panel(editor, compiler, view.as_ref(), is_running, &context.callback()) }
                    if view.is_some() || !is_proving { { turn.draw(Part::Side, state) } }
                </div>
                <div class="write-result">
                    { tabs("write-tabs", TABS.to_vec(), editor.tab, &on_tab, tools, content) }
                </div>
            </main>
        </div>
    }
}

fn bar(editor: &Editor, simulation: &Simulation, context: &PageContext) -> Html {
    let player = &simulation.player;
    let controls =
        |paused, speed| transport::controls(paused, speed, Rewind::StepByStep, &context.callback());
    let set_step_size = context.callback().reform(EditorAction::SetStepSize);
    let middle = match (editor.tab, &editor.prover.schedule) {
        (EditorTab::Prove, Some(schedule)) => controls(!schedule.stepper.playing, None),
        (EditorTab::Prove, None) => Html::default(),
        _ => html! {
            <>
                { controls(player.paused, Some(player.speed)) }
                { select("Step size", STEP_SIZES, editor.step_size, set_step_size) }
                { header::readouts(player, "Virtual time ") }
            </>
        },
    };
    let links = html! {
        <>
            { header::link(&Route::Lessons, "Lessons") }
            { header::link(&Route::Play, "Free play") }
            { button::titled("Share", "A link to this program, at this moment", context.on(Action::Share)) }
        </>
    };
    header::bar(middle, links, &context.callback())
}

fn tools(editor: &Editor, simulation: &Simulation, context: &PageContext) -> Html {
    let comparing = simulation.player.comparing;
    let onclick = context.on(Action::Node(NodeAction::Compare(!comparing)));
    let title = "Your program beside a built-in wiring";
    html! {
        if editor.tab == EditorTab::Watch {
            <button aria-pressed={comparing.to_string()} {title} {onclick}>{ "Compare" }</button>
        }
    }
}

fn watch(simulation: &Simulation, context: &PageContext) -> Html {
    let player = &simulation.player;
    let PageContext { options, turn, .. } = *context;
    let wiring = |track, controls| {
        wiring::panel(
            player,
            track,
            Some(simulation),
            controls,
            options,
            turn,
            &context.callback(),
        )
    };
    let has_tab = |tab| tab != DrawerTab::Code;
    html! {
        <>
            { turn.draw(Part::Side, || fire_buttons(simulation, context)) }
            { narration(simulation, context) }
            <div class="write-diagrams">
                { wiring(0, Controls::FireOnly) }
                if player.comparing { { wiring(1, Controls::All) } }
            </div>
            { drawer::panel(player, Some(simulation), options, turn, has_tab, &context.callback()) }
        </>
    }
}

fn settings(work: &Work, context: &PageContext) -> Html {
    let simulation = &work.simulation;
    let player = &simulation.player;
    let PageContext { options, turn, .. } = *context;
    let recording_card = || {
        recording::card(
            work.recording.as_ref()?,
            player.present_ns(),
            &context.callback(),
        )
    };
    let settings = || {
        settings_tabs::panel(
            simulation,
            recording_card(),
            options.settings,
            &context.callback(),
        )
    };
    html! {
        <>
            { narration(simulation, context) }
            <div class="write-settings">
                { turn.draw(Part::Side, || triggers::panel(simulation, None, &context.callback())) }
                { turn.draw(Part::Side, settings) }
                { turn.draw(Part::Diagram(0), || fusion::panel(player, Some(simulation))) }
            </div>
        </>
    }
}

fn narration(simulation: &Simulation, context: &PageContext) -> Html {
    context.turn.draw(Part::Words, || {
        narration::line(
            &simulation.player,
            simulation.followed.as_ref(),
            None,
            &context.callback(),
        )
    })
}

/// The sources without a handler are dimmed. Until something is fired, the first other one beckons.
fn fire_buttons(simulation: &Simulation, context: &PageContext) -> Html {
    let is_handled = |source| {
        simulation
            .program()
            .is_some_and(|program| program.code().has(Entry::Handler(source)))
    };
    let mut sources = Source::ALL.iter().copied();
    let suggested = sources
        .find(|&source| is_handled(source) && source != Source::Timer)
        .filter(|_| simulation.inputs().list().is_empty());
    let fire_button = |source| {
        let is_unhandled = !is_handled(source);
        let title = is_unhandled.then_some("The program has no handler for this");
        html! {
            <span class={classes!(is_unhandled.then_some("unhandled"))} {title}>
                { triggers::fire_button(source, suggested == Some(source), &context.callback()) }
            </span>
        }
    };
    html! {
        <div class="write-fire" role="group" aria-label="Fire an interrupt">
            for &source in Source::ALL { { fire_button(source) } }
        </div>
    }
}
