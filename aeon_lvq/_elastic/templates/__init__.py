"""The C that the views share, and the prices of its steps."""

import math
from pathlib import Path

from aeon_lvq._device.cost import Cost, price
from aeon_lvq._device.program import Template


def shared(name: str, code: int) -> Template:
    return Template(Path(__file__).with_name(f"{name}.h.in"), code)


def own(module_file: str, name: str, code: int) -> Template:
    """A template beside a view's module, of which each view of its kind gets a copy."""
    return Template(Path(module_file).with_name(f"{name}.h.in"), code, "view")


CLASS_SCORES = shared("class_scores", 128)
RESIZING = shared("resizing", 352)
STATISTICS = shared("statistics", 832)
SINE = shared("sine", 96)
FFT = shared("fft", 672)

LOAD_CHANNEL = price(50, 10893, 2500)
LOAD_POINT = price(8, 71, 200)
RESIZE_OUTPUT = price(35, 1282, 3113)
RESIZE_POINT = price(17, 40, 470)
SEQUENCE = price(200, 5680, 19882)
SEQUENCE_POINT = price(51, 288, 1461)
FFT_CALL = price(300, 4000, 15000)
FFT_BUTTERFLY = price(30, 1255, 2000)


def load_cost(length: int) -> Cost:
    return LOAD_CHANNEL + LOAD_POINT * length


def resize_cost(length: int, points: int) -> Cost:
    return RESIZE_OUTPUT * points + RESIZE_POINT * max(length, points) * (length != points)


def sequence_lengths(length: int, lags: int) -> list[int]:
    """Of the channel, and of its first and second differences at each lag."""
    lost = [0, *(order * 2**lag for lag in range(lags) for order in (1, 2))]
    return [max(length - points, 0) for points in lost]


def fft_cost(size: int) -> Cost:
    # Reordering, and separating the halves, take about as long as three more stages.
    return FFT_CALL + FFT_BUTTERFLY * size / 4 * (math.log2(size) + 2)
