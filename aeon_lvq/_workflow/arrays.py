"""Series and recordings that the caller has in memory, in the forms that files are read into."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array, stack_if_equal
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._reading.options import find_column
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.clock import NO_CLOCK
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._recordings.recording import Recording, fingerprint
from aeon_lvq._utils.text import counted
from aeon_lvq._validation.arguments import check_number
from aeon_lvq._validation.frames import in_order_of
from aeon_lvq._validation.labels import as_labels, label_list, labels_for
from aeon_lvq._validation.recordings import check_rate, check_training_recordings
from aeon_lvq._validation.series import named_collection
from aeon_lvq._workflow.recordings import RecordingSet


def _report(values: Sequence[Array], noun: str) -> ReadReport:
    keys = [(f"{noun} {case}", fingerprint(x)) for case, x in enumerate(values)]
    return ReadReport(n_recordings=len(keys), fingerprints=keys)


def _check_names(channels: Any) -> tuple[str, ...]:
    names = (
        [name.strip() for name in channels.split(",")] if isinstance(channels, str) else channels
    )
    if not (np.iterable(names) and all(isinstance(name, str) and name for name in names)):
        raise TypeError(f"channels must be a list of names, not {channels!r}")
    return tuple(map(str, names))


def _with_channels(
    recordings: list[Recording], own: tuple[str, ...] | None, names: tuple[str, ...]
) -> list[Recording]:
    """Channels that have names are picked by them, as when they are read. Others are named."""
    count = len(recordings[0].values)
    if own and set(names) & set(own):
        order = [find_column(own, "channels", name) for name in names]
        recordings, count = [replace(r, values=r.values[order]) for r in recordings], len(order)
    if not len(set(names)) == len(names) == count:
        raise ValueError(
            f"channels must name the {counted(count, 'channel')} of X once each, not {names!r}"
        )
    return [replace(each, channels=names) for each in recordings]


def _check_groups(groups: Any, count: int) -> Array:
    are_days = np.asarray(groups).dtype.kind == "M"
    checked = as_labels(np.asarray(groups).astype(str) if are_days else groups, "groups")
    if len(checked) != count:
        raise ValueError(f"X has {count} series, but groups has {len(checked)}; give one for each")
    return checked


def _has_recordings(X: Any) -> bool:
    """Whether it is a list of what may have a clock: recordings, or frames."""
    if not (isinstance(X, list | tuple) and X):
        return False
    return isinstance(X[0], Recording) or hasattr(X[0], "columns")


def _label_each(recordings: Sequence[Recording]) -> list[str] | None:
    """The one label of each recording, or None if any has none or several."""
    found = [set() if each.labels is None else set(each.labels.tolist()) for each in recordings]
    return [labels.pop() for labels in found] if set(map(len, found)) == {1} else None


def _is_by_series(y: Any) -> bool:
    """Whether it is one label for each series, and not the events of recordings."""
    if not isinstance(y, list | tuple | np.ndarray):
        return True
    return all(np.isscalar(each) or each is None or np.size(each) == 1 for each in y)


def _recordings(X: Any, rate: float | None) -> tuple[list[Recording], InputMetadata]:
    if not _has_recordings(X):
        series, names = named_collection(X)
        X = [Recording(x, names.names if names else None) for x in series]
    recordings, metadata = check_training_recordings(X, 1, rate)
    for recording in recordings:
        check_rate(recording, rate, "the argument rate")
    return recordings, metadata


def from_arrays(X: Any, y: Any, groups: Any, channels: Any, rate: Any) -> SeriesSet | RecordingSet:
    if isinstance(X, str | os.PathLike):
        raise TypeError(f"X must hold series; to read {X!r}, call Dataset.read")
    rate = None if rate is None else check_number(rate, "rate")
    y, groups = in_order_of(X, y), in_order_of(X, groups)
    recordings, metadata = _recordings(X, rate)
    if channels is not None:
        recordings = _with_channels(recordings, metadata.channels, _check_names(channels))
        metadata = replace(metadata, channels=recordings[0].channels)
    if groups is None and all(each.group for each in recordings):
        groups = [each.group for each in recordings]
    groups = None if groups is None else _check_groups(groups, len(recordings))
    y = _label_each(recordings) if y is None else y
    has_runs = y is None and any(each.labels is not None for each in recordings)
    if has_runs or not _is_by_series(y):
        return _as_whole(recordings, y, groups, metadata)
    values, cases = [each.values for each in recordings], np.arange(len(recordings))
    report = _report(values, "series")
    return SeriesSet(
        X=X if isinstance(X, np.ndarray) and X.ndim == 3 else stack_if_equal(values),
        y=None if y is None else labels_for(y, len(values)),
        groups=groups,
        ids=None,
        names=[name for name, _ in report.fingerprints],
        files=None,
        starts=np.zeros_like(cases),
        recordings=cases,
        runs=cases,
        metadata=metadata,
        hop=None,
        report=report,
        clocks=[NO_CLOCK] * len(cases),
        offsets=np.zeros_like(cases),
    )


def _as_whole(
    recordings: list[Recording], y: Any, groups: Array | None, metadata: InputMetadata
) -> RecordingSet:
    names = [None] * len(recordings) if groups is None else map(str, label_list(groups))
    named = [
        replace(each, channels=metadata.channels, group=group)
        for each, group in zip(recordings, names, strict=True)
    ]
    report = _report([each.values for each in named], "recording")
    return RecordingSet(named, metadata, report, y)


def as_clips(data: SeriesSet) -> RecordingSet:
    """Each series as a recording that is all one event, or all background."""
    clips = [
        Recording(x, rate=data.metadata.rate, name=name)
        for x, name in zip(data.X, data.names, strict=True)
    ]
    y = None if data.y is None else data.y.tolist()
    return _as_whole(clips, y, data.groups, data.metadata)
