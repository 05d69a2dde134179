"""From takes to series: dividing by label, resampling and cutting into windows."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from statistics import median_low

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.preprocessing.resampling import resample
from aeon_lvq._recordings.clock import max_jitter, pauses
from aeon_lvq._recordings.options import ReadRequest
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._recordings.report import Notes, ReadReport
from aeon_lvq._utils.text import quote_all

# Data is left as it is for a model whose rate is this close, unless it strays by many steps.
_MODELS_RATE = 0.02
_MANY_STEPS = 5
_MAX_UPSAMPLING = 200

# A phone's rate wanders by a few percent from one take to the next.
_SAME_RATE = 1.1


def common_rate(
    recordings: list[RawRecording], report: ReadReport, *, required: bool
) -> float | None:
    """The rate that all takes with a clock share, or None."""
    by_file = defaultdict(list)
    for recording in recordings:
        if recording.rate:
            by_file[recording.file].append(recording.rate)
    if not by_file:
        return None
    usual = median_low(rate for rates in by_file.values() for rate in rates)

    def differs(rate: float) -> bool:
        return not 1 / _SAME_RATE <= rate / usual <= _SAME_RATE

    odd = [file for file, rates in by_file.items() if any(map(differs, rates))]
    if not odd:
        return usual
    rate = next(filter(differs, by_file[odd[0]]))
    remedy = f"pass rate={round(usual, 6 if usual < 1 else 1):g} to resample them all"
    files = [file for file in odd if differs(median_low(by_file[file]))]
    with report.about((files or odd)[0]) as notes:
        if not files or len(by_file) == 1:
            notes.warn(f"some series are at {rate:g} Hz and others at {usual:g} Hz; {remedy}")
            return None
        model = next(file for file, rates in by_file.items() if usual in rates)
        others = f" (so do {quote_all(files[1:])})" if files[1:] else ""
        message = (
            f"the file differs in its rate{others}: it is at {median_low(by_file[files[0]]):g} "
            f"Hz, but {model!r} is at {usual:g} Hz; {remedy}"
        )
        if required:
            raise ValueError(message)
        notes.warn(message)
    return None


def target_rate(recording: RawRecording, request: ReadRequest, notes: Notes) -> float | None:
    """The rate to resample the take to, or None to leave it. It gets a rate that is stated."""
    rate, stated = request.rate, request.stated_rate
    asked = request.options.rate == rate
    if rate is None:
        return None
    recording.rate = recording.rate or stated
    if stated and recording.rate and abs(recording.rate / stated - 1) > _MODELS_RATE:
        notes.warn(f"the clock gives {recording.rate:.4g} Hz, so rate={stated:g} is not used")
    if recording.rate is None:
        if recording.values.shape[1] > 1:
            notes.guess(
                f"no clock gives the rate, so the points are taken to be at {rate:g} Hz already, "
                "and are not resampled",
                "time_column or time_unit" if asked else "rate",
                doubtful=asked,
            )
        return None
    is_close = not asked and abs(recording.rate / rate - 1) <= _MODELS_RATE
    if is_close and all(max_jitter(times) < _MANY_STEPS for times in _stretches(recording)):
        return None
    if rate > _MAX_UPSAMPLING * recording.rate:
        raise ValueError(
            f"{recording.location} is at {recording.rate:g} Hz, too far below {rate:g} Hz to "
            "resample; if its clock is in another unit, pass time_unit"
        )
    if recording.unit_is_guess and (asked or not is_close):
        notes.warn(
            f"the clock is taken to count in {recording.time_unit}, which gives "
            f"{recording.rate:.4g} Hz to resample from; if that is wrong, pass time_unit"
        )
    if not asked:
        notes.guess(f"resampled to the model's {rate:g} Hz", "rate")
    return rate


def _pauses(recording: RawRecording) -> list[int]:
    return (
        []
        if recording.times is None or recording.rate is None
        else pauses(recording.times, recording.rate)
    )


def _stretches(recording: RawRecording) -> list[Array]:
    return [] if recording.times is None else np.split(recording.times, _pauses(recording))


def split_at_pauses(start: int, end: int, breaks: list[int]) -> list[tuple[int, int]]:
    if not breaks:
        return [(start, end)]
    return list(pairwise([start, *(point for point in breaks if start < point < end), end]))


def find_pauses_and_warn(recording: RawRecording, notes: Notes) -> list[int]:
    breaks = _pauses(recording)
    if breaks and recording.times is not None:
        seconds = recording.times[breaks[0]] - recording.times[breaks[0] - 1]
        notes.warn(
            f"{recording.location} pauses for {seconds:,.0f} seconds before its point "
            f"{breaks[0]:,}; no points are made up for a pause, and no window crosses it"
        )
    return breaks


def resample_spans(
    recording: RawRecording, spans: list[tuple[int, int]], rate: float | None
) -> tuple[Array, Array | None]:
    """These stretches of a take, end to end, and their times."""
    if rate is None or recording.rate is None:
        whole = slice(spans[0][0], spans[-1][1])
        is_from_zero = recording.times is None and not whole.start
        times = None if is_from_zero else recording.seconds()
        return recording.values[:, whole], None if times is None else times[whole]
    parts, clocks = [], []
    for start, end in spans:
        times = None if recording.times is None else recording.times[start:end]
        parts.append(resample(recording.values[:, start:end], times, recording.rate, rate))
        first = start / recording.rate if times is None else times[0]
        clocks.append(first + np.arange(parts[-1].shape[1]) / rate)
    return np.hstack(parts), np.concatenate(clocks)


def at_rate(recording: RawRecording, rate: float, notes: Notes) -> RawRecording:
    """A whole take at another rate. A point has the label of the time at which it falls."""
    spans = split_at_pauses(0, recording.values.shape[1], find_pauses_and_warn(recording, notes))
    (values, times), old = resample_spans(recording, spans, rate), recording.seconds()
    runs = recording.runs
    if runs and old is not None and times is not None:
        points = np.searchsorted(times, old[[span[0] for span in recording.spans()]] - 1e-3 / rate)
        runs = list(dict(zip(points.tolist(), (label for _, label in runs), strict=False)).items())
    return replace(recording, values=values, times=times, rate=rate, runs=runs)
