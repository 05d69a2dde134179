"""What an exported model needs of a board, when the sketch Run runs it."""

import math
from typing import NamedTuple

from aeon_lvq._device.boards import Board
from aeon_lvq._device.cost import AVR
from aeon_lvq._export import literals
from aeon_lvq._export.header import WORD, Export

# The queue of samples also bridges the time of reading the sensor and of printing.
QUEUE_SLACK, SPARE_SAMPLES = 1.25, 2
# The RAM that a board keeps back for the sketch has room for the probabilities of so many classes.
RESERVED_CLASSES = 16


class Demand(NamedTuple):
    """``ram`` is for the stack, and for a series or a spotter's state. All are upper bounds."""

    flash: int
    ram: int
    stack: int
    seconds: float
    sample_bytes: int

    def of_memory(self, board: Board) -> dict[str, tuple[int, int]]:
        """The bytes that are needed and that are free, of each kind of the board's memory."""
        memory = {"RAM": (self.ram, board.ram), "flash": (self.flash, board.flash)}
        return memory | ({"stack": (self.stack, board.stack)} if board.stack else {})

    def queue_bytes(self, rate: float) -> int:
        """The further RAM for the samples that arrive while the model works."""
        return self.sample_bytes * int(QUEUE_SLACK * self.seconds * rate + SPARE_SAMPLES)


def avr_label_bytes(export: Export) -> int:
    """An AVR copies the labels to its RAM, each with a NUL and a pointer."""
    return sum(len(literals.utf8(label)) + 3 for label in export.labels)


def probability_bytes(export: Export) -> int:
    """The sketches of a classifier ask for the probability of each class."""
    return 0 if export.hop else WORD * max(len(export.labels) - RESERVED_CLASSES, 0)


def demand(export: Export, board: Board) -> Demand:
    program, is_avr = export.program, board.processor == AVR
    sample = export.channels * (2 if export.in_integers else WORD)
    held = sample * export.length + probability_bytes(export)
    if export.hop:
        held = program.fields["low_state_bytes" if is_avr else "state_bytes"]
    stack = program.footprint.stack
    if is_avr:
        stack = program.footprint.avr_stack + avr_label_bytes(export)
    flash = export.sizes.flash + math.ceil((board.code - 1) * program.code_bytes)
    return Demand(flash, held + stack, stack, board.seconds(export.cost), sample)
