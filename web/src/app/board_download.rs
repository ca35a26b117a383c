//! Getting a HEX ready for a board, and saving it as a file.

use ringside_machine::image::Settings;
use ringside_scenario::{Scenario, board_file};
use yew::html::Scope;

use super::files::REFUSED;
use super::model::{App, Msg};
use crate::browser::download::Download;
use crate::browser::route::Route;
use crate::state::board_download::{BoardProgram, Firmware};
use crate::state::dialogs::Dialog;

impl App {
    /// Compiles the program of that page, as it is now.
    /// If it cannot go on a board, the user is told why.
    pub(super) fn compile_for_board(&mut self, page: &Route) -> Option<Firmware> {
        let name = self.name_of_work_in(page).unwrap_or("program".into());
        let program = self
            .scenario_for_board(page)
            .and_then(|scenario| BoardProgram::new(name, &scenario, &mut self.compiler));
        match program {
            Ok(program) => Some(Firmware::Program(program.into())),
            Err(cause) => {
                let problem = format!("There is no HEX yet, because {cause}.");
                self.dialogs.show_problem(problem);
                None
            }
        }
    }

    /// The error is the cause, in words.
    fn scenario_for_board(&mut self, page: &Route) -> Result<Scenario, String> {
        let Route::Lesson(id) = page else {
            return Ok(self.free_play.current.simulation.whole_scenario());
        };
        let session = self.course.session.as_mut();
        let code = session
            .filter(|session| session.lesson.id == *id)
            .and_then(|session| session.code())
            .ok_or("the program's lesson is no longer open")?;
        Ok(board_file::scenario_of(&Settings::DEFAULT, &code.text))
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
