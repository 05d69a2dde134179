"""The last step: from recordings to series, by dividing them by label and cutting windows."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aeon_lvq._kernels.arrays import Array, Series, stack_if_equal
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.preprocessing.rates import (
    common_rate,
    find_pauses,
    resample_spans,
    resample_whole,
    split_at_pauses,
    target_rate,
)
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.clock import Clock
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.messages import advice, mention
from aeon_lvq._utils.text import counted, quote, quote_all


@dataclass(frozen=True)
class SeriesSet:
    """Series and their labels, with where each came from."""

    X: Series
    y: Array | None
    groups: Array | None
    # For each series: its id in a table, its recording's name and file, and its first point.
    ids: list[str] | None
    names: list[str]
    files: Array | None

    starts: Array
    # For each series: the index of its recording, and of its run of one label.
    recordings: Array
    runs: Array
    metadata: InputMetadata
    # The points from one window to the next, if that was given.
    hop: int | None
    report: ReadReport
    # The clock of each run, and the point of its run at which each series starts.
    clocks: list[Clock]
    offsets: Array

    @property
    def source(self) -> str:
        return self.report.source

    @property
    def fingerprints(self) -> Array:
        """For each series, a number that identical recordings share."""
        return np.array([key for _, key in self.report.fingerprints])[self.recordings]

    def time_span(self, case: int) -> tuple[str, str] | None:
        """The times at which a series starts and ends, in its file's unit; None with no clock."""
        clock, first = self.clocks[self.runs[case]], int(self.offsets[case])
        start, end = clock.stamp(first), clock.stamp(first + self.X[case].shape[1])
        return None if start is None or end is None else (start, end)


class _Run(NamedTuple):
    """Consecutive points that have one label, after resampling."""

    values: Array
    clock: Clock
    label: Any
    # The index of its recording, and its first point in that.
    recording: int
    start: int


def _split_by_label(
    recording: RawRecording, index: int, request: ReadRequest, for_windows: bool, notes: Notes
) -> Iterator[_Run]:
    """Each run is resampled alone, so that the filter leaks no class into another."""
    location, label_spans = recording.location, recording.label_spans()
    rate = target_rate(recording.clock, recording.n_points, location, request, notes)
    pauses = find_pauses(recording, notes) if rate or for_windows else []
    position = unlabelled = 0
    for start, end, label in label_spans:
        spans = split_at_pauses(start, end, pauses)
        for joined in [[span] for span in spans] if for_windows else [spans]:
            values, clock = resample_spans(recording, joined, rate)
            if label == "":
                unlabelled += values.shape[1]
            else:
                yield _Run(values, clock, label, index, position)
            position += values.shape[1]
    lone = [label for start, end, label in label_spans if end - start == 1 and label]
    if lone and recording.n_points > 1 and not for_windows:
        notes.warn(
            f"in {location}, the label {quote(str(lone[0]))} lasts for one row, which becomes a "
            "series; correct it if it is a slip"
        )
    if unlabelled:
        notes.warn(
            f"left out {counted(unlabelled, 'point')} with no label from {location}; label "
            "them, or pass " + advice(label_column="none") + " to read no labels"
        )


def _around_instants(
    recording: RawRecording, index: int, request: ReadRequest, cut: int, notes: Notes
) -> list[_Run]:
    """A window centred on each annotation that has no duration, such as a heartbeat's."""
    instants, seconds = recording.instants or [], np.asarray(recording.seconds())
    if rate := target_rate(recording.clock, recording.n_points, recording.location, request, notes):
        recording = resample_whole(recording, rate, notes)
    times = np.asarray(recording.seconds())
    starts = np.searchsorted(times, seconds[[point for point, _ in instants]] - 1e-9) - cut // 2
    runs = [
        _Run(
            recording.values[:, at : at + cut],
            recording.clock._replace(times=times[at : at + cut]),
            label,
            index,
            at,
        )
        for at, (_, label) in zip(starts.tolist(), instants, strict=True)
        if 0 <= at <= recording.n_points - cut
    ]
    if not runs:
        raise ValueError(
            "no annotation has room for a window of " + mention(cut=cut) + "; pass a smaller one"
        )
    if lost := len(instants) - len(runs):
        notes.warn(f"left out {counted(lost, 'annotation')} too near an end for a whole window")
    return runs


def _count_windows(runs: list[_Run], cut: int, hop: int, keep_short: bool, notes: Notes) -> Array:
    """How many windows each run gives. One that is too short gives itself, or none."""
    lengths = np.array([run.values.shape[1] for run in runs])
    is_short = lengths < cut
    counts = np.where(is_short, int(keep_short), (lengths - cut) // hop + 1)
    if not counts.any():
        raise ValueError(
            mention(cut=cut)
            + " is more than any recording or run of one label has; pass "
            + advice(cut=lengths.max())
            + " or less"
        )
    how_many = f"{is_short.sum():,} of {len(runs):,} recordings or runs of one label"
    if is_short.any() and keep_short:
        notes.warn(f"{how_many} are shorter than the model's {cut:,} points, and are kept whole")
    elif is_short.any():
        kept = {run.label for run, count in zip(runs, counts, strict=True) if count}
        lost = sorted({str(run.label) for run in runs if run.label not in kept})
        notes.warn(
            f"left out {how_many}, which are shorter than "
            + mention(cut=cut)
            + (f", and with them all of {quote_all(lost)}" if lost else "")
            + "; "
            + advice(cut=lengths.min())
            + " keeps them all"
        )
    return counts


def _cut_windows(
    runs: list[_Run], cut: int, hop: int, keep_short: bool, notes: Notes
) -> tuple[Series, Array, Array]:
    """The windows, the index of each one's run, and the point of that run at which it starts."""
    counts = _count_windows(runs, cut, hop, keep_short, notes)
    origins, ends = np.repeat(np.arange(len(runs)), counts), np.cumsum(counts)
    offsets = (np.arange(ends[-1]) - (ends - counts)[origins]) * hop
    n_channels = len(runs[0].values)
    check_memory(8 * int(ends[-1]) * n_channels * cut)
    if keep_short and any(run.values.shape[1] < cut for run in runs):
        windows = [runs[k].values[:, at : at + cut] for k, at in zip(origins, offsets, strict=True)]
        return stack_if_equal(windows), origins, offsets
    X = np.empty((ends[-1], n_channels, cut))
    for run, count, end in zip(runs, counts, ends, strict=True):
        if count:
            X[end - count : end] = sliding_window_view(run.values, cut, 1)[:, ::hop].swapaxes(0, 1)
    return X, origins, offsets


def make_dataset(
    recordings: list[RawRecording], request: ReadRequest, report: ReadReport
) -> SeriesSet:
    """A series for each run of one label, or for each window of such a run."""
    options = request.options
    rate = request.rate or common_rate(recordings, report, required=True)
    cut = options.cut or request.metadata.cut
    runs: list[_Run] = []
    for file, indexed in groupby(enumerate(recordings), lambda pair: pair[1].file):
        with report.about(file) as notes:
            for index, recording in indexed:
                if cut and recording.instants:
                    runs += _around_instants(recording, index, request, cut, notes)
                else:
                    runs += _split_by_label(recording, index, request, bool(cut), notes)
    if cut:
        with report.about() as notes:
            is_models = options.cut is None
            if is_models:
                notes.guess(
                    f"cut into the model's windows of {cut:,} points", advice(cut=...), sure=True
                )
            X, origins, offsets = _cut_windows(runs, cut, options.hop or cut, is_models, notes)
    else:
        series = [run.values for run in runs]
        check_memory(sum(x.nbytes for x in series))
        # Stacking would copy a single long recording even if it is contiguous already.
        X = stack_if_equal(series) if series[1:] else np.ascontiguousarray(series[0])[np.newaxis]
        origins, offsets = np.arange(len(runs)), np.zeros(len(runs), int)
    indices = np.array([run.recording for run in runs])[origins]
    sources = [recordings[index] for index in indices.tolist()]
    has_ids = all(recording.id is not None for recording in recordings)
    return SeriesSet(
        X=X,
        y=None if runs[0].label is None else np.array([run.label for run in runs])[origins],
        groups=None if recordings[0].group is None else np.array([each.group for each in sources]),
        ids=[source.id or "" for source in sources] if has_ids else None,
        names=[source.name for source in sources],
        files=np.array([source.file for source in sources], object),
        starts=np.array([run.start for run in runs])[origins] + offsets,
        recordings=indices,
        runs=origins,
        metadata=InputMetadata(recordings[0].channels, rate and float(rate), cut and int(cut)),
        hop=options.hop,
        report=report,
        clocks=[run.clock for run in runs],
        offsets=offsets,
    )
