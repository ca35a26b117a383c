//! The browser's own modal dialog, which traps the focus, closes on Escape and gives the focus back.

use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ModalProps {
    pub title: &'static str,
    pub onclose: Callback<()>,
    pub children: Html,
}

#[component]
pub fn Modal(props: &ModalProps) -> Html {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let dialog = node.cast::<HtmlDialogElement>();
        if let Some(dialog) = &dialog {
            drop(dialog.show_modal());
        }
        move || {
            if let Some(dialog) = dialog {
                dialog.close();
            }
        }
    });
    let onclick = {
        let node = node.clone();
        let onclose = props.onclose.clone();
        // The content fills the dialog, so a click on the dialog itself is on its backdrop.
        // The second half of a double click on the button that opened it lands there too.
        move |event: MouseEvent| {
            if event.target_dyn_into() == node.get() && event.detail() < 2 {
                onclose.emit(());
            }
        }
    };
    html! {
        <dialog ref={node} aria-labelledby="dialog-title" oncancel={props.onclose.reform(drop)} {onclick}>
            <div class="dialog-body">
                <h2 class="title" id="dialog-title">{ props.title }</h2>
                { props.children.clone() }
                <button class="small close" aria-label="Close" onclick={props.onclose.reform(drop)}>{ "×" }</button>
            </div>
        </dialog>
    }
}
