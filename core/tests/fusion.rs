//! Fusion against double-precision references, and the packet's layout.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ringside_core::Vector;
use ringside_core::fusion::{Calibrator, HardIron, heading, tilt};
use ringside_core::packet::{DecodeError, Packet};

/// A north-east-down vector in the axes of a turned board, by the aerospace rotation matrix.
fn sensed(world: [f64; 3], [heading, pitch, roll]: [f64; 3]) -> Vector {
    let [(sh, ch), (sp, cp), (sr, cr)] =
        [heading, pitch, roll].map(|degrees| degrees.to_radians().sin_cos());
    let rows = [
        [cp * ch, cp * sh, -sp],
        [sr * sp * ch - cr * sh, sr * sp * sh + cr * ch, sr * cp],
        [cr * sp * ch + sr * sh, cr * sp * sh - sr * ch, cr * cp],
    ];
    rows.map(|row| {
        row.iter()
            .zip(world)
            .map(|(a, b)| a * b)
            .sum::<f64>()
            .round() as i32
    })
}

/// The textbook compass, which levels the field by roll and pitch. The core takes another route.
fn reference(accel: Vector, mag: Vector) -> [f64; 3] {
    let [gx, gy, gz] = accel.map(|axis| -f64::from(axis));
    let [mx, my, mz] = mag.map(f64::from);
    let (roll, pitch) = (gy.atan2(gz), (-gx).atan2(gy.hypot(gz)));
    let north = mx * pitch.cos() + (my * roll.sin() + mz * roll.cos()) * pitch.sin();
    let west = my * roll.cos() - mz * roll.sin();
    [(-west).atan2(north), pitch, roll].map(f64::to_degrees)
}

fn apart(a: f32, b: f64) -> f64 {
    ((f64::from(a) - b + 180.0).rem_euclid(360.0) - 180.0).abs()
}

const GRAVITY: [f64; 3] = [0.0, 0.0, -1000.0];
const FIELD: [f64; 3] = [18_000.0, 0.0, 45_000.0];

/// Any vector, with the sizes spread over every order of magnitude.
fn any_vector() -> impl Strategy<Value = Vector> {
    (any::<Vector>(), 0..32).prop_map(|(vector, shift)| vector.map(|axis| axis >> shift))
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 20_000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn recovers_the_pose(pose in [0.0..360.0, -75.0..75.0, -180.0..180.0], dip in -72.0..72.0_f64) {
        let (down, north) = dip.to_radians().sin_cos();
        let (accel, mag) = (sensed(GRAVITY, pose), sensed([north * 5e4, 0.0, down * 5e4], pose));
        let tilt = tilt(accel).unwrap();
        let found = [heading(accel, mag).unwrap(), tilt.pitch, tilt.roll];
        for (found, truth) in found.into_iter().zip(pose) {
            prop_assert!(apart(found.degrees(), truth) < 0.5, "{found:?} for {pose:?}");
        }
    }

    #[test]
    fn matches_double_precision_on_any_input(accel in any_vector(), mag in any_vector()) {
        let [true_heading, true_pitch, true_roll] = reference(accel, mag);
        if let Some(heading) = heading(accel, mag) {
            prop_assert!((0..36_000).contains(&heading.centidegrees()));
            prop_assert!(apart(heading.degrees(), true_heading) < 0.02);
        }
        if let Some(tilt) = tilt(accel) {
            prop_assert!(apart(tilt.pitch.degrees(), true_pitch) < 0.02);
            prop_assert!(apart(tilt.roll.degrees(), true_roll) < 0.02);
        }
    }

    #[test]
    fn a_packet_round_trips(sequence: u8, accel in any_vector(), mag in any_vector()) {
        let packet = Packet::decode(Packet::fuse(sequence, accel, mag).as_bytes()).unwrap();
        prop_assert_eq!(packet.sequence(), sequence);
        prop_assert_eq!(packet.heading(), heading(accel, mag));
        prop_assert_eq!(packet.accel(), accel.map(|axis| axis.clamp(-32_768, 32_767)));
        prop_assert_eq!(packet.mag(), mag.map(|axis| axis.clamp(-8_388_608, 8_388_607)));
    }
}

#[test]
fn there_is_no_heading_where_none_is_defined() {
    let field = [18_000, 0, 45_000];
    assert_eq!(heading([0, 0, 0], field), None, "free fall");
    assert_eq!(heading([20, -30, 40], field), None, "free fall, with noise");
    assert_eq!(heading([0, 0, -1000], [0, 0, 0]), None, "no field");
    assert_eq!(heading([0, 0, -1000], [0, 0, 45_000]), None, "at the pole");
    assert_eq!(
        heading([300, 400, -500], [30_000, 40_000, -50_000]),
        None,
        "tilted, at the other pole"
    );
    assert_eq!(
        heading([1000, 0, 0], [-45_000, 0, 18_000]),
        None,
        "nose straight up"
    );
    assert_eq!(tilt([0, 0, 0]), None);
}

#[test]
fn packet_version_1_is_frozen() {
    let bytes = [
        1, 7, 0x28, 0x23, 0, 0, 0, 0, 0x18, 0xFC, 0, 0, 0, 0xB0, 0xB9, 0xFF, 0xC8, 0xAF, 0,
    ];
    let packet = Packet::fuse(7, [0, 0, -1000], [0, -18_000, 45_000]);
    assert_eq!(packet.as_bytes(), &bytes);
    assert_eq!(
        Packet::decode(&bytes).unwrap().heading().unwrap().degrees(),
        90.0
    );
}

#[test]
fn the_decoder_names_what_is_wrong() {
    let mut bytes = *Packet::fuse(0, [0; 3], [0; 3]).as_bytes();
    assert_eq!(Packet::decode(&bytes[..18]), Err(DecodeError::Length(18)));
    bytes[2..4].copy_from_slice(&36_000_u16.to_le_bytes());
    assert_eq!(Packet::decode(&bytes), Err(DecodeError::Heading(36_000)));
    bytes[0] = 2;
    assert_eq!(Packet::decode(&bytes), Err(DecodeError::Version(2)));
}

/// Waves the board about, with up to ±500 nT of noise, and returns the first result.
fn calibrate(offset: Vector, pose_at: impl Fn(f64) -> [f64; 3]) -> Option<HardIron> {
    let mut calibrator = Calibrator::new();
    (0..3_000).find_map(|step| {
        let field = sensed(FIELD, pose_at(f64::from(step)));
        let noise = |axis: usize| (step * 7_919 + axis as i32 * 337) % 1_001 - 500;
        calibrator.add([0, 1, 2].map(|axis| field[axis] + offset[axis] + noise(axis)));
        calibrator.hard_iron()
    })
}

#[test]
fn calibration_finds_the_offset_without_turning_the_board_over() {
    for offset in [
        [0, 0, 0],
        [30_000, -12_000, 55_000],
        [-900_000, 2_000_000, 400_000],
    ] {
        let wave = |step: f64| {
            [
                step * 2.0,
                55.0 * (step / 17.0).sin(),
                55.0 * (step / 23.0).sin(),
            ]
        };
        let hard_iron = calibrate(offset, wave).unwrap();
        for degrees in (0..360).step_by(15).map(f64::from) {
            let pose = [degrees, 20.0, -10.0];
            let field = sensed(FIELD, pose);
            let corrected = hard_iron.correct([0, 1, 2].map(|axis| field[axis] + offset[axis]));
            let found = heading(sensed(GRAVITY, pose), corrected).unwrap();
            assert!(
                apart(found.degrees(), degrees) < 1.0,
                "{found:?} at {degrees} with {hard_iron:?}"
            );
        }
    }
}

#[test]
fn calibration_refuses_to_guess() {
    let offset = [30_000, -12_000, 55_000];
    assert_eq!(calibrate(offset, |_| [10.0, 0.0, 0.0]), None, "at rest");
    assert_eq!(
        calibrate(offset, |step| [step * 3.0, 0.0, 0.0]),
        None,
        "turned flat on a table"
    );
    assert_eq!(
        calibrate(offset, |step| [0.0, 0.0, step * 3.0]),
        None,
        "rolled about one axis"
    );
}
