"""Series and labels, with where each came from."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.preprocessing.rates import (
    common_rate,
    find_pauses_and_warn,
    resample_spans,
    split_at_pauses,
    target_rate,
)
from aeon_lvq._recordings.clock import stamp
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._recordings.options import ReadRequest
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._recordings.report import Notes, ReadReport
from aeon_lvq._utils.text import counted, quote, quote_all


class Timing(NamedTuple):
    times: Array | None
    rate: float | None
    unit: str | None


class Piece(NamedTuple):
    """A run of one label."""

    values: Array
    label: Any
    # The number of its take, and its first point in that.
    recording: int
    start: int
    timing: Timing


@dataclass(frozen=True)
class Dataset:
    X: Series
    y: Array | None
    # For each series: its id in a table, its recording's name, and its first point in that.
    ids: list[str] | None
    names: list[str]
    starts: Array
    # For each series: the number of its recording, and of its run of one label.
    groups: Array
    runs: Array
    metadata: InputMetadata
    report: ReadReport
    # Each run's clock, and where each series starts in its run.
    _timings: list[Timing]
    _offsets: Array

    def span(self, case: int) -> tuple[str, str] | None:
        """The times at which a series starts and ends, in its file's unit; None with no clock."""
        (times, rate, unit), first = self._timings[self.runs[case]], int(self._offsets[case])
        start, end = (
            stamp(times, rate, unit, first + point) for point in (0, self.X[case].shape[1])
        )
        return None if start is None or end is None else (start, end)


def stack_if_equal(series: list[Array]) -> Series:
    if len({x.shape for x in series}) == 1:
        return np.array(series, order="C")
    return [np.ascontiguousarray(x) for x in series]


def pieces(
    recording: RawRecording, number: int, request: ReadRequest, cut: bool, notes: Notes
) -> Iterator[Piece]:
    """The take's runs of one label. Each is resampled alone, so that none leaks into another."""
    rate = target_rate(recording, request, notes)
    breaks = find_pauses_and_warn(recording, notes) if rate or cut else []
    position = unlabelled = 0
    for start, end, label in recording.spans():
        spans = split_at_pauses(start, end, breaks)
        for joined in [[span] for span in spans] if cut else [spans]:
            values, times = resample_spans(recording, joined, rate)
            if label == "":
                unlabelled += values.shape[1]
            else:
                timing = Timing(times, rate or recording.rate, recording.time_unit)
                yield Piece(values, label, number, position, timing)
            position += values.shape[1]
    lone = [label for start, end, label in recording.spans() if end - start == 1 and label]
    if lone and recording.values.shape[1] > 1 and not cut:
        notes.warn(
            f"in {recording.location}, the label {quote(str(lone[0]))} lasts for one row, which "
            "becomes a series; correct it if it is a slip"
        )
    if unlabelled:
        notes.warn(
            f"left out {counted(unlabelled, 'point')} with no label from {recording.location}; "
            "label them, or pass label_column='none' to read no labels"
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
    check_memory(8 * int(ends[-1]) * len(found[0].values) * cut)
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


def as_dataset(recordings: list[RawRecording], request: ReadRequest, report: ReadReport) -> Dataset:
    options, metadata = request.options, request.metadata
    rate = request.rate or common_rate(recordings, report, required=True)
    cut = options.cut or metadata.cut
    found: list[Piece] = []
    for file, numbered in groupby(enumerate(recordings), lambda pair: pair[1].file):
        with report.about(file) as notes:
            for number, recording in numbered:
                found += pieces(recording, number, request, bool(cut), notes)
    if cut:
        with report.about() as notes:
            if options.cut is None:
                notes.guess(f"cut into the model's windows of {cut:,} points", "cut")
            X, runs, offsets = windows(found, cut, options.hop or cut, options.cut is None, notes)
    else:
        check_memory(sum(piece.values.nbytes for piece in found))
        series = [piece.values for piece in found]
        # One long recording is not held twice, unless it has to be turned.
        X = stack_if_equal(series) if series[1:] else np.ascontiguousarray(series[0])[np.newaxis]
        runs, offsets = np.arange(len(found)), np.zeros(len(found), int)
    groups = np.array([piece.recording for piece in found])[runs]
    starts = np.array([piece.start for piece in found])[runs] + offsets
    y = None if found[0].label is None else np.array([piece.label for piece in found])[runs]
    sources = [recordings[group] for group in groups.tolist()]
    ids = (
        None
        if any(recording.id is None for recording in recordings)
        else [recording.id or "" for recording in sources]
    )
    names = [recording.name for recording in sources]
    known = InputMetadata(recordings[0].channels, rate and float(rate), cut and int(cut))
    return Dataset(
        X,
        y,
        ids,
        names,
        starts,
        groups,
        runs,
        known,
        report,
        [piece.timing for piece in found],
        offsets,
    )
