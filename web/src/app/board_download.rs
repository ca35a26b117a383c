//! Getting a HEX ready for a board, and saving it as a file.

use ringside_machine::image::Settings;
use ringside_scenario::{Scenario, board_file};
use yew::html::Scope;

use super::files::{REFUSED, file_name_of_lesson};
use super::model::{App, Msg};
use crate::browser::download::Download;
use crate::browser::route::Route;
use crate::state::board_download::{BoardProgram, Firmware};
use crate::state::dialogs::Dialog;

impl App {
    /// Compiles the program of that page, as it is now.
    /// If it cannot go on a board, the user is told why.
    pub(super) fn compile_for_board(&mut self, page: &Route) -> Option<Firmware> {
        let program = self
            .work_for_board(page)
            .and_then(|(name, scenario)| BoardProgram::new(name, &scenario, &mut self.compiler));
        match program {
            Ok(program) => Some(Firmware::Program(program.into())),
            Err(cause) => {
                let problem = format!("There is no HEX yet, because {cause}.");
                self.dialogs.show_problem(problem);
                None
            }
        }
    }

    /// The name and the scenario of that page's program. The error is the cause, in words.
    fn work_for_board(&mut self, page: &Route) -> Result<(String, Scenario), String> {
        let Route::Lesson(id) = page else {
            let work = self.free_play.latest_with_program();
            let work = work.ok_or("the program is no longer open")?;
            let name = work.name.clone().unwrap_or("program".into());
            return Ok((name, work.simulation.whole_scenario()));
        };
        let session = self.course.session.as_mut();
        let code = session
            .filter(|session| session.lesson.id == *id)
            .and_then(|session| session.code())
            .ok_or("the program's lesson is no longer open")?;
        let scenario = board_file::scenario_of(&Settings::DEFAULT, &code.text);
        Ok((file_name_of_lesson(id), scenario))
    }

    pub(super) fn start_board_download(&mut self, app: &Scope<Self>, firmware: Firmware) {
        app.send_future(async {
            let hex = firmware.load().await;
            Msg::FirmwareLoaded { firmware, hex }
        });
    }

    pub(super) fn finish_board_download(
        &mut self,
        firmware: Firmware,
        hex: Result<String, String>,
    ) {
        let hex = match hex {
            Ok(hex) => hex,
            Err(cause) => {
                return self.dialogs.show_problem(format!(
                    "The firmware could not be loaded, because {cause}. \
                     Your work is safe: try again."
                ));
            }
        };
        let mut file = Download::default();
        file.append(&hex);
        if file.save(Some(firmware.name()), ".hex").is_none() {
            return self.dialogs.show_problem(REFUSED.into());
        }
        self.dialogs.problem = None;
        self.dialogs.open = Some(Dialog::BoardSteps(firmware));
    }
}
