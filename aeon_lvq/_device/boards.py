"""The boards that a model can be fitted for, and how long a prediction takes on each."""

from typing import NamedTuple

from aeon_lvq._device.cost import AVR, CORTEX_M0, CORTEX_M4, Cost


class Board(NamedTuple):
    """``flash`` and ``ram`` are the bytes that Arduino's core and a small sketch leave free.

    ``processor`` is the entry of a cost that applies, and one of its units takes ``cycles``.
    """

    title: str
    flash: int
    ram: int
    hertz: float
    processor: int
    cycles: float
    source: str

    def seconds(self, cost: Cost) -> float:
        return float(cost[self.processor]) * self.cycles / self.hertz


_COUNTED = "simulated instructions, estimated cycles"
BOARDS = {
    "uno": Board("Arduino Uno", 27_500, 1_750, 16e6, AVR, 1.0, "simulated cycles"),
    "nano33": Board("Nano 33 BLE", 850_000, 190_000, 64e6, CORTEX_M4, 1.6, _COUNTED),
    "pico": Board("Raspberry Pi Pico", 1_900_000, 220_000, 125e6, CORTEX_M0, 1.5, _COUNTED),
    "esp32": Board("ESP32", 1_000_000, 110_000, 240e6, CORTEX_M4, 3.0, "estimated from the M4F"),
}
