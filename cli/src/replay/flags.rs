//! The flags that say how to read a recording.

use ringside_core::Sensor;
use ringside_recording::{Axes, DecimalMark, Device, Options, Quantity, Rate, Setting, Unit};
use ringside_scenario::Named;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub struct Flags {
    /// What made the recording, which sets the axes and units: microbit-v1, microbit-v2, android or iphone
    #[arg(long, value_name = "NAME", value_parser = device)]
    device: Option<Device>,
    /// Which of the file's axes are forward, right and down, such as y,-x,z
    #[arg(long, value_name = "AXES", allow_hyphen_values = true)]
    accel_axes: Option<Axes>,
    /// The same for the magnetometer
    #[arg(long, value_name = "AXES", allow_hyphen_values = true)]
    mag_axes: Option<Axes>,
    /// The file's x, y and z, each by name or by number from 1. Among several files, FILE:NAME picks one
    #[arg(long, value_name = "X,Y,Z", value_parser = three_columns)]
    accel_columns: Option<[String; 3]>,
    /// The same for the magnetometer, or none to read no magnetometer
    #[arg(long, value_name = "X,Y,Z", value_parser = three_columns_or_none)]
    mag_columns: Option<String>,
    /// mg, g or m/s2
    #[arg(long, value_name = "UNIT", value_parser = unit(Quantity::Acceleration))]
    accel_unit: Option<Unit>,
    /// nT, uT, mT, T, mG or G
    #[arg(long, value_name = "UNIT", value_parser = unit(Quantity::Field))]
    mag_unit: Option<Unit>,
    /// By name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    time_column: Option<String>,
    /// ns, us, ms, s, min, h or d
    #[arg(long, value_name = "UNIT", value_parser = unit(Quantity::Time))]
    time_unit: Option<Unit>,
    /// Ignore the file's times, and take this many rows a second, such as 50, 12.5 or 1/60
    #[arg(long, value_name = "HZ", conflicts_with_all = ["time_column", "time_unit"])]
    rate_hz: Option<Rate>,
    /// point or comma, for a number such as 1,234
    #[arg(long, value_name = "MARK", value_parser = named::<DecimalMark>)]
    decimal_mark: Option<DecimalMark>,
}

impl Flags {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.device = self.device;
        options.accel.axes = self.accel_axes;
        options.accel.columns = self.accel_columns.clone();
        options.accel.unit = self.accel_unit;
        options.mag.axes = self.mag_axes;
        let mag_columns = self.mag_columns.as_deref().unwrap_or_default();
        options.set(Setting::Columns(Sensor::Mag), mag_columns);
        options.mag.unit = self.mag_unit;
        options.time_column = self.time_column.clone();
        options.time_unit = self.time_unit;
        options.rate_hz = self.rate_hz;
        options.decimal_mark = self.decimal_mark;
        options
    }
}

/// The flag that sets it.
pub fn flag(setting: Setting) -> String {
    format!("--{}", setting.name())
}

/// One value of a setting, as it is typed after the flag in a shell.
pub fn typed(setting: Setting, value: &str) -> String {
    let value = match setting {
        Setting::TimeUnit => value.replace('µ', "u"),
        _ => value.replace('\t', ","),
    };
    let is_plain = |letter: char| letter.is_alphanumeric() || ",-._:/".contains(letter);
    if value.chars().all(is_plain) {
        value
    } else {
        format!("'{}'", value.replace('\'', r"'\''"))
    }
}

/// What may follow that flag.
pub fn values(setting: Setting) -> String {
    match setting {
        Setting::Device => names::<Device>("|"),
        Setting::Axes(_) | Setting::Columns(_) => "X,Y,Z".into(),
        Setting::Unit(sensor) => symbols(sensor.into()),
        Setting::TimeColumn => "COLUMN".into(),
        Setting::TimeUnit => symbols(Quantity::Time),
        Setting::Rate => "HZ".into(),
        Setting::DecimalMark => names::<DecimalMark>("|"),
    }
}

pub fn named<T: Named>(name: &str) -> Result<T, String> {
    T::from_name(&name.to_ascii_lowercase())
        .ok_or_else(|| format!("use one of {}", names::<T>(", ")))
}

fn names<T: Named>(separator: &str) -> String {
    Vec::from_iter(T::all().map(T::name)).join(separator)
}

/// Also takes the names as people write them, such as `micro:bit v2`. Most phones are Android's.
fn device(name: &str) -> Result<Device, String> {
    let name = name
        .to_ascii_lowercase()
        .replace(':', "")
        .replace([' ', '_'], "-");
    match name.as_str() {
        "phone" | "phyphox" => Ok(Device::Android),
        "ios" => Ok(Device::Iphone),
        name => named(name),
    }
}

/// The units' symbols, as any keyboard can type them.
fn symbols(quantity: Quantity) -> String {
    let symbols = Vec::from_iter(quantity.units().map(Unit::symbol));
    symbols.join("|").replace('µ', "u").replace('²', "2")
}

fn unit(quantity: Quantity) -> impl Fn(&str) -> Result<Unit, String> + Clone {
    move |name| (quantity.unit(name)).ok_or_else(|| format!("use one of {}", symbols(quantity)))
}

/// Gives the text that [`Options::set`] takes.
fn three_columns_or_none(text: &str) -> Result<String, &'static str> {
    if text.eq_ignore_ascii_case(Options::NO_COLUMNS) {
        return Ok(Options::NO_COLUMNS.into());
    }
    three_columns(text).map(|names| names.join("\t"))
}

fn three_columns(text: &str) -> Result<[String; 3], &'static str> {
    let names = Vec::from_iter(text.split(',').map(String::from));
    (names.try_into()).map_err(|_| "give three names or numbers, with commas between")
}
