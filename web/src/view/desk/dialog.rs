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
        dialog.iter().for_each(|dialog| drop(dialog.show_modal()));
        move || dialog.iter().for_each(HtmlDialogElement::close)
    });
    let onclick = {
        let (node, onclose) = (node.clone(), props.onclose.clone());
        // The content fills the dialog, so a click on the dialog itself is on its backdrop.
        move |event: MouseEvent| {
            if event.target_dyn_into() == node.get() {
                onclose.emit(());
            }
        }
    };
    html! {
        <dialog ref={node} aria-labelledby="dialog-title" oncancel={props.onclose.reform(drop)} {onclick}>
            <div class="sheet">
                <h2 class="title" id="dialog-title">{ props.title }</h2>
                { props.children.clone() }
                <button class="small close" aria-label="Close" onclick={props.onclose.reform(drop)}>{ "×" }</button>
            </div>
        </dialog>
    }
}
