//! Form controls that several panels use.

use ringside_sim::Named;
use web_sys::{File, HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use super::Send;
use crate::app::Msg;

pub fn on<E: 'static>(send: &Send, msg: Msg) -> Callback<E> {
    send.reform(move |_| msg.clone())
}

/// Emits whatever `pick` finds in an event, if it finds anything.
pub fn when<E, T: 'static>(
    callback: &Callback<T>,
    pick: impl Fn(E) -> Option<T> + 'static,
) -> Callback<E> {
    let callback = callback.clone();
    Callback::from(move |event| {
        pick(event)
            .into_iter()
            .for_each(|value| callback.emit(value))
    })
}

pub fn check(name: &'static str, checked: bool, onset: &Callback<bool>) -> Html {
    html! {
        <label class="check"><input type="checkbox" {checked} onchange={onset.reform(move |_| !checked)} />{ name }</label>
    }
}

/// Every value of a choice, under the name that it has in scenario files.
pub fn named<T: Named>() -> impl Iterator<Item = (T, String)> {
    T::all().map(|value| (value, crate::words::capitalised(value.name())))
}

pub fn file_picker(name: &'static str, title: &'static str, onpick: &Callback<File>) -> Html {
    let onchange = when(onpick, |event: Event| {
        let input = event.target_dyn_into::<HtmlInputElement>()?;
        let file = input.files()?.get(0);
        // Otherwise choosing the same file again would not be a change.
        input.set_value("");
        file
    });
    html! { <label {title}>{ name }<input type="file" {onchange} /></label> }
}

/// A drop-down list. `label` is its accessible name.
pub fn select<T: Copy + PartialEq + 'static>(
    label: impl Into<AttrValue>,
    choices: impl IntoIterator<Item = (T, impl Into<AttrValue>)>,
    chosen: T,
    onchoose: Callback<T>,
) -> Html {
    let (values, names): (Vec<T>, Vec<AttrValue>) = choices
        .into_iter()
        .map(|(value, name)| (value, name.into()))
        .unzip();
    let index = values.iter().position(|&value| value == chosen);
    let onchoose = when(&onchoose, move |index: usize| values.get(index).copied());
    html! { <Select label={label.into()} {names} {index} {onchoose} /> }
}

#[derive(Properties, PartialEq)]
struct SelectProps {
    label: AttrValue,
    names: Vec<AttrValue>,
    index: Option<usize>,
    onchoose: Callback<usize>,
}

#[component]
fn Select(props: &SelectProps) -> Html {
    // Once the user has chosen, a browser ignores the `selected` attribute, so set the property.
    let node = use_node_ref();
    use_effect_with((node.clone(), props.index), |(node, index)| {
        if let Some(select) = node.cast::<HtmlSelectElement>() {
            select.set_selected_index(index.map_or(-1, |index| index as i32));
        }
    });
    let onchange = when(&props.onchoose, |event: Event| {
        event
            .target_dyn_into::<HtmlSelectElement>()?
            .selected_index()
            .try_into()
            .ok()
    });
    html! {
        <select ref={node} aria-label={&props.label} {onchange}>
            for name in &props.names { <option>{ name }</option> }
        </select>
    }
}
