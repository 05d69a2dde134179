"""Groups from the folders and names that are usual for them, such as ``subject3``."""

from functools import partial
from itertools import pairwise, takewhile
from re import Pattern
from typing import Any

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.paths.names import GROUP_TOKENS, NAMED_PERSON, PEOPLE_FOLDER, UPLOAD_ID
from aeon_lvq._recordings.labels import group_key


def _names(file: File, with_root: bool) -> list[str]:
    """The folders below the caller's path, and then the file's own name."""
    count = (file.depth or 0) + with_root
    return [*file.parts[-1 - count : -1], UPLOAD_ID.sub("", file.stem)]


def _token(pattern: Pattern[str], names: list[str]) -> str | None:
    return next((match[0] for name in names if (match := pattern.search(name))), None)


def _named_folder(names: list[str]) -> str | None:
    within = (name for above, name in pairwise(names[:-1]) if PEOPLE_FOLDER.fullmatch(above))
    return next(filter(NAMED_PERSON.fullmatch, names[:-1]), None) or next(within, None)


def _spelt_alike(groups: list[str]) -> list[str]:
    first: dict[object, str] = {}
    return [first.setdefault(group_key(group), group) for group in groups]


def groups_from_paths(files: list[File], n_series: int) -> list[list[str]]:
    """The group of each file, if every path names one in the same way, and there are several.

    The likeliest way comes first. A second follows if it is as likely.
    """
    with_root = len({file.root for file in files}) > 1
    people, p, s, either, days = (partial(_token, pattern) for pattern in GROUP_TOKENS)
    # s1, s2 and so on may only count the files, and p1 and p2 the series.
    most = {p: n_series - 1, s: len(files) - 1, either: len(files) - 1}

    def groups_by(find: Any) -> list[str]:
        groups = list(takewhile(bool, (find(_names(file, with_root)) for file in files)))
        groups = _spelt_alike(groups) if len(groups) == len(files) else []
        return groups if 1 < len(set(groups)) <= most.get(find, len(files)) else []

    for finders in ([people], [_named_folder], [p, s], [either], [days]):
        if found := list(filter(None, map(groups_by, finders))):
            return found
    return []
