"""Presses button A at one exact instruction of `main`, with the real pin and the real NVIC."""

from itertools import groupby

from .chip import ICER, INSTRUCTION_SECONDS, ISER, UARTE_IRQ

BUTTON_A_IRQ = 24
ONE_INSTRUCTION = INSTRUCTION_SECONDS * 0.9
# labwired runs this many instructions between an edge and its interrupt.
PIN_DELAY = 2
# Far more than a press takes to be handled.
MOST_INSTRUCTIONS = 6_000


class Race:
    """Stops a board just before its handler counts a first press in the word at `address`."""

    def __init__(self, board, address):
        self.board = board
        self.sim = board.chip.sim
        self.address = address
        # The handler is held back until the button has settled, so that it can be pressed again.
        board.chip.write(ICER, 1 << BUTTON_A_IRQ)
        for is_down in (True, False):
            board.set_button("a", is_down)
            board.run(30)
        # The pin is up already. Setting it makes the clock run at its normal rate.
        board.set_button("a", False)
        # Nothing keeps the serial port to its baud rate meanwhile, so it waits for `finish`.
        board.chip.write(ICER, 1 << UARTE_IRQ)
        board.chip.write(ISER, 1 << BUTTON_A_IRQ)
        self._run_until(1)
        self._counted = self.sim.snapshot()
        # `main` stores 0 with this instruction.
        self.store = self._run_until(0)

    def press(self, instructions_early):
        """Returns the values that the word goes through.

        With 1, the interrupt comes just before `main`'s store, and with 0 just after it.
        """
        self.sim.restore(self._counted)
        seen = self._run(self.store - instructions_early - PIN_DELAY)
        self.sim.set_pin("a", True)
        seen += self._run(MOST_INSTRUCTIONS)
        return [value for value, _ in groupby(seen)]

    def finish(self):
        """Lets the board run on from the last press."""
        self.board.chip.write(ISER, 1 << UARTE_IRQ)
        self.board.run(100)

    def _run(self, instructions):
        return [self._step() for _ in range(instructions)]

    def _run_until(self, value):
        for instructions in range(1, MOST_INSTRUCTIONS):
            if self._step() == value:
                return instructions
        raise AssertionError(f"the count never became {value}")

    def _step(self):
        self.sim.run_for(ONE_INSTRUCTION)
        self.board.chip.missing.serve()
        return self.sim.read_u32(self.address)
