"""Folds for cross-validation that never put one recording on both sides."""

import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from sklearn.model_selection import StratifiedGroupKFold

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.events import AnnotatedRecording, background_spans
from aeon_lvq._utils.text import counted, join_first, printable


def _groups_per_class(y: Array, groups: Array) -> Counter[Any]:
    return Counter(label for label, _ in set(zip(y.tolist(), groups.tolist(), strict=True)))


def _max_folds(y: Array, groups: Array) -> int:
    return max(_groups_per_class(y, groups).values())


def _labels_and_groups(groups: Sequence[Sequence[AnnotatedRecording]]) -> tuple[Array, Array]:
    """The label of each event, and the index of its group. A recording with none has "" once."""
    pairs = [
        (label, index)
        for index, group in enumerate(groups)
        for each in group
        for label in [event[2] for event in each.events] or [""]
    ]
    return np.array([label for label, _ in pairs]), np.array([index for _, index in pairs])


def _split_in_time(whole: AnnotatedRecording, n_parts: int) -> list[AnnotatedRecording]:
    """Parts of about equal length, cut midway between events. Some may be empty."""
    cuts = np.linspace(0, whole.n_points, n_parts + 1).round().astype(int)
    if whole.events:
        between = background_spans(whole.events, whole.n_points)[1:-1]
        allowed = np.array([0, *((start + end) // 2 for start, end in between), whole.n_points])
        cuts = allowed[np.abs(allowed - cuts[:, np.newaxis]).argmin(axis=1)]
    return [whole.crop(first, last) for first, last in pairwise(cuts.tolist())]


@dataclass(frozen=True)
class RecordingKFold:
    """Stratified folds of whole recordings, or of smaller units if there are too few.

    Both methods return what each fold holds out, and the name of the unit that was kept together.

    Parameters
    ----------
    n_splits : int
    by : "recording", "run" or None, default=None
        The unit for series. None takes recordings, or runs of one label with a warning.
    random_state : int, default=0
    flags : bool, default=False
        Whether messages name the command line's flags, in place of these arguments.
    """

    n_splits: int
    by: str | None = None
    random_state: int = 0
    flags: bool = False

    def split_series(
        self, y: Array, recordings: Array, runs: Array, *, are_windows: bool = False
    ) -> tuple[list[Array], str]:
        """Folds of the indices of series, given the index of each one's recording and run.

        Windows are split by run only on request, as neighbouring ones are nearly copies.
        """
        groups, unit = (runs, "run") if self.by == "run" else (recordings, "recording")
        if (most := _max_folds(y, groups)) < self.n_splits:
            runs_would_do = _max_folds(y, runs) >= self.n_splits
            if self.by is not None or are_windows or not runs_would_do:
                raise self._too_few_error(most, unit, runs_would_do)
            warnings.warn(
                f"there are too few recordings for {self._option()}, so runs of one label are held "
                "out instead; a new recording may score worse",
                stacklevel=2,
            )
            groups, unit = runs, "run"
        folds = self._stratify(y, groups)
        if any(len(set(np.delete(y, test).tolist())) < 2 for test in folds):
            raise ValueError(
                f"{self._option()} would leave a fold with one class to learn; "
                f"it needs two classes with two {unit}s each"
            )
        self._warn_of_lone_classes(y, groups, unit)
        return folds, unit

    def split_recordings(
        self, data: Sequence[AnnotatedRecording]
    ) -> tuple[list[list[AnnotatedRecording]], str]:
        """Folds for a spotter: whole recordings if there are enough, else stretches of time."""
        y, groups = _labels_and_groups([[each] for each in data])
        most, unit = _max_folds(y[y != ""], groups[y != ""]), "recording"
        if most >= self.n_splits:
            tests = self._stratify(y, groups)
            folds = [[data[index] for index in np.unique(groups[test])] for test in tests]
        elif all(each.is_clip for each in data if each.events):
            raise self._too_few_error(most, unit, runs_would_do=False)
        else:
            folds, unit = self._folds_in_time(data), "stretch of time"
            y, groups = _labels_and_groups(folds)
        if sum(any(each.events for each in fold) for fold in folds) < 2:
            raise ValueError(
                f"{self._option()} would leave a fold with no events to learn; record more"
            )
        self._warn_of_lone_classes(y[y != ""], groups[y != ""], unit)
        return folds, unit

    def _stratify(self, y: Array, groups: Array) -> list[Array]:
        """The indices in each fold: whole groups, with the classes spread evenly."""
        codes = np.unique(groups, return_inverse=True)[1]
        shuffled = np.random.default_rng(self.random_state).permutation(codes.max() + 1)[codes]
        with warnings.catch_warnings():
            # A class need not be in every fold.
            warnings.filterwarnings("ignore", "The least populated class")
            splits = StratifiedGroupKFold(self.n_splits).split(y, y, shuffled)
            return [test for _, test in splits if len(test)]

    def _folds_in_time(self, data: Sequence[AnnotatedRecording]) -> list[list[AnnotatedRecording]]:
        folds: list[list[AnnotatedRecording]] = [[] for _ in range(self.n_splits)]
        for index, each in enumerate(data):
            parts = [each] if each.is_clip and each.events else _split_in_time(each, self.n_splits)
            # Each recording starts in the next fold, so that clips are spread over all of them.
            for fold, part in enumerate(parts, index):
                if part.n_points:
                    folds[fold % self.n_splits].append(part)
        return [fold for fold in folds if fold]

    def _option(self, n_splits: int | None = None) -> str:
        return ("--cv " if self.flags else "n_splits=") + str(n_splits or self.n_splits)

    def _too_few_error(self, most: int, unit: str, runs_would_do: bool) -> ValueError:
        other_data = "record more, or score other data" + " with --test" * self.flags
        remedies = [f"use {self._option(most)}" if most > 1 else other_data]
        if runs_would_do:
            by_run = "--cv-by run" if self.flags else "by='run'"
            remedies.append(f"{by_run} holds out runs of one label instead, which scores too well")
        return ValueError(
            f"{self._option()} keeps each {unit} on one side, and no class has more than "
            f"{counted(most, unit)}; {'; '.join(remedies)}"
        )

    def _warn_of_lone_classes(self, y: Array, groups: Array, unit: str) -> None:
        counts = _groups_per_class(y, groups)
        if alone := sorted(printable(label) for label, count in counts.items() if count == 1):
            under = "--cv" if self.flags else "cross-validation"
            warnings.warn(
                f"a class in only one {unit} cannot be learned while that is held out, so under "
                f"{under} these count as wrong: {join_first(alone)}",
                stacklevel=3,
            )
