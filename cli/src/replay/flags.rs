//! The flags that say how to read a recording.

use std::num::NonZeroU32;

use ringside_core::Sensor;
use ringside_sim::Named;
use ringside_sim::recording::{Axes, DecimalMark, Options, Quantity, Setting, Unit};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub struct Flags {
    /// Which of the file's axes are forward, right and down, such as y,-x,z
    #[arg(long, value_name = "AXES", allow_hyphen_values = true)]
    accel_axes: Option<Axes>,
    /// The same for the magnetometer
    #[arg(long, value_name = "AXES", allow_hyphen_values = true)]
    mag_axes: Option<Axes>,
    /// The file's x, y and z, each by name or by number from 1
    #[arg(long, value_name = "X,Y,Z", value_parser = three_columns)]
    accel_columns: Option<[String; 3]>,
    /// The same for the magnetometer
    #[arg(long, value_name = "X,Y,Z", value_parser = three_columns)]
    mag_columns: Option<[String; 3]>,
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
    /// Ignore the file's times, and take this many rows a second
    #[arg(long, value_name = "HZ", conflicts_with_all = ["time_column", "time_unit"])]
    rate_hz: Option<NonZeroU32>,
    /// point or comma, for a number such as 1,234
    #[arg(long, value_name = "MARK", value_parser = super::named::<DecimalMark>)]
    decimal_mark: Option<DecimalMark>,
}

impl Flags {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.accel.axes = self.accel_axes;
        options.accel.columns = self.accel_columns.clone();
        options.accel.unit = self.accel_unit;
        options.mag.axes = self.mag_axes;
        options.mag.columns = self.mag_columns.clone();
        options.mag.unit = self.mag_unit;
        options.time_column = self.time_column.clone();
        options.time_unit = self.time_unit;
        options.rate_hz = self.rate_hz;
        options.decimal_mark = self.decimal_mark;
        options
    }
}

/// The flag that sets it.
pub const fn flag(setting: Setting) -> &'static str {
    match setting {
        Setting::Axes(Sensor::Accel) => "--accel-axes",
        Setting::Axes(Sensor::Mag) => "--mag-axes",
        Setting::Columns(Sensor::Accel) => "--accel-columns",
        Setting::Columns(Sensor::Mag) => "--mag-columns",
        Setting::Unit(Sensor::Accel) => "--accel-unit",
        Setting::Unit(Sensor::Mag) => "--mag-unit",
        Setting::TimeColumn => "--time-column",
        Setting::TimeUnit => "--time-unit",
        Setting::Rate => "--rate-hz",
        Setting::DecimalMark => "--decimal-mark",
    }
}

/// What may follow that flag.
pub fn values(setting: Setting) -> String {
    match setting {
        Setting::Axes(_) | Setting::Columns(_) => "X,Y,Z".into(),
        Setting::Unit(sensor) => symbols(sensor.into()),
        Setting::TimeColumn => "COLUMN".into(),
        Setting::TimeUnit => symbols(Quantity::Time),
        Setting::Rate => "HZ".into(),
        Setting::DecimalMark => Vec::from_iter(DecimalMark::all().map(Named::name)).join("|"),
    }
}

/// As any keyboard can type them.
fn symbols(quantity: Quantity) -> String {
    let symbols = Vec::from_iter(quantity.units().map(Unit::symbol));
    symbols.join("|").replace('µ', "u").replace('²', "2")
}

fn unit(quantity: Quantity) -> impl Fn(&str) -> Result<Unit, String> + Clone {
    move |name| (quantity.unit(name)).ok_or_else(|| format!("use one of {}", symbols(quantity)))
}

fn three_columns(text: &str) -> Result<[String; 3], &'static str> {
    let names = Vec::from_iter(text.split(',').map(String::from));
    (names.try_into()).map_err(|_| "give three names or numbers, with commas between")
}
