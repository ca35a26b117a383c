//! The opening screen alone, so that the first interrupt can be fired after a small download.
//!
//! For anything else it downloads the whole page, and hands its run over in the same way as a
//! reload does: through the browser's history.

use gloo_events::EventListener;
use yew::prelude::*;

use super::model::SAVE_EVERY_MS;
use crate::browser::events::{self, WindowEvent};
use crate::browser::focus::Focus;
use crate::browser::frame_loop::FrameLoop;
use crate::browser::loader::{self, Request};
use crate::browser::theme;
use crate::components::partial_draw::DrawTurn;
use crate::components::{glyph, toasts};
use crate::pages::{self, Action, PageContext};
use crate::playback::{Announcer, PlayerAction};
use crate::state::course::Course;
use crate::state::free_play::FreePlay;
use crate::state::saved_work::SavedLesson;
use crate::state::simulation::{NodeAction, Travel};
use crate::state::view_options::{ViewChange, ViewOptions};

pub struct Opening {
    free_play: FreePlay,
    course: Course,
    announcer: Announcer,
    focus: Focus,
    options: ViewOptions,
    handover: Handover,
    /// How long ago the run first differed from what is saved in the browser's history.
    unsaved_for_ms: Option<f64>,
    frames: FrameLoop,
    listeners: Vec<EventListener>,
}

enum Handover {
    NotAsked,
    Downloading(Request),
    Failed(Request),
    Done,
}

#[derive(Clone, Debug)]
pub enum Msg {
    Frame { at_ms: f64 },
    User(Action),
    Window(WindowEvent),
    Ask(Request),
    Downloaded { worked: bool },
}

impl Component for Opening {
    type Message = Msg;
    type Properties = ();

    fn create(ctx: &Context<Self>) -> Self {
        theme::restore();
        theme::add_style_sheet(&glyph::colours());
        Self {
            free_play: FreePlay::new(),
            course: Course::new(),
            announcer: Announcer::default(),
            focus: Focus::default(),
            options: ViewOptions::default(),
            handover: Handover::NotAsked,
            unsaved_for_ms: None,
            frames: FrameLoop::new(ctx.link().callback(|at_ms| Msg::Frame { at_ms })),
            listeners: events::listen(&ctx.link().callback(Msg::Window)),
        }
    }

    fn update(&mut self, ctx: &Context<Self>, msg: Msg) -> bool {
        match msg {
            _ if matches!(self.handover, Handover::Done) => return false,
            Msg::Frame { at_ms } => return self.on_frame(at_ms),
            Msg::User(action) => self.act(ctx, action),
            Msg::Window(WindowEvent::Shortcut(shortcut)) => self.act(ctx, shortcut.into()),
            Msg::Window(WindowEvent::Leaving) => self.save(),
            Msg::Window(WindowEvent::FilesDropped(files)) => self.ask(ctx, Request::Open(files)),
            // A drag is enough: the whole page has usually arrived by the time of the drop.
            Msg::Window(WindowEvent::Dragging(_))
                if !matches!(self.handover, Handover::NotAsked) =>
            {
                return false;
            }
            Msg::Window(_) => self.ask(ctx, Request::Address),
            Msg::Ask(request) => self.ask(ctx, request),
            Msg::Downloaded { worked } => self.on_downloaded(worked),
        }
        true
    }

    fn view(&self, ctx: &Context<Self>) -> Html {
        let context = PageContext {
            options: self.options,
            turn: DrawTurn::default(),
            on_action: ctx.link().callback(Msg::User),
        };
        let toast = match &self.handover {
            Handover::NotAsked => html! {},
            Handover::Downloading(_) | Handover::Done => {
                toasts::waiting("Loading the rest of the page…")
            }
            Handover::Failed(request) => {
                let retry = Msg::Ask(request.clone());
                toasts::retry(
                    "The rest of the page could not be loaded. Check your connection.",
                    &ctx.link().callback(move |()| retry.clone()),
                    &context.on(Action::DismissNotice),
                )
            }
        };
        html! {
            <>
                { pages::free_play::page::<false>(&self.free_play.current, &self.course, &context) }
                <aside class="overlay" aria-label="Messages">
                    { toasts::announcement(self.announcer.text()) }
                    { toast }
                </aside>
            </>
        }
    }

    fn rendered(&mut self, _: &Context<Self>, _is_first: bool) {
        self.frames.request();
        self.focus.restore();
    }
}

impl Opening {
    /// Returns whether to draw.
    fn on_frame(&mut self, at_ms: f64) -> bool {
        let wall_ms = self.frames.begin(at_ms);
        self.unsaved_for_ms = self.unsaved_for_ms.map(|ms| ms + wall_ms);
        if self.unsaved_for_ms >= Some(SAVE_EVERY_MS) {
            self.save();
        }
        let simulation = &mut self.free_play.current.simulation;
        let is_moving = simulation.is_moving();
        if is_moving {
            simulation.advance(wall_ms);
        }
        let must_draw = self.announcer.listen(&simulation.player, wall_ms) || is_moving;
        self.frames.end(must_draw);
        must_draw
    }

    fn act(&mut self, ctx: &Context<Self>, action: Action) {
        self.focus.remember_panel();
        self.unsaved_for_ms.get_or_insert(0.0);
        let simulation = &mut self.free_play.current.simulation;
        match action {
            Action::Node(action) => simulation.act(action),
            Action::FlipWiring => simulation.flip_wiring(),
            Action::Player(PlayerAction::TogglePlay) => simulation.toggle_play(),
            Action::Player(PlayerAction::Step) => simulation.step(),
            Action::Player(PlayerAction::StepBack) => {
                simulation.act(NodeAction::Travel(Travel::Back))
            }
            Action::ToggleTheme => theme::toggle(),
            Action::DismissNotice => {
                if let Handover::Failed(_) = self.handover {
                    self.handover = Handover::NotAsked;
                }
            }
            Action::View(ViewChange::ShowEverything(_)) => self.ask(ctx, Request::MoreControls),
            Action::View(change) => self.options.apply(change),
            Action::Share => self.ask(ctx, Request::Share),
            Action::ShowMenu => self.ask(ctx, Request::Menu),
            _ => self.ask(ctx, Request::Address),
        }
    }

    fn ask(&mut self, ctx: &Context<Self>, request: Request) {
        if !matches!(self.handover, Handover::Downloading(_)) {
            ctx.link().send_future(async {
                Msg::Downloaded {
                    worked: loader::download_whole_page().await,
                }
            });
        }
        self.handover = Handover::Downloading(request);
    }

    fn on_downloaded(&mut self, worked: bool) {
        let Handover::Downloading(request) = &self.handover else {
            return;
        };
        let request = request.clone();
        if worked {
            self.save();
            self.listeners.clear();
            self.handover = Handover::Done;
            let sentence = self.free_play.current.simulation.player.tracks[0].sentence();
            loader::start_whole_page(request, sentence.map_or("", |sentence| &sentence.text));
        } else {
            self.handover = Handover::Failed(request);
        }
    }

    fn save(&mut self) {
        self.unsaved_for_ms = None;
        // With nothing saved, a reload needs only this small module again.
        if !self.free_play.current.simulation.is_untouched()
            || matches!(self.handover, Handover::Downloading(_))
        {
            self.free_play.saved(SavedLesson::default()).store();
        }
    }
}
