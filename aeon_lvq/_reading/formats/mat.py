"""MATLAB's ``.mat`` format, up to version 7, through SciPy."""

import io
import struct
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.file import File, library_errors_wrapped
from aeon_lvq._reading.files.limits import check_memory, check_size
from aeon_lvq._reading.formats.arrays import array_recordings, choose_arrays, labelled
from aeon_lvq._reading.load_table import read_table
from aeon_lvq._reading.options import ReadOptions, ReadRequest
from aeon_lvq._reading.report import NoDataError, ReadError
from aeon_lvq._reading.sniff.names import LABEL_NAMES, RATE_NAMES, TIME_NAMES
from aeon_lvq._reading.tables.columnar import ColumnTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import simplify_name

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_PLAIN_TYPES = (1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18)
_STEP = 1 << 14


def _elements(content: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    position = 0
    while position + 8 <= len(content):
        kind, length = struct.unpack_from(f"{order}II", content, position)
        if kind >> 16:
            # A small element has its length, and its value, within its tag.
            kind, length = kind & 0xFFFF, 0
        position += 8
        yield kind, content[position : position + length]
        position += length if kind == _COMPRESSED else -(-length // 8) * 8


def _check(content: memoryview, order: str, size: int = 0) -> int:
    """Refuse elements of unknown types, on which SciPy crashes, and return the unpacked size.

    The format does not declare that size, so it is counted.
    """
    for kind, element in _elements(content, order):
        if kind == _COMPRESSED:
            unpacker, unpacked = zlib.decompressobj(), bytearray()
            # A byte unpacks to a thousand at most.
            for start in range(0, len(element), _STEP):
                unpacked += unpacker.decompress(element[start : start + _STEP])
                check_size(size + len(unpacked), "the file unpacks to at least")
                check_memory(len(unpacked))
            size = _check(memoryview(unpacked), order, size + len(unpacked))
        elif kind == _MATRIX:
            size = _check(element, order, size)
        elif kind not in _PLAIN_TYPES:
            raise ValueError(f"an element has the unknown type {kind}")
    return size


def _variables(found: dict[str, Any]) -> Iterator[tuple[str, Array]]:
    """The variables, with each field of a struct as one."""
    for name, value in found.items():
        if name.startswith("__"):
            continue
        if type(value) is not np.ndarray:
            raise ReadError(f"the variable {name!r} is an object or sparse; save plain arrays")
        if value.dtype.names and value.size == 1:
            yield from _variables({field: value[field].item() for field in value.dtype.names})
        elif value.dtype.names:
            yield from ((field, value[field]) for field in value.dtype.names)
        else:
            yield name, value


def _load(file: File) -> dict[str, Array]:
    from scipy.io import loadmat

    content = file.read()
    if content.startswith(b"MATLAB 7.3"):
        raise ValueError("version 7.3 is HDF5; in MATLAB, save the file with the option '-v7'")
    with library_errors_wrapped(".mat"):
        if order := {b"IM": "<", b"MI": ">"}.get(content[_HEADER_BYTES - 2 : _HEADER_BYTES]):
            check_memory(3 * (len(content) + _check(memoryview(content)[_HEADER_BYTES:], order)))
        pairs = list(_variables(loadmat(io.BytesIO(content))))
    if len(dict(pairs)) < len(pairs):
        raise ValueError("several structs have fields of one name; save one struct in a file")
    return dict(pairs)


def _as_labels(y: Array) -> Array:
    """MATLAB has labels as doubles, as a cell array, or as rows of letters padded with spaces."""
    if y.dtype == object and all(np.size(cell) == 1 for cell in y.flat):
        y = np.array([np.asarray(cell).item() for cell in y.flat]).reshape(y.shape)
    y = y.ravel() if _is_vector(y) else y
    if y.dtype.kind == "U":
        return np.array(np.char.strip(y).tolist(), object)
    if y.dtype.kind not in "fiub" or not np.isfinite(y).all():
        raise ValueError("each label must be one number or one piece of text")
    return y.astype(int) if (y % 1 == 0).all() and (abs(y) < 2**53).all() else y


def _is_vector(array: Array) -> bool:
    return array.size == max(array.shape, default=1)


def _as_table(arrays: dict[str, Array]) -> ColumnTable | None:
    """The variables as the columns of one recording, or None if they are not.

    They are if all are vectors of one length, or if one is a clock and the rest are as long.
    """
    vectors = {name: array.size for name, array in arrays.items() if _is_vector(array)}
    lengths = set(vectors.values())
    has_clock = any(simplify_name(name) in TIME_NAMES for name in vectors)
    if len(arrays) < 2 or len(lengths) != 1 or not (has_clock or len(vectors) == len(arrays)):
        return None
    (length,), columns = lengths, {}
    for name, array in arrays.items():
        if name in vectors and not (
            array.dtype == object and any(np.size(c) > 1 for c in array.flat)
        ):
            is_label = array.dtype.kind not in "fiub" or simplify_name(name) in LABEL_NAMES
            columns[name] = _as_labels(array) if is_label else array.ravel().astype(float)
        elif array.ndim == 2 and length in array.shape and array.dtype.kind in "fiu":
            channels = array.T if len(array) == length else array
            columns |= {f"{name} ch{k}": x.astype(float) for k, x in enumerate(channels, 1)}
        else:
            return None
    return ColumnTable.of(list(columns), list(columns.values()))


def _cell_series(X: Array, request: ReadRequest) -> list[Array]:
    """The series in a cell array."""
    series = [np.atleast_2d(cell) for cell in X.flat]
    if not _is_vector(X) or any(x.ndim > 2 or x.dtype.kind not in "fiub" for x in series):
        raise ValueError("a cell array must be one row or column of numeric matrices")
    heights, widths = ({x.shape[axis] for x in series} for axis in (0, 1))
    # Time is the axis whose length varies, or else the longer one.
    rows_are_times = len(heights) > 1 or (len(widths) == 1 and max(heights) > max(widths))
    if request.options.layout:
        rows_are_times = request.options.layout == "long"
    return [np.array(x.T if rows_are_times else x, float) for x in series]


def _arrays_and_rate(
    file: File, options: ReadOptions, notes: Notes
) -> tuple[dict[str, Array], float | None]:
    """The variables that may hold series or labels, and the rate if a variable gives it."""
    arrays, rate = {}, None
    for name, array in _load(file).items():
        is_single = array.size == 1 and array.dtype != object
        is_rate = simplify_name(name) in RATE_NAMES
        is_label = simplify_name(name) in LABEL_NAMES or name == options.label_column
        if is_single and is_rate and array.dtype.kind in "fiu":
            rate = float(array.item()) if 0 < array.item() < np.inf else None
            notes.guess(f"the rate is the variable {name!r}", advice(ignore_columns=...), sure=True)
        elif array.size and (not is_single or is_label):
            arrays[name] = array
        if name in options.ignored_columns:
            arrays.pop(name, None)
            rate = None if is_rate else rate
    if not arrays:
        raise NoDataError("the file holds no arrays")
    return arrays, rate


def _recordings(arrays: dict[str, Array], request: ReadRequest, notes: Notes) -> list[RawRecording]:
    if table := _as_table(arrays):
        as_long = replace(request, options=replace(request.options, layout="long"))
        return read_table(table, as_long, notes)
    names = choose_arrays(list(arrays), request.options.label_column, "save(path, 'X', 'y')")
    X, y = arrays[names[0]], _as_labels(arrays[names[1]]) if names[1:] else None
    if X.dtype == object:
        return labelled(_cell_series(X, request), y)
    if y is not None and y.ndim == 1 and len(X) != len(y) == X.shape[-1] and len(y) > 1:
        notes.guess(
            "the last axis counts the series, as the labels do", advice(label_column=...), sure=True
        )
        X = X.T
    return array_recordings(X.ravel() if _is_vector(X) else X, y, request, notes)


def read_mat(file: File, request: ReadRequest, notes: Notes) -> list[RawRecording]:
    arrays, rate = _arrays_and_rate(file, request.options, notes)
    recordings = _recordings(arrays, request, notes)
    for recording in recordings:
        recording.clock = recording.clock.with_default_rate(rate)
    return recordings
