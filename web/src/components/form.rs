//! Form controls that several panels use.

use ringside_scenario::Named;
use web_sys::{File, HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

use crate::browser::files;
use crate::text::words;

/// An event handler that always emits the same action.
pub fn on<E: 'static, A: Clone + 'static>(on_action: &Callback<A>, action: A) -> Callback<E> {
    on_action.reform(move |_| action.clone())
}

/// Emits whatever `pick` finds in an event, if it finds anything.
pub fn when<E, T: 'static>(
    callback: &Callback<T>,
    pick: impl Fn(E) -> Option<T> + 'static,
) -> Callback<E> {
    let callback = callback.clone();
    Callback::from(move |event| {
        if let Some(value) = pick(event) {
            callback.emit(value);
        }
    })
}

pub fn check(name: &'static str, checked: bool, onset: &Callback<bool>) -> Html {
    let onchange = onset.reform(move |_| !checked);
    html! {
        <label class="check"><input type="checkbox" {checked} {onchange} />{ name }</label>
    }
}

/// Every value of a choice, under the name that it has in scenario files.
pub fn named<T: Named>() -> impl Iterator<Item = (T, String)> {
    T::all().map(|value| (value, words::capitalised(value.name())))
}

pub fn file_picker(name: &'static str, title: &'static str, onpick: &Callback<File>) -> Html {
    let onpick = when(onpick, |mut files: Vec<File>| files.pop());
    picker(name, title, false, &onpick)
}

/// A picker that takes one file or several.
pub fn files_picker(name: &'static str, title: &'static str, onpick: &Callback<Vec<File>>) -> Html {
    picker(name, title, true, onpick)
}

fn picker(
    name: &'static str,
    title: &'static str,
    multiple: bool,
    onpick: &Callback<Vec<File>>,
) -> Html {
    let onchange = when(onpick, |event: Event| {
        let input = event.target_dyn_into::<HtmlInputElement>()?;
        let files = files::all_of(&input.files()?);
        // Otherwise choosing the same file again would not be a change.
        input.set_value("");
        files
    });
    html! { <label {title}>{ name }<input type="file" {multiple} {onchange} /></label> }
}

/// The usual numbers in order, with the one in use if a file has set another.
pub fn including<T: Copy + Ord>(usual: &[T], own: T) -> impl Iterator<Item = T> {
    let below = usual.iter().filter(move |&&value| value < own);
    let above = usual.iter().filter(move |&&value| value > own);
    below.copied().chain([own]).chain(above.copied())
}

/// A drop-down list. `label` is its accessible name.
pub fn select<T: Copy + PartialEq + 'static>(
    label: impl Into<AttrValue>,
    choices: impl IntoIterator<Item = (T, impl Into<AttrValue>)>,
    chosen: T,
    onchoose: Callback<T>,
) -> Html {
    let (values, mut names): (Vec<T>, Vec<AttrValue>) = choices
        .into_iter()
        .map(|(value, name)| (value, name.into()))
        .unzip();
    // A file can set what the list does not offer.
    let index = values
        .iter()
        .position(|&value| value == chosen)
        .unwrap_or_else(|| {
            names.push("Custom".into());
            values.len()
        });
    let onchoose = when(&onchoose, move |index: usize| values.get(index).copied());
    html! { <Select label={label.into()} {names} {index} {onchoose} /> }
}

#[derive(Properties, PartialEq)]
struct SelectProps {
    label: AttrValue,
    names: Vec<AttrValue>,
    index: usize,
    onchoose: Callback<usize>,
}

#[component]
fn Select(props: &SelectProps) -> Html {
    // Once the user has chosen, a browser ignores the `selected` attribute, so set the property.
    let node = use_node_ref();
    // New options move the selection too.
    let shown = (node.clone(), props.index, props.names.len());
    use_effect_with(shown, |(node, index, _)| {
        if let Some(select) = node.cast::<HtmlSelectElement>() {
            select.set_selected_index(*index as i32);
        }
    });
    // A list that keeps the focus takes the shortcut keys, which someone with a mouse does not expect.
    let by_pointer = use_mut_ref(|| false);
    let pressed = by_pointer.clone();
    let typed = by_pointer.clone();
    let onchange = when(&props.onchoose, move |event: Event| {
        let select = event.target_dyn_into::<HtmlSelectElement>()?;
        if by_pointer.take() {
            select.blur().ok()?;
        }
        select.selected_index().try_into().ok()
    });
    let onpointerdown = move |_| *pressed.borrow_mut() = true;
    let onkeydown = move |_| *typed.borrow_mut() = false;
    html! {
        <select ref={node} aria-label={&props.label} {onchange} {onpointerdown} {onkeydown}>
            for name in &props.names { <option>{ name }</option> }
        </select>
    }
}

/// A button that shows only an icon, which is an SVG path. `key` is its keyboard shortcut.
pub fn icon_button(
    name: &'static str,
    icon: &'static str,
    key: Option<&'static str>,
    onclick: Callback<MouseEvent>,
) -> Html {
    let title = key.map_or(name.into(), |key| format!("{name} (key: {key})"));
    html! {
        <button class="icon-button" aria-label={name} aria-keyshortcuts={key} {title} {onclick}>
            <svg viewBox="0 0 18 18" aria-hidden="true"><path d={icon} fill-rule="evenodd" /></svg>
        </button>
    }
}
