# RESETREAS, which keeps each reason until a one is written to its bit.
# So that chip.py can set a bit, the word after it is a register that the real chip does not have.
peripheral: reset_reasons
version: "1"
registers:
  - { id: RESETREAS, address_offset: 0, size: 32, access: rw, reset_value: 0, side_effects: { write_action: oneToClear } }
  - { id: ADD, address_offset: 4, size: 32, access: w, reset_value: 0 }
timing:
  - id: watchdog
    trigger: !write { register: ADD, value: 2 }
    action: !set_bits { register: RESETREAS, bits: 2 }
    delay_cycles: 0
  - id: soft_reset
    trigger: !write { register: ADD, value: 4 }
    action: !set_bits { register: RESETREAS, bits: 4 }
    delay_cycles: 0
  - id: lock_up
    trigger: !write { register: ADD, value: 8 }
    action: !set_bits { register: RESETREAS, bits: 8 }
    delay_cycles: 0
