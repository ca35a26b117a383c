//! The page's panels. Each is a function of a scene, whoever made its trace.

mod board_link;
mod board_picture;
mod code;
mod compass;
mod contents;
mod desk;
mod diagram;
mod drawer;
mod fusion;
mod glyph;
mod header;
mod inputs;
mod lesson;
mod metrics;
mod narration;
mod paced;
mod pose;
mod prose;
mod tabs;
mod timeline;
mod triggers;
mod wiring;
mod workbench;

pub use desk::desk;
pub use drawer::DrawerTab;
pub use paced::Turn;
pub use timeline::Framing;
pub use workbench::BenchTab;

use ringside_sim::lesson::Panel;
use yew::prelude::*;

use crate::app::Msg;
use crate::board::Board;
use crate::course::{Bench, Course, Study};
use crate::playground::Playground;
use crate::route::Route;
use paced::Part;

type Send = Callback<Msg>;

/// What the user has chosen to look at.
#[derive(Clone, Copy, Debug, Default)]
pub struct Panels {
    pub drawer: DrawerTab,
    pub bench: BenchTab,
    pub framing: Framing,
    /// For each track, whether its wiring's source replaces its diagram.
    pub source: [bool; 2],
    /// Whether the screen is so narrow that diagrams run from top to bottom.
    pub upright: bool,
    pub turn: Turn,
}

impl Panels {
    pub fn new(upright: bool) -> Self {
        Self {
            upright,
            ..Self::default()
        }
    }
}

fn frame(class: Option<&'static str>, bar: Html, main: Html) -> Html {
    html! { <div class={classes!("page", class)}>{ bar }{ main }</div> }
}

pub fn free_play(playground: &Playground, course: &Course, panels: Panels, send: &Send) -> Html {
    let (player, suggestion) = (&playground.player, playground.suggestion());
    let wiring = |track: usize| wiring::panel(player, track, Some(playground), true, panels, send);
    let side = || {
        html! {
            <div class="side">
                if course.is_untouched() {
                    <a class="offer" href={Route::Lesson("post-and-return".into()).href()}>{ "New to interrupts? " }<b>{ "Start lesson 1" }</b></a>
                }
                { triggers::panel(playground, suggestion, send) }
                { workbench::panel(playground, panels.bench, send) }
                <p class="files">{ desk::firmware() }{ desk::open_file(send) }</p>
            </div>
        }
    };
    let turn = panels.turn;
    let main = html! {
        <main class={classes!("panels", turn.is_partial().then_some("blurred"))} tabindex="-1">
            { turn.draw(Part::Words, || narration::line(player, playground.chain.as_ref(), suggestion, send)) }
            { turn.draw(Part::Side, side) }
            { wiring(0) }
            { if player.comparing { wiring(1) } else { turn.draw(Part::Diagram(1), || fusion::panel(player, Some(playground))) } }
            { drawer::panel(player, Some(playground), panels, |_| true, send) }
        </main>
    };
    let bar = turn.draw(Part::Words, || header::free_play(player, suggestion, send));
    frame(player.comparing.then_some("comparing"), bar, main)
}

pub fn board(board: &Board, panels: Panels, send: &Send) -> Html {
    let player = &board.player;
    let main = html! {
        <main class="panels" tabindex="-1">
            { narration::line(player, None, None, send) }
            <div class="side">{ board_link::panel(board, send) }{ board_link::files(send) }</div>
            { wiring::panel(player, 0, None, false, panels, send) }
            { fusion::panel(player, None) }
            { drawer::panel(player, None, panels, |_| true, send) }
        </main>
    };
    frame(None, header::board(board, send), main)
}

pub fn lesson(course: &Course, study: &Study, panels: Panels, send: &Send) -> Html {
    let shows = |panel| study.lesson.panels.contains(&panel);
    let offered = |tab| match tab {
        DrawerTab::Timeline => true,
        DrawerTab::Metrics => shows(Panel::Metrics),
        DrawerTab::Code => shows(Panel::Code),
    };
    let bench = match &study.bench {
        Bench::Node(playground) => html! {
            <>
                { narration::line(&playground.player, playground.chain.as_ref(), None, send) }
                { wiring::panel(&playground.player, 0, Some(playground), false, panels, send) }
                if shows(Panel::Fusion) { { fusion::panel(&playground.player, Some(playground)) } }
                { drawer::panel(&playground.player, Some(playground), panels, offered, send) }
            </>
        },
        Bench::Lab(lab, run) => lesson::lab::bench(lab, run, study.stepper),
        Bench::Race(explorer) => lesson::race::bench(explorer, study.stepper, send),
    };
    let main = html! {
        <main class={classes!("panels", (!shows(Panel::Fusion)).then_some("wide"), (!study.has_begun).then_some("unbegun"))} tabindex="-1">
            <div class="side">{ lesson::card(course, study, send) }</div>
            { bench }
        </main>
    };
    frame(Some("studying"), header::lesson(study, send), main)
}

/// The glossary, the guide or, for any other route, the list of lessons.
pub fn reading(route: &Route, course: &Course, send: &Send) -> Html {
    let main = match route {
        Route::Glossary => contents::article(contents::GLOSSARY, course),
        Route::Guide => contents::article(contents::GUIDE, course),
        _ => contents::lessons(course, send),
    };
    frame(Some("reading-page"), header::reading(send), main)
}
