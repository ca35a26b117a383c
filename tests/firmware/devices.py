"""The chips on the I2C bus: the LSM303AGR's two halves and the USB interface chip."""

import struct

READY = 0x08


class Sensor:
    def __init__(self, chip):
        self.chip = chip
        self.value = (0, 0, 0)
        self.samples = True
        self.interrupts = True
        self.lose_power()

    def lose_power(self):
        self.registers = bytearray(128)
        for register, value in self.AT_POWER_ON:
            self.registers[register] = value
        self._due = 0

    def on_write(self, pointer, data):
        for register, byte in zip(
            self._registers_from(pointer, len(data)), data, strict=True
        ):
            self.registers[register] = byte

    def on_read(self, pointer, length):
        registers = self._registers_from(pointer, length)
        data = bytes(self.registers[register] for register in registers)
        if self.DATA + 5 in registers:
            self.registers[self.STATUS] = 0
        return data

    def pulls_line(self):
        register, bit = self.INTERRUPT_ENABLE
        return (
            self.interrupts
            and self.registers[self.STATUS]
            and self.registers[register] & bit
        )

    def _registers_from(self, pointer, length):
        advances = self.ALWAYS_ADVANCES or pointer >= 0x80
        return [(pointer + offset * advances) & 0x7F for offset in range(length)]

    def _store(self, digits):
        """Takes a sample as forward, right and down, and keeps it in the chip's own axes."""
        forward, right, down = digits
        left, toward_edge_connector, out_of_back = -right, -forward, down
        struct.pack_into(
            "<3h", self.registers, self.DATA, left, toward_edge_connector, out_of_back
        )
        self.registers[self.STATUS] = READY


class Accelerometer(Sensor):
    ADDRESS, WHO_AM_I, RATE, FORMAT, STATUS, DATA = 0x19, 0x0F, 0x20, 0x23, 0x27, 0x28
    AT_POWER_ON = ((WHO_AM_I, 0x33), (RATE, 0x07))
    INTERRUPT_ENABLE = (0x22, 0x10)
    ALWAYS_ADVANCES = False

    def step(self):
        hertz = (0, 1, 10, 25, 50, 100, 200, 400)[self.registers[self.RATE] >> 4]
        if hertz and self.samples and self.chip.now >= self._due:
            self._due = self.chip.now + 1e6 / hertz
            mg_per_digit = (1, 2, 4, 12)[self.registers[self.FORMAT] >> 4 & 3]
            self._store([round(mg / mg_per_digit) << 4 for mg in self.value])


class Magnetometer(Sensor):
    ADDRESS, WHO_AM_I, MODE, STATUS, DATA = 0x1E, 0x4F, 0x60, 0x67, 0x68
    CONTINUOUS, SINGLE, IDLE = 0, 1, 3
    AT_POWER_ON = ((WHO_AM_I, 0x40), (MODE, IDLE))
    INTERRUPT_ENABLE = (0x62, 0x01)
    ALWAYS_ADVANCES = True
    CONVERSION_US = 9_400

    def on_write(self, pointer, data):
        super().on_write(pointer, data)
        if pointer == self.MODE:
            self._due = self.chip.now + self.CONVERSION_US

    def step(self):
        mode = self.registers[self.MODE] & 3
        if mode <= self.SINGLE and self.samples and self.chip.now >= self._due:
            self._due = self.chip.now + self.CONVERSION_US
            self._store([round(nanotesla / 150) for nanotesla in self.value])
            if mode == self.SINGLE:
                self.registers[self.MODE] |= self.IDLE


class InterfaceChip:
    """It pulls the line while it has a message, which only a full read takes away."""

    ADDRESS = 0x70

    def __init__(self, chip):
        self.chip = chip
        self.has_message = False
        self.is_busy = False
        self.asked_at = []

    def on_transfer(self, is_read, data):
        self.asked_at.append(self.chip.now)
        assert is_read or data == [0], "any command but the no-operation has an effect"
        if is_read and len(data) == 12 and not self.is_busy:
            self.has_message = False

    def step(self):
        pass

    def pulls_line(self):
        return self.has_message
