"""Choosing the rate to resample recordings to, and resampling them between their pauses."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from statistics import median_low

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.preprocessing.resampling import resample
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.clock import Clock, max_jitter
from aeon_lvq._recordings.metadata import needs_resampling, rates_differ
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.messages import advice, mention
from aeon_lvq._utils.text import quote_paths

# Data at a model's rate is left as it is, unless its times stray from even ones by this many steps.
_MAX_JITTER = 5
_MAX_UPSAMPLING = 200


def common_rate(
    recordings: list[RawRecording], report: ReadReport, *, required: bool
) -> float | None:
    """The rate that all recordings with a clock share, or None."""
    by_file = defaultdict(list)
    for recording in recordings:
        if recording.clock.rate:
            by_file[recording.file].append(recording.clock.rate)
    if not by_file:
        return None
    usual = median_low(rate for rates in by_file.values() for rate in rates)

    def differs(rate: float) -> bool:
        return rates_differ(rate, usual)

    odd = [file for file, rates in by_file.items() if any(map(differs, rates))]
    if not odd:
        return usual
    rate = next(filter(differs, by_file[odd[0]]))
    remedy = "pass " + advice(rate=round(usual, 6 if usual < 1 else 1)) + " to resample them all"
    files = [file for file in odd if differs(median_low(by_file[file]))]
    with report.about((files or odd)[0]) as notes:
        if not files or len(by_file) == 1:
            notes.warn(f"some series are at {rate:g} Hz and others at {usual:g} Hz; " + remedy)
            return None
        model = next(file for file, rates in by_file.items() if usual in rates)
        others = f" (so do {quote_paths(files[1:])})" if files[1:] else ""
        message = (
            f"the file differs in its rate{others}: it is at {median_low(by_file[files[0]]):g} "
            f"Hz, but {model!r} is at {usual:g} Hz; " + remedy
        )
        if required:
            raise ValueError(message)
        notes.warn(message)
    return None


def target_rate(
    clock: Clock, n_points: int, location: str, request: ReadRequest, notes: Notes
) -> float | None:
    """The rate to resample a recording or a stream to, or None to leave it as it is."""
    rate, stated = request.rate, request.stated_rate
    if rate is None:
        return None
    # The rate is either the caller's or a model's.
    is_asked = request.options.rate == rate
    if stated and clock.rate and needs_resampling(clock.rate, stated):
        notes.warn(
            f"the clock gives {clock.rate:.4g} Hz, so " + mention(rate=stated) + " is not used"
        )
    if clock.rate is None:
        if n_points > 1:
            notes.guess(
                f"no clock gives the rate, so the points are taken to be at {rate:g} Hz already, "
                "and are not resampled",
                mention(time_column=...) + " or " + mention(time_unit=...) if is_asked else "rate",
                sure=not is_asked,
            )
        return None
    is_close = not (is_asked or needs_resampling(clock.rate, rate))
    if is_close and _is_even(clock):
        return None
    if rate > _MAX_UPSAMPLING * clock.rate:
        raise ValueError(
            f"{location} is at {clock.rate:g} Hz, too far below {rate:g} Hz to resample; if its "
            "clock is in another unit, pass " + advice(time_unit=...)
        )
    if not is_asked:
        notes.guess(f"resampled to the model's {rate:g} Hz", advice(rate=...), sure=True)
    return rate


def _is_even(clock: Clock) -> bool:
    spans = [] if clock.times is None else np.split(clock.times, clock.pauses())
    return all(max_jitter(times) < _MAX_JITTER for times in spans)


def find_pauses(recording: RawRecording, notes: Notes) -> list[int]:
    """The points that follow a pause, with a warning about the first."""
    pauses, times = recording.clock.pauses(), recording.clock.times
    if pauses and times is not None:
        seconds = times[pauses[0]] - times[pauses[0] - 1]
        notes.warn(
            f"{recording.location} pauses for {seconds:,.0f} seconds before its point "
            f"{pauses[0]:,}; no points are made up for a pause, and no window crosses it"
        )
    return pauses


def split_at_pauses(start: int, end: int, pauses: list[int]) -> list[tuple[int, int]]:
    if not pauses:
        return [(start, end)]
    return list(pairwise([start, *(point for point in pauses if start < point < end), end]))


def resample_spans(
    recording: RawRecording, spans: list[tuple[int, int]], rate: float | None
) -> tuple[Array, Clock]:
    """Resample each of these consecutive spans alone, and join them. With no rate, only cut."""
    clock = recording.clock
    if rate is None or clock.rate is None:
        whole = slice(spans[0][0], spans[-1][1])
        is_from_zero = clock.times is None and not whole.start
        times = None if is_from_zero else recording.seconds()
        return recording.values[:, whole], (
            clock if times is None else clock._replace(times=times[whole])
        )
    parts, part_times = [], []
    for start, end in spans:
        times = None if clock.times is None else clock.times[start:end]
        parts.append(resample(recording.values[:, start:end], times, clock.rate, rate))
        first = start / clock.rate if times is None else times[0]
        part_times.append(first + np.arange(parts[-1].shape[1]) / rate)
    return np.hstack(parts), clock._replace(times=np.concatenate(part_times), rate=rate)


def resample_whole(recording: RawRecording, rate: float, notes: Notes) -> RawRecording:
    """A copy at another rate. A point gets the label of the time at which it falls."""
    spans = split_at_pauses(0, recording.n_points, find_pauses(recording, notes))
    values, clock = resample_spans(recording, spans, rate)
    runs, old_times = recording.label_runs, recording.seconds()
    if runs and old_times is not None and clock.times is not None:
        starts = old_times[[span[0] for span in recording.label_spans()]]
        points = np.searchsorted(clock.times, starts - 1e-3 / rate).tolist()
        # Of the runs that now start at the same point, the last one is kept.
        runs = list(dict(zip(points, (label for _, label in runs), strict=False)).items())
    return replace(recording, values=values, clock=clock, label_runs=runs)
