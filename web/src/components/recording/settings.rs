//! The controls that say how to read a recording.

use ringside_core::Sensor;
use ringside_recording::{
    Assumption, Axes, DecimalMark, Device, Options, Plot, Quantity, Rate, Setting,
};
use ringside_scenario::Named;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::components::form::{on, select, when};
use crate::components::glyph;
use crate::state::recording_import::RecordingImport;
use crate::text::words;

const LETTERS: [&str; 3] = ["x", "y", "z"];
const DIRECTIONS: [&str; 3] = ["Forward is", "Right is", "Down is"];
const SIGNED_AXES: [&str; 6] = ["x", "-x", "y", "-y", "z", "-z"];

#[derive(Clone, Debug)]
pub enum Action {
    ShowSettings,
    /// Read the files with these options. With no dialog open, they then play at once.
    SetOptions(Box<Options>),
    Play,
}

/// `label` is the list's accessible name.
pub fn device(options: &Options, label: &'static str, on_action: &Callback<Action>) -> Html {
    let devices = Device::all().map(|device| (Some(device), device.title()));
    let choices = [(None, "No device named")].into_iter().chain(devices);
    let present = options.clone();
    let onchoose = on_action.reform(move |device| {
        let mut options = present.clone();
        options.device = device;
        // Axes that were set one by one would hide the device's.
        options.accel.axes = None;
        options.mag.axes = None;
        Action::SetOptions(Box::new(options))
    });
    select(label, choices, options.device, onchoose)
}

/// How to overrule a warning: a button if it names another reading, or else the setting to look for.
pub fn other_reading(
    warning: &Assumption,
    options: &Options,
    on_action: &Callback<Action>,
) -> Option<Html> {
    let setting = warning.setting?;
    let Some(value) = &warning.other_value else {
        return Some(
            html! { <span class="remedy">{ format!(" You can choose {setting} below.") }</span> },
        );
    };
    let shown = match setting {
        Setting::Device => Device::from_name(value)?.title().into(),
        Setting::Rate => format!("{value} Hz"),
        _ => value.replace('\t', ", "),
    };
    let onclick = on(on_action, changed(options, setting, value));
    Some(html! { <>{ " " }<button {onclick}>{ format!("Set {setting} to {shown}") }</button></> })
}

pub fn form(import: &RecordingImport, on_action: &Callback<Action>) -> Html {
    let form = Form { import, on_action };
    let preview = import.preview();
    let marks = DecimalMark::all().map(|mark| mark.name().into());
    html! {
        <>
            { form.sensor(Sensor::Accel, preview.map(|preview| &preview.accel)) }
            { form.sensor(Sensor::Mag, preview.and_then(|preview| preview.mag.as_ref())) }
            <section>
                <h3>{ "Time and numbers" }</h3>
                <div class="settings">
                    { form.list(Field::new(Setting::TimeColumn, "Time column", import.columns().into())) }
                    { form.list(Field::new(Setting::TimeUnit, "Time unit", symbols(Quantity::Time))) }
                    { form.rate() }
                    { form.list(Field::new(Setting::DecimalMark, "Decimal mark", marks.collect())) }
                </div>
            </section>
        </>
    }
}

/// A drop-down list for a setting, or for one axis of it.
struct Field {
    setting: Setting,
    axis: usize,
    label: String,
    /// For a screen reader, which does not see the sensor's heading above the list.
    full_label: String,
    choices: Vec<String>,
    /// What is in use while the user has chosen nothing.
    automatic: Option<String>,
}

impl Field {
    fn new(setting: Setting, label: &str, choices: Vec<String>) -> Self {
        Self {
            setting,
            axis: 0,
            label: label.into(),
            full_label: label.into(),
            choices,
            automatic: None,
        }
    }
}

struct Form<'a> {
    import: &'a RecordingImport,
    on_action: &'a Callback<Action>,
}

impl Form<'_> {
    /// `plot` is what was read for this sensor, if anything was.
    fn sensor(&self, sensor: Sensor, plot: Option<&Plot>) -> Html {
        let name = words::capitalised(words::sensor(sensor));
        let mut columns = self.import.columns().to_vec();
        if sensor == Sensor::Mag {
            columns.push(Options::NO_COLUMNS.into());
        }
        let column = |axis: usize| {
            let label = format!("{} column", LETTERS[axis]);
            self.list(Field {
                axis,
                full_label: format!("{name} {label}"),
                automatic: plot.map(|plot| plot.origin.columns[axis].clone()),
                ..Field::new(Setting::Columns(sensor), &label, columns.clone())
            })
        };
        let unit = self.list(Field {
            full_label: format!("{name} unit"),
            automatic: plot.map(|plot| plot.origin.unit.symbol().into()),
            ..Field::new(Setting::Unit(sensor), "Unit", symbols(sensor.into()))
        });
        let device_axes = device_axes(&self.import.recording.options, sensor);
        let direction = |axis: usize| {
            self.list(Field {
                axis,
                full_label: format!("{name}: {}", DIRECTIONS[axis]),
                automatic: device_axes.split(',').nth(axis).map(String::from),
                ..Field::new(
                    Setting::Axes(sensor),
                    DIRECTIONS[axis],
                    SIGNED_AXES.map(String::from).into(),
                )
            })
        };
        html! {
            <section>
                <h3>{ glyph::icon(sensor.into()) }{ &name }</h3>
                <div class="settings of-sensor">{ for (0..3).map(column) }{ unit }{ for (0..3).map(direction) }</div>
            </section>
        }
    }

    fn list(&self, field: Field) -> Html {
        let options = self.import.recording.options.clone();
        let chosen = part(&options, field.setting, field.axis);
        let index = field
            .choices
            .iter()
            .position(|choice| chosen.as_ref() == Some(choice));
        let automatic = match field.automatic.filter(|_| chosen.is_none()) {
            Some(in_use) => format!("{} (auto)", short_name(&in_use)),
            None => "Automatic".into(),
        };
        let choices = field.choices.iter().cloned().enumerate();
        let choices = [(None, automatic)]
            .into_iter()
            .chain(choices.map(|(index, name)| (Some(index), name)));
        let choices: Vec<_> = choices.collect();
        let column_count = self.import.columns().len();
        let onchoose = self.on_action.reform(move |index: Option<usize>| {
            let value = index.map(|index| match field.setting {
                Setting::Columns(sensor) if index < column_count => {
                    let columns = options.sensor(sensor).columns.clone();
                    let all = &field.choices[..column_count];
                    with_column(columns, all, field.axis, index).join("\t")
                }
                Setting::Axes(sensor) => {
                    let axes = options.axes(sensor).unwrap_or(Axes::SAME);
                    with_axis(axes, field.axis, &field.choices[index])
                }
                _ => field.choices[index].clone(),
            });
            changed(&options, field.setting, &value.unwrap_or_default())
        });
        self.labelled(
            field.setting,
            field.label,
            select(field.full_label, choices, index, onchoose),
        )
    }

    fn rate(&self) -> Html {
        let options = self.import.recording.options.clone();
        let input = html! { <RateInput {options} on_action={self.on_action.clone()} /> };
        self.labelled(Setting::Rate, "Or rows a second".into(), input)
    }

    /// The setting that would put a problem right is marked.
    fn labelled(&self, setting: Setting, label: String, control: Html) -> Html {
        let is_asked = self
            .import
            .problem()
            .is_some_and(|problem| problem.setting == Some(setting));
        html! {
            <label class={classes!("setting", is_asked.then_some("asked"))}>
                <span>{ label }{ if is_asked { " ←" } else { "" } }</span>
                { control }
            </label>
        }
    }
}

#[derive(Properties)]
struct RateInputProps {
    options: Options,
    on_action: Callback<Action>,
}

/// Drawing the field again would wipe what is being typed, and each frame brings a new callback.
impl PartialEq for RateInputProps {
    fn eq(&self, other: &Self) -> bool {
        self.options == other.options
    }
}

#[component]
fn RateInput(props: &RateInputProps) -> Html {
    let options = props.options.clone();
    let onchange = when(&props.on_action, move |event: Event| {
        let input = event.target_dyn_into::<HtmlInputElement>()?;
        // A phone's number pad has a comma in many countries.
        let text = input.value().trim().replace(',', ".");
        let fault = text.parse::<Rate>().err().filter(|_| !text.is_empty());
        input.set_custom_validity(&fault.map(words::capitalised).unwrap_or_default());
        input
            .report_validity()
            .then(|| changed(&options, Setting::Rate, &text))
    });
    let value = props.options.get(Setting::Rate).unwrap_or_default();
    html! { <input type="text" inputmode="decimal" placeholder="Automatic" {value} {onchange} /> }
}

fn changed(options: &Options, setting: Setting, value: &str) -> Action {
    let mut options = options.clone();
    options.set(setting, value);
    Action::SetOptions(Box::new(options))
}

/// What the user chose for a setting, or for one axis of it.
fn part(options: &Options, setting: Setting, axis: usize) -> Option<String> {
    let value = options.get(setting)?;
    let separator = match setting {
        Setting::Columns(_) if value != Options::NO_COLUMNS => '\t',
        Setting::Axes(_) => ',',
        _ => return Some(value),
    };
    value.split(separator).nth(axis).map(String::from)
}

fn device_axes(options: &Options, sensor: Sensor) -> String {
    let axes = options.device.map(|device| device.axes(sensor));
    axes.unwrap_or(Axes::SAME).to_string()
}

/// A column's name without its file's, which a narrow list has no room for.
fn short_name(column: &str) -> &str {
    column.split_once(':').map_or(column, |(_, name)| name)
}

fn symbols(quantity: Quantity) -> Vec<String> {
    quantity.units().map(|unit| unit.symbol().into()).collect()
}

/// The columns once `all[index]` is chosen for one axis.
///
/// The first choice takes its neighbours for the other two axes, since they nearly always are.
/// After that, choosing a column that another axis has swaps the two.
fn with_column(
    columns: Option<[String; 3]>,
    all: &[String],
    axis: usize,
    index: usize,
) -> [String; 3] {
    let first = index.saturating_sub(axis).min(all.len().saturating_sub(3));
    let neighbours = || [0, 1, 2].map(|next| all[(first + next) % all.len()].clone());
    let mut columns = columns.unwrap_or_else(neighbours);
    if let Some(holder) = columns.iter().position(|column| *column == all[index]) {
        columns.swap(axis, holder);
    }
    columns[axis] = all[index].clone();
    columns
}

/// Each of the file's axes is used once, so whichever of ours had this one swaps with it.
fn with_axis(axes: Axes, axis: usize, signed: &str) -> String {
    let text = axes.to_string();
    let mut parts: Vec<&str> = text.split(',').collect();
    let letter = signed.trim_start_matches('-');
    if let Some(holder) = parts.iter().position(|part| part.ends_with(letter)) {
        parts.swap(axis, holder);
    }
    parts[axis] = signed;
    parts.join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn choosing_one_axis_or_column_leaves_a_valid_whole() {
        let forward = with_axis(Axes::SAME, 0, "y").parse().unwrap();
        assert_eq!(with_axis(forward, 1, "-x"), "y,-x,z");

        let all = ["t", "a", "b", "c"].map(String::from);
        let columns = with_column(None, &all, 1, 2);
        assert_eq!(columns, ["a", "b", "c"]);
        assert_eq!(with_column(Some(columns), &all, 0, 0), ["t", "b", "c"]);
        assert_eq!(with_column(None, &all, 0, 3), ["c", "b", "a"]);
    }
}
