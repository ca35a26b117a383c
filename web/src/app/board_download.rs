//! Getting a HEX ready for a board, and saving it as a file.

use ringside_scenario::Scenario;
use yew::html::Scope;

use super::files::REFUSED;
use super::model::{App, Msg};
use crate::browser::download::Download;
use crate::state::board_download::{BoardProgram, Firmware};
use crate::state::dialogs::Dialog;

impl App {
    /// Compiles this scenario's program, or the editor's if there is no scenario.
    /// If it cannot go on a board, the user is told why.
    pub(super) fn compile_for_board(&mut self, scenario: Option<Scenario>) -> Option<Firmware> {
        let scenario = scenario.or_else(|| Some(self.simulation_on_show()?.whole_scenario()))?;
        let name = self.name_on_show().unwrap_or("program".into());
        match BoardProgram::new(name, &scenario, &mut self.compiler) {
            Ok(program) => Some(Firmware::Program(program.into())),
            Err(cause) => {
                let problem = format!("There is no HEX yet, because {cause}.");
                self.dialogs.show_problem(problem);
                None
            }
        }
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
