"""The ``.npy`` and ``.npz`` formats. Nothing is unpickled."""

import io
import math
import zipfile
from typing import IO

from numpy.lib import format as npy

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.file import File, library_errors_wrapped
from aeon_lvq._reading.files.limits import check_memory, unpacked_size
from aeon_lvq._reading.formats.arrays import array_recordings, choose_arrays
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.report import ReadError
from aeon_lvq._reading.sniff.names import GROUP_NAMES
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import label_text, simplify_name


def _read_array(file: IO[bytes], size: int) -> Array:
    # NumPy allocates what the header claims, so look at the header first.
    start = io.BytesIO(file.read(1 << 16))
    old = npy.read_magic(start) == (1, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(start)
    if dtype.hasobject:
        raise ReadError(
            "the file holds Python objects, and loading those can run code; "
            "save labels with y.astype(str), and pad unequal series with NaN"
        )
    count = math.prod(shape)
    if count * max(dtype.itemsize, 1) > size:
        raise ReadError(f"the file is too short for an array of shape {shape}; save it again")
    check_memory(count * (dtype.itemsize + 17))
    file.seek(0)
    return npy.read_array(file, allow_pickle=False)


def read_npy(file: File, request: ReadRequest, notes: Notes) -> list[RawRecording]:
    with file.open() as content, library_errors_wrapped(".npy"):
        size = content.seek(0, io.SEEK_END)
        content.seek(0)
        X = _read_array(content, size)
    return array_recordings(X, None, request, notes)


def _group_array(names: list[str], asked: str | None, label: str | None) -> list[str]:
    """The name of the array of groups, in a list that is empty if there is none."""
    if asked is not None:
        return [name for name in names if name == asked]
    usual = GROUP_NAMES | {"group", "groups"}
    return [name for name in names if simplify_name(name) in usual and name != label and names[2:]][
        :1
    ]


def read_npz(file: File, request: ReadRequest, notes: Notes) -> list[RawRecording]:
    label = request.options.label_column
    with file.open() as raw, library_errors_wrapped(".npz"), zipfile.ZipFile(raw) as archive:
        unpacked_size(archive)
        members = {m.filename.removesuffix(".npy"): m for m in archive.infolist()}
        group = _group_array(list(members), request.options.group_column, label)
        others = [name for name in members if name not in group]
        arrays = []
        for name in group + choose_arrays(others, label, "np.savez(path, X=X, y=y)"):
            with archive.open(members[name]) as content:
                arrays.append(_read_array(content, members[name].file_size))
    groups = arrays.pop(0).ravel().tolist() if group else None
    recordings = array_recordings(arrays[0], arrays[1] if arrays[1:] else None, request, notes)
    if groups is not None and len(groups) == len(recordings):
        notes.guess(f"the groups are the array {group[0]!r}", advice(group_column=...), sure=True)
        for recording, name in zip(recordings, groups, strict=True):
            recording.group = label_text(name)
    return recordings
