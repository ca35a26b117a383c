//! Saving a program as a HEX: compile it, fetch the firmware, and join the two.

use ringside_scenario::Scenario;
use yew::html::Scope;

use super::files::REFUSED;
use super::model::{App, Msg};
use crate::browser::download::Download;
use crate::browser::on_demand;
use crate::state::board_download::BoardDownload;
use crate::state::dialogs::Dialog;

impl App {
    pub(super) fn start_board_download(&mut self, app: &Scope<Self>, scenario: &Scenario) {
        let name = self.name_on_show().unwrap_or("program".into());
        match BoardDownload::new(name, scenario, &mut self.compiler) {
            Ok(download) => app.send_future(async {
                let firmware = on_demand::fetch("machine-firmware").await;
                Msg::FirmwareLoaded { download, firmware }
            }),
            Err(cause) => self
                .dialogs
                .show_problem(format!("There is no HEX yet, because {cause}.")),
        }
    }

    pub(super) fn finish_board_download(
        &mut self,
        download: BoardDownload,
        firmware: Result<Vec<u8>, String>,
    ) {
        let hex = match firmware.and_then(|firmware| download.hex(&firmware)) {
            Ok(hex) => hex,
            Err(cause) => {
                let problem = format!(
                    "The firmware could not be loaded, because {cause}. Your program is safe: try again."
                );
                return self.dialogs.show_problem(problem);
            }
        };
        let mut file = Download::default();
        file.append(&hex);
        if file.save(Some(&download.name), ".hex").is_none() {
            return self.dialogs.show_problem(REFUSED.into());
        }
        self.dialogs.problem = None;
        self.dialogs.open = Some(Dialog::BoardSteps(download));
    }
}
