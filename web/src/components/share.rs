//! The link to a moment.

use ringside_scenario::share::ShareError;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::form::on;
use super::qr_code::Qr;
use crate::text::words;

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
        Err(error) => {
            return html! {
                <>
                    <p class="problem" role="alert">{ format!("{}. Send it as a file instead.", words::capitalised(&error.to_string())) }</p>
                    <p class="row"><button class="primary" onclick={on(on_action, Action::SaveScenario)}>{ "Save the scenario" }</button></p>
                </>
            };
        }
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
    html! {
        <>
            <p>{ "It opens this run, paused at this very step. All of it is in the link: no server stores anything." }</p>
            if is_on_a_server { <Qr url={link.clone()} /> }
            <p class="row">
                <input class="address" readonly=true aria-label="Link" value={link.clone()} {onfocus} />
                <button class="primary" onclick={on(on_action, Action::CopyLink)}>{ "Copy" }</button>
            </p>
            <p class="caption" role="status">{ if copied { "✓ The link is copied." } else { "The link is in the address bar too." } }</p>
            if is_only_here {
                <p class="caption">{ "This address works only on this computer. For a class, put the site on a server that their phones can reach." }</p>
            }
            if !is_on_a_server {
                <p class="caption">{ "This page is a file on your computer. Others add the part from # onward to the address of their own copy." }</p>
            }
        </>
    }
}
