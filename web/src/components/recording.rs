//! What was read from a recording: a card beside the run, and a dialog with every setting.

mod plots;
mod settings;
mod start;

pub use settings::Action;

use ringside_recording::{Assumption, Preview};
use ringside_scenario::units::NS_PER_US;
use yew::prelude::*;

use super::form::on;
use super::prose;
use crate::state::recording_files::RecordingFiles;
use crate::state::recording_import::RecordingImport;
use crate::text::words;
use plots::Plots;
use start::StartPose;

const NO_HEADING: &str = "No magnetometer, so no heading and no packets.";

/// The recording that is playing. `now_ns` is how far it has got.
pub fn card(recording: &RecordingFiles, now_ns: u64, on_action: &Callback<Action>) -> Option<Html> {
    let preview = recording.preview.as_ref()?;
    let warnings: Vec<&Assumption> = preview
        .assumptions
        .iter()
        .filter(|own| own.is_warning)
        .collect();
    let played = (now_ns / NS_PER_US) as f64 / preview.length_us.max(1) as f64;
    let show_settings = on(on_action, Action::ShowSettings);
    Some(html! {
        <div class="recording-card">
            <p class="recording-name" title={recording.name.clone()}>{ summary(&recording.name, preview) }</p>
            <div class="plot-frame" style={format!("--played: {:.3}", played.min(1.0))}>
                <Plots preview={preview.clone()} is_detailed=false />
            </div>
            if preview.mag.is_none() { <p class="caption">{ NO_HEADING }</p> }
            <StartPose start={preview.start} />
            <div class="row">
                { settings::device(&recording.options, "Device of the recording", on_action) }
                <button title="Columns, units and axes" onclick={show_settings.clone()}>{ "Change" }</button>
            </div>
            if !warnings.is_empty() { { warnings_button(&warnings, show_settings) } }
        </div>
    })
}

/// The start of the first warning. The dialog has them all.
fn warnings_button(warnings: &[&Assumption], onclick: Callback<MouseEvent>) -> Html {
    let lead = match warnings.len() {
        1 => "Check: ".into(),
        count => format!("Check {count} things. "),
    };
    html! {
        <button class="recording-warnings" title="Show all that was assumed" {onclick}>
            <span><b>{ lead }</b>{ warnings[0].text.replace('`', "") }</span>
        </button>
    }
}

/// The dialog's content. Each change of a setting reads the files again, and redraws the plots.
pub fn dialog(import: &RecordingImport, on_action: &Callback<Action>) -> Html {
    let preview = import.preview();
    let assumptions = preview.map_or(&[][..], |preview| &preview.assumptions);
    let (warnings, notes): (Vec<&Assumption>, Vec<&Assumption>) =
        assumptions.iter().partition(|own| own.is_warning);
    let percent = import
        .progress()
        .map(|progress| ((progress.share * 100.0) as u32).to_string());
    html! {
        <div class="recording-dialog" aria-busy={import.is_reading().to_string()}>
            <div class="recording-messages">
                if let Some(problem) = import.problem() {
                    <p class="message bad" role="alert">{ prose::with_code(&problem.text) }</p>
                }
                <div role="status">
                    if let Some(preview) = preview {
                        <p class="recording-name">{ summary(&import.recording.name, preview) }</p>
                    }
                    for warning in warnings {
                        <p class="message">
                            <b>{ "Check: " }</b>
                            { prose::with_code(&warning.text) }
                            { settings::other_reading(warning, &import.recording.options, on_action) }
                        </p>
                    }
                </div>
            </div>
            <div class="recording-preview">
                if let Some(preview) = preview {
                    <Plots preview={preview.clone()} is_detailed=true />
                    if preview.mag.is_none() { <p class="caption">{ NO_HEADING }</p> }
                } else {
                    <p class="nothing-read">{ "The plot appears here once the file can be read." }</p>
                }
            </div>
            <div class="recording-device">
                if let Some(preview) = preview { <StartPose start={preview.start} /> }
                <label class="setting">
                    <span>{ "Device" }</span>
                    { settings::device(&import.recording.options, "Device", on_action) }
                    <span>{ "If the pose at the start looks wrong, try another device." }</span>
                </label>
            </div>
            <div class="recording-settings">{ settings::form(import, on_action) }</div>
            <div class="recording-notes">
                if !notes.is_empty() {
                    <h3>{ "What was assumed" }</h3>
                    <ul>for note in notes { <li>{ prose::with_code(&note.text) }</li> }</ul>
                }
            </div>
            <p class="recording-actions">
                if let Some(value) = percent { <progress aria-label="Reading" max="100" {value} /> }
                <button
                    class="primary"
                    aria-disabled={import.problem().is_some().to_string()}
                    onclick={on(on_action, Action::Play)}
                >
                    { "Play the recording" }
                </button>
            </p>
        </div>
    }
}

fn summary(name: &str, preview: &Preview) -> Html {
    let rows = if preview.rows == 1 { "row" } else { "rows" };
    html! {
        <>
            <b>{ name }</b>
            <span>{ format!(": {} {rows}.", words::count(preview.rows as u64)) }</span>
        </>
    }
}
