"""Finding the data files in the caller's paths, folders and zips."""

import os
import re
import stat
import zipfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from typing import IO

from aeon_lvq._reading.files.file import File, library_errors_wrapped, split_name
from aeon_lvq._reading.files.limits import check_size, unpacked_size
from aeon_lvq._recordings.report import ReadReport
from aeon_lvq._utils.text import natural_key

Path = str | os.PathLike[str]
Paths = Path | Iterable[Path]

_SYSTEM_FOLDERS = ("__MACOSX", "__pycache__", "$RECYCLE.BIN", "System Volume Information")
_ABOUT_THE_DATA = re.compile(
    r"_*read[ _-]?me.*|licen[cs]e.*|metadata\.\w+"
    r"|(notes?|changelog|citation|description|requirements|\w*sums)(\.txt)?",
    re.IGNORECASE,
)


def _is_hidden(name: str) -> bool:
    # Office marks its lock files with ~$.
    return name.startswith((".", "~$")) or name in _SYSTEM_FOLDERS


def _reason_to_skip(name: str, suffixes: Collection[str]) -> str | None:
    if _is_hidden(name):
        return "hidden"
    if _ABOUT_THE_DATA.fullmatch(name):
        return "about the data"
    return None if split_name(name)[1] in suffixes else "not a data format"


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _open(path: str) -> IO[bytes]:
    return open(path, "rb")


def _parts(path: str) -> tuple[str, ...]:
    return tuple(os.path.abspath(path).split(os.sep))


def _member_name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & 0x800:
        # macOS writes UTF-8 without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return name.replace("\\", "/")


class _Finder:
    def __init__(self, suffixes: Collection[str], stack: ExitStack, report: ReadReport) -> None:
        self.suffixes, self.stack, self.report = suffixes, stack, report
        self.seen: set[object] = set()

    def skip(self, name: str, reason: str) -> None:
        self.report.skipped.append((name, reason))

    def is_new(self, path: str, status: os.stat_result) -> bool:
        """Whether this has not been visited before. It also ends a loop of links."""
        # Copies may share an inode, and some file systems have none.
        plain = status.st_ino and (status.st_nlink == 1 or stat.S_ISDIR(status.st_mode))
        key = (status.st_dev, status.st_ino) if plain else os.path.realpath(path)
        if key in self.seen:
            self.skip(path, "already read")
            return False
        self.seen.add(key)
        return True

    def given(self, path: str) -> list[File]:
        status = os.stat(path)
        if not self.is_new(path, status):
            return []
        if stat.S_ISDIR(status.st_mode):
            return self.folder(path)
        with self.report.about(path):
            if not stat.S_ISREG(status.st_mode):
                raise ValueError("this is a pipe or a device; save the data to a file")
            if not _is_zip(path) and split_name(path)[1] not in self.suffixes:
                raise ValueError(
                    f"the extension must be .zip, or one of {', '.join(self.suffixes)}, "
                    "with or without .gz"
                )
        if _is_zip(path):
            return self.zip(path)
        return [File(path, _parts(path), status.st_size, partial(_open, path))]

    def folder(self, root: str) -> list[File]:
        found = list(self.walk(root))
        files = [file for file in found if not _is_zip(file.name)]
        if not files:
            return [member for file in found for member in self.zip(file.name, file.depth or 0)]
        # A zip that lies beside data files is most likely the archive that they came from.
        for file in found:
            if _is_zip(file.name):
                self.skip(file.name, "a zip among data files")
        return files

    def walk(self, root: str) -> Iterator[File]:
        above = _parts(root)
        # Links wait until the end, so that a folder is read under its own name.
        folders: list[tuple[str, tuple[str, ...]]] = [(root, ())]
        links: list[tuple[str, tuple[str, ...]]] = []
        while folders or links:
            folder, below = folders.pop() if folders else links.pop(0)
            if below and not self.is_new(folder, os.stat(folder)):
                continue
            inner = []
            for entry in sorted(os.scandir(folder), key=lambda entry: natural_key(entry.name)):
                if _is_hidden(entry.name):
                    self.skip(entry.path, "hidden")
                    continue
                try:
                    status = entry.stat()
                except OSError:
                    self.skip(entry.path, "a link that leads nowhere")
                    continue
                if stat.S_ISDIR(status.st_mode):
                    if not entry.is_symlink():
                        inner.append((entry.path, (*below, entry.name)))
                    elif _leads_above(entry.path, root):
                        self.skip(entry.path, "a link to a folder above it")
                    else:
                        links.append((entry.path, (*below, entry.name)))
                elif not stat.S_ISREG(status.st_mode):
                    self.skip(entry.path, "a pipe or a device")
                elif not _is_zip(entry.name) and (
                    reason := _reason_to_skip(entry.name, self.suffixes)
                ):
                    self.skip(entry.path, reason)
                elif self.is_new(entry.path, status):
                    parts, opener = (*above, *below, entry.name), partial(_open, entry.path)
                    yield File(entry.path, parts, status.st_size, opener, len(below))
            folders += reversed(inner)

    def zip(self, path: str, depth: int = -1) -> list[File]:
        with self.report.about(path):
            check_size(os.path.getsize(path), "the file has")
            with library_errors_wrapped(".zip"):
                archive = self.stack.enter_context(zipfile.ZipFile(path))
            unpacked_size(archive)
            if any(member.flag_bits & 1 for member in archive.infolist()):
                raise ValueError("the zip has a password; unpack it, and pass the folder")
        above = _parts(path[: -len(".zip")])
        members = [(_member_name(member), member) for member in archive.infolist()]
        shown = [inner for inner, _ in members if not _is_hidden(inner.partition("/")[0])]
        if len({inner.partition("/")[:2] for inner in shown}) == 1 and "/" in shown[0]:
            # If the zip holds only one folder, that folder adds no depth.
            depth -= 1
        files, hidden = [], set()
        for inner, member in sorted(members, key=lambda pair: natural_key(pair[0])):
            parts = [part for part in inner.split("/") if part not in ("", ".", "..")]
            name = "/".join([path, *parts])
            if marks := [level for level, part in enumerate(parts) if _is_hidden(part)]:
                hidden.add("/".join([path, *parts[: marks[0] + 1]]))
            elif not parts or inner.endswith("/"):
                continue
            elif stat.S_ISLNK(member.external_attr >> 16):
                self.skip(name, "a link")
            elif reason := _reason_to_skip(parts[-1], self.suffixes):
                self.skip(name, reason)
            else:
                opener = partial(archive.open, member)
                files.append(
                    File(name, (*above, *parts), member.file_size, opener, depth + len(parts), True)
                )
        for name in sorted(hidden):
            self.skip(name, "hidden")
        with self.report.about(path):
            _check_gzipped_members(files)
        return files


def _leads_above(link: str, root: str) -> bool:
    return os.path.join(os.path.realpath(root), "").startswith(
        os.path.join(os.path.realpath(link), "")
    )


def _check_gzipped_members(files: list[File]) -> None:
    """A zip's directory does not say what its ``.gz`` members unpack to, so count it."""
    size = sum(file.size for file in files if not file.gzipped)
    for file in files:
        for chunk in file.chunks() if file.gzipped else ():
            size += len(chunk)
            check_size(size, "the file unpacks to at least")


def as_names(paths: Paths) -> list[str]:
    """The caller's path or paths, as a list of strings."""
    if isinstance(paths, str | bytes | os.PathLike) or not isinstance(paths, Iterable):
        paths = [paths]
    names = list(paths)
    for name in names:
        if not isinstance(name, str | os.PathLike):
            raise TypeError(f"path must be a path or a list of paths, not {name!r}")
    if not names:
        raise ValueError("the list of paths is empty")
    return [os.fspath(name) for name in names]


def find_files(
    paths: list[str], suffixes: Collection[str], stack: ExitStack, report: ReadReport
) -> list[File]:
    """The files of each path, in order of name. Zips stay open until ``stack`` closes."""
    finder = _Finder(suffixes, stack, report)
    return [file for path in paths for file in finder.given(path)]
