"""Groups from the folders and names that are usual for them, such as ``subject3``."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from re import Pattern

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.paths.names import GROUP_TOKENS, NAMED_PERSON, PEOPLE_FOLDER, UPLOAD_ID


def _names(file: File, with_root: bool) -> list[str]:
    """The folders below the caller's path, and then the file's own name."""
    count = (file.depth or 0) + with_root
    return [*file.parts[-1 - count : -1], UPLOAD_ID.sub("", file.stem)]


def _token(pattern: Pattern[str], names: list[str]) -> str | None:
    return next((match[0] for name in names if (match := pattern.search(name))), None)


def _named_folder(names: list[str]) -> str | None:
    within = (name for above, name in pairwise(names[:-1]) if PEOPLE_FOLDER.fullmatch(above))
    return next(filter(NAMED_PERSON.fullmatch, names[:-1]), None) or next(within, None)


def groups_from_paths(files: list[File]) -> list[str] | None:
    """The group of each file, if every path names one in the same way, and there are several."""
    with_root = len({file.root for file in files}) > 1
    people, initials, days = (partial(_token, pattern) for pattern in GROUP_TOKENS)
    finders: list[Callable[[list[str]], str | None]] = [people, _named_folder, initials, days]
    for find in finders:
        groups = []
        for file in files:
            if (group := find(_names(file, with_root))) is None:
                break
            groups.append(group)
        else:
            # s1, s2 and so on may only count the files.
            if 1 < len(set(groups)) < len(files) + (find is not initials):
                return groups
    return None
