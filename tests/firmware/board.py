"""An emulated micro:bit v2, handled as a person would handle a real one."""

from . import calibration
from .bus import Bus
from .chip import UICR_APPROTECT, Chip
from .devices import Accelerometer, InterfaceChip, Magnetometer
from .poses import Pose

ROUND_MS = 200
GPIOTE_INTENSET = 0x4000_6304


class Board:
    """By default it is magnetised as a real one is, has run before, and has been calibrated."""

    def __init__(
        self,
        elf,
        before_power_on=lambda chip: None,
        saved=calibration.SAVED,
        has_run_before=True,
        added_flash=(),
    ):
        self.chip = Chip(elf)
        for address, data in [(calibration.PAGE, saved), *added_flash]:
            self.chip.write_bytes(address, data)
        if has_run_before:
            self.chip.write(UICR_APPROTECT, 0x5A)
        self.accel = Accelerometer(self.chip)
        self.mag = Magnetometer(self.chip)
        self.interface = InterfaceChip(self.chip)
        self.bus = Bus(self.chip, [self.accel, self.mag, self.interface])
        self.hard_iron = calibration.HARD_IRON
        self.hold(Pose(0))
        self._line_is_low = False
        before_power_on(self.chip)
        self._power_on()

    def _power_on(self):
        """labwired misses a pin's first fall unless it has seen the pin rise."""
        pins = ("a", "b", "line")
        for pin in pins:
            self.chip.sim.set_pin(pin, True)
        for _ in range(1_000):
            if self.chip.read(GPIOTE_INTENSET) == 0b111:
                break
            self.chip.step()
        for pin in pins:
            self.chip.sim.set_pin(pin, False)

    def hold(self, pose):
        self.accel.value = pose.accel()
        self.mag.value = [
            sum(parts) for parts in zip(pose.mag(), self.hard_iron, strict=True)
        ]

    def run(self, ms):
        end = self.chip.now + ms * 1_000
        while self.chip.now < end:
            self._step()

    def run_until(self, is_done, what, within_ms=5 * ROUND_MS):
        end = self.chip.now + within_ms * 1_000
        while not is_done():
            assert self.chip.now < end, f"waited {within_ms} emulated ms for {what}"
            self._step()

    def next_radio_frame(self, within_ms=5 * ROUND_MS):
        frames = self.chip.radio_frames
        count = len(frames)
        self.run_until(lambda: len(frames) > count, "a radio frame", within_ms)
        return frames[-1]

    def set_button(self, button, is_down):
        self.chip.set_pin(button, is_down)

    def click(self, *buttons):
        """Presses the buttons one after the other and lets them go, with contact bounce."""
        for is_down in (True, False):
            self.run(30)
            for button in buttons:
                for level in (is_down, not is_down, is_down):
                    self.set_button(button, level)
                    self.run(0.5)

    def press_reset(self):
        self.chip.reset_through_debug_port()

    def hold_reset(self):
        """The board restarts when the button is let go. The interface chip then has a message."""
        self.press_reset()
        self.run(30)
        self.interface.message = self.interface.RESET_WAS_HELD

    def saved_calibration(self):
        return bytes(
            self.chip.sim.read_memory(calibration.PAGE, len(calibration.SAVED))
        )

    def leds(self):
        """Watches the pins for one refresh, and returns five rows such as "#...#"."""
        rows = {}

        def saw_every_row():
            if lit := self.chip.lit_row():
                rows[lit[0]] = lit[1]
            return len(rows) == 5

        # A new picture takes up to two rows to reach the pins.
        self.run(7)
        self.run_until(saw_every_row, "all five LED rows", within_ms=20)
        return [rows[row] for row in range(5)]

    def pictures(self, rounds):
        """What the LEDs show, once a round."""
        seen = []
        for _ in range(rounds):
            end = self.chip.now + ROUND_MS * 1_000
            seen.append(self.leds())
            self.run((end - self.chip.now) / 1_000)
        return seen

    def capture(self):
        """All the bytes that the computer has received, once the port has caught up."""

        def is_quiet():
            length = len(self.chip.serial)
            self.run(25)
            return len(self.chip.serial) == length

        self.run_until(is_quiet, "the serial port to catch up")
        return bytes(self.interface.received_by_computer())

    def _step(self):
        self.chip.step()
        self.bus.step()
        is_low = any(device.pulls_line() for device in self.bus.devices.values())
        if is_low != self._line_is_low:
            self._line_is_low = is_low
            self.chip.set_pin("line", is_low)
