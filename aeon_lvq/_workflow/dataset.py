"""The public dataset."""

from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from difflib import get_close_matches
from functools import partial
from typing import Any, Self

import numpy as np

from aeon_lvq._estimators import role_of
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._reading.files.discovery import Paths
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._recordings.labels import match_to_classes
from aeon_lvq._utils.display import as_html, as_text
from aeon_lvq._utils.messages import advice, mention
from aeon_lvq._validation.labels import label_list
from aeon_lvq._workflow.arrays import as_clips, from_arrays
from aeon_lvq._workflow.description import describe, list_facts
from aeon_lvq._workflow.loading import expected_by, load_recordings, load_series
from aeon_lvq._workflow.recordings import RecordingSet


def _check_options(options: dict[str, Any]) -> ReadOptions:
    known = [option.name for option in fields(ReadOptions)]
    for name in options.keys() - known:
        hint = "".join(f"; did you mean {each}?" for each in get_close_matches(name, known, 1))
        raise TypeError(f"Dataset.read has no option {name!r}{hint}")
    return ReadOptions(**options)


def _read_whole(path: Paths, options: ReadOptions, like: Any, has_tables: bool) -> RecordingSet:
    if options.cut or options.hop:
        raise ValueError(
            "a spotter slides its own window over whole recordings; read them without "
            + mention(cut=...)
            + " and "
            + mention(hop=...)
        )
    expected = None if like is None else expected_by(like)
    return load_recordings(path, options, expected, labels="unused" if has_tables else "optional")


def _labelled_like(data: SeriesSet, model: Any) -> SeriesSet:
    """Files spell numbers as text, which would never equal the model's answers."""
    if data.y is None or role_of(model) != "classifier":
        return data
    labels = match_to_classes(label_list(data.y), label_list(model.classes_))
    return replace(data, y=np.array(labels, object if len(set(map(type, labels))) > 1 else None))


class Dataset:
    """Series with their labels, their groups, their channels' names and their rate.

    A model that `fit_dataset` trains on it remembers the channels, the rate and the window.
    `cross_validate` and `splits` never put one group, recording or time point on both sides of a
    fold. Printing it shows what it holds, and what was guessed while reading it.

    Parameters
    ----------
    X : collection of series
        Anything that an estimator takes, or a list of recordings from ``read_recordings``. Arrays
        are not copied. Each series counts as a recording of its own, so give ``groups`` if they are
        windows that overlap, or let `read` cut them.
    y : array-like or None, default=None
        A label for each series. For a spotter, each entry may instead be a label for each time
        point, or a table of start, end and label.
    groups : array-like or None, default=None
        The person, animal, machine or day that each series came from.
    channels : list of str or None, default=None
        Names for the channels of ``X``. If it has names of its own, these pick and order them.
    rate : float or None, default=None
        The time points a second at which ``X`` was sampled. Nothing is resampled.

    Attributes
    ----------
    X : ndarray or list of ndarray
        The series, each ``(n_channels, n_timepoints)``.
    y : ndarray, list or None
        The labels, which are text if they were read from a table. Whole recordings each have a
        list of ``(start, end, label)`` in time points, or what was given for them.
    groups : ndarray or None
        The group of each series.
    channels : tuple of str or None
        The channels' names.
    rate : float or None
        Time points a second.

    See Also
    --------
    fit_dataset : Train a model that remembers what this data was like.
    cross_validate : Score a model on folds that do not leak.
    aeon_lvq.io.read_dataset : Read only the arrays.

    Examples
    --------
    >>> from aeon.datasets import load_basic_motions
    >>> X, y = load_basic_motions("train")
    >>> data = Dataset(X[:, :3], y, channels=["ax", "ay", "az"], rate=10)
    >>> len(data), data.rate
    (40, 10.0)
    >>> [len(test) for train, test in data.splits(cv=2)]
    [20, 20]
    """

    _content: SeriesSet | RecordingSet
    # Reads the same files as whole recordings.
    _read_whole: Callable[[], RecordingSet] | None = None

    def __init__(
        self,
        X: Any,
        y: Any = None,
        groups: Any = None,
        channels: Sequence[str] | None = None,
        rate: float | None = None,
    ) -> None:
        self._content = from_arrays(X, y, groups, channels, rate)

    @classmethod
    def read(
        cls,
        path: Paths,
        *,
        like: Any = None,
        whole: bool = False,
        events: Paths | None = None,
        events_unit: str | None = None,
        window: int | None = None,
        **options: Any,
    ) -> Self:
        """Read files or data frames, as the commands do.

        Parameters
        ----------
        path : str, path-like, DataFrame, or list of them
            A file, a folder or a ``.zip``.
        like : fitted model or None, default=None
            Order the channels, resample and cut as the model's training data was. Labels get the
            type of its classes.
        whole : bool, default=False
            Keep each recording whole, as a spotter needs it, where a change of label would start
            another series. Without this, a spotter reads the files a second time.
        events : str, path-like, list of them or None, default=None
            Tables of start, end and label, or folders of them. They imply ``whole``.
        events_unit : str or None, default=None
            The unit of those tables: ``"points"``, ``"seconds"`` or ``"ms"``.
        window : int or None, default=None
            The time points of an event that those tables mark as an instant.
        **options
            Those of `~aeon_lvq.io.read_dataset`.

        Returns
        -------
        Dataset
        """
        checked = _check_options(options)
        if like is not None and role_of(like) is None:
            raise TypeError(f"like must be a fitted model of aeon-lvq, not {like!r}")
        if events is None and (events_unit or window):
            raise ValueError("events_unit and window need events; to cut windows, pass cut")
        if any(
            hasattr(each, "columns") for each in (events if isinstance(events, list) else [events])
        ):
            raise TypeError(
                "events must be paths; pass data frames as y, to Dataset(recordings, y)"
            )
        read_whole = partial(_read_whole, path, checked, like, events is not None)
        data = cls.__new__(cls)
        if events is not None:
            data._content = read_whole().with_tables(events, events_unit, window)
        elif whole or role_of(like) == "spotter":
            data._content = read_whole()
        else:
            series = load_series(path, checked, None if like is None else expected_by(like))
            data._content, data._read_whole = _labelled_like(series, like), read_whole
        return data

    @property
    def X(self) -> Series:
        content = self._content
        if isinstance(content, SeriesSet):
            return content.X
        return [each.values for each in content.recordings]

    @property
    def y(self) -> Any:
        content = self._content
        if isinstance(content, SeriesSet) or content.y is not None or not content.has_events:
            return content.y
        return [each.events for each in content.annotated()]

    @property
    def groups(self) -> Array | None:
        if isinstance(self._content, SeriesSet):
            return self._content.groups
        groups = [each.group for each in self._content.recordings]
        return None if None in groups else np.array(groups)

    @property
    def channels(self) -> tuple[str, ...] | None:
        return self._content.metadata.channels

    @property
    def rate(self) -> float | None:
        return self._content.metadata.rate

    def splits(
        self, cv: int = 5, by: str | None = None, *, random_state: int = 0
    ) -> list[tuple[Array, Array]]:
        """A classifier's folds in `cross_validate`, as scikit-learn's tools take them for ``cv``.

        They index the whole dataset, and so cannot serve a search inside another cross-validation.


        Parameters
        ----------
        cv : int, default=5
            The number of folds. With no more groups than this, each group is a fold.
        by : {"group", "recording", "run", "time"} or None, default=None
            What a fold holds out. None takes whole groups if they are known, and else recordings.
        random_state : int, default=0
            Decides which of those go together.

        Returns
        -------
        list of (ndarray, ndarray)
            The indices to train on and to test on. A window that overlaps a test window is in
            neither.
        """
        from aeon_lvq._workflow.folds import normal_folds, series_folds, splitter

        data, kfold = series_of(self), splitter(cv, by, random_state)
        if data.y is None or len(np.unique(data.y)) == 1:
            folds, _ = normal_folds(data, np.ones(len(data.X), bool), kfold)
        else:
            folds, _ = series_folds(data, kfold)
        return [(fold.train, fold.test) for fold in folds]

    def __len__(self) -> int:
        return len(self.X)

    def __repr__(self) -> str:
        return f"<Dataset of {', '.join(list_facts(self._content))}>"

    def __str__(self) -> str:
        return as_text(describe(self._content), "\n\n")

    def _repr_html_(self) -> str:
        return as_html(describe(self._content))


def as_dataset(content: SeriesSet | RecordingSet) -> Dataset:
    data = Dataset.__new__(Dataset)
    data._content = content
    return data


def content_of(data: Any) -> SeriesSet | RecordingSet:
    if not isinstance(data, Dataset):
        raise TypeError(
            f"data must be a Dataset, not {type(data).__name__}; make one with Dataset(X, y) or "
            "Dataset.read(path)"
        )
    return data._content


def series_of(data: Dataset) -> SeriesSet:
    if isinstance(content := content_of(data), SeriesSet):
        return content
    raise ValueError(
        "the data has whole recordings with events, which only an EventSpotter takes, and only "
        "cross_validate divides; for series, give each one label, or read it with "
        + advice(whole=False)
        + " and no events"
    )


def recordings_of(data: Dataset) -> RecordingSet:
    if isinstance(content := content_of(data), RecordingSet):
        return content
    return data._read_whole() if data._read_whole else as_clips(content)
