//! What the transport and the keys work on: a node, a board's trace, or a lesson's steps.

use ringside_core::node::Wiring;

use super::{App, Msg};
use crate::board::Board;
use crate::course::{Bench, Stepper, Study};
use crate::playback::Player;
use crate::playground::{Act, Playground, Travel};
use crate::route::Route;
use crate::view::DrawerTab;

pub(super) enum Stage<'a> {
    Node(&'a mut Playground),
    Board(&'a mut Board),
    Steps(&'a mut Stepper),
    Nothing,
}

impl App {
    pub(super) fn stage(&mut self) -> Stage<'_> {
        match (&self.route, &mut self.board, &mut self.course.study) {
            (Route::Play, Some(board), _) => Stage::Board(board),
            (Route::Play, None, _) => Stage::Node(&mut self.playground),
            (
                Route::Lesson(_),
                _,
                Some(Study {
                    bench: Bench::Node(playground),
                    ..
                }),
            ) => Stage::Node(playground),
            (Route::Lesson(_), _, Some(study)) => Stage::Steps(&mut study.stepper),
            _ => Stage::Nothing,
        }
    }

    pub(super) fn node_on_show(&self) -> Option<&Playground> {
        match (&self.route, &self.board) {
            (Route::Play, None) => Some(&self.playground),
            (Route::Lesson(_), _) => self.course.study.as_ref()?.playground(),
            _ => None,
        }
    }

    pub(super) fn player(&mut self) -> Option<&mut Player> {
        match self.stage() {
            Stage::Node(playground) => Some(&mut playground.player),
            Stage::Board(board) => Some(&mut board.player),
            Stage::Steps(_) | Stage::Nothing => None,
        }
    }

    pub(super) fn work_stage(&mut self, msg: Msg) {
        let is_free = self.route == Route::Play;
        if let Msg::Act(Act::Compare(true)) = msg {
            self.panels.drawer = DrawerTab::Metrics;
        }
        match (msg, self.stage()) {
            (Msg::Act(act), Stage::Node(playground)) => playground.act(act),
            (Msg::FlipWiring, Stage::Node(playground)) if is_free => {
                let is_observer = playground.picks[0].wiring == Wiring::Observer;
                let wiring = if is_observer {
                    Wiring::Mediator
                } else {
                    Wiring::Observer
                };
                playground.act(Act::SetWiring { track: 0, wiring });
            }
            (Msg::TogglePlay, Stage::Node(playground)) => playground.toggle_play(),
            (Msg::Step, Stage::Node(playground)) => playground.step(),
            (Msg::StepBack, Stage::Node(playground)) => playground.act(Act::Travel(Travel::Back)),
            (Msg::Restart, Stage::Node(playground)) if is_free && !playground.has_a_script() => {
                self.start_work(Playground::new(), None)
            }
            (Msg::Restart, Stage::Node(playground)) => playground.replay(),

            (Msg::TogglePlay, Stage::Board(board)) => board.player.paused ^= true,
            (Msg::Step, Stage::Board(board)) => board.step(),
            (Msg::Restart, Stage::Board(board)) => board.rewind(),

            (Msg::TogglePlay, Stage::Steps(stepper)) => stepper.toggle_play(),
            (Msg::Step, Stage::Steps(stepper)) => stepper.step(1),
            (Msg::StepBack, Stage::Steps(stepper)) => stepper.step(-1),
            (Msg::Restart, Stage::Steps(stepper)) => *stepper = Stepper::play(stepper.total),
            _ => {}
        }
    }
}
