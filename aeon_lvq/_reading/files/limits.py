"""Refusing a file that is too large, before it is read or unpacked."""

import zipfile

from aeon_lvq._reading.report import ReadError
from aeon_lvq._utils.memory import require_memory

MAX_BYTES = 2 * 2**30
_REMEDY = "split it into smaller files"


def check_size(size: int, what: str) -> None:
    if size > MAX_BYTES:
        raise ReadError(
            f"{what} {size:,} bytes, over the limit of {MAX_BYTES / 2**30:g} GiB; {_REMEDY}"
        )


def check_memory(size: int) -> None:
    """Raise ``MemoryError`` unless reading can have ``size`` more bytes."""
    require_memory(size, "reading the file", _REMEDY)


def unpacked_size(archive: zipfile.ZipFile) -> int:
    """The checked size of a zip file's members. ``zipfile`` yields no more than they declare."""
    members = archive.infolist()
    # Other methods are unpacked a whole block at a time, whatever size they declare.
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
        raise ReadError("the file uses an unusual compression method; save it again")
    size = sum(member.file_size for member in members)
    check_size(size, "the file unpacks to")
    return size
