//! Flashing, against scripted replies. The page's tests use a full model of DAPLink.

use std::collections::VecDeque;
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use ringside_core::fusion::HardIron;
use ringside_link::daplink::{
    self, Calibration, Cause, Changed, Failure, Progress, Status, Transport,
};

const OPEN: u8 = 0x8A;
const CLOSE: u8 = 0x8B;
const WRITE: u8 = 0x8C;
const ERASE: u8 = 0x8D;

/// It is given every packet so far, and returns the status for the last one.
type Script = dyn Fn(&[Vec<u8>]) -> u8;

/// It answers every command with success, unless `status` says otherwise.
struct Board {
    id: &'static str,
    /// The calibration's words, or `None` for a locked chip.
    stored: Option<[[u8; 4]; 5]>,
    status: Box<Script>,
    packets_until_unplugged: usize,
    /// The reply to this packet has no status. They are counted from 1.
    packet_without_status: Option<usize>,
    packets: Vec<Vec<u8>>,
    replies: VecDeque<Vec<u8>>,
}

impl Board {
    fn calibrated() -> Self {
        Self {
            id: "9904360251974e45",
            stored: Some(HardIron([1, 2, 3]).to_stored()),
            status: Box::new(|_| 0),
            packets_until_unplugged: usize::MAX,
            packet_without_status: None,
            packets: Vec::new(),
            replies: VecDeque::new(),
        }
    }

    fn always_answering(command: u8, code: u8) -> Self {
        let status = move |packets: &[Vec<u8>]| match packets.last() {
            Some(packet) if packet[0] == command => code,
            _ => 0,
        };
        Self {
            status: Box::new(status),
            ..Self::calibrated()
        }
    }

    fn flash(&mut self, hex: &str) -> (Result<Calibration, Failure>, Vec<Progress>) {
        let mut progress = Vec::new();
        let poll = pin!(daplink::flash(self, hex, |step| progress.push(step)))
            .poll(&mut Context::from_waker(Waker::noop()));
        let Poll::Ready(result) = poll else {
            panic!("this transport never waits");
        };
        (result, progress)
    }

    fn sent(&self, command: u8) -> impl Iterator<Item = &Vec<u8>> {
        self.packets.iter().filter(move |own| own[0] == command)
    }

    fn erase_modes(&self) -> Vec<u8> {
        self.sent(ERASE).map(|packet| packet[1]).collect()
    }
}

impl Transport for Board {
    async fn send(&mut self, packet: &[u8]) -> Result<(), Cause> {
        if self.packets.len() == self.packets_until_unplugged {
            return Err(Cause::Disconnected);
        }
        assert_eq!(packet.len(), 64);
        self.packets.push(packet.to_vec());
        let answer = match (packet[0], packet[2], self.stored) {
            _ if self.packet_without_status == Some(self.packets.len()) => Vec::new(),
            (0x80, ..) => [&[self.id.len() as u8], self.id.as_bytes()].concat(),
            (0x02, ..) => vec![1],
            // Only the transfer that reads the flash has seven accesses.
            (0x05, 7, Some(words)) => [&[7, 1], words.as_flattened()].concat(),
            (0x05, 7, None) => vec![0, 4],
            (0x05, count, _) => vec![count, 1, 0, 0, 0, 0xF0],
            _ => vec![(self.status)(&self.packets)],
        };
        self.replies.push_back([&packet[..1], &answer].concat());
        Ok(())
    }

    async fn receive(&mut self) -> Result<Vec<u8>, Cause> {
        self.replies.pop_front().ok_or(Cause::TimedOut)
    }
}

fn hex() -> String {
    ":0400000001020304F2\n".repeat(60) + ":00000001FF\n"
}

fn failure(cause: Cause, changed: Changed) -> Result<Calibration, Failure> {
    Err(Failure { cause, changed })
}

#[test]
fn the_hex_is_sent_whole_and_no_packet_crosses_a_block() {
    let mut board = Board::calibrated();
    let (result, progress) = board.flash(&hex());
    assert_eq!(result, Ok(Calibration::Kept));
    assert!(progress.ends_with(&[Progress::Sent(100), Progress::Closing]));

    let mut text: Vec<u8> = Vec::new();
    for packet in board.sent(WRITE) {
        let block = text.len() / 512;
        text.extend(&packet[2..][..packet[1].into()]);
        assert_eq!((text.len() - 1) / 512, block);
    }
    assert_eq!(text, hex().trim_end().as_bytes());
}

#[test]
fn only_a_board_with_a_calibration_has_single_pages_erased() {
    let mut torn = HardIron([1, 2, 3]).to_stored();
    torn[4] = [0xFF; 4];
    for (stored, calibration, modes) in [
        (Board::calibrated().stored, Calibration::Kept, [1, 0]),
        (Some([[0xFF; 4]; 5]), Calibration::Absent, [0, 0]),
        (Some(torn), Calibration::Absent, [0, 0]),
        (None, Calibration::Unreadable, [0, 0]),
    ] {
        let mut board = Board::calibrated();
        board.stored = stored;
        assert_eq!(board.flash(&hex()).0, Ok(calibration));
        assert_eq!(board.erase_modes(), modes);
    }
}

#[test]
fn a_page_that_will_not_erase_leads_to_a_whole_erase_which_is_reported() {
    let mut board = Board::calibrated();
    board.status = Box::new(|packets| {
        let mode = packets.iter().rfind(|packet| packet[0] == ERASE);
        match (packets.last(), mode) {
            (Some(packet), Some(mode)) if packet[0] == WRITE && mode[1] == 1 => 15,
            _ => 0,
        }
    });
    let (result, progress) = board.flash(&hex());
    assert_eq!(result, Ok(Calibration::Erased));
    assert_eq!(progress[0], Progress::StartingAgain);
    assert_eq!(board.erase_modes(), [1, 0, 0]);
}

#[test]
fn no_error_from_any_command_is_taken_for_success() {
    for command in [ERASE, OPEN, WRITE, CLOSE] {
        for code in 1..=u8::MAX {
            let mut board = Board::always_answering(command, code);
            let changed = match (command, code) {
                (ERASE | OPEN, _) => Changed::Nothing,
                (_, 19..=29) => Changed::Program,
                _ => Changed::Everything,
            };
            let expected = failure(Cause::Status(Status(code)), changed);
            assert_eq!(board.flash(&hex()).0, expected, "command {command:#X}");
            assert_eq!(board.erase_modes().last(), Some(&0));
        }
    }
}

#[test]
fn a_cable_that_is_pulled_at_any_packet_before_the_close_is_a_failure() {
    let mut whole = Board::calibrated();
    whole.flash(&hex()).0.unwrap();
    let index_of = |command| whole.packets.iter().position(|own| own[0] == command);
    let (open, close) = (index_of(OPEN).unwrap(), index_of(CLOSE).unwrap());
    for count in 0..whole.packets.len() {
        let mut board = Board::calibrated();
        board.packets_until_unplugged = count;
        let expected = match count {
            _ if count <= open => failure(Cause::Disconnected, Changed::Nothing),
            _ if count <= close => failure(Cause::Disconnected, Changed::Program),
            _ => Ok(Calibration::Kept),
        };
        assert_eq!(board.flash(&hex()).0, expected, "after {count} packets");
    }
}

#[test]
fn stale_successes_neither_hide_an_error_nor_cost_the_calibration() {
    let commands = [0x00, 0x02, 0x80, 0xFF, ERASE, OPEN, WRITE, CLOSE];
    let stale = commands.map(|command| match command {
        0x02 => vec![command, 1],
        0x80 => b"\x80\x049904".to_vec(),
        _ => vec![command, 0],
    });
    let damaged = failure(Cause::Status(Status(21)), Changed::Program);
    let count = stale.len();
    // Every queue of three replies.
    for choice in 0..count.pow(3) {
        let queue = [0, 1, 2].map(|place| stale[choice / count.pow(place) % count].clone());
        for (mut board, expected) in [
            (Board::calibrated(), Ok(Calibration::Kept)),
            (Board::always_answering(WRITE, 21), damaged),
            (Board::always_answering(CLOSE, 21), damaged),
        ] {
            board.replies.extend(queue.clone());
            assert_eq!(board.flash(&hex()).0, expected, "after {queue:X?}");
            assert!(board.replies.is_empty());
        }
    }
}

#[test]
fn a_reply_without_a_status_leaves_the_stream_closed_and_the_erase_mode_restored() {
    let mut board = Board::calibrated();
    board.packet_without_status = Some(12);
    let expected = failure(Cause::WrongReplies, Changed::Program);
    assert_eq!(board.flash(&hex()).0, expected);
    assert_eq!(board.sent(CLOSE).count(), 1);
    assert_eq!(board.erase_modes(), [1, 0]);
}

#[test]
fn other_boards_and_other_files_are_refused_before_anything_is_erased() {
    let whole = hex();
    for (id, text, cause) in [
        ("9900000031864e45", &whole[..], Cause::MicrobitV1),
        ("9901", &whole, Cause::MicrobitV1),
        ("0240000032044e45", &whole, Cause::OtherBoard),
        ("", &whole, Cause::OtherBoard),
        ("9904", &whole[..200], Cause::NotAHex),
        ("9904", "<html>Sign in</html>", Cause::NotAHex),
        ("9904", "", Cause::NotAHex),
    ] {
        let mut board = Board::calibrated();
        board.id = id;
        assert_eq!(board.flash(text).0, failure(cause, Changed::Nothing));
        assert!(board.packets.iter().all(|packet| packet[0] == 0x80));
    }
}
