//! Dialogs, notices and progress bars, over whichever page is on show.

mod dialog;
mod menu;
mod recording;
mod share;

pub use menu::{firmware, open_file};

use yew::prelude::*;

use super::Send;
use super::inputs::on;
use crate::app::Msg;
use crate::desk::{Desk, Dialog, Errand, Notice};
use crate::playground::{Act, Playground, Travel};

pub fn desk(desk: &Desk, node: Option<&Playground>, announcement: &str, send: &Send) -> Html {
    let dialog = match (&desk.dialog, &desk.import) {
        (Some(Dialog::Menu), import) => {
            Some(("Menu", menu::content(node.is_some(), import.as_ref(), send)))
        }
        (Some(Dialog::Share { link, copied }), _) => {
            Some(("Share this moment", share::content(link, *copied, send)))
        }
        (Some(Dialog::Recording), Some(import)) => Some((
            "How to read the recording",
            recording::content(import, send),
        )),
        _ => None,
    };
    let running = node
        .and_then(|node| node.player.rush_share())
        .map(|share| ("Working out the run".into(), share));
    let work = match desk.progress() {
        Some(work) => Some((work, Msg::Errand(Errand::Cancel))),
        None => running.map(|work| (work, Msg::Act(Act::Travel(Travel::Stop)))),
    };
    html! {
        <aside class="desk" aria-label="Messages">
            <p class="unseen" id="announcement" aria-live="polite">{ announcement }</p>
            { work.map(|((name, share), cancel)| progress(name, share, on(send, cancel))) }
            { notice(desk, send) }
            if desk.is_hovered { <p class="drop-zone">{ "Drop a recording, a scenario, a lesson or a capture" }</p> }
            if let Some((title, content)) = dialog {
                <dialog::Modal key={title} {title} onclose={errand(send, Errand::Show(None))}>{ content }</dialog::Modal>
            }
        </aside>
    }
}

pub fn errand<E: 'static>(send: &Send, errand: Errand) -> Callback<E> {
    on(send, Msg::Errand(errand))
}

fn progress(name: String, share: f64, oncancel: Callback<MouseEvent>) -> Html {
    html! {
        <div class="toast work">
            <p id="work-name">{ name }</p>
            <progress aria-labelledby="work-name" max="100" value={((share * 100.0) as u32).to_string()} />
            <button onclick={oncancel}>{ "Cancel" }</button>
        </div>
    }
}

fn notice(desk: &Desk, send: &Send) -> Html {
    let (class, role, content) = match (&desk.notice, &desk.import) {
        (Some(Notice::Problem(problem)), _) => {
            ("toast trouble", "alert", html! { <p>{ problem }</p> })
        }
        (Some(Notice::Assumptions), Some(import)) => {
            ("toast", "status", recording::summary(import, send))
        }
        _ => return html! {},
    };
    html! {
        <div key={role} {class} {role}>
            { content }
            <button class="small" aria-label="Dismiss" title="Dismiss (key: Escape)" aria-keyshortcuts="Escape" onclick={errand(send, Errand::Dismiss)}>{ "×" }</button>
        </div>
    }
}
