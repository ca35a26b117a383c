//! Links, reloads, and Back and Forward.
//!
//! Each entry of the browser's history stores the work that was open there. Anything that would
//! replace the work starts a new entry first, so Back always brings the work back.

use ringside_scenario::share::{Moment, ShareError};

use super::model::{App, SAVE_EVERY_MS, SharedLink};
use crate::browser::route::Route;
use crate::browser::time_slices::now_ms;
use crate::state::dialogs::Dialog;
use crate::state::free_play::Work;
use crate::state::recording_files::RecordingFiles;
use crate::state::saved_work::SavedWork;
use crate::state::simulation::Simulation;
use crate::state::view_options::DrawerTab;
use crate::text::words;

impl App {
    /// Shows what the address and its entry in the history say.
    pub(super) fn follow_address(&mut self) {
        let route = Route::current();
        let saved = SavedWork::load().unwrap_or_default();
        self.course.problem = None;
        self.dialogs.close_all();
        self.shared_link = None;
        let moment = match &route {
            Route::Moment(link) => Some(Moment::from_url_text(link)),
            _ => None,
        };
        // A link that cannot be opened leaves everything as it is.
        let is_damaged_link = matches!(moment, Some(Err(_)));
        if !is_damaged_link {
            self.options.reset_panels();
            // Lessons are about how long things take, and have few enough events to show that truly.
            self.options.timeline.is_true_scale = matches!(route, Route::Lesson(_));
            if self.route == Route::Play {
                self.board.take_if(|board| !board.is_live());
            }
        }
        match moment {
            Some(moment) => self.open_link(moment, &saved),
            None => self.restore_work(&saved),
        }
        self.restore_recording();
        let is_the_saved_lesson = route == Route::Lesson(saved.lesson.id.clone());
        self.course.restore(&saved.lesson, is_the_saved_lesson);
        if let Route::Lesson(id) = &route {
            self.course.open(id);
        }
        match route {
            Route::Moment(_) if is_damaged_link => {}
            Route::Moment(_) => self.route = route_for(&self.free_play.current.simulation),
            other => self.route = other,
        }
        self.match_work_to_route();
        self.is_new_page = true;
        self.is_unsaved = true;
    }

    /// The run comes through the history, as after a reload. But the user has not been away, so
    /// the narration goes on with the same sentence.
    pub(super) fn take_over_from_the_opening(&mut self, sentence: String) {
        self.restore_work(&SavedWork::load().unwrap_or_default());
        let simulation = &mut self.free_play.current.simulation;
        if !simulation.is_untouched() {
            simulation.say(sentence);
            simulation.player.tracks[0].let_sentence_expire();
        }
    }

    fn open_link(&mut self, moment: Result<Moment, ShareError>, saved: &SavedWork) {
        let instant = match moment {
            Ok(moment) => {
                let mut simulation = Simulation::at(moment);
                simulation.say("This is the moment that was shared. Play, step or fire from here.");
                let instant = simulation.instant();
                self.show_work(Work::new(simulation, saved.name()));
                self.options.shows_everything = true;
                self.free_play.current.recording = saved.recording.clone();
                Some(instant)
            }
            Err(error) => {
                self.restore_work(saved);
                let cause = words::capitalised(&error.to_string());
                self.dialogs
                    .show_problem(format!("{cause}. Nothing has been changed."));
                None
            }
        };
        let edits = self.free_play.current.simulation.edits;
        self.shared_link = Some(SharedLink { edits, instant });
    }

    fn restore_work(&mut self, saved: &SavedWork) {
        if !self.free_play.differs_from(saved) {
            return;
        }
        match self.free_play.recall(saved) {
            Ok(work) => self.show_work(work),
            Err(problem) => {
                self.dialogs.show_problem(problem);
                self.show_work(Work::new(Simulation::new(), None));
                // Its settings are kept all the same, for when it is opened again.
                self.free_play.current.recording =
                    saved.recording.clone().map(RecordingFiles::without_files);
            }
        }
    }

    fn show_work(&mut self, work: Work) {
        if work.simulation.player.comparing {
            self.options.drawer = DrawerTab::Metrics;
        }
        if work.simulation.player.comparing || work.name.is_some() {
            self.options.shows_everything = true;
        }
        self.free_play.replace(work);
        self.leave_board();
        self.is_new_page = true;
        self.is_drawn = false;
    }

    /// `name` is the file that the simulation came from.
    pub(super) fn start_work(&mut self, simulation: Simulation, name: Option<String>) {
        self.start_entry(route_for(&simulation));
        self.show_work(Work::new(simulation, name));
    }

    /// Goes to another page, in a new entry of the history.
    pub(super) fn go(&mut self, route: Route) {
        self.start_entry(route);
        self.match_work_to_route();
    }

    fn start_entry(&mut self, route: Route) {
        self.save();
        route.push();
        self.transfers.import = None;
        self.dialogs.close_all();
        self.shared_link = None;
        self.is_unsaved = true;
        self.is_new_page = self.route != route;
        self.route = route;
    }

    pub(super) fn share(&mut self) {
        let simulation = &mut self.free_play.current.simulation;
        simulation.pause_on_a_step();
        let shared = SharedLink {
            edits: simulation.edits,
            instant: Some(simulation.instant()),
        };
        let route = simulation.moment().to_url_text().map(Route::Moment);
        if let Ok(route) = &route
            && *route != Route::current()
        {
            self.save();
            route.push();
            self.shared_link = Some(shared);
        }
        self.dialogs.open = Some(Dialog::Share {
            url: route.map(|route| route.url()),
            is_copied: false,
        });
    }

    /// Call this after each action. Once the run differs from the shared link in the address bar,
    /// the address goes back to plain free play.
    pub(super) fn note_change(&mut self) {
        self.is_unsaved = true;
        let simulation = &self.free_play.current.simulation;
        if let Some(link) = self.shared_link {
            let has_played_on = link.instant.is_some_and(|instant| {
                instant != simulation.instant() || !simulation.player.paused
            });
            if has_played_on || link.edits != simulation.edits {
                self.shared_link = None;
                self.route.push();
            }
        }
        self.save_if_due();
    }

    pub(super) fn save_if_due(&mut self) {
        if self.is_unsaved && now_ms() >= self.saved_at_ms + SAVE_EVERY_MS {
            self.save();
        }
    }

    pub(super) fn save(&mut self) {
        self.free_play.saved(self.course.saved()).store();
        self.free_play.current.keep_draft();
        self.is_unsaved = false;
        self.saved_at_ms = now_ms();
    }
}

fn route_for(simulation: &Simulation) -> Route {
    match simulation.source() {
        Some(_) => Route::Write,
        None => Route::Play,
    }
}
