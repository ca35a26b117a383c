"""What a user's program can count on, whether it runs as bytecode or was built by rustc."""

from itertools import groupby
from textwrap import dedent

import pytest

from . import calibration, makecode, pictures
from .board import Board
from .drive import board_at
from .poses import Pose
from .programs import board_with, flash_with, logged, native_elf, starter, xtask

IMPORT = "use ringside_program::*;\n"
# A program starts once the sensors have settled.
STARTED_MS = 110


@pytest.fixture
def write(tmp_path):
    def write_file(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write_file


@pytest.fixture(params=["bytecode", "rustc"])
def start(request, tmp_path, write):
    """Starts a program on a board, by each route in turn."""

    def start_program(source, scenario=None):
        program = write("mine.rs", IMPORT + dedent(source).lstrip())
        scenario = scenario and write("mine.toml", "format = 1\n" + scenario)
        if request.param == "rustc":
            board = Board(native_elf(program, tmp_path, scenario))
        else:
            board = board_with(flash_with(program, scenario))
        board.run(STARTED_MS)
        return board

    return start_program


def changes(seen):
    return [picture for picture, _ in groupby(seen)]


def test_handlers_nest_at_the_scenarios_priorities(start, trace_from):
    """By default the timer preempts both buttons. Here it comes between them."""
    board = start(
        """
        static STAGE: AtomicU8 = AtomicU8::new(0);
        static PREEMPTED: AtomicU8 = AtomicU8::new(0);

        fn work(stage: u8) {
            STAGE.store(stage, Ordering::Relaxed);
            busy_us(25_000);
            STAGE.store(0, Ordering::Relaxed);
            log(PREEMPTED.swap(0, Ordering::Relaxed) as i32);
        }
        #[interrupt]
        fn button_a() { work(1) }
        #[interrupt]
        fn button_b() { work(2) }
        #[interrupt]
        fn timer() { PREEMPTED.fetch_or(STAGE.load(Ordering::Relaxed), Ordering::Relaxed); }
        fn main() {}
        """,
        "[sensors]\ntimer_hz = 50\naccel_hz = 0\nmag_hz = 0\n[priority]\nbutton-a = 0\ntimer = 6\nbutton-b = 7\n",
    )
    board.set_button("a", True)
    board.run(45)
    board.set_button("b", True)
    board.run(100)
    assert logged(trace_from(board.chip.serial)) == [0, 2]


def test_the_prelude_masks_sleeps_and_queues_as_in_the_simulator(start, trace_of):
    board = start(
        """
        static TICKS: AtomicU32 = AtomicU32::new(0);

        #[interrupt]
        fn timer() { TICKS.fetch_add(1, Ordering::Relaxed); }
        fn ticks() -> i32 { TICKS.load(Ordering::Relaxed) as i32 }

        fn main() {
            // The LEDs' own interrupt comes six times before the first tick.
            wfi();
            log(ticks());
            critical_section(|| {
                critical_section(|| wfi());
                log(is_pending(Source::Timer) as i32);
                log((timer_count() < 2_000) as i32);
                log(ticks());
            });
            log(ticks());
            log(post(Source::Mag) as i32);
            log(post(Source::ButtonA) as i32);
            log(post(Source::ButtonB) as i32);
            log((take() == Some(Source::ButtonA)) as i32);
            log(read(Sensor::Accel).is_some() as i32);
            panic!();
        }
        """,
        '[sensors]\ntimer_hz = 50\naccel_hz = 0\nmag_hz = 0\n[queue]\ncapacity = 2\noverflow = "overwrite"\n',
    )
    board.run(60)
    assert logged(trace_of(board)) == [1, 1, 1, 1, 2, 1, 1, 1, 1, 0]


def test_a_handler_that_interrupts_a_transfer_finds_the_bus_in_use(start, trace_of):
    board = start(
        """
        #[interrupt]
        fn timer() { read(Sensor::Accel); }

        fn main() {
            request(Sensor::Mag);
            busy_us(2_000);
            panic!();
        }
        """,
        "[sensors]\ntimer_hz = 1000\naccel_hz = 0\nmag_hz = 0\n",
    )
    board.run(60)
    trace = trace_of(board)
    began, ended = trace.of("Occupied")[0].at_us, trace.of("Released")[0].at_us
    refused = trace.of("Failed")
    assert {item["fault"] for item in refused} == {"Busy"}
    assert any(began < item.at_us < ended for item in refused)
    assert trace.of("NothingNew")[-1].at_us > refused[-1].at_us


def test_a_handler_can_read_the_sample_that_main_has_requested(start, trace_of):
    board = start(
        """
        #[interrupt]
        fn accel() { log(read(Sensor::Accel).unwrap().z) }

        fn main() {
            request(Sensor::Accel);
            busy_us(1_000);
            log(read(Sensor::Accel).is_some() as i32);
        }
        """
    )
    board.run(250)
    assert logged(trace_of(board)) == [-1000, 0]


@pytest.mark.parametrize("sensor", ["Accel", "Mag"])
def test_a_sample_can_be_read_until_the_next_is_ready(write, trace_from, sensor):
    """Each tick comes just as the sensor is asked for its next sample."""
    source = f"#[interrupt] fn timer() {{ log(read(Sensor::{sensor}).is_some() as i32) }} fn main() {{}}"
    rates = {"accel_hz": 0, "mag_hz": 0, "timer_hz": 10, f"{sensor.lower()}_hz": 10}
    scenario = "format = 1\n[sensors]\n" + "".join(
        f"{key} = {hz}\n" for key, hz in rates.items()
    )
    board = board_with(
        flash_with(write("mine.rs", IMPORT + source), write("mine.toml", scenario))
    )
    board.run(STARTED_MS + 550)
    assert logged(trace_from(board.chip.serial))[1:] == [1] * 4


def test_a_handler_always_finds_its_sample_when_both_sensors_are_awaited(
    write, trace_from
):
    source = """
        #[interrupt]
        fn accel() { read(Sensor::Accel).unwrap(); request(Sensor::Mag); request(Sensor::Accel); }
        #[interrupt]
        fn mag() { log(read(Sensor::Mag).unwrap().z) }
        fn main() { request(Sensor::Accel) }
        """
    board = board_with(flash_with(write("mine.rs", IMPORT + source)))
    board.run(STARTED_MS + 400)
    trace = trace_from(board.chip.serial)
    assert not trace.of("Stopped") and logged(trace)[:5] == [45_000] * 5


def test_a_sample_that_is_never_read_is_not_taken_for_a_stuck_line(write, trace_of):
    source = "#[interrupt] fn accel() { log(1) } fn main() {}"
    board = board_with(flash_with(write("mine.rs", IMPORT + source)))
    board.run(2_050)
    trace = trace_of(board)
    assert trace.history("Hello", "line_stuck") == [False]
    assert len(logged(trace)) == 9


def test_a_reader_can_join_a_program_that_floods_the_link(write, trace_from):
    source = "fn main() { loop { post(Source::Timer); take(); log(0); } }"
    board = board_with(flash_with(write("mine.rs", IMPORT + source)))
    board.run(1_300)
    late = trace_from(board.chip.serial[len(board.chip.serial) // 2 :])
    assert [hello["wiring"] for hello in late.hellos] == ["Program"]
    assert late.history("Program", "state") == ["Running"]


def test_every_log_value_arrives_even_when_the_rest_of_the_trace_is_dropped(
    write, trace_of
):
    source = "fn main() { for n in 0..300 { post(Source::Timer); take(); log(n); } }"
    board = board_with(flash_with(write("mine.rs", IMPORT + source)))
    board.run(STARTED_MS + 500)
    trace = trace_of(board)
    assert logged(trace) == list(range(300))
    assert trace.parity["verdict"] == "gaps"


def test_a_stop_shows_its_line_until_the_reset_button_is_pressed(start, trace_from):
    board = start(
        """
        static mut ITEMS: [u8; 2] = [0; 2];

        #[interrupt]
        fn timer() { log(-1) }

        #[interrupt]
        fn button_a() {
            let at = now_us() as usize;
            critical_section(|| {
                log(7);
                unsafe { ITEMS[at] = 1 };
            });
        }

        fn main() { log(0) }
        """
    )
    board.set_button("a", True)
    board.run(30)
    board.set_button("a", False)
    # This is longer than the watchdog waits.
    seen = board.pictures(rounds=17)
    face, one, two, blank = (
        pictures.SAD_FACE,
        pictures.ONE,
        pictures.TWO,
        pictures.BLANK,
    )
    assert changes(seen)[:7] == [face, blank, one, blank, two, blank, face]

    capture = board.capture()
    trace = trace_from(capture)
    assert logged(trace) == [0, 7]
    assert [item["line"] for item in trace.of("Stopped")] == [12]
    joined_late = trace_from(capture[len(capture) // 2 :])
    assert joined_late.of("Program")[0]["state"]["Stopped"]["line"] == 12

    board.press_reset()
    board.run(STARTED_MS + 50)
    assert logged(trace_from(board.chip.serial))[:3] == [0, 7, 0]


def test_an_overflow_stops_a_program_even_inside_one_of_rusts_methods(start, trace_of):
    board = start(
        """
        fn main() {
            let big: i32 = if now_us() > 0 { 65_536 } else { 0 };
            log(big.pow(2));
        }
        """
    )
    trace = trace_of(board)
    assert logged(trace) == []
    # rustc's `pow` does not say who called it.
    assert trace.of("Stopped")[0]["line"] in (0, 4)


def test_a_masked_endless_loop_is_left_running_and_a_crash_is_not_run_again(
    write, trace_from
):
    program = write(
        "mine.rs", IMPORT + "fn main() { log(1); critical_section(|| loop {}); }"
    )
    board = board_with(flash_with(program))
    board.run(3_300)
    trace = trace_from(board.capture())
    assert [hello["uptime_s"] for hello in trace.hellos] == [0, 1, 2, 3]

    board.chip.hard_fault()
    board.run(STARTED_MS)
    assert changes(board.pictures(rounds=5))[-1] == pictures.EXCLAMATION
    trace = trace_from(board.capture())
    assert logged(trace) == [1]
    assert trace.history("Program", "state") == ["Running", "NotRestarted"]


def test_a_new_board_leaves_its_leds_to_a_program_that_has_no_use_for_the_compass():
    board = board_with(flash_with(starter("blink")), saved=calibration.ERASED)
    board.run(STARTED_MS + 20)
    seen = []
    for _ in range(4):
        seen.append(board.leds())
        board.run(78)
    assert changes(seen)[:3] == [pictures.BLANK, pictures.LEVEL_BUBBLE, pictures.BLANK]


def test_a_new_board_is_calibrated_while_a_compass_program_runs(write, trace_from):
    fast = write("fast.toml", "format = 1\n[sensors]\naccel_hz = 25\nmag_hz = 0\n")
    board = board_with(flash_with(starter("mediator"), fast), saved=calibration.ERASED)
    assert makecode.centidegrees(board.next_radio_frame()) == makecode.NO_HEADING
    for step in range(60):
        board.hold(
            Pose(step * 47, pitch=(-50, 0, 50)[step % 3], roll=(-60, 60)[step % 2])
        )
        board.next_radio_frame()
    assert board.leds() == pictures.TICK
    assert board.saved_calibration() != calibration.ERASED
    board.hold(Pose(120))
    board.next_radio_frame()
    assert makecode.heading(board.next_radio_frame()) == pytest.approx(120, abs=1)

    for button in "ab":
        board.set_button(button, True)
    board.run(2_300)
    board.next_radio_frame()
    assert "Again" in trace_from(board.chip.serial).of("Status")[-1]["calibration"]


def test_holding_reset_switches_a_programs_board_off():
    board = board_with(flash_with(starter("blink")))
    board.run(STARTED_MS)
    board.hold_reset()
    board.run_until(lambda: board.chip.is_off, "the board to switch off")


def test_rustcs_errors_point_at_the_users_file(write, tmp_path):
    program = write(
        "my program.rs", "//! Mine.\n" + IMPORT + 'fn main() {\n    log("one");\n}\n'
    )
    result = xtask("hex", "--program", program, keep_in=tmp_path)
    assert result.returncode == 1
    assert f"{program}:4:9" in result.stderr and 'log("one");' in result.stderr
    assert "native/program.rs:" not in result.stderr
    assert not (tmp_path / "program.hex").exists()


def test_flash_copies_the_program_that_rustc_built(tmp_path):
    drive = tmp_path / "MICROBIT"
    drive.mkdir()
    with board_at(drive) as taken:
        result = xtask(
            "flash", "--program", starter("blink"), "--drive", drive, keep_in=tmp_path
        )
    assert result.returncode == 0 and "warning" not in result.stderr, result.stderr
    assert taken == [(tmp_path / "program.hex").read_bytes()]
