//! One lesson: its card beside its exercise.

use ringside_course::Panel;
use ringside_course::signals::Row;
use yew::prelude::*;

use super::context::PageContext;
use crate::components::transport::{self, Rewind};
use crate::components::wiring::Controls;
use crate::components::{
    drawer, fusion, header, lesson_card, lesson_code, lesson_format_1, lesson_picture, lesson_run,
    narration, prose, wiring,
};
use crate::state::compiler::Compiler;
use crate::state::course::Course;
use crate::state::lesson_session::{Exercise, LessonAction, LessonPhase, LessonSession};
use crate::state::simulation::Simulation;
use crate::state::view_options::DrawerTab;

pub fn page(
    course: &Course,
    session: &LessonSession,
    compiler: &Compiler,
    context: &PageContext,
) -> Html {
    let has_predicted = session.prediction.is_some();
    let exercise = match &session.exercise {
        Exercise::Node(simulation) => node(session, simulation, context),
        Exercise::Picture(run) => {
            let new_run = session
                .new_case_answer()
                .and_then(|answered| answered.run.as_ref());
            let run = new_run.unwrap_or(run);
            let picture = lesson_picture::panel(run, &session.lesson.goals, session.stepper);
            html! { <>{ headline(session, waiting_words(session)) }{ picture }</> }
        }
        Exercise::Code(code) => html! {
            <div class="exercise with-code">
                { lesson_code::panel(code, compiler, &context.callback()) }
                { lesson_run::panel(code, has_predicted, &context.callback()) }
            </div>
        },
        Exercise::Format1(exercise) => {
            let on_action = context
                .callback::<LessonAction>()
                .reform(LessonAction::Format1);
            lesson_format_1::panels(exercise, session.stepper.shown, has_predicted, &on_action)
        }
    };
    let panels = &session.lesson.panels;
    let class = classes!(
        "panels",
        (!panels.contains(&Panel::Fusion)).then_some("wide"),
        (!has_drawer(panels)).then_some("no-drawer"),
        is_a_first_look(session).then_some("first-look"),
        (!has_predicted).then_some("not-started")
    );
    html! {
        <div class="page lesson-page">
            { bar(session, context) }
            <main {class} tabindex="-1">
                <div class="sidebar">{ lesson_card::card(course, session, &context.callback()) }</div>
                { exercise }
            </main>
        </div>
    }
}

/// What the run meant, once it is over. Until then, `meanwhile`.
fn headline(session: &LessonSession, meanwhile: Html) -> Html {
    let Some(outcome) = session.outcome() else {
        return html! { <div class="headline">{ meanwhile }</div> };
    };
    let mood = if session.is_going_well() {
        "success"
    } else {
        "trouble"
    };
    html! {
        <div class="headline">
            <section class={classes!("narration", mood)} aria-label="Narration">
                <p role="status" aria-label="Outcome">{ prose::inline(&outcome) }</p>
            </section>
        </div>
    }
}

fn waiting_words(session: &LessonSession) -> Html {
    let words = match session.stage() {
        LessonPhase::Predict => "Make your prediction, and the run will start.",
        _ if session.new_case_answer().is_some() => "Watch the new case.",
        LessonPhase::SeeItFail if session.lesson.picture == [Row::Links] => "Count the links.",
        LessonPhase::SeeItFail => "Watch the run. Time goes from left to right.",
        _ if session.stepper.is_done() => "The run is over.",
        _ => "Watch the run again, with your choice.",
    };
    html! {
        <section class="narration" aria-label="Narration">
            <p role="status" aria-label="Outcome">{ words }</p>
        </section>
    }
}

/// The learner only fires interrupts at the diagram, and follows them.
fn is_a_first_look(session: &LessonSession) -> bool {
    !session.lesson.buttons.is_empty() && !has_drawer(&session.lesson.panels)
}

fn has_drawer(panels: &[Panel]) -> bool {
    panels.iter().any(|&panel| panel != Panel::Fusion)
}

fn node(session: &LessonSession, simulation: &Simulation, context: &PageContext) -> Html {
    let panels = &session.lesson.panels;
    let player = &simulation.player;
    let PageContext { options, turn, .. } = *context;
    let controls = if is_a_first_look(session) {
        Controls::FireOnly
    } else {
        Controls::None
    };
    let has_tab = |tab| match tab {
        DrawerTab::Timeline => true,
        DrawerTab::Metrics => panels.contains(&Panel::Metrics),
        DrawerTab::Code => panels.contains(&Panel::Code),
    };
    let sentence = narration::line(
        player,
        simulation.followed.as_ref(),
        None,
        &context.callback(),
    );
    html! {
        <>
            { headline(session, sentence) }
            { wiring::panel(player, 0, Some(simulation), controls, options, turn, &context.callback()) }
            if panels.contains(&Panel::Fusion) { { fusion::panel(player, Some(simulation)) } }
            if has_drawer(panels) {
                { drawer::panel(player, Some(simulation), options, turn, has_tab, &context.callback()) }
            }
        </>
    }
}

fn bar(session: &LessonSession, context: &PageContext) -> Html {
    let controls =
        |paused, speed| transport::controls(paused, speed, Rewind::StepByStep, &context.callback());
    let middle = match &session.exercise {
        _ if session.prediction.is_none() => Html::default(),
        Exercise::Node(simulation) => html! {
            <>
                { controls(simulation.player.paused, Some(simulation.player.speed)) }
                if has_drawer(&session.lesson.panels) { { header::readouts(&simulation.player, "Virtual time ") } }
            </>
        },
        Exercise::Code(code) => controls(
            !code
                .shown
                .as_ref()
                .is_some_and(|shown| shown.schedule.stepper.playing),
            None,
        ),
        _ => controls(!session.stepper.playing, None),
    };
    header::bar(middle, header::usual_links(), &context.callback())
}
