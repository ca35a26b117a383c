# The parts of the nRF52833 that the firmware uses, for labwired. Its own description of the chip
# is slower, and puts port 1, which has an LED column, at the wrong address.
name: nrf52833
arch: arm
core: cortex-m4
cpu_hz: 64_000_000
flash: { base: 0x00000000, size: 512KB }
ram: { base: 0x20000000, size: 128KB }

# Plain memory, whose behaviour is in chip.py and watchdog.py. labwired's watchdog is 488 times too fast and does not
# reset, and its reset reason cannot be set.
memory_regions:
  - { name: clock, base: 0x40000000, size: 1KB }
  - { name: power, base: 0x40000500, size: 1KB }
  - { name: adc, base: 0x40007000, size: 4KB }
  - { name: watchdog, base: 0x40010000, size: 4KB }
  - { name: timer2, base: 0x4000A000, size: 4KB }
  - { name: ppi, base: 0x4001F000, size: 4KB }

peripherals:
  - { id: reset_reasons, type: declarative, base_address: 0x40000400, size: 256B, config: { path: reset_reasons.yaml } }
  - { id: radio, type: nrf52840_radio, base_address: 0x40001000, size: 4KB, irq: 1 }
  - { id: uart0, type: nrf52840_uart, base_address: 0x40002000, size: 4KB, irq: 2 }
  - { id: i2c0, type: nrf52840_serial, base_address: 0x40003000, size: 4KB, irq: 3 }
  - { id: gpiote, type: nrf52840_gpiotasksevents, base_address: 0x40006000, size: 4KB, irq: 6 }
  - { id: timer0, type: nrf52840_timer, base_address: 0x40008000, size: 4KB, irq: 8 }
  - { id: timer1, type: nrf52840_timer, base_address: 0x40009000, size: 4KB, irq: 9 }
  - { id: nvmc, type: nrf52840_nvmc, base_address: 0x4001E000, size: 4KB }
  - { id: ficr, type: nrf52840_ficr, base_address: 0x10000000, size: 4KB }
  - { id: uicr, type: nrf52840_uicr, base_address: 0x10001000, size: 4KB }
  - { id: gpio0, type: gpio, base_address: 0x50000000, size: 2KB, config: { profile: nrf52 } }
  - id: gpio1
    type: gpio
    base_address: 0x50000800
    size: 2KB
    config: { profile: nrf52, num_pins: 10, reg_offset: 0x500 }
