"""Resampling without aliasing: a whole recording at once, or a stream as it arrives."""

import math
from fractions import Fraction

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._recordings.clock import max_jitter

# The low-pass filter is SciPy's for `resample_poly`: a sinc of this many lobes a side.
FILTER_LOBES = 10
KAISER_BETA = 5.0
# Times that stray by less than this share of a step count as even, but rounded.
_EVEN = 0.02


def _polyphase(values: Array, up: int, down: int) -> Array:
    from scipy.signal import resample_poly

    # The filter's gain is not exactly 1, which would make a large offset ripple.
    level = values.mean(axis=1, keepdims=True)
    window = ("kaiser", KAISER_BETA)
    return level + resample_poly(values - level, up, down, 1, window, padtype="antireflect")


def interpolate(values: Array, times: Array, grid: Array, step: float) -> Array:
    from scipy.interpolate import CubicSpline

    steps = np.diff(times)
    # Straight lines dull fast movements, but a spline overshoots in gaps and between bursts.
    if steps.min() > step / 4 and steps.max() < 3.5 * step:
        grid = np.minimum(grid, times[-1])
        return np.array([CubicSpline(times, channel)(grid) for channel in values])
    return np.array([np.interp(grid, times, channel) for channel in values])


def resample(values: Array, times: Array | None, source: float, rate: float) -> Array:
    """Resample from the rate ``source`` to ``rate``. Without ``times``, the points are even."""
    length = values.shape[1]
    if length < 2:
        return values
    span = (length - 1) / source if times is None else float(times[-1] - times[0])
    step = span / (length - 1)
    # The last point lasts for a step too, so twice the rate gives twice the points.
    count = max(math.floor(span * rate + 1e-3) + 1, round((span + step) * rate - 1e-3))
    if count == 1:
        return values.mean(axis=1, keepdims=True)
    check_memory(32 * len(values) * count)
    ratio = Fraction(rate * step).limit_denominator(1000)
    drift = abs(float(ratio) / (rate * step) - 1) * length
    if drift < _EVEN and (times is None or max_jitter(times) < _EVEN):
        found = values if ratio == 1 else _polyphase(values, ratio.numerator, ratio.denominator)
        return found[:, :count]
    # Interpolate onto an even grid that is fine enough to lose nothing, and downsample that.
    down = max(1, math.ceil(2 * source / rate - 1e-3))
    check_memory(32 * len(values) * count * down)
    known = np.arange(length) * step if times is None else times - times[0]
    grid = np.arange((count - 1) * down + 1) / (rate * down)
    fine = interpolate(values, known, grid, 1 / source)
    return fine if down == 1 else _polyphase(fine, 1, down)


class StreamResampler:
    """The same filter for points that come a few at a time. It lags by half its length."""

    def __init__(self, source: float, rate: float) -> None:
        self._source, self._rate = source, rate
        self._band = min(1, rate / source)
        self._half_width = math.ceil(FILTER_LOBES / self._band)
        lobes = np.linspace(-FILTER_LOBES, FILTER_LOBES, 4001)
        self._filter = lobes, np.sinc(lobes) * np.kaiser(len(lobes), KAISER_BETA)
        # The recent points: their values, the clock's time, and the time since the first.
        self._recent: list[Array] = []
        self._n_output = 0

    def _append(self, point: Array, step: float) -> None:
        if not self._recent:
            self._recent.append(np.append(point, 0))
            return
        last = self._recent[-1]
        new = np.append(point, last[-1] + step)
        # Rows that were lost are filled in, so that the filter meets even points.
        count = round(step * self._source) if step * self._source > 1.6 else 1
        self._recent += [last + (new - last) * k / count for k in range(1, count)] + [new]

    def push(self, values: Array, times: Array, steps: Array, is_last: bool) -> tuple[Array, Array]:
        """The new points and their times. ``steps`` are the seconds since each previous point."""
        for point, step in zip(np.vstack([values, times]).T, steps.tolist(), strict=True):
            self._append(point, step)
        if len(self._recent) <= (0 if is_last else self._half_width + 1):
            return values[:, :0], times[:0]
        end = (
            self._recent[-1 if is_last else -self._half_width - 2][-1]
            + is_last * 0.999 / self._source
        )
        wanted = np.arange(self._n_output, math.floor(end * self._rate) + 1)
        if not len(wanted):
            return values[:, :0], times[:0]
        recent = np.array(self._recent).T
        elapsed, rows = recent[-1], np.arange(len(self._recent))
        seconds = wanted / self._rate
        places = np.interp(seconds, elapsed, rows)
        near = np.floor(places).astype(int)[:, None] + np.arange(
            -self._half_width, self._half_width + 2
        )
        weights = np.interp((near - places[:, None]) * self._band, *self._filter, 0, 0)
        found = (recent[:-2, near.clip(0, rows[-1])] * weights).sum(axis=2) / weights.sum(axis=1)
        before = np.searchsorted(elapsed, seconds + 1e-3 / self._source) - 1
        self._n_output += len(wanted)
        del self._recent[: -2 * self._half_width - 4]
        return found, recent[-2, before] + seconds - elapsed[before]
