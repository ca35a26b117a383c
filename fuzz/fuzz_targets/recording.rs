//! Any files are read or refused, alike however they are sliced, and what is read survives being
//! saved cleanly. A form feed in the input starts another file.

#![no_main]

use ringside_core::Sensor;
use ringside_recording::{Device, Error, File, Options, Quantity, Reader, Recording};
use ringside_scenario::limits::MAX_DURATION_US;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let options = options(file.len());
    let whole = read(file, options.clone(), usize::MAX);
    assert_eq!(read(file, options, file.len() % 61), whole);
    match whole {
        Ok(recording) => check(&recording),
        Err(error) => {
            assert!((1..=file.len() + 1).contains(&error.line));
            assert!(!error.to_string().contains(char::is_control));
        }
    }
});

/// Going by the length leaves every input a plain file.
fn options(length: usize) -> Options {
    let mut options = Options::default();
    match length % 8 {
        0 => {
            options.accel.columns = Some(["1", "2", "3"].map(Into::into));
            options.mag.columns = Some(["4", "5", "mz"].map(Into::into));
        }
        1 => options.time_column = Some("1".into()),
        2 => options.rate_hz = "0.7".parse().ok(),
        3 => options.device = Some(Device::MicrobitV1),
        _ => {}
    }
    options
}

fn read(file: &[u8], options: Options, slice: usize) -> Result<Recording, Error> {
    let names = ["walk.csv", "Magnetometer.csv", "Gravity.csv"];
    let parts = file.splitn(names.len(), |&byte| byte == b'\x0c');
    let files = parts
        .zip(names)
        .map(|(bytes, name)| File::new(name, bytes.into()));
    let mut reader = Reader::new(files.collect(), options);
    loop {
        assert!(reader.percent() <= 100);
        if let Some(recording) = reader.advance(slice)? {
            return Ok(recording);
        }
    }
}

fn check(recording: &Recording) {
    let scenario = recording.scenario();
    assert!(scenario.duration_us <= MAX_DURATION_US);
    assert!(
        scenario
            .inputs
            .iter()
            .all(|input| input.ends_at_us() < scenario.duration_us)
    );
    assert!(
        recording
            .samples()
            .is_sorted_by_key(|sample| sample.at_us())
    );

    assert!(recording.values(Sensor::Accel).next().is_some());
    for assumption in recording.assumptions() {
        assert!(!assumption.text.contains(char::is_control));
    }

    let mut options = Options::default();
    options.accel.unit = Quantity::Acceleration.unit("mg");
    options.mag.unit = Quantity::Field.unit("nT");
    // Naming the columns makes the reader take values that it would otherwise doubt.
    options.accel.columns = Some(["ax", "ay", "az"].map(Into::into));
    let clean = save(recording);
    assert_eq!(
        save(&read(clean.as_bytes(), options, usize::MAX).unwrap()),
        clean
    );
}

fn save(recording: &Recording) -> String {
    let rows = recording.samples().enumerate().map(|(index, sample)| {
        let [accel, mag] = [Sensor::Accel, Sensor::Mag].map(|sensor| {
            sample
                .value(sensor)
                .map_or(",,".into(), |[x, y, z]| format!("{x},{y},{z}"))
        });
        format!("{index},{accel},{mag}\n")
    });
    format!("time (ms),ax,ay,az,mx,my,mz\n{}", rows.collect::<String>())
}
