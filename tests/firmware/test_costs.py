"""The simulator's cost table, against the firmware that it models."""

import pytest

from bench import costs


def test_each_cpu_entry_is_within_a_quarter_of_the_firmwares_count(firmware_elf):
    counted = costs.measure(firmware_elf).entries
    assert costs.in_the_table() == pytest.approx(counted, rel=0.25)
