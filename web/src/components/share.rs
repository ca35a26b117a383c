//! The link to a moment.

use ringside_scenario::share::ShareError;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::form::on;
use super::qr_code::Qr;
use super::{button, paragraph};
use crate::text::words;

const WHAT_IT_OPENS: &str = "It opens this run, paused at this very step. \
    All of it is in the link: no server stores anything.";
const ONLY_HERE: &str = "This address works only on this computer. \
    For a class, put the site on a server that their phones can reach.";
const NOT_ON_A_SERVER: &str = "This page is a file on your computer. \
    Others add the part from # onward to the address of their own copy.";

#[derive(Clone, Copy, Debug)]
pub enum Action {
    CopyLink,
    SaveScenario,
}

pub fn content(
    link: &Result<String, ShareError>,
    copied: bool,
    on_action: &Callback<Action>,
) -> Html {
    let link = match link {
        Ok(link) => link,
        Err(error) => return without_a_link(error, on_action),
    };
    let is_on_a_server = !link.starts_with("file:");
    let is_only_here = ["//localhost", "//127.0.0.1"]
        .iter()
        .any(|host| link.contains(host));
    let onfocus = |event: FocusEvent| {
        if let Some(input) = event.target_dyn_into::<HtmlInputElement>() {
            input.select();
        }
    };
    let status = if copied {
        "✓ The link is copied."
    } else {
        "The link is in the address bar too."
    };
    html! {
        <>
            <p>{ WHAT_IT_OPENS }</p>
            if is_on_a_server { <Qr url={link.clone()} /> }
            <p class="row">
                <input class="address" readonly=true aria-label="Link" value={link.clone()} {onfocus} />
                { button::primary("Copy", on(on_action, Action::CopyLink)) }
            </p>
            <p class="caption" role="status">{ status }</p>
            if is_only_here { { paragraph::caption(ONLY_HERE) } }
            if !is_on_a_server { { paragraph::caption(NOT_ON_A_SERVER) } }
        </>
    }
}

fn without_a_link(error: &ShareError, on_action: &Callback<Action>) -> Html {
    let cause = words::capitalised(&error.to_string());
    html! {
        <>
            { paragraph::problem(&format!("{cause}. Send it as a file instead.")) }
            <p class="row">{ button::primary("Save the scenario", on(on_action, Action::SaveScenario)) }</p>
        </>
    }
}
