"""One file's bytes, whether it lies in a folder or in a zip, and whether or not it is gzipped."""

import gzip
import io
import posixpath
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import IO, Any, NamedTuple

from aeon_lvq._reading.files.limits import check_memory, check_size
from aeon_lvq._reading.report import ReadError
from aeon_lvq._recordings.recording import RawRecording

CHUNK_BYTES = 1 << 20
_PACKING_FAULTS = (EOFError, gzip.BadGzipFile, zipfile.BadZipFile, zlib.error, NotImplementedError)


def split_name(name: str) -> tuple[str, str]:
    """The stem and the format's extension: ``a.CSV.gz`` gives ``a`` and ``.csv``."""
    stem, suffix = posixpath.splitext(name)
    if suffix.lower() == ".gz":
        stem, suffix = posixpath.splitext(stem)
    return stem, suffix.lower()


class PathFields(NamedTuple):
    """What a file's path says about it."""

    label: str | None = None
    group: str | None = None
    sensor: str | None = None
    # The path without the sensor, which the files of one take share.
    take: str | None = None


NO_FIELDS = PathFields()


def _nothing_beside(name: str) -> None:
    return None


@dataclass(eq=False)
class File:
    """A data file that has been found, and how to open it."""

    # The path, as messages show it.
    name: str
    # Its folders from the root of the file system, and then its own name. A zip is a folder.
    parts: tuple[str, ...]
    size: int
    open_stored: Callable[[], IO[bytes]]
    # How many folders lie between the caller's path and the file; None if the caller named it.
    depth: int | None = None
    in_zip: bool = False
    # Is called with the number of stored bytes read so far, for the progress bar.
    on_read: Callable[[int], object] = int
    # The caller's path that it was found in.
    root: str = ""
    # Its path from there, with slashes. If one folder wraps a zip's contents, there are two: the
    # first without that folder, and the second with it.
    relative_paths: tuple[str, ...] = ()
    # Finds another file of the same folder by its name.
    beside: Callable[[str], "File | None"] = _nothing_beside
    fields: PathFields = NO_FIELDS
    # A data frame stands for a file that has no bytes.
    frame: Any = None

    def __post_init__(self) -> None:
        self.stem, self.suffix = split_name(self.parts[-1])
        self.gzipped = self.parts[-1].lower().endswith(".gz")

    def without_folders(self, is_dropped: Callable[[str], bool]) -> "File":
        """As if its path lacked those folders below the caller's path."""
        first = len(self.parts) - 1 - (self.depth or 0)
        below = [folder for folder in self.parts[first:-1] if not is_dropped(folder)]
        parts = (*self.parts[:first], *below, self.parts[-1])
        return replace(self, parts=parts, depth=self.depth and len(below))

    def chunks(self) -> Iterator[bytes]:
        """The contents, unpacked, and never more of them than the limit allows."""
        check_size(self.size, "the file has")
        # A damaged zip may hold an offset that makes a seek fail.
        faults = (*_PACKING_FAULTS, OSError) if self.in_zip else _PACKING_FAULTS
        try:
            with ExitStack() as stack:
                stored = stack.enter_context(self.open_stored())
                file = stack.enter_context(gzip.open(stored)) if self.gzipped else stored
                # Asking a small file for a whole chunk would allocate one.
                wanted = CHUNK_BYTES if self.gzipped else min(CHUNK_BYTES, max(self.size, 4096))
                size = 0
                for chunk in iter(partial(file.read, wanted), b""):
                    size += len(chunk)
                    check_size(size, "the file unpacks to at least")
                    if size >= CHUNK_BYTES:
                        self.on_read(stored.tell())
                    yield chunk
        except faults as error:
            raise ReadError(f"the file cannot be unpacked ({error}); pack it again") from None

    def read(self) -> bytes:
        content = io.BytesIO()
        for chunk in self.chunks():
            check_memory(content.tell())
            content.write(chunk)
        return content.getvalue()

    def open(self) -> IO[bytes]:
        """The contents, unpacked, for a library that seeks."""
        check_size(self.size, "the file has")
        return io.BytesIO(self.read()) if self.gzipped or self.in_zip else self.open_stored()


class Source(NamedTuple):
    """A file, or a take of several, with the recordings that were read from it."""

    file: File
    recordings: list[RawRecording]


@contextmanager
def library_errors_wrapped(kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged binary file into one ``ValueError``."""
    try:
        with warnings.catch_warnings():
            # They concern styles and old headers, not values.
            warnings.simplefilter("ignore")
            yield
    except (ReadError, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise ValueError(f"not a readable {kind} file ({cause}); save it again") from error
