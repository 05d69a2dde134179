"""Predicting window by window, in rows as they arrive."""

import warnings
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numpy as np

from aeon_lvq._base import parts_of
from aeon_lvq._estimators import role_of
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.live.reader import StreamReader
from aeon_lvq._reading.live.windows import WindowCutter
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._utils.warning import warn_all
from aeon_lvq._validation.profile import unchecked_profile
from aeon_lvq._workflow.loading import warn_of_other_cut
from aeon_lvq.cli._output.answers import answer, answer_names
from aeon_lvq.cli._output.live import write_live
from aeon_lvq.spotting._decoding import max_gap_for

# Overlapping windows are copied, so only so many go into one call.
_BATCH = 256


def _window_length(model: Any, cut: int | None) -> int:
    parts = parts_of(model)
    if length := cut or parts.known_length:
        return length
    if role_of(model) != "detector":
        raise ValueError(
            "the model learned from series of unequal lengths, so live rows need --cut, the points "
            "of a window; or find events with 'aeon-lvq fit --spot'"
        )
    length = parts.usual_length
    warnings.warn(
        f"the rows are cut into windows of {length:,} points, the median of the training series; "
        "--cut gives another length",
        stacklevel=2,
    )
    return length


class _StreamPredictor:
    """Turns the bytes of a stream into a row for each window that they complete."""

    def __init__(self, model: Any, reading: dict[str, Any], proba: bool, source: str) -> None:
        metadata, channels = model.input_, model.metadata_["n_channels"]
        options = ReadOptions(**reading)
        warn_of_other_cut(options, metadata)
        self.model, self.proba, self.length = model, proba, _window_length(model, options.cut)
        self.reader = StreamReader(options, metadata, channels, source=source)
        self.cutter = WindowCutter(channels, self.length, options.hop or self.length)
        self.has_answered = self.has_skipped = False

    @property
    def n_points(self) -> int:
        return self.cutter.n_points

    def feed(self, data: bytes) -> list[list[Any]]:
        return self._process(self.reader.feed(data))

    def close(self, is_cut_off: bool) -> list[list[Any]]:
        rows = self._process(self.reader.close(is_cut_off))
        if not (self.has_answered or self.has_skipped):
            warnings.warn(
                f"the stream ended before a whole window of {self.length:,} points", stacklevel=2
            )
        return rows

    def _process(self, values: Array) -> list[list[Any]]:
        warn_all(self.reader.pop_warnings())
        rows = []
        for jump in self.reader.pop_jumps(max_gap_for(self.length)):
            before, values = np.split(values, [max(0, jump - self.n_points)], axis=1)
            rows += self._rows(self.cutter.push(before), last=jump - 1)
            self.cutter.restart()
        return rows + self._rows(self.cutter.push(values), last=self.n_points)

    def _rows(self, windows: list[tuple[int, Array]], last: int) -> list[list[Any]]:
        """An end after the point ``last`` gets the time of that point."""
        stamp, length = self.reader.stamp, self.length
        return [
            [stamp(start) or start, stamp(min(start + length, last)) or start + length, *cells]
            for first in range(0, len(windows), _BATCH)
            for start, *cells in self._answers(windows[first : first + _BATCH])
        ]

    def _answers(self, windows: list[tuple[int, Array]]) -> list[tuple[Any, ...]]:
        """One absurd value must not end a stream, so its window is left out."""
        starts, series = zip(*windows, strict=True)
        try:
            # A slip of unit shows in the first windows, and is worth only one warning.
            with unchecked_profile() if self.has_answered else nullcontext():
                columns = answer(self.model, np.array(series), self.proba).columns
        except ValueError:
            if half := len(windows) // 2:
                return self._answers(windows[:half]) + self._answers(windows[half:])
            if not self.has_skipped:
                warnings.warn(
                    f"the window from point {starts[0]:,} has an absurdly large value; it and any "
                    "others are left out",
                    stacklevel=2,
                )
            self.has_skipped = True
            return []
        self.has_answered = True
        return list(zip(starts, *columns, strict=True))


def predict_live(
    model: Any, path: Path, baud: int | None, out: Path | None, proba: bool, reading: dict[str, Any]
) -> None:
    columns = ["start", "end", *answer_names(model, proba)]
    write_live(lambda name: _StreamPredictor(model, reading, proba, name), columns, path, baud, out)
