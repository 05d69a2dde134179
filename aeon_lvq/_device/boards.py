"""The boards that a model can be fitted for, and how long a prediction takes on each."""

from typing import NamedTuple

from aeon_lvq._device.cost import AVR, CORTEX_M0, CORTEX_M4, Cost

# In hertz, for data that has no clock.
GUESSED_RATE = 50
# The bytes of an AVR's code, with integer loops, for a byte of a Cortex-M4F's.
AVR_CODE = 2.4
# What a model may use of the stacks that these cores give a sketch: 32, 8 and 4 kB.
MBED_STACK, ARDUINO_PICO_STACK, ESP8266_STACK = 30_000, 7_000, 3_000
# The free RAM of a board that is not known. Many have 16 or 32 kB in all.
UNKNOWN_RAM = 12_000


class Board(NamedTuple):
    """``flash`` and ``ram`` are the bytes that Arduino's core and a small sketch leave free.

    ``processor`` is the entry of a cost that applies, and one of its units takes ``cycles``.
    ``source`` says how that time is known. Against a Cortex-M4F, the board usually needs
    ``slowness`` of its units for an instruction, and at most ``code`` bytes for a byte of code.
    If the core runs a sketch on a stack of a fixed size, ``stack`` is what a model may use of it.
    """

    title: str
    flash: int
    ram: int
    hertz: float
    processor: int
    cycles: float
    source: str
    slowness: float = 1.0
    code: float = 1.0
    stack: int | None = None

    def seconds(self, cost: Cost) -> float:
        return float(cost[self.processor]) * self.cycles / self.hertz

    def operations(self, seconds: float) -> int:
        """The ``max_operations`` of a usual model that takes this long."""
        return max(int(seconds * self.hertz / (self.cycles * self.slowness)), 1)


_COUNTED = "simulated instructions, estimated cycles"
BOARDS = {
    "uno": Board("Arduino Uno", 27_500, 1_750, 16e6, AVR, 1.0, "simulated cycles", 35, AVR_CODE),
    "nano33": Board(
        "Nano 33 BLE", 850_000, 190_000, 64e6, CORTEX_M4, 1.6, _COUNTED, stack=MBED_STACK
    ),
    "pico": Board(
        "Raspberry Pi Pico",
        1_900_000,
        220_000,
        125e6,
        CORTEX_M0,
        1.5,
        _COUNTED,
        18,
        2.4,
        MBED_STACK,
    ),
    "esp32": Board(
        "ESP32", 1_000_000, 110_000, 240e6, CORTEX_M4, 3.0, "estimated from the M4F", code=1.5
    ),
}
