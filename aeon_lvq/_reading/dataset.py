"""Series and labels, with where each came from."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._reading.cases import stack_if_equal
from aeon_lvq._reading.clock import stamp
from aeon_lvq._reading.limits import reserve
from aeon_lvq._reading.matching import common_rate
from aeon_lvq._reading.report import Report
from aeon_lvq._reading.request import Request
from aeon_lvq._reading.series import Piece, Timing, pieces, windows
from aeon_lvq._reading.take import Take
from aeon_lvq._recordings.metadata import InputMetadata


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
    signal: InputMetadata
    report: Report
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


def as_dataset(takes: list[Take], request: Request, report: Report) -> Dataset:
    options, signal = request.options, request.signal
    rate = request.rate or common_rate(takes, report, required=True)
    cut = options.cut or signal.cut
    found: list[Piece] = []
    for file, numbered in groupby(enumerate(takes), lambda pair: pair[1].file):
        with report.about(file) as notes:
            for number, take in numbered:
                found += pieces(take, number, request, bool(cut), notes)
    if cut:
        with report.about() as notes:
            if options.cut is None:
                notes.guess(f"cut into the model's windows of {cut:,} points", "cut")
            X, runs, offsets = windows(found, cut, options.hop or cut, options.cut is None, notes)
    else:
        reserve(sum(piece.values.nbytes for piece in found))
        series = [piece.values for piece in found]
        # One long recording is not held twice, unless it has to be turned.
        X = stack_if_equal(series) if series[1:] else np.ascontiguousarray(series[0])[np.newaxis]
        runs, offsets = np.arange(len(found)), np.zeros(len(found), int)
    groups = np.array([piece.take for piece in found])[runs]
    starts = np.array([piece.start for piece in found])[runs] + offsets
    y = None if found[0].label is None else np.array([piece.label for piece in found])[runs]
    sources = [takes[group] for group in groups.tolist()]
    ids = None if any(take.id is None for take in takes) else [take.id or "" for take in sources]
    names = [take.name for take in sources]
    known = InputMetadata(takes[0].channels, rate and float(rate), cut and int(cut))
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
