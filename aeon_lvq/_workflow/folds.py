"""The folds of a dataset, for each kind of model."""

import numpy as np

from aeon_lvq._evaluation.folds import Fold, RecordingKFold
from aeon_lvq._evaluation.stretches import Origins, number_originals
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._utils.messages import advice, message_of
from aeon_lvq._validation.arguments import check_integer
from aeon_lvq._validation.labels import label_list
from aeon_lvq._workflow.loading import warn_of_copies
from aeon_lvq._workflow.truth import require_labels

_UNITS = ("group", "recording", "run", "time")


def splitter(cv: int, by: str | None, random_state: int) -> RecordingKFold:
    if by is not None and not (isinstance(by, str) and by in _UNITS):
        raise ValueError(f"by must be None or one of {_UNITS}, not {by!r}")
    seed = check_integer(random_state, "random_state", 0)
    return RecordingKFold(check_integer(cv, "cv", 2), by, seed)


def origins_of(data: SeriesSet) -> Origins:
    ends = data.starts + np.array([x.shape[1] for x in data.X])
    originals = number_originals(data.fingerprints)
    groups = None if data.groups is None else np.array(list(map(str, label_list(data.groups))))
    return Origins(originals, data.runs, data.starts, ends, groups, data.files)


def series_folds(data: SeriesSet, kfold: RecordingKFold) -> tuple[list[Fold], str]:
    y = require_labels(data)
    warn_of_copies(data.report)
    try:
        return kfold.split_series(y, origins_of(data), are_windows=bool(data.metadata.cut))
    except ValueError as error:
        if not data.report.labels_are_names:
            raise
        hint = "; if the labels are wrong, pass " + advice(path_pattern=...)
        raise ValueError(message_of(error) + hint) from None


def normal_folds(
    data: SeriesSet, is_normal: Array, kfold: RecordingKFold
) -> tuple[list[Fold], str]:
    warn_of_copies(data.report)
    return kfold.split_normal(is_normal, origins_of(data))
