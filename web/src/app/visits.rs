//! Links, reloads, and Back and Forward.
//!
//! Each entry of the browser's history keeps the work that was in hand there. Whatever would
//! replace the work starts a new entry, so Back always brings it back.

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

/// What tells one stretch of free play from another.
#[derive(Debug)]
pub(super) struct Work {
    id: String,
    /// The file that it came from.
    pub name: Option<String>,
    /// While the address is a link to it, its count of edits then.
    linked_at_edits: Option<u64>,
    is_unkept: bool,
    kept_at_ms: f64,
    pub has_turned_page: bool,
}

impl Work {
    pub fn new(name: Option<String>) -> Self {
        Self {
            id: ((js_sys::Math::random() * 1e15) as u64).to_string(),
            name,
            linked_at_edits: None,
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
        let is_link = link.is_some();
        match link {
            Some(Ok(moment)) => {
                self.show_work(Playground::at(moment), None);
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
        self.course.restore(&kept.study);
        if let Route::Lesson(id) = &route {
            self.course.open(id);
        }
        self.route = if is_link { Route::Play } else { route };
        self.work.linked_at_edits = is_link.then_some(self.playground.edits);
        (self.work.has_turned_page, self.work.is_unkept) = (true, true);
    }

    fn restore(&mut self, kept: &Kept) {
        if kept.work.is_empty() || kept.work == self.work.id {
            return;
        }
        let name = Some(kept.name.clone()).filter(|name| !name.is_empty());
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
        (self.playground, self.work) = (playground, Work::new(name));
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
        (self.desk.dialog, self.desk.notice) = (None, None);
        (self.work.linked_at_edits, self.work.is_unkept) = (None, true);
        self.work.has_turned_page = std::mem::replace(&mut self.route, route) != self.route;
    }

    pub(super) fn share(&mut self, ctx: &Context<Self>) {
        self.playground.hold_still();
        let link = self.playground.moment().to_link().map(|link| {
            let route = Route::Moment(link);
            if route != Route::current() {
                self.keep();
                route.push();
                self.work.linked_at_edits = Some(self.playground.edits);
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
        if self
            .work
            .linked_at_edits
            .take_if(|edits| *edits != self.playground.edits)
            .is_some()
        {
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
