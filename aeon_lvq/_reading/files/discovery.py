"""Finding the data files in the caller's paths, folders and zips."""

import os
import posixpath
import stat
import zipfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from typing import IO, Any

from aeon_lvq._reading.files.file import File, library_errors_wrapped, split_name
from aeon_lvq._reading.files.limits import check_size, unpacked_size
from aeon_lvq._reading.files.side_files import (
    is_about_the_data,
    is_named_like_side_file,
    is_prose,
    is_side_folder,
)
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._utils.text import natural_key

Path = str | os.PathLike[str]
# A data frame, or a list of them, may stand for the files.
Paths = Path | Iterable[Any]

_ABOUT = "about the data"
_SYSTEM_FOLDERS = ("__MACOSX", "__pycache__", "$RECYCLE.BIN", "System Volume Information")


def _is_hidden(name: str) -> bool:
    # Office marks its lock files with ~$.
    return name.startswith((".", "~$")) or name in _SYSTEM_FOLDERS


def _reason_to_skip(name: str, suffixes: Collection[str]) -> str | None:
    if _is_hidden(name):
        return "hidden"
    if is_about_the_data(name):
        return _ABOUT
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
    def __init__(
        self, suffixes: Collection[str], stack: ExitStack, report: ReadReport, opens_zips: bool
    ) -> None:
        self.suffixes, self.stack, self.report = suffixes, stack, report
        self.opens_zips = opens_zips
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
            return self.with_zips_opened(list(self.walk(path)))
        with self.report.about(path):
            if not stat.S_ISREG(status.st_mode):
                raise ValueError("this is a pipe or a device; save the data to a file")
            if not _is_zip(path) and split_name(path)[1] not in self.suffixes:
                raise ValueError(
                    f"the extension must be .zip, or one of {', '.join(self.suffixes)}, "
                    "with or without .gz"
                )
        file = _on_disk(path, status.st_size)
        return self.zip(file) if _is_zip(path) else [file]

    def with_zips_opened(self, found: list[File], is_nested: bool = False) -> list[File]:
        zips = [file for file in found if _is_zip(file.name)]
        others = [file for file in found if not _is_zip(file.name)]
        is_data = (not (is_named_like_side_file(file) or is_prose(file)) for file in others)
        if zips and len(zips) <= len(others) and not self.opens_zips and any(is_data):
            # A zip that lies beside data files is most likely the archive that they came from.
            self.report.skipped += [(file.name, "a zip among data files") for file in zips]
            return others
        return [
            each
            for file in found
            for each in (self.zip(file, is_nested) if _is_zip(file.name) else [file])
        ]

    def walk(self, root: str) -> Iterator[File]:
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
                    if is_side_folder(entry.name):
                        self.skip(entry.path, _ABOUT)
                    elif not entry.is_symlink():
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
                    relative = "/".join([*below, entry.name])
                    yield _on_disk(entry.path, status.st_size, len(below), relative)
            folders += reversed(inner)

    def zip(self, file: File, is_nested: bool = False) -> list[File]:
        """The data files in a zip, or else in the zips that it holds."""
        archive = self.open_zip(file)
        named = sorted(
            ((_member_name(member), member) for member in archive.infolist()),
            key=lambda pair: natural_key(pair[0]),
        )
        shown = [inner for inner, _ in named if not _is_hidden(inner.partition("/")[0])]
        # If the zip holds only one folder, that folder adds no depth.
        is_wrapped = len({inner.partition("/")[:2] for inner in shown}) == 1 and "/" in shown[0]
        members: dict[str, File] = {}
        files, left_out = [], {}
        for inner, member in named:
            parts = [part for part in inner.split("/") if part not in ("", ".", "..")]
            name = "/".join([file.name, *parts])
            if marks := [level for level, part in enumerate(parts) if _is_hidden(part)]:
                left_out["/".join([file.name, *parts[: marks[0] + 1]])] = "hidden"
            elif not parts or inner.endswith("/"):
                continue
            elif any(map(is_side_folder, parts[is_wrapped:-1])):
                self.skip(name, _ABOUT)
            elif stat.S_ISLNK(member.external_attr >> 16):
                self.skip(name, "a link")
            else:
                members[name] = _member(file, parts, is_wrapped, archive, member)
                members[name].beside = partial(_member_beside, members, name)
                reason = _reason_to_skip(parts[-1], self.suffixes)
                if reason and (is_nested or not _is_zip(name)):
                    self.skip(name, reason)
                else:
                    files.append(members[name])
        self.report.skipped += sorted(left_out.items())
        files = self.with_zips_opened(files, is_nested=True)
        with self.report.about(file.name):
            _check_total_size(files)
        return files

    def open_zip(self, file: File) -> zipfile.ZipFile:
        with self.report.about(file.name):
            content = self.stack.enter_context(file.open())
            with library_errors_wrapped(".zip"):
                archive = self.stack.enter_context(zipfile.ZipFile(content))
            unpacked_size(archive)
            if any(member.flag_bits & 1 for member in archive.infolist()):
                raise ValueError("the zip has a password; unpack it, and pass the folder")
        return archive


def _on_disk(path: str, size: int, depth: int | None = None, relative: str = "") -> File:
    return File(
        path,
        _parts(path),
        size,
        partial(_open, path),
        depth,
        relative_paths=(relative,),
        beside=partial(_file_beside, path),
    )


def _file_beside(path: str, name: str) -> File | None:
    other = os.path.join(os.path.dirname(path), os.path.basename(name))
    return _on_disk(other, os.path.getsize(other)) if os.path.isfile(other) else None


def _member(
    outer: File, parts: list[str], is_wrapped: bool, archive: zipfile.ZipFile, info: zipfile.ZipInfo
) -> File:
    paths = (
        posixpath.join(above, *below)
        for above in outer.relative_paths
        for below in (parts[is_wrapped:], parts)
    )
    return File(
        "/".join([outer.name, *parts]),
        (*outer.parts[:-1], outer.stem, *parts),
        info.file_size,
        partial(archive.open, info),
        (-1 if outer.depth is None else outer.depth) + len(parts) - is_wrapped,
        in_zip=True,
        relative_paths=tuple(dict.fromkeys(paths)),
    )


def _member_beside(members: dict[str, File], path: str, name: str) -> File | None:
    return members.get(f"{posixpath.dirname(path)}/{name}")


def _leads_above(link: str, root: str) -> bool:
    return os.path.join(os.path.realpath(root), "").startswith(
        os.path.join(os.path.realpath(link), "")
    )


def _check_total_size(files: list[File]) -> None:
    """A zip's directory does not say what its ``.gz`` members unpack to, so count it."""
    size = sum(file.size for file in files if not file.gzipped)
    check_size(size, "the file unpacks to at least")
    for file in files:
        for chunk in file.chunks() if file.gzipped else ():
            size += len(chunk)
            check_size(size, "the file unpacks to at least")


def files_above(files: list[File], name: str) -> list[File]:
    """The files of that name in the two folders above each of the caller's paths."""
    roots = (os.path.abspath(file.root) for file in files if file.root)
    parents = {os.path.dirname(root) for root in set(roots)}
    paths = (os.path.join(each, name) for each in parents | set(map(os.path.dirname, parents)))
    return [_on_disk(path, os.path.getsize(path)) for path in sorted(paths) if os.path.isfile(path)]


def as_names(paths: Paths) -> list[str]:
    """The caller's path or paths, as a list of strings."""
    if isinstance(paths, str | bytes | os.PathLike) or not isinstance(paths, Iterable):
        paths = [paths]
    names = list(paths)
    for name in names:
        if not isinstance(name, str | os.PathLike):
            raise TypeError(f"path must be a path, a data frame or a list of either, not {name!r}")
    if not names:
        raise ValueError("the list of paths is empty")
    return [os.fspath(name) for name in names]


def find_files(
    paths: list[str],
    suffixes: Collection[str],
    stack: ExitStack,
    report: ReadReport,
    *,
    opens_zips: bool = False,
) -> list[File]:
    """The files of each path, in order of name. Zips stay open until ``stack`` closes.

    With ``opens_zips``, even the zips that lie among data files are searched.
    """
    finder, files = _Finder(suffixes, stack, report, opens_zips), []
    for path in paths:
        for file in finder.given(path):
            file.root = path
            files.append(file)
    return files
