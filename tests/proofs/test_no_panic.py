"""The linker keeps only the code that can be reached, so a program with no panic in it has none."""

from bench.emulator import Probe

HOT_PATHS = ["ring", "waking", "observers", "fusion", "mediator", "node", "frame"]


def test_the_hot_paths_link_no_panic():
    symbols = Probe("hot_paths").symbols
    assert {f"probe_{path}" for path in HOT_PATHS} <= symbols.keys()
    assert [name for name in symbols if "panic" in name] == []


def test_one_unchecked_index_links_a_panic():
    assert "panicked" in Probe("can_panic").symbols
