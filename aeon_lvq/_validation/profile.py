"""Warnings for input that is unlike the training data: in another unit, or far too short."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._utils.text import counted, join_first
from aeon_lvq._utils.warning import warn

# The usual slips of unit are factors of 9.8, 57 and more. Natural variation is seldom over this.
_FACTOR = 5
# A prototype is an average, and so quieter than its series. In all channels, this factor will do.
_QUIET_FACTOR = 3
# With fewer series, some quiet channels may only show how the sensor was held.
_MIN_SERIES = 8
# A sensor has about this many channels. Fewer must differ far more to count.
_SENSOR_CHANNELS = 3
_MAX_SERIES, _MAX_PROTOTYPES, _MAX_POINTS = 32, 256, 4096

_is_checked = ContextVar("is_checked", default=True)


@contextmanager
def unchecked_profile() -> Iterator[None]:
    """Give no such warnings, as for input that was checked as a whole, or is training data."""
    token = _is_checked.set(False)
    try:
        yield
    finally:
        _is_checked.reset(token)


def _powers(series: Series, most: int) -> Array:
    """The mean square of each channel, for an even sample of the series and of their points."""
    rows = []
    for x in series[:: -(-len(series) // most)]:
        sample = np.asarray(x[:, :: 1 + x.shape[1] // _MAX_POINTS], float)
        rows.append(np.einsum("ct,ct->c", sample, sample) / sample.shape[1])
    return np.array(rows)


def _with_total(powers: Array) -> Array:
    """With the mean over all channels as one more."""
    return np.concatenate([powers, powers.mean(axis=-1, keepdims=True)], axis=-1)


class TrainingProfile:
    """The size of a model's training values and its series' length, from what any model stores.

    Sizes are mean squares, about zero, so that a change of offset shows as well as one of scale.

    Parameters
    ----------
    prototypes : collection of series
        They tell how quiet and how strong a class can be.
    power : ndarray or None
        The mean square of each channel in the training data, if the model keeps it.
    length : int or None
        That of the training series, if all had the same.
    """

    def __init__(self, prototypes: Series, power: Array | None, length: int | None) -> None:
        by_class = _with_total(_powers(prototypes, _MAX_PROTOTYPES))
        self._usual = by_class.mean(axis=0) if power is None else _with_total(power)
        self._low = np.minimum(by_class.min(axis=0), self._usual) / _FACTOR**2
        self._low[-1] *= (_FACTOR / _QUIET_FACTOR) ** 2
        self._high = np.maximum(_FACTOR**2 * self._usual, 4 * by_class.max(axis=0))
        # Nothing is known of a channel that was always zero.
        self._high[self._usual == 0] = np.inf
        self._total_range = self._low.item(-1), self._high.item(-1)
        self._length = length or min(x.shape[1] for x in prototypes)
        self._too_short = self._length / (4 if length else 8)

    def check_one(self, x: Array, names: Sequence[str] | None) -> None:
        """As `check`, but in microseconds, as it first looks at all the channels together."""
        low, high = self._total_range
        is_plain = x.dtype.kind == "f" and x.shape[-1] >= self._too_short
        if not (is_plain and low <= float(np.vdot(x, x)) / x.size <= high):
            self.check([np.atleast_2d(x)], names, "x")

    def check(self, series: Series, names: Sequence[str] | None, source: str) -> None:
        if not _is_checked.get():
            return
        lengths = [x.shape[1] for x in (series[:1] if isinstance(series, np.ndarray) else series)]
        if min(lengths) < self._too_short:
            warn(
                f"{source} has a series of {counted(min(lengths), 'time point')}, but the model "
                f"learned from about {self._length:,} or more, so its answer may be wrong"
            )
        else:
            self.check_unit(series, names, source)

    def check_unit(self, series: Series, names: Sequence[str] | None, source: str) -> None:
        if not _is_checked.get():
            return
        powers = np.sort(_with_total(_powers(series, _MAX_SERIES)), axis=0)
        # The upper quartile stands neither for the pauses nor for a glitch.
        power = powers[3 * (len(powers) - 1) // 4]
        for word, excess, limit in [("larger", power, self._high), ("smaller", self._low, power)]:
            odd, far = excess > limit, excess / _FACTOR**4 > limit
            is_sensor_odd = odd[:-1].sum() >= min(_SENSOR_CHANNELS, len(odd) - 1)
            is_telling = len(series) >= _MIN_SERIES or word == "larger"
            if odd[-1] or (is_telling and (is_sensor_odd or far.any())):
                self._warn(power, np.flatnonzero(odd[:-1]), word, names, source)
                return

    def _warn(
        self, power: Array, channels: Array, word: str, names: Sequence[str] | None, source: str
    ) -> None:
        found, usual = (
            float(each[channels].sum() if len(channels) else each[-1])
            for each in (power, self._usual)
        )
        ratio = math.sqrt(max(found, usual) / min(found, usual)) if min(found, usual) else math.inf
        size = f"about {float(f'{ratio:.1g}'):,g} times" if ratio < math.inf else "far"
        some = ""
        if 0 < len(channels) < len(power) - 1:
            listed = join_first(repr(names[k]) if names else str(k) for k in channels)
            some = f" in the channel{'s' * (len(channels) > 1)} {listed}"
        warn(
            f"the values of {source} are {size} {word} than those of the training data{some}, so "
            "the answers may be wrong; if they are in another unit, convert them"
        )
