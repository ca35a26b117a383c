# The micro:bit v2 for labwired: its input pins, and the three chips on its I2C bus.
name: microbit-v2
chip: nrf52833.yaml
# Without this, the timers of so small a chip description never tick.
walk_deleted: false

board_io:
  - { id: a, kind: button, peripheral: gpio0, pin: 14, signal: input, active_high: false }
  - { id: b, kind: button, peripheral: gpio0, pin: 23, signal: input, active_high: false }
  - { id: sda, kind: button, peripheral: gpio0, pin: 16, signal: input, active_high: false }
  - { id: line, kind: button, peripheral: gpio0, pin: 25, signal: input, active_high: false }

external_devices:
  - { id: accel, type: "ringside:chip", connection: i2c0, config: { i2c_address: 0x19 } }
  - { id: mag, type: "ringside:chip", connection: i2c0, config: { i2c_address: 0x1E } }
  - { id: interface, type: "ringside:chip", connection: i2c0, config: { i2c_address: 0x70 } }

# A chip that only acknowledges its address. Its registers and behaviour are in devices.py, because
# labwired attaches a part to this bus twice, and then cannot tell whose inputs a test means to set.
parts:
  - schema: labwired.part/v1
    type: "ringside:chip"
    behavior:
      primitive: i2c_device
      i2c:
        default_address: 0x19
        registers:
          - { name: NOTHING, addr: 0x00, width: 1, endian: le, access: r }
