//! Any file is read or refused, alike however it is sliced, and what is read survives being saved cleanly.

#![no_main]

use ringside_core::Sensor;
use ringside_sim::limits::MAX_DURATION_US;
use ringside_sim::recording::{Error, Options, Quantity, Reader, Recording};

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
        2 => options.rate_hz = 7.try_into().ok(),
        _ => {}
    }
    options
}

fn read(file: &[u8], options: Options, slice: usize) -> Result<Recording, Error> {
    let mut reader = Reader::new(file.into(), options);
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

    let mut options = Options::default();
    options.accel.unit = Quantity::Acceleration.unit("mg");
    options.mag.unit = Quantity::Field.unit("nT");
    let clean = save(recording);
    assert_eq!(
        save(&read(clean.as_bytes(), options, usize::MAX).unwrap()),
        clean
    );
}

fn save(recording: &Recording) -> String {
    let rows = recording
        .samples()
        .iter()
        .enumerate()
        .map(|(index, sample)| {
            let [accel, mag] = [Sensor::Accel, Sensor::Mag].map(|sensor| {
                sample
                    .value(sensor)
                    .map_or(",,".into(), |[x, y, z]| format!("{x},{y},{z}"))
            });
            format!("{index},{accel},{mag}\n")
        });
    format!("time (ms),ax,ay,az,mx,my,mz\n{}", rows.collect::<String>())
}
