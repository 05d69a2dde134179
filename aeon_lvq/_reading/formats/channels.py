"""One case of a ``.ts`` or ``.arff`` file, from the cells of its channels."""

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.tables.numbers import parse_numbers


def parse_channels(channels: list[list[str]], line: int) -> Array:
    length = len(channels[0])
    for number, cells in enumerate(channels):
        if len(cells) != length:
            raise ValueError(
                f"line {line}: channel {number} has {len(cells)} values, but channel 0 has "
                f"{length}; the channels of a case must have one length"
            )

    def place(index: int) -> str:
        channel = f", channel {index // length}" if len(channels) > 1 else ""
        return f"line {line}{channel}, column {index % length + 1}"

    values = parse_numbers([cell for cells in channels for cell in cells], place)
    return np.reshape(values, (len(channels), length))
