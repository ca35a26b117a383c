//! A recording's samples and headings against time.

use std::fmt::Write;
use std::rc::Rc;

use ringside_core::Sensor;
use ringside_recording::{Plot, Point, Preview};
use ringside_scenario::units::{NS_PER_US, duration};
use yew::prelude::*;

use crate::components::glyph;
use crate::text::words;

const AXES: [&str; 3] = ["forward", "right", "down"];
/// The size of a strip in its own units. CSS stretches it to fit.
const WIDTH: i64 = 1_000;
const HEIGHT: i64 = 200;

#[derive(Properties)]
pub struct PlotsProps {
    pub preview: Rc<Preview>,
    /// Whether each axis has a strip to itself, and the heading has one too.
    pub is_detailed: bool,
}

/// The page is drawn on every frame, so this compares addresses and not thousands of points.
impl PartialEq for PlotsProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.preview, &other.preview) && self.is_detailed == other.is_detailed
    }
}

#[component]
pub fn Plots(props: &PlotsProps) -> Html {
    let preview = &*props.preview;
    let sensor = |sensor, plot| sensor_plot(sensor, plot, preview.length_us, props.is_detailed);
    html! {
        <div class="plots">
            { sensor(Sensor::Accel, &preview.accel) }
            { preview.mag.as_ref().map(|plot| sensor(Sensor::Mag, plot)) }
            if props.is_detailed && !preview.headings.is_empty() { { heading_plot(preview) } }
            <p class="plot-times"><span>{ "0" }</span><span>{ length(preview.length_us) }</span></p>
        </div>
    }
}

/// The lowest and the highest value that a strip shows.
#[derive(Clone, Copy)]
struct Range {
    low: i32,
    high: i32,
}

impl Range {
    /// It always includes zero, so that a steady value does not look like noise.
    fn of(points: &[Vec<Point>]) -> Self {
        let values = || points.iter().flatten().map(|point| point.value);
        Self {
            low: values().fold(0, i32::min),
            high: values().fold(0, i32::max),
        }
    }

    fn y(self, value: i32) -> i64 {
        i64::from(self.high - value) * HEIGHT / i64::from(self.high - self.low).max(1)
    }
}

fn sensor_plot(sensor: Sensor, plot: &Plot, length_us: u64, is_detailed: bool) -> Html {
    let range = Range::of(&plot.lines);
    let extent = match sensor {
        Sensor::Accel => format!(
            "{} to {} g",
            tenths(range.low / 10),
            tenths(range.high / 10)
        ),
        Sensor::Mag => format!("{} to {} µT", thousands(range.low), thousands(range.high)),
    };
    let name = words::capitalised(words::sensor(sensor));
    let line = |axis: usize| html! { <path class={AXES[axis]} d={path(&plot.lines[axis], range, length_us, true)} /> };
    let zero = html! { <path class="zero" d={format!("M0 {}H{WIDTH}", range.y(0))} /> };
    let named_strip = |axis: usize| {
        html! {
            <>
                <span>{ AXES[axis] }</span>
                { strip(html! { <>{ zero.clone() }{ line(axis) }</> }) }
            </>
        }
    };
    let strips: Html = if is_detailed {
        (0..3).map(named_strip).collect()
    } else {
        strip(html! { <>{ zero }{ for (0..3).map(line) }</> })
    };
    let label = format!("Plot of the {}, from {extent}", words::sensor(sensor));
    html! {
        <div class={classes!("sample-plot", glyph::tint(Some(sensor.into())))} role="img" aria-label={label}>
            <p>{ glyph::icon(sensor.into()) }<b>{ name }</b><span>{ extent }</span></p>
            { strips }
        </div>
    }
}

fn heading_plot(preview: &Preview) -> Html {
    // A heading jumps from 359° to 0°, so its points are not joined.
    let dots = path(
        &preview.headings,
        Range {
            low: 0,
            high: 36_000,
        },
        preview.length_us,
        false,
    );
    let south = html! { <path class="zero" d={format!("M0 {}H{WIDTH}", HEIGHT / 2)} /> };
    html! {
        <div class="sample-plot headings" role="img" aria-label="Plot of the heading">
            <p><b>{ "Heading" }</b><span>{ "0° to 360°" }</span></p>
            <span />
            { strip(html! { <>{ south }<path class="dots" d={dots} /></> }) }
        </div>
    }
}

fn strip(paths: Html) -> Html {
    html! { <svg class="strip" viewBox={format!("0 0 {WIDTH} {HEIGHT}")} preserveAspectRatio="none">{ paths }</svg> }
}

fn path(points: &[Point], range: Range, length_us: u64, is_joined: bool) -> String {
    let mut path = String::new();
    for point in points {
        let x = point.at_us * WIDTH as u64 / length_us.max(1);
        let y = range.y(point.value);
        // A line of no length is drawn as a dot.
        let _ = if is_joined && !path.is_empty() {
            write!(path, "L{x} {y}")
        } else {
            write!(path, "M{x} {y}h0")
        };
    }
    path
}

/// Hundredths, rounded to tenths: 146 is `1.5`.
fn tenths(hundredths: i32) -> String {
    let tenths = (hundredths.abs() + 5) / 10;
    let sign = if hundredths < 0 && tenths > 0 {
        "−"
    } else {
        ""
    };
    format!("{sign}{}.{}", tenths / 10, tenths % 10)
}

fn thousands(value: i32) -> String {
    words::signed((value + 500 * value.signum()) / 1_000)
}

/// How long a recording is, as in `26 s` or `1 h 5 min`.
fn length(length_us: u64) -> String {
    match length_us / 1_000_000 {
        ..120 => duration(length_us * NS_PER_US),
        seconds @ ..3_600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3_600, seconds / 60 % 60),
    }
}
