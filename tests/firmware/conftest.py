import pytest

from .board import Board
from .trace import Trace


@pytest.fixture
def board(firmware_elf):
    """A board that has just been powered on, level and facing north."""
    return Board(firmware_elf)


@pytest.fixture(params=["Mediator", "Observer"])
def wiring(request):
    return request.param


@pytest.fixture
def wired_board(board, wiring):
    """A board that has just sent a packet, in each wiring in turn."""
    if wiring == "Observer":
        board.run(20)
        board.click("a")
    board.next_radio_frame()
    return board


@pytest.fixture
def trace_from():
    return Trace.of_bytes


@pytest.fixture
def trace_of(trace_from):
    return lambda board: trace_from(board.capture())


@pytest.fixture(scope="session")
def tour(emulated_capture):
    return Trace(emulated_capture)
