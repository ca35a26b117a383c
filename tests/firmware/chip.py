"""The nRF52833: labwired, plus what labwired leaves out. Times are the firmware's microseconds."""

from pathlib import Path

import labwired

from .missing_instructions import HARD_FAULT, MissingInstructions
from .watchdog import Watchdog

SYSTEM = Path(__file__).with_name("microbit.yaml")

HFCLKSTART, HFCLKSTARTED, RESETREAS = 0x4000_0000, 0x4000_0100, 0x4000_0400
ADD_RESET_REASON = RESETREAS + 4
SYSTEM_OFF, APPROTECT_DISABLE, UICR_APPROTECT = 0x4000_0500, 0x4000_0558, 0x1000_1208
RADIO, UARTE, TWIM = 0x4000_1000, 0x4000_2000, 0x4000_3000
CLOCK_TIMER, LED_TIMER = 0x4000_8000, 0x4000_9000
PORT_OUT = [0x5000_0504, 0x5000_0804]
PIN_CONFIG = [0x5000_0700, 0x5000_0A00]
ISER, ICER, ISPR = 0xE000_E100, 0xE000_E180, 0xE000_E200
RESET_VECTOR = 4
ICSR, AIRCR = 0xE000_ED04, 0xE000_ED0C

RADIO_IRQ, UARTE_IRQ, UNUSED_IRQ = 1, 2, 13
RESET_BY_WATCHDOG, SOFT_RESET, LOCK_UP = 1 << 1, 1 << 2, 1 << 3
LED_ROWS = [21, 22, 15, 24, 19]
LED_COLUMNS = [(0, 28), (0, 11), (0, 31), (1, 5), (0, 30)]

# labwired's timers count instructions, so the firmware sees a CPU that runs 16 in a microsecond.
# With two timers running, each costs three of labwired's 64 MHz cycles.
INSTRUCTION_SECONDS = 3 / 64e6
STEP_US = 16
STEP_SECONDS = STEP_US * 16 * INSTRUCTION_SECONDS

# Sleep costs labwired as much as work does. So when the firmware has not read its clock for this
# many steps, both timers are made to count 2⁴ times faster until it does, or until an
# interrupt is about to come.
QUIET_STEPS = 12
HURRY = 4

BYTE_US = 10 * 1e6 / 115_200


class Chip:
    def __init__(self, elf):
        self.sim = labwired.Sim(elf, system=SYSTEM)
        self.read = self.sim.read_u32
        self.write = self.sim.write_u32
        self.missing = MissingInstructions(self, elf)
        # This prescaler is 4 after a reset, and labwired makes it 0.
        self.write(CLOCK_TIMER + 0x510, 4)
        self.now = 0
        self.serial = bytearray()
        self.serial_stalled = False
        self.radio_frames = []
        self.watchdog = Watchdog(self)
        self.is_off = False
        # Unless this model causes the next reset, the firmware has asked for it.
        self._next_reset_reason = SOFT_RESET
        self._counter = 0
        self._last_reading = 0
        self._quiet_steps = 0
        self._normal_prescalers = {}
        self._wire_free_at = None
        self._is_on_air = False
        self._held_radio_irq = 0

    def step(self):
        if self.is_off:
            self.now += STEP_US << HURRY
            return
        self.sim.run_for(STEP_SECONDS)
        if self.missing.has_restarted():
            self.add_reset_reason(self._next_reset_reason)
            self._next_reset_reason = SOFT_RESET
        while self.missing.serve():
            self._quiet_steps = 0
            self.sim.run_for(STEP_SECONDS / 8)
        self._keep_time()
        self._run_crystal()
        self._run_serial()
        self._run_radio()
        if self.watchdog.step():
            self._reset(RESET_BY_WATCHDOG)
        if self.read(SYSTEM_OFF):
            self.is_off = True
            self.watchdog.stop()

    def write_bytes(self, address, data):
        for at, byte in enumerate(data, address):
            word = at & ~3
            shift = 8 * (at & 3)
            self.write(word, self.read(word) & ~(0xFF << shift) | byte << shift)

    def set_pin(self, pin, is_active):
        """Time goes at its normal rate first, so that the handler's length is traced truly."""
        self._quiet_steps = 0
        self._hurry(False)
        self.sim.set_pin(pin, is_active)

    def running_irq(self):
        return (self.read(ICSR) & 0xFF) - 16

    def lit_row(self):
        """The row that is driven just now and its LEDs, such as (0, "#...#"), or None."""
        ports = [self.read(address) for address in PORT_OUT]
        rows = [row for row, pin in enumerate(LED_ROWS) if ports[0] >> pin & 1]
        if len(rows) != 1:
            return None
        return rows[0], "".join(
            "." if ports[port] >> pin & 1 else "#" for port, pin in LED_COLUMNS
        )

    def hang(self):
        """Raises an interrupt that has no handler. The default one loops for ever."""
        self.write(ISER, 1 << UNUSED_IRQ)
        self.write(ISPR, 1 << UNUSED_IRQ)

    def hard_fault(self):
        """Enters the firmware's own hard-fault handler."""
        self.missing.set_vector(16 + UNUSED_IRQ, self.read(4 * HARD_FAULT))
        self._prepare_for_reset()
        self.hang()

    def lock_up(self):
        """What the chip does when the CPU faults inside the hard-fault handler."""
        self.watchdog.on_soft_reset()
        self._reset(LOCK_UP)

    def add_reset_reason(self, reason):
        self.write(ADD_RESET_REASON, reason)

    def reset_through_debug_port(self):
        """What the interface chip does for the reset button, and after flashing."""
        self.write(SYSTEM_OFF, 0)
        self.is_off = False
        self.watchdog.on_soft_reset()
        self.missing.restart_at(self.read(RESET_VECTOR))
        self._reset(SOFT_RESET)

    def pin_config(self, port, pin):
        return self.read(PIN_CONFIG[port] + 4 * pin)

    def _reset(self, reason):
        self._prepare_for_reset()
        self._next_reset_reason = reason
        self.write(AIRCR, 0x05FA_0004)

    def _prepare_for_reset(self):
        """labwired resets only the CPU, and would leave every interrupt enabled."""
        self._hurry(False)
        self.write(ICER, 0xFFFF_FFFF)
        self._wire_free_at = None

    def _keep_time(self):
        counter = self._count(CLOCK_TIMER)
        self.now += counter - self._counter if counter > self._counter else STEP_US
        self._counter = counter

        reading = self.read(CLOCK_TIMER + 0x544)
        self._quiet_steps = (
            self._quiet_steps + 1 if reading == self._last_reading else 0
        )
        self._last_reading = reading
        is_encoding = self.running_irq() == UARTE_IRQ
        is_alarm_near = abs(self.read(CLOCK_TIMER + 0x540) - counter) < 2 * (
            STEP_US << HURRY
        )
        self._hurry(
            self._quiet_steps >= QUIET_STEPS and not is_encoding and not is_alarm_near
        )

    def _hurry(self, hurrying):
        for timer, instructions in ((LED_TIMER, 4), (CLOCK_TIMER, 1)):
            prescaler = timer + 0x510
            if timer in self._normal_prescalers:
                if not hurrying:
                    self.write(prescaler, self._normal_prescalers.pop(timer))
            # labwired aborts if a prescaler drops below its own count, which is 0 after a tick.
            elif hurrying and self._run_to_tick(timer, instructions):
                self._normal_prescalers[timer] = self.read(prescaler)
                self.write(prescaler, self.read(prescaler) - HURRY)

    def _run_to_tick(self, timer, instructions):
        before = self._count(timer)
        for _ in range(64):
            self.sim.run_for(instructions * INSTRUCTION_SECONDS * 0.9)
            if self._count(timer) != before:
                return True
        return False

    def _count(self, timer):
        # The firmware captures into register 1, and this into register 2.
        self.write(timer + 0x048, 1)
        return self.read(timer + 0x548)

    def _run_crystal(self):
        if self.read(HFCLKSTART):
            self.write(HFCLKSTART, 0)
            self.write(HFCLKSTARTED, 1)

    def _run_serial(self):
        """labwired sends at once and never interrupts. This interrupts at the baud rate."""
        if sent := self.sim.read_uart_bytes():
            self.serial += sent
            if self.read(ISER) & 1 << UARTE_IRQ:
                self.write(ICER, 1 << UARTE_IRQ)
                self._wire_free_at = self.now + len(sent) * BYTE_US
        elif (
            self._wire_free_at
            and self.now >= self._wire_free_at
            and not self.serial_stalled
        ):
            self._wire_free_at = None
            self._hurry(False)
            self.write(ISER, 1 << UARTE_IRQ)
            interrupts_at_end = self.read(UARTE + 0x300) & 1 << 8
            self.write(ISPR, 1 << UARTE_IRQ if interrupts_at_end else 0)

    def _run_radio(self):
        """labwired ends each frame twice, at once and in earnest. This hides the first end."""
        ended = RADIO + 0x10C
        disabled = RADIO + 0x110
        packet_pointer = RADIO + 0x504
        if self.read(ended):
            self.write(ended, 0)
            self._is_on_air = not self._is_on_air
            if not self._is_on_air:
                address = self.read(packet_pointer)
                length = self.sim.read_memory(address, 1)[0]
                self.radio_frames.append(self.sim.read_memory(address, 1 + length))
                self.write(ISER, self._held_radio_irq)
        elif not self.read(disabled) and self.read(ISER) & 1 << RADIO_IRQ:
            self._held_radio_irq = 1 << RADIO_IRQ
            self.write(ICER, self._held_radio_irq)
