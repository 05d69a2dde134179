"""From takes to series: dividing by label, resampling and cutting into windows."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._reading.cases import stack_if_equal
from aeon_lvq._reading.clock import pauses, unevenness
from aeon_lvq._reading.limits import reserve
from aeon_lvq._reading.report import Notes
from aeon_lvq._reading.request import Request
from aeon_lvq._reading.resampling import resample
from aeon_lvq._reading.take import Take
from aeon_lvq._utils.text import counted, quote, quote_all

# Data is left as it is for a model whose rate is this close, unless it strays by many steps.
_MODELS_RATE = 0.02
_MANY_STEPS = 5
_MAX_UPSAMPLING = 200


class Timing(NamedTuple):
    times: Array | None
    rate: float | None
    unit: str | None


class Piece(NamedTuple):
    """A run of one label."""

    values: Array
    label: Any
    # The number of its take, and its first point in that.
    take: int
    start: int
    timing: Timing


def target_rate(take: Take, request: Request, notes: Notes) -> float | None:
    """The rate to resample the take to, or None to leave it. It gets a rate that is stated."""
    rate, stated = request.rate, request.stated_rate
    asked = request.options.rate == rate
    if rate is None:
        return None
    take.rate = take.rate or stated
    if stated and take.rate and abs(take.rate / stated - 1) > _MODELS_RATE:
        notes.warn(f"the clock gives {take.rate:.4g} Hz, so rate={stated:g} is not used")
    if take.rate is None:
        if take.values.shape[1] > 1:
            notes.guess(
                f"no clock gives the rate, so the points are taken to be at {rate:g} Hz already, "
                "and are not resampled",
                "time_column or time_unit" if asked else "rate",
                doubtful=asked,
            )
        return None
    is_close = not asked and abs(take.rate / rate - 1) <= _MODELS_RATE
    if is_close and all(unevenness(times) < _MANY_STEPS for times in _stretches(take)):
        return None
    if rate > _MAX_UPSAMPLING * take.rate:
        raise ValueError(
            f"{take.place} is at {take.rate:g} Hz, too far below {rate:g} Hz to resample; "
            "if its clock is in another unit, pass time_unit"
        )
    if take.unit_is_guess and (asked or not is_close):
        notes.warn(
            f"the clock is taken to count in {take.time_unit}, which gives {take.rate:.4g} Hz to "
            "resample from; if that is wrong, pass time_unit"
        )
    if not asked:
        notes.guess(f"resampled to the model's {rate:g} Hz", "rate")
    return rate


def _pauses(take: Take) -> list[int]:
    return [] if take.times is None or take.rate is None else pauses(take.times, take.rate)


def _stretches(take: Take) -> list[Array]:
    return [] if take.times is None else np.split(take.times, _pauses(take))


def _between_pauses(start: int, end: int, breaks: list[int]) -> list[tuple[int, int]]:
    if not breaks:
        return [(start, end)]
    return list(pairwise([start, *(point for point in breaks if start < point < end), end]))


def _noted_pauses(take: Take, notes: Notes) -> list[int]:
    breaks = _pauses(take)
    if breaks and take.times is not None:
        seconds = take.times[breaks[0]] - take.times[breaks[0] - 1]
        notes.warn(
            f"{take.place} pauses for {seconds:,.0f} seconds before its point {breaks[0]:,}; "
            "no points are made up for a pause, and no window crosses it"
        )
    return breaks


def _resampled(
    take: Take, spans: list[tuple[int, int]], rate: float | None
) -> tuple[Array, Array | None]:
    """These stretches of a take, end to end, and their times."""
    if rate is None or take.rate is None:
        whole = slice(spans[0][0], spans[-1][1])
        is_from_zero = take.times is None and not whole.start
        times = None if is_from_zero else take.seconds()
        return take.values[:, whole], None if times is None else times[whole]
    parts, clocks = [], []
    for start, end in spans:
        times = None if take.times is None else take.times[start:end]
        parts.append(resample(take.values[:, start:end], times, take.rate, rate))
        first = start / take.rate if times is None else times[0]
        clocks.append(first + np.arange(parts[-1].shape[1]) / rate)
    return np.hstack(parts), np.concatenate(clocks)


def at_rate(take: Take, rate: float, notes: Notes) -> Take:
    """A whole take at another rate. A point has the label of the time at which it falls."""
    spans = _between_pauses(0, take.values.shape[1], _noted_pauses(take, notes))
    (values, times), old = _resampled(take, spans, rate), take.seconds()
    runs = take.runs
    if runs and old is not None and times is not None:
        points = np.searchsorted(times, old[[span[0] for span in take.spans()]] - 1e-3 / rate)
        runs = list(dict(zip(points.tolist(), (label for _, label in runs), strict=False)).items())
    return replace(take, values=values, times=times, rate=rate, runs=runs)


def pieces(take: Take, number: int, request: Request, cut: bool, notes: Notes) -> Iterator[Piece]:
    """The take's runs of one label. Each is resampled alone, so that none leaks into another."""
    rate = target_rate(take, request, notes)
    breaks = _noted_pauses(take, notes) if rate or cut else []
    position = unlabelled = 0
    for start, end, label in take.spans():
        spans = _between_pauses(start, end, breaks)
        for joined in [[span] for span in spans] if cut else [spans]:
            values, times = _resampled(take, joined, rate)
            if label == "":
                unlabelled += values.shape[1]
            else:
                timing = Timing(times, rate or take.rate, take.time_unit)
                yield Piece(values, label, number, position, timing)
            position += values.shape[1]
    lone = [label for start, end, label in take.spans() if end - start == 1 and label]
    if lone and take.values.shape[1] > 1 and not cut:
        notes.warn(
            f"in {take.place}, the label {quote(str(lone[0]))} lasts for one row, which becomes a "
            "series; correct it if it is a slip"
        )
    if unlabelled:
        notes.warn(
            f"left out {counted(unlabelled, 'point')} with no label from {take.place}; label "
            "them, or pass label_column='none' to read no labels"
        )


def windows(
    found: list[Piece], cut: int, hop: int, keep_short: bool, notes: Notes
) -> tuple[Series, Array, Array]:
    """The windows, the piece that each is from, and where in that piece it starts."""
    lengths = np.array([piece.values.shape[1] for piece in found])
    short = lengths < cut
    counts = np.where(short, int(keep_short), (lengths - cut) // hop + 1)
    if not counts.any():
        raise ValueError(
            f"cut={cut} is more than any recording or run of one label has; "
            f"pass cut={lengths.max()} or less"
        )
    if short.any():
        how_many = f"{short.sum():,} of {len(found):,} recordings or runs of one label"
        if keep_short:
            notes.warn(
                f"{how_many} are shorter than the model's {cut:,} points, and are kept whole"
            )
        else:
            kept = {piece.label for piece, count in zip(found, counts, strict=True) if count}
            lost = sorted({str(piece.label) for piece in found if piece.label not in kept})
            notes.warn(
                f"left out {how_many}, which are shorter than cut={cut}"
                + (f", and with them all of {quote_all(lost)}" if lost else "")
                + f"; cut={lengths.min()} keeps them all"
            )
    origins = np.repeat(np.arange(len(found)), counts)
    ends = np.cumsum(counts)
    offsets = (np.arange(ends[-1]) - (ends - counts)[origins]) * hop
    reserve(8 * int(ends[-1]) * len(found[0].values) * cut)
    if keep_short and short.any():
        cuts = zip(origins, offsets, strict=True)
        return (
            stack_if_equal([found[k].values[:, at : at + cut] for k, at in cuts]),
            origins,
            offsets,
        )
    X = np.empty((ends[-1], len(found[0].values), cut))
    for piece, count, end in zip(found, counts, ends, strict=True):
        if count:
            X[end - count : end] = sliding_window_view(piece.values, cut, 1)[:, ::hop].swapaxes(
                0, 1
            )
    return X, origins, offsets
