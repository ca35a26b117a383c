//! Recordings of a real accelerometer, with or without a magnetometer. See `docs/engineers/recordings.md`.
//!
//! A [`Reader`] takes files as people really save them, a slice of work at a time. What it cannot
//! tell from the files, it either assumes and says so ([`Assumption`]) or asks for ([`Error`]).
//! Both may point at a [`Setting`], which the user gives through [`Options`].
//!
//! ```
//! use ringside_recording::{File, Options, Reader};
//!
//! let text = "time;ax;ay;az;mx;my;mz\n0,00;0;0;-1;18;0;45\n0,02;0;0;-1;0;-18;45\n";
//! let file = File::new("walk.csv", text.into());
//! let mut reader = Reader::new(vec![file], Options::default());
//! let recording = loop {
//!     match reader.advance(64 * 1024)? {
//!         Some(recording) => break recording,
//!         None => println!("{} %", reader.percent()),
//!     }
//! };
//! assert_eq!(recording.sample(1).heading().unwrap().degrees(), 90.0);
//! assert_eq!(recording.sample(1).at_us(), 20_000);
//! let scenario = recording.scenario();
//! # Ok::<(), ringside_recording::Error>(())
//! ```
//!
//! Reading has four stages, and each uses only those before it:
//!
//! | stage | turns | into |
//! |---|---|---|
//! | `text` | a file's bytes | the text of its table |
//! | `table` | text | rows of cells, each under its header |
//! | `series` | columns | a plan for each sensor: its columns, unit and clock |
//! | `samples` | rows and plans | samples on our axes, paired in time |
//!
//! No table is held in memory. Each file is walked once for `series`, and once more for `samples`.

mod device;
mod error;
mod options;
mod preview;
mod reader;
mod recording;
mod samples;
mod sensor;
mod series;
mod table;
mod text;
mod unit;
mod words;

pub use device::{Axes, Device};
pub use error::{Assumption, Error, Remedy};
pub use options::{DecimalMark, Options, Rate, SensorOptions, Setting};
pub use preview::{Plot, Point, Preview, Start};
pub use reader::{File, Reader};
pub use recording::{Origin, Recording, Sample};
pub use unit::{Quantity, Unit};
