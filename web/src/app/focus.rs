//! Keeping the keyboard's focus, and a phone's view, where the user's attention is.

use wasm_bindgen::JsCast;
use web_sys::{Element, FocusOptions, HtmlElement, window};

use super::Msg;
use crate::course::Move;
use crate::playground::{Act, Travel};

#[derive(Debug, Default)]
pub(super) struct Focus {
    /// The panel of the control that was used, which may be about to go.
    panel: Option<Element>,
    goes_to_the_story: bool,
}

impl Focus {
    pub fn prepare_for(&mut self, msg: &Msg, is_a_lesson_on_a_phone: bool) -> Option<()> {
        match msg {
            Msg::Tick { .. } | Msg::Serial(_) => return None,
            Msg::Act(Act::Travel(Travel::FollowNext { later: false })) => {
                self.goes_to_the_story = true
            }
            // There, the controls are in view before their effect is.
            Msg::Act(Act::Fire(_)) | Msg::Study(Move::Choose { .. } | Move::Interrupt(_))
                if is_a_lesson_on_a_phone =>
            {
                reveal(".wiring, .bench > :last-child");
            }
            _ => {}
        }
        self.panel = window()?
            .document()?
            .active_element()?
            .closest("section, aside")
            .ok()?;
        Some(())
    }

    /// Call it after drawing.
    pub fn settle(&mut self) -> Option<()> {
        let (panel, goes_to_the_story) = (
            self.panel.take()?,
            std::mem::take(&mut self.goes_to_the_story),
        );
        let is_lost = window()?.document()?.active_element()?.tag_name() == "BODY";
        let target = if goes_to_the_story {
            find(".story .small")?
        } else if !is_lost {
            return None;
        } else if panel.matches("main section") == Ok(true) {
            panel.set_attribute("tabindex", "-1").ok()?;
            panel
        } else {
            find("main")?
        };
        let options = FocusOptions::new();
        options.set_prevent_scroll(true);
        target
            .dyn_ref::<HtmlElement>()?
            .focus_with_options(&options)
            .ok()
    }
}

/// Names the page that has been turned to, and takes the keyboard and a screen reader to its top.
pub(super) fn arrive(title: Option<&str>, moves_focus: bool) -> Option<()> {
    let document = window()?.document()?;
    document.set_title(&match title {
        Some(title) => format!("{title} · Ringside"),
        None => "Ringside: interrupts, queues, observers and mediators".into(),
    });
    let main = find("main").filter(|_| moves_focus)?;
    main.dyn_ref::<HtmlElement>()?.focus().ok()?;
    window()?.scroll_to_with_x_and_y(0.0, 0.0);
    Some(())
}

pub(super) fn reveal(selector: &str) -> Option<()> {
    find(selector)?.scroll_into_view();
    Some(())
}

fn find(selector: &str) -> Option<Element> {
    window()?.document()?.query_selector(selector).ok()?
}
