"""The entry points: series for a classifier, or whole recordings."""

import warnings
from collections.abc import Sequence
from dataclasses import fields
from typing import Any, Literal, overload

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._reading.dataset import SeriesSet, make_dataset
from aeon_lvq._reading.files.discovery import Paths
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.load import load_recordings
from aeon_lvq._reading.options import LabelUse, ReadOptions, ReadRequest
from aeon_lvq._reading.preprocessing.rates import common_rate, resample_whole, target_rate
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording, Recording
from aeon_lvq._utils.messages import mention


def read_series(
    paths: Paths,
    options: ReadOptions,
    *,
    metadata: InputMetadata | None = None,
    n_channels: int | None = None,
    progress: bool = False,
    labels: LabelUse = "optional",
) -> SeriesSet:
    """Read series, matched to the model that has this ``metadata`` and ``n_channels``, if given.

    Warnings are not raised, but returned in the result's report.
    """
    request, report = (
        ReadRequest(options, metadata or InputMetadata(), n_channels, labels=labels),
        ReadReport(),
    )
    with report.about():
        if options.hop and not (options.cut or request.metadata.cut):
            raise ValueError(
                mention(hop=...) + " needs " + mention(cut=...) + ", the length of a window"
            )
    return make_dataset(load_recordings(paths, request, report, progress), request, report)


def _finish(raw: RawRecording, request: ReadRequest, notes: Notes) -> Recording:
    """Resample a recording if that is wanted, and give each point its time and its label."""
    rate = target_rate(raw.clock, raw.n_points, raw.location, request, notes)
    raw.clock = raw.clock.with_default_rate(request.options.rate)
    final = resample_whole(raw, rate, notes) if rate else raw
    labels = None
    if final.label_runs:
        starts, ends, names = zip(*final.label_spans(), strict=True)
        texts = np.array(names).astype(str)
        check_memory(texts.itemsize * final.n_points)
        labels = np.repeat(texts, np.subtract(ends, starts))
    return Recording(
        values=np.ascontiguousarray(final.values),
        channels=final.channels,
        rate=final.clock.rate,
        times=final.seconds(),
        labels=labels,
        name=final.name,
        time_unit=final.clock.unit,
        times_as_read=raw.seconds() if rate else None,
        group=final.group,
        utc_offset=raw.utc_offset,
    )


def read_whole_recordings(
    paths: Paths,
    options: ReadOptions,
    *,
    metadata: InputMetadata | None = None,
    n_channels: int | None = None,
    progress: bool = False,
    labels: LabelUse = "optional",
    one_rate: bool = True,
) -> tuple[list[Recording], ReadReport]:
    """As `read_series`, for whole recordings. ``one_rate`` refuses files of different rates."""
    request, report = (
        ReadRequest(options, metadata or InputMetadata(), n_channels, whole=True, labels=labels),
        ReadReport(),
    )
    recordings = load_recordings(paths, request, report, progress)
    if not request.rate:
        common_rate(recordings, report, required=one_rate)
    results = []
    for recording in recordings:
        with report.about(recording.file) as notes:
            results.append(_finish(recording, request, notes))
    return results, report


def _as_options(arguments: dict[str, Any]) -> ReadOptions:
    names = {option.name for option in fields(ReadOptions)}
    return ReadOptions(**{name: value for name, value in arguments.items() if name in names})


def _warn(report: ReadReport) -> None:
    for message in report.warnings:
        warnings.warn(message, stacklevel=3)


@overload
def read_dataset(
    path: Paths, *, return_groups: Literal[False] = False, **options: Any
) -> tuple[Series, Array | None]: ...


@overload
def read_dataset(
    path: Paths, *, return_groups: Literal[True], **options: Any
) -> tuple[Series, Array | None, Array | None]: ...


def read_dataset(  # type: ignore[misc]
    path: Paths,
    *,
    channels: str | Sequence[str] | None = None,
    rate: float | None = None,
    cut: int | None = None,
    hop: int | None = None,
    path_pattern: str | None = None,
    label_pattern: str | None = None,
    label_column: str | None = None,
    group_column: str | None = None,
    id_column: str | Sequence[str] | None = None,
    channel_column: str | None = None,
    time_column: str | None = None,
    ignore_columns: str | Sequence[str] | None = None,
    layout: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    time_format: str | None = None,
    time_unit: str | None = None,
    sheet: str | None = None,
    missing: str = "interpolate",
    return_groups: bool = False,
) -> tuple[Series, Array | None] | tuple[Series, Array | None, Array | None]:
    """Read series, and their labels if there are any, from files or data frames.

    Each recording gives one series. If its label changes, each stretch with one label gives a
    series.

    Options left at ``None`` are worked out from the files. A doubtful guess is a warning and an
    ambiguity an error, and both name the option that settles it. An option that does not concern
    the format has no effect. On a terminal, a long read shows a progress bar.

    Parameters
    ----------
    path : str, path-like, DataFrame, or list of them
        A file, a folder or a ``.zip``. The manual's page "Data files" lists the formats, and says
        how labels and groups are found. A data frame is read as its file would be.
    channels : str or list of str, optional
        The channels to keep, in this order, as in ``"x,y,z"``. If the format has no names for them,
        give their positions, counting from 1.
    rate : float, optional
        Resample to this many points a second, by each recording's clock.
    cut : int, optional
        Cut into windows of this many points, after resampling. No window crosses the end of a
        recording, a change of label or a pause. Points that are left over are dropped.
    hop : int, optional
        The points from one window's start to the next. The default is ``cut``.
    path_pattern : str, optional
        What the parts of each path below ``path`` mean, as in ``"{group}/{label}_{}.csv"``. The
        fields are ``{label}``, ``{group}`` and ``{sensor}``, and ``{}`` is any text. Files that do
        not match are left out, with a warning.
    label_pattern : str, optional
        A regular expression whose first group finds the label in a file's name, else in its path.
    label_column : str, optional
        A column's name, its position from ``"1"``, ``"first"`` or ``"last"``; for ``.npz`` and
        ``.mat``, an array's name. ``"none"`` reads no labels, but a column with a usual label name
        still stays out of the series.
    group_column : str, optional
        The column that says which person, animal, machine or day a row came from. The default is
        one with a usual name, such as ``subject``. ``"none"`` guesses no groups.
    id_column : str or list of str, optional
        The column or columns that say which recording a row belongs to, as in ``"subject,trial"``.
        With ``"none"``, nothing divides a table.
    channel_column : str, optional
        In a melted table, the column that says which channel a row holds. ``"none"`` guesses none.
    time_column : str, optional
        The clock, which orders the rows and gives the rate. ``"none"`` keeps the file's order.
    ignore_columns : str or list of str, optional
        The columns to leave out, as a list or separated by commas.
    layout : {"wide", "long"}, optional
        ``"wide"`` says that a row is a series. ``"long"`` says that a row is a time point. A 2-D
        array is then one recording, and a 3-D array has the shape
        ``(n_cases, n_timepoints, n_channels)``.
    header : bool, optional
        Whether the table starts with column names.
    separator : str, optional
        One character, ``"tab"``, or ``"space"`` for runs of spaces. Tabs, semicolons, commas,
        bars and runs of spaces are detected.
    decimal : {".", ","}, optional
        The decimal mark. The other one may then separate thousands. It is needed if no value
        shows what ``1,234`` means.
    encoding : str, optional
        The encoding of a text file with no byte-order mark, such as ``"cp1251"``. UTF-8 and UTF-16
        are detected, and other text is read as Windows-1252, with a warning.
    time_format : str, optional
        The format of time stamps, as for `datetime.datetime.strptime`.
    time_unit : {"s", "ms", "us", "ns", "min", "h", "d"}, optional
        What a clock of plain numbers counts.
    sheet : str, optional
        The name of a workbook's sheet, if several hold numbers.
    missing : {"interpolate", "error"}, default="interpolate"
        Whether gaps inside a series are filled linearly, with a warning, or refused. Missing
        values at the end of a series are padding, and are cut off.
    return_groups : bool, default=False
        Also return the group of each series.

    Returns
    -------
    X : ndarray or list of ndarray
        float64, ``(n_cases, n_channels, n_timepoints)``, or a list of ``(n_channels, length)``
        arrays if the lengths differ. Files come in order of name, and a table's series in order
        of id.
    y : ndarray or None
        The labels as text (arrays: as stored), or ``None`` if there are none.
    groups : ndarray or None
        Only with ``return_groups``: the groups as text, as scikit-learn's ``GroupKFold`` takes
        them, or ``None`` if they are unknown.

    Raises
    ------
    ValueError
        If a file is malformed, ambiguous or too large, or files disagree in channels or rate.

    See Also
    --------
    read_recordings : Whole recordings, with their clocks and their channels' names.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from aeon_lvq import read_dataset
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     for name in ("punch_1.csv", "punch_2.csv", "wave_1.csv"):
    ...         _ = pathlib.Path(folder, name).write_text("t,x,y\\n0,1,5\\n0.1,2,6\\n0.2,4,3\\n")
    ...     X, y = read_dataset(folder)
    >>> X.shape, y.tolist()
    ((3, 2, 3), ['punch', 'punch', 'wave'])
    """
    options = _as_options(locals())
    dataset = read_series(path, options, progress=True)
    _warn(dataset.report)
    return (dataset.X, dataset.y, dataset.groups) if return_groups else (dataset.X, dataset.y)


def read_recordings(
    path: Paths,
    *,
    channels: str | Sequence[str] | None = None,
    rate: float | None = None,
    path_pattern: str | None = None,
    label_pattern: str | None = None,
    label_column: str | None = None,
    group_column: str | None = None,
    id_column: str | Sequence[str] | None = None,
    channel_column: str | None = None,
    time_column: str | None = None,
    ignore_columns: str | Sequence[str] | None = None,
    layout: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    time_format: str | None = None,
    time_unit: str | None = None,
    sheet: str | None = None,
    missing: str = "interpolate",
) -> list[Recording]:
    """Read whole recordings, with their channels' names, clock, rate and labels by time point.

    The arguments are those of `read_dataset`, without ``cut`` and ``hop``. A change of label does
    not divide a recording, and files of different rates give a warning, not an error.

    Returns
    -------
    list of Recording
        Each has ``values``, ``channels``, ``rate``, ``times``, ``labels``, ``group`` and ``name``.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from aeon_lvq import read_recordings
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "day.csv")
    ...     _ = path.write_text("time_ms,x,label\\n0,1,none\\n20,7,tap\\n40,2,tap\\n60,1,tap\\n")
    ...     (day,) = read_recordings(path)
    >>> day.channels, day.rate, day.labels.tolist()
    (('x',), 50.0, ['none', 'tap', 'tap', 'tap'])
    """
    options = _as_options(locals())
    recordings, report = read_whole_recordings(path, options, progress=True, one_rate=False)
    _warn(report)
    return recordings
