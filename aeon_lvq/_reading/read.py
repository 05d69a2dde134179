"""``read_dataset``: choosing the reader for a file."""

import errno
import os
import stat
import warnings
from pathlib import Path
from typing import NamedTuple

from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._reading.cases import Cases, checked_labels, complete
from aeon_lvq._reading.formats.arff import read_arff
from aeon_lvq._reading.formats.delimited import split_table
from aeon_lvq._reading.formats.excel import read_sheet
from aeon_lvq._reading.formats.numpy_files import read_npy, read_npz
from aeon_lvq._reading.formats.ts import read_ts
from aeon_lvq._reading.limits import check_size
from aeon_lvq._reading.options import Options
from aeon_lvq._reading.tables.layout import read_table
from aeon_lvq._reading.text import read_lines

_SUFFIXES = (".ts", ".arff", ".csv", ".tsv", ".txt", ".xlsx", ".npy", ".npz")


class Dataset(NamedTuple):
    X: Series
    y: Array | None
    # What a table's id column calls each series.
    ids: list[str] | None


def _read_cases(path: Path, options: Options, notes: list[str]) -> Cases:
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), os.fspath(path))
    if not stat.S_ISREG(status.st_mode):
        raise ValueError("this is a pipe or a device; save the data to a file")
    suffix = path.suffix.lower()
    if suffix not in _SUFFIXES:
        raise ValueError(f"the extension must be one of {', '.join(_SUFFIXES)}")
    check_size(status.st_size, "the file has")
    if suffix == ".npy":
        return read_npy(path)
    if suffix == ".npz":
        return read_npz(path, options.label_column)
    if suffix == ".xlsx":
        return read_table(read_sheet(path, options.sheet), options, notes, from_archive=False)
    lines = read_lines(path, options.encoding, notes)
    if suffix == ".ts":
        return read_ts(lines, options)
    if suffix == ".arff":
        return read_arff(lines, options)
    # The UCR archive's tables are named so, and always have the label first.
    from_archive = suffix != ".csv" and path.stem.endswith(("_TRAIN", "_TEST"))
    return read_table(split_table(lines, options.separator), options, notes, from_archive)


def read_with_ids(path: Path, options: Options) -> tuple[Dataset, list[str]]:
    """The file's contents, and the warnings to give about it."""
    notes: list[str] = []
    try:
        cases = _read_cases(path, options, notes)
        X = complete(cases, options.missing, notes)
        y = None if options.label_column == "none" else checked_labels(cases)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    return Dataset(X, y, cases.ids), [f"{path}: {note}" for note in notes]


def read_dataset(
    path: str | os.PathLike[str],
    *,
    label_column: str | None = None,
    id_column: str | None = None,
    time_column: str | None = None,
    ignore_columns: str | None = None,
    layout: str | None = None,
    header: bool | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    time_format: str | None = None,
    sheet: str | None = None,
    missing: str = "interpolate",
) -> tuple[Series, Array | None]:
    """Read series, and their labels if there are any, from a file.

    Options left at ``None`` are worked out from the file. Where it is ambiguous, the error names
    the option that settles it. An option that does not concern the format has no effect.

    Parameters
    ----------
    path : str or path-like
        A ``.ts``, ``.arff``, ``.csv``, ``.tsv``, ``.txt``, ``.xlsx``, ``.npy`` or ``.npz`` file
        of at most 2 GiB, packed or unpacked.
    label_column : str, optional
        A column's name, its position from ``"1"``, ``"first"`` or ``"last"``; for ``.npz``, an
        array's name. ``"none"`` reads no labels.
    id_column : str, optional
        The column that says which series a row belongs to. ``"none"``: the table is one series.
    time_column : str, optional
        The column that orders the rows of a series. ``"none"`` keeps the file's order.
    ignore_columns : str, optional
        Columns to leave out, separated by commas.
    layout : {"wide", "long"}, optional
        Whether a row is a series or a time point.
    header : bool, optional
        Whether the table starts with column names.
    separator : str, optional
        One character, ``"tab"``, or ``"space"`` for runs of spaces.
    decimal : {".", ","}, optional
        The decimal mark. The other one may then separate thousands.
    encoding : str, optional
        The encoding of a text file with no byte-order mark, such as ``"cp1251"``.
    time_format : str, optional
        The format of time stamps, as for `datetime.datetime.strptime`.
    sheet : str, optional
        The name of a workbook's sheet.
    missing : {"interpolate", "error"}, default="interpolate"
        Whether gaps inside a series are filled linearly, with a warning, or refused. Missing
        values at the end of a series are padding, and are cut off.

    Returns
    -------
    X : ndarray or list of ndarray
        float64, ``(n_cases, n_channels, n_timepoints)``, or a list of ``(n_channels, length)``
        arrays if the lengths differ. The series of a long table come in order of id.
    y : ndarray or None
        The labels as text, as written (``.npz``: as stored), or ``None`` if there are none.

    Raises
    ------
    ValueError
        If the file is malformed, ambiguous or too large.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from aeon_lvq import read_dataset
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "moves.csv")
    ...     _ = path.write_text("Label;t0;t1;t2\\n007;0,5;1;2\\nwalk;3;2,5;1\\n")
    ...     X, y = read_dataset(path)
    >>> X.shape, y.tolist()
    ((2, 1, 3), ['007', 'walk'])
    """
    options = Options(
        label_column=label_column,
        id_column=id_column,
        time_column=time_column,
        ignore_columns=ignore_columns,
        layout=layout,
        header=header,
        separator=separator,
        decimal=decimal,
        encoding=encoding,
        time_format=time_format,
        sheet=sheet,
        missing=missing,
    )
    dataset, notes = read_with_ids(Path(path), options)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return dataset.X, dataset.y
