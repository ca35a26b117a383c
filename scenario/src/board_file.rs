//! A program as a HEX file for the micro:bit: the firmware, and after it the program's [`image`].

use ihex::Record;
use ringside_core::Source;
use ringside_core::ring::Overflow;
use ringside_machine::Program;
use ringside_machine::image::{self, Image, ImageError, Settings};

use crate::{Action, Scenario, SensorSetup, UserProgram};

const FLASH_BYTES: usize = 512 * 1_024;
const ERASED: u8 = 0xFF;
const BYTES_PER_RECORD: usize = 16;
const END_OF_FILE: &str = ":00000001FF";

/// The parts of a scenario that a board follows, with its rates as they are at its end.
/// The error says which of them a board cannot follow.
pub fn settings_of(scenario: &Scenario) -> Result<Settings, String> {
    let mut settings = Settings::DEFAULT;
    for &source in Source::ALL {
        settings.priorities[source as usize] = scenario.priorities.get(source);
    }

    let mut capacity = scenario.capacity;
    settings.overflow = scenario.overflow;
    // The textbook ring behaves as one that is a slot smaller.
    if scenario.spare_slot {
        capacity = capacity.saturating_sub(1);
        settings.overflow = Overflow::Reject;
    }
    let most = Settings::MAX_CAPACITY;
    settings.capacity = u8::try_from(capacity)
        .ok()
        .filter(|capacity| (1..=most).contains(capacity))
        .ok_or(format!(
            "the ring holds {capacity} events, and on a board it holds from 1 to {most}"
        ))?;

    let rate = |name: &str, source, at_start: u32, most: u16| {
        let hz = last_rate(scenario, source).unwrap_or(at_start);
        let within_limit = u16::try_from(hz).ok().filter(|&hz| hz <= most);
        within_limit.ok_or(format!(
            "the {name}'s rate is {hz} Hz, and on a board it is at most {most} Hz"
        ))
    };
    let setup = scenario.sensors;
    settings.sensor_hz = [
        rate(
            "accelerometer",
            Source::Accel,
            setup.accel_hz,
            Settings::MAX_SENSOR_HZ,
        )?,
        rate(
            "magnetometer",
            Source::Mag,
            setup.mag_hz,
            Settings::MAX_SENSOR_HZ,
        )?,
    ];
    settings.timer_hz = rate(
        "timer",
        Source::Timer,
        setup.timer_hz,
        Settings::MAX_TIMER_HZ,
    )?;
    Ok(settings)
}

fn last_rate(scenario: &Scenario, of: Source) -> Option<u32> {
    let changes = scenario
        .inputs
        .iter()
        .filter_map(|input| match input.action {
            Action::Rate { source, hz } if source == of => Some((input.at_us, hz)),
            _ => None,
        });
    changes.max_by_key(|&(at_us, _)| at_us).map(|(_, hz)| hz)
}

/// A node with these settings and no inputs, which will run `source` once that is compiled.
pub fn scenario_of(settings: &Settings, source: &str) -> Scenario {
    let [accel_hz, mag_hz] = settings.sensor_hz.map(u32::from);
    let mut scenario = Scenario {
        duration_us: 0,
        capacity: settings.capacity.into(),
        overflow: settings.overflow,
        sensors: SensorSetup {
            accel_hz,
            mag_hz,
            timer_hz: settings.timer_hz.into(),
            answer: true,
            ..SensorSetup::MANUAL
        },
        ..Scenario::default()
    };
    for (&source, priority) in Source::ALL.iter().zip(settings.priorities) {
        scenario.priorities.set(source, priority);
    }
    scenario.set_program(UserProgram::new(source, None));
    scenario
}

/// Adds a program to the firmware's HEX. It is `None` if `firmware` is not a whole HEX.
pub fn write(
    firmware: &str,
    settings: &Settings,
    program: &Program,
    source: &str,
) -> Option<String> {
    let firmware = firmware.trim_end().strip_suffix(END_OF_FILE)?;
    let image = image::write(settings, program.bytecode(), source);
    let mut records = Vec::new();
    for (index, bytes) in image.chunks(BYTES_PER_RECORD).enumerate() {
        let address = image::ADDRESS + index * BYTES_PER_RECORD;
        // A record has only the low half of its address.
        let offset = address as u16;
        if index == 0 || offset == 0 {
            records.push(Record::ExtendedLinearAddress((address >> 16) as u16));
        }
        records.push(Record::Data {
            offset,
            value: bytes.to_vec(),
        });
    }
    records.push(Record::EndOfFile);
    let added = ihex::create_object_file_representation(&records).ok()?;
    Some(format!("{firmware}{added}"))
}

/// The program in a HEX, and its settings. The error is the cause, in words.
pub fn read(hex: &str) -> Result<Scenario, String> {
    let flash = flash_of(hex);
    // A later release may keep the image in another page.
    let pages = (0..FLASH_BYTES).step_by(image::PAGE_BYTES);
    let mut images = pages.map(|start| Image::read(&flash[start..]));
    let image = images.find(|image| !matches!(image, Err(ImageError::Missing)));
    let scenario = image
        .unwrap_or(Err(ImageError::Missing))
        .and_then(|image| Ok(scenario_of(&image.settings, image.source()?)));
    scenario.map_err(|error| match error {
        ImageError::Missing => {
            "this HEX holds no program from Ringside's editor. It may be from MakeCode or from \
             `cargo xtask`, or its end may be missing"
                .into()
        }
        ImageError::Version(version) => format!(
            "its program is in format {version}, and this release of Ringside reads format {}",
            image::VERSION
        ),
        ImageError::Damaged => "the program in this HEX is damaged or cut short".into(),
    })
}

/// What a board's flash would hold. A damaged line is left out, since it may be only the firmware's:
/// the image's checksums find any that matters.
fn flash_of(hex: &str) -> Vec<u8> {
    let mut flash = vec![ERASED; FLASH_BYTES];
    let mut base = 0;
    for line in hex.split(['\n', '\r']).filter(|line| line.is_ascii()) {
        match Record::from_record_string(line.trim()) {
            Ok(Record::ExtendedLinearAddress(high)) => base = usize::from(high) << 16,
            Ok(Record::ExtendedSegmentAddress(segment)) => base = usize::from(segment) << 4,
            Ok(Record::Data { offset, value }) => {
                let place = flash.get_mut(base.saturating_add(offset.into())..);
                if let Some(place) = place.and_then(|place| place.get_mut(..value.len())) {
                    place.copy_from_slice(&value);
                }
            }
            _ => {}
        }
    }
    flash
}
