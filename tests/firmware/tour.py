"""One run through all that a healthy board does."""

from .poses import Pose


def take_tour(board):
    """Returns the serial bytes. The board turns by 15° for each packet, and ends facing west."""
    headings = iter(range(90, 271, 15))

    def turn(packets):
        for _ in range(packets):
            board.hold(Pose(next(headings), pitch=10, roll=-5))
            board.next_radio_frame()

    turn(3)
    board.click("b")
    turn(3)
    board.click("a")
    turn(2)
    board.click("b")
    turn(2)
    board.click("a")
    turn(3)
    return board.capture()
