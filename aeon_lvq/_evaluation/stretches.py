"""Stretches of time: dividing recordings into them, and finding the series that share points."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from sklearn.model_selection import KFold

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.events import AnnotatedRecording, background_spans


class Origins(NamedTuple):
    """Where each series came from."""

    # The number of its recording, which identical recordings share.
    recordings: Array
    # The number of its run of one label, and its first and past its last point in the recording.
    runs: Array
    starts: Array
    ends: Array
    groups: Array | None = None
    files: Array | None = None

    def take(self, indices: Array) -> "Origins":
        """Those of some of the series, without their groups."""
        return Origins(
            *(each[indices] for each in (self.recordings, self.runs, self.starts, self.ends))
        )

    @property
    def places(self) -> Array:
        """A number that rises with the time, and that only the copies of a series share."""
        return self.recordings * (int(self.starts.max()) + 1) + self.starts

    def sharing_points(self, indices: Array) -> Array:
        """Whether each series shares a point of its recording with any of those at ``indices``."""
        # Laid end to end, all recordings have one axis.
        offsets = self.recordings.astype(np.int64) * (int(self.ends.max()) + 1)
        starts, ends = offsets + self.starts, offsets + self.ends
        order = indices[np.argsort(starts[indices])]
        reach = np.concatenate([[-1], np.maximum.accumulate(ends[order])])
        return reach[np.searchsorted(starts[order], ends)] > starts


def number_originals(fingerprints: Array) -> Array:
    """Number the distinct fingerprints in the order in which they first occur."""
    _, firsts, codes = np.unique(fingerprints, return_index=True, return_inverse=True)
    return firsts.argsort().argsort()[codes]


def series_stretches(y: Array, origins: Origins, n_splits: int) -> list[Array]:
    """For each fold, the indices of a consecutive part of each class in each recording."""
    folds = np.empty(len(y), int)
    classes = np.unique(y, return_inverse=True)[1]
    order = np.lexsort((origins.starts, classes, origins.recordings))
    keys = (origins.recordings * (classes.max() + 1) + classes)[order]
    for number, rows in enumerate(np.split(order, np.flatnonzero(np.diff(keys)) + 1)):
        # The copies of a recording have their series at the same starts.
        starts, places = np.unique(origins.starts[rows], return_inverse=True)
        if len(starts) < n_splits:
            folds[rows] = (places + number) % n_splits
            continue
        for fold, (_, test) in enumerate(KFold(n_splits).split(starts)):
            folds[rows[np.isin(places, test)]] = fold
    return [np.flatnonzero(folds == fold) for fold in np.unique(folds)]


def cuts_between_events(whole: AnnotatedRecording) -> list[int]:
    """Its start, the point midway between each event and the next, and its end."""
    between = background_spans(whole.events, whole.n_points)[1:-1]
    return [0, *((start + end) // 2 for start, end in between), whole.n_points]


def _split_in_time(whole: AnnotatedRecording, n_parts: int) -> list[AnnotatedRecording]:
    """Parts of about equal length, cut midway between events. Some may be empty."""
    cuts = np.linspace(0, whole.n_points, n_parts + 1).round().astype(int)
    if whole.events:
        allowed = np.array(cuts_between_events(whole))
        cuts = allowed[np.abs(allowed - cuts[:, np.newaxis]).argmin(axis=1)]
    return [whole.crop(first, last) for first, last in pairwise(cuts.tolist())]


def recording_stretches(
    data: list[AnnotatedRecording], n_splits: int
) -> list[list[AnnotatedRecording]]:
    """For each fold, a part of each recording. A clip of an event stays whole."""
    folds: list[list[AnnotatedRecording]] = [[] for _ in range(n_splits)]
    for index, each in enumerate(data):
        parts = [each] if each.is_clip and each.events else _split_in_time(each, n_splits)
        # Each recording starts in the next fold, so that clips are spread over all of them.
        for fold, part in enumerate(parts, index):
            if part.n_points:
                folds[fold % n_splits].append(part)
    return [fold for fold in folds if fold]
