//! Links, reloads, and Back and Forward.
//!
//! Each entry of the browser's history keeps the work that was in hand there. Whatever would
//! replace the work starts a new entry, so Back always brings it back.

use std::mem::replace;

use ringside_sim::share::Moment;
use yew::Context;

use super::{App, Msg, browser};
use crate::desk::{Dialog, Errand};
use crate::kept::{Kept, MAX_INPUTS_KEPT};
use crate::playground::Playground;
use crate::route::Route;
use crate::slices::now_ms;
use crate::view::{DrawerTab, Panels};
use crate::words;

/// Browsers refuse a page that writes to its history much more often.
const KEEP_EVERY_MS: f64 = 400.0;

/// How many earlier runs stay in memory. An entry cannot be written once it has been left, so these
/// are newer than what the history has.
const SHELVED: usize = 3;

/// What tells one stretch of free play from another.
#[derive(Debug)]
pub(super) struct Work {
    id: String,
    /// The file that it came from.
    pub name: Option<String>,
    /// While the address is a link: the count of edits then and, if the link opened, its instant.
    link: Option<(u64, Option<(u64, u32)>)>,
    is_unkept: bool,
    kept_at_ms: f64,
    pub has_turned_page: bool,
}

impl Work {
    pub fn new(name: Option<String>) -> Self {
        Self {
            id: ((js_sys::Math::random() * 1e15) as u64).to_string(),
            name,
            link: None,
            is_unkept: true,
            kept_at_ms: 0.0,
            has_turned_page: true,
        }
    }
}

impl App {
    /// Shows what the address and its history entry say.
    pub(super) fn navigate(&mut self) {
        let (route, kept) = (Route::current(), Kept::load().unwrap_or_default());
        self.panels = Panels::new(browser::is_narrow());
        (self.course.problem, self.desk.dialog, self.desk.notice) = (None, None, None);

        let link = if let Route::Moment(link) = &route {
            Some(Moment::from_link(link))
        } else {
            None
        };
        let opened = link.as_ref().map(Result::is_ok);
        if self.route == Route::Play {
            self.board.take_if(|board| !board.is_live());
        }
        match link {
            Some(Ok(moment)) => {
                self.show_work(Playground::at(moment), kept.name());
                self.playground
                    .say("This is the moment that was shared. Play, step or fire from here.");
            }
            Some(Err(error)) => {
                self.restore(&kept);
                self.desk.complain(format!(
                    "{}. Nothing has been changed.",
                    words::capitalised(&error.to_string())
                ));
            }
            None => self.restore(&kept),
        }
        self.course
            .restore(&kept.study, route == Route::Lesson(kept.study.id.clone()));
        if let Route::Lesson(id) = &route {
            self.course.open(id);
        }
        self.route = if opened.is_some() { Route::Play } else { route };
        self.work.link = opened.map(|opened| {
            (
                self.playground.edits,
                opened.then(|| self.playground.instant()),
            )
        });
        (self.work.has_turned_page, self.work.is_unkept) = (true, true);
    }

    fn restore(&mut self, kept: &Kept) {
        if kept.work.is_empty() || kept.work == self.work.id {
            return;
        }
        if let Some(place) = self.shelf.iter().position(|(work, _)| work.id == kept.work) {
            let (work, playground) = self.shelf.remove(place);
            self.show_work(playground, None);
            return self.work = work;
        }
        let name = kept.name();
        match (Moment::from_text(&kept.moment), &name) {
            (Ok(mut moment), _) => {
                moment.view.steps *= u32::from(kept.paused);
                self.show_work(Playground::at(moment), name);
                self.playground.say("This is where you left off.");
            }
            (Err(_), Some(name)) => {
                self.desk.complain(format!(
                    "{name} was not kept, because it has more than the limit of {} inputs. Open it again.",
                    words::count(MAX_INPUTS_KEPT as u64)
                ));
                return self.show_work(Playground::new(), None);
            }
            (Err(_), None) => self.show_work(Playground::new(), None),
        }
        self.work.id.clone_from(&kept.work);
        (self.playground.player.paused, self.playground.player.speed) = (kept.paused, kept.speed);
    }

    fn show_work(&mut self, playground: Playground, name: Option<String>) {
        if playground.player.comparing {
            self.panels.drawer = DrawerTab::Metrics;
        }
        // Only one long recording waits there, since each can take hundreds of megabytes.
        self.shelf
            .retain(|(_, old)| old.inputs.list().len() <= MAX_INPUTS_KEPT);
        self.shelf.truncate(SHELVED - 1);
        self.shelf.insert(
            0,
            (
                replace(&mut self.work, Work::new(name)),
                replace(&mut self.playground, playground),
            ),
        );
        (self.board, self.connection, self.is_drawn) = (None, None, false);
    }

    pub(super) fn start_work(&mut self, playground: Playground, name: Option<String>) {
        self.go(Route::Play);
        self.show_work(playground, name);
    }

    /// Starts a new entry in the history.
    pub(super) fn go(&mut self, route: Route) {
        self.keep();
        route.push();
        self.desk.give_up_import();
        (self.desk.dialog, self.desk.notice) = (None, None);
        (self.work.link, self.work.is_unkept) = (None, true);
        self.work.has_turned_page = replace(&mut self.route, route) != self.route;
    }

    pub(super) fn share(&mut self, ctx: &Context<Self>) {
        self.playground.hold_still();
        let link = self.playground.moment().to_link().map(|link| {
            let route = Route::Moment(link);
            if route != Route::current() {
                self.keep();
                route.push();
                self.work.link = Some((self.playground.edits, Some(self.playground.instant())));
            }
            route.url()
        });
        self.desk.dialog = Some(Dialog::Share {
            link,
            copied: false,
        });
        ctx.link().send_message(Msg::Errand(Errand::CopyLink));
    }

    /// Once the work has moved on from a link, the address must not go on claiming to be it.
    pub(super) fn note_change(&mut self) {
        self.work.is_unkept = true;
        let playground = &self.playground;
        let has_moved_on = |&mut (edits, instant): &mut (u64, Option<_>)| {
            edits != playground.edits
                || instant.is_some_and(|instant| {
                    instant != playground.instant() || !playground.player.paused
                })
        };
        if self.work.link.take_if(has_moved_on).is_some() {
            Route::Play.push();
        }
        self.keep_if_due();
    }

    pub(super) fn keep_if_due(&mut self) {
        if self.work.is_unkept && now_ms() >= self.work.kept_at_ms + KEEP_EVERY_MS {
            self.keep();
        }
    }

    pub(super) fn keep(&mut self) {
        let playground = &self.playground;
        let fits = playground.inputs.list().len() <= MAX_INPUTS_KEPT;
        let kept = Kept {
            work: self.work.id.clone(),
            name: self
                .work
                .name
                .clone()
                .or((!fits).then(|| "The run".into()))
                .unwrap_or_default(),
            moment: if fits && !playground.is_untouched() {
                playground.moment().to_text()
            } else {
                String::new()
            },
            paused: playground.player.paused,
            speed: playground.player.speed,
            study: self.course.kept(),
        };
        kept.store();
        (self.work.is_unkept, self.work.kept_at_ms) = (false, now_ms());
    }
}
