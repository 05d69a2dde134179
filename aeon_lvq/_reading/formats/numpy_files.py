"""The ``.npy`` and ``.npz`` formats. Nothing is unpickled."""

import io
import math
import zipfile
from pathlib import Path
from typing import IO

import numpy as np
from numpy.lib import format as npy

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.cases import Cases
from aeon_lvq._reading.limits import reserve, unpacked_size
from aeon_lvq._reading.problems import Refusal, damage_reported, listing
from aeon_lvq._validation.series import as_collection, refuse_sideways

_SERIES_NAMES = ("x", "data", "series", "arr_0")
_LABEL_NAMES = ("y", "labels", "label", "target", "arr_1")


def _read_array(file: IO[bytes], size: int) -> Array:
    # NumPy allocates what the header claims, so look at the header first.
    start = io.BytesIO(file.read(1 << 16))
    old = npy.read_magic(start) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(start)
    if dtype.hasobject:
        raise Refusal(
            "the file holds Python objects, and loading those can run code; "
            "save labels with y.astype(str), and pad unequal series with NaN"
        )
    count = math.prod(shape)
    if count * max(dtype.itemsize, 1) > size:
        raise Refusal(f"the file is too short for an array of shape {shape}; save it again")
    reserve(count * (dtype.itemsize + 17))
    file.seek(0)
    return npy.read_array(file, allow_pickle=False)


def _cases(X: Array, y: Array | None) -> Cases:
    if X.dtype.kind not in "fiub":
        raise ValueError(f"the series must be real numbers, not {X.dtype}")
    series = as_collection(X[np.newaxis] if X.ndim == 1 else X, "the array")
    refuse_sideways(series, "the array")
    if y is not None:
        if y.shape not in ((len(series),), (len(series), 1)):
            raise ValueError(f"there are {len(series)} series, but the labels have shape {y.shape}")
        y = y.ravel()
    with np.errstate(all="ignore"):
        return Cases(np.ascontiguousarray(series, dtype=float), y)


def read_npy(path: Path) -> Cases:
    with path.open("rb") as file, damage_reported(".npy"):
        X = _read_array(file, path.stat().st_size)
    return _cases(X, None)


def _choose(names: list[str], label: str | None) -> list[str]:
    """The series' array, followed by the labels' if there is one."""
    if label is None or label == "none":
        labels = [name for name in names if name.lower() in _LABEL_NAMES]
    elif not (labels := [name for name in names if name == label]):
        raise Refusal(f"label_column={label!r} is not among the arrays: {listing(names)}")
    others = [name for name in names if name not in labels]
    series = [name for name in others if name.lower() in _SERIES_NAMES] or others
    # With no labels found, any further array could be them.
    if len(series) != 1 or (label != "none" and len(labels or others) != 1):
        raise Refusal(
            f"cannot tell the series and the labels among the arrays [{listing(names)}]; "
            "save them with np.savez(path, X=X, y=y), or pass label_column"
        )
    return series if label == "none" else series + labels


def read_npz(path: Path, label: str | None) -> Cases:
    with path.open("rb") as raw, damage_reported(".npz"), zipfile.ZipFile(raw) as archive:
        unpacked_size(path)
        members = {m.filename.removesuffix(".npy"): m for m in archive.infolist()}
        arrays = []
        for name in _choose(list(members), label):
            with archive.open(members[name]) as file:
                arrays.append(_read_array(file, members[name].file_size))
    return _cases(arrays[0], arrays[1] if len(arrays) > 1 else None)
