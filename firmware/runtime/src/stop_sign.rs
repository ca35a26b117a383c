//! What the LEDs show when the program does not run: a sad face, and then why, over and over.

use ringside_board::screen::EXCLAMATION;
use ringside_core::observer::Leds;
use ringside_core::trace::ProgramState;

const BLANK: Leds = Leds::from_rows([0; 5]);
const SAD_FACE: Leds = Leds::from_rows([0b00000, 0b01010, 0b00000, 0b01110, 0b10001]);
const LETTER_D: Leds = Leds::from_rows([0b11110, 0b10001, 0b10001, 0b10001, 0b11110]);
const LETTER_N: Leds = Leds::from_rows([0b10001, 0b11001, 0b10101, 0b10011, 0b10001]);
const LETTER_V: Leds = Leds::from_rows([0b10001, 0b10001, 0b10001, 0b01010, 0b00100]);
const DIGITS: [Leds; 10] = [
    Leds::from_rows([0b01110, 0b01010, 0b01010, 0b01010, 0b01110]),
    Leds::from_rows([0b00100, 0b01100, 0b00100, 0b00100, 0b01110]),
    Leds::from_rows([0b01110, 0b00010, 0b01110, 0b01000, 0b01110]),
    Leds::from_rows([0b01110, 0b00010, 0b01110, 0b00010, 0b01110]),
    Leds::from_rows([0b01010, 0b01010, 0b01110, 0b00010, 0b00010]),
    Leds::from_rows([0b01110, 0b01000, 0b01110, 0b00010, 0b01110]),
    Leds::from_rows([0b01110, 0b01000, 0b01110, 0b01010, 0b01110]),
    Leds::from_rows([0b01110, 0b00010, 0b00010, 0b00010, 0b00010]),
    Leds::from_rows([0b01110, 0b01010, 0b01110, 0b01010, 0b01110]),
    Leds::from_rows([0b01110, 0b01010, 0b01110, 0b00010, 0b01110]),
];

/// The last of a picture's rounds is blank, so that line 11 does not look like line 1.
const ROUNDS_EACH: u32 = 4;

/// `None` while the program runs. `rounds` counts from when it stopped.
pub fn picture(state: ProgramState, rounds: u32) -> Option<Leds> {
    let turn = rounds / ROUNDS_EACH;
    let face_or = |letter| {
        if turn.is_multiple_of(2) {
            SAD_FACE
        } else {
            letter
        }
    };
    let picture = match state {
        ProgramState::Running => return None,
        ProgramState::Stopped { line, .. } => face_or_digit(line, turn),
        ProgramState::NotRestarted => face_or(EXCLAMATION),
        ProgramState::Missing => face_or(LETTER_N),
        ProgramState::OtherVersion => face_or(LETTER_V),
        _ => face_or(LETTER_D),
    };
    let is_last_round = rounds % ROUNDS_EACH == ROUNDS_EACH - 1;
    Some(if is_last_round { BLANK } else { picture })
}

/// Line 0 is not known, and has no digits.
fn face_or_digit(line: u16, turn: u32) -> Leds {
    let digits = line.checked_ilog10().map_or(0, |power| power + 1);
    match turn % (1 + digits) {
        0 => SAD_FACE,
        place => DIGITS[usize::from(line / 10_u16.pow(digits - place) % 10)],
    }
}
