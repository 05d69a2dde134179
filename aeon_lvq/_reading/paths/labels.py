"""Labels from a file's folders and name."""

import os
import re
from itertools import takewhile

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.paths.names import (
    CONTAINER,
    COPY,
    COUNTER,
    COUNTER_WORDS,
    GAP,
    NAMED_PERSON,
    PERSON_WORDS,
    STAMP,
    UPLOAD_ID,
    trimmed,
    without_stamp,
)
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice, mention
from aeon_lvq._utils.text import quote_all

# The options that replace a guess from paths.
OVERRIDE = advice(path_pattern=...) + " or " + advice(label_pattern=...)
_LEADING_COUNTER = re.compile(rf"^\d+{GAP}+")
_PERSON_OR_DAY = re.compile(rf"(?:s|p|{PERSON_WORDS}|day|batch|{COUNTER_WORDS}){GAP}*\d+", re.I)


def _without_counter(name: str) -> str:
    if (label := UPLOAD_ID.sub("", name)) != name:
        return label
    shorter = COUNTER.sub("", name)
    return trimmed(_LEADING_COUNTER.sub("", name) if shorter == name else shorter)


def _from_names(names: list[str]) -> list[str]:
    """Each name without its time stamp or counter; empty if nothing else is in it."""
    plain = {name: without_stamp(name) for name in names}
    stamped = all(STAMP.search(name) for name in plain)
    if stamped and len(set(plain.values())) < len({COPY.sub("", name) for name in plain}):
        # The time stamps tell the files apart, so a number is part of the class, as in speed_2.
        return [plain[name] for name in names]
    return [_without_counter(plain[name]) for name in names]


def _shared_depth(files: list[File]) -> int:
    """How many folders, from the root down, all the files lie in."""
    levels = zip(*{file.parts[:-1] for file in files}, strict=False)
    return sum(1 for _ in takewhile(lambda names: len(set(names)) == 1, levels))


def _says_no_class(folder: str) -> bool:
    return bool(
        CONTAINER.fullmatch(folder)
        or _PERSON_OR_DAY.fullmatch(folder)
        or NAMED_PERSON.fullmatch(folder)
        or not without_stamp(folder)
    )


def _from_folders(files: list[File], notes: Notes) -> list[str]:
    """The nearest folder of each file that could name a class; empty if it has none."""
    shared = _shared_depth(files)
    below = [file.parts[shared:-1] for file in files]
    levels: dict[int, set[str]] = {}
    for folders in set(below):
        for level, folder in enumerate(folders):
            levels.setdefault(level, set()).add(folder)
    # One name for a whole level, such as raw/ in each class's folder, tells nothing apart.
    unused = {level for level, names in levels.items() if level and len(names) == 1}
    unused |= {level for level, names in levels.items() if all(map(_says_no_class, names))}
    chosen = {}
    for folders in set(below):
        usable = [folder for level, folder in enumerate(folders) if level not in unused]
        chosen[folders] = usable[-1] if usable else ""
    if len(levels) - len(unused) > 1:
        notes.guess(
            "folders lie within folders, and the label is the one nearest to the file: "
            + quote_all(sorted(set(chosen.values()) - {""})),
            OVERRIDE,
            sure=False,
        )
    labels = [chosen[folders] for folders in below]
    if len(set(below)) == len(files) > len({file.stem for file in files}):
        # Phones export a folder for each recording, each with a file of the same name.
        stripped = _from_names(labels)
        if all(stripped) and 1 < len(set(stripped)) < len(set(labels)):
            return stripped
    return labels


def labels_from_paths(files: list[File], notes: Notes) -> tuple[list[str], str | None]:
    """The label of each file, empty if there is none; and their source, "folder" or "name"."""
    names = _from_names([file.stem for file in files])
    folders = _from_folders(files, notes)
    if not any(folders):
        nearest = [file.parts[-2] for file in files]
        are_several = len(set(nearest)) > 1
        # Unless the file names tell classes apart, even a lone folder or a person's is the class.
        names_say_more = len(set(names)) > 1 and (are_several or len(set(names)) < len(names))
        is_inside = are_several or all(file.depth for file in files)
        if is_inside and not (names_say_more or any(map(CONTAINER.fullmatch, nearest))):
            folders = nearest
        elif len(files) == 1:
            return [""], None
    labels = [folder or name for folder, name in zip(folders, names, strict=True)]
    if any(folders):
        notes.guess("the label is the name of a file's folder", OVERRIDE, sure=True)
        loose = [file.name for file, folder in zip(files, folders, strict=True) if not folder]
        if loose:
            notes.warn(
                f"{loose[0]!r} lies outside the classes' folders, so its label is its name; "
                "move it, or pass the folders alone"
            )
        return labels, "folder"
    if not any(labels):
        return labels, None
    notes.guess("the label is a file's name without its counter or time stamp", OVERRIDE, sure=True)
    return labels, "name"


def labels_from_pattern(files: list[File], pattern: str) -> list[str]:
    """What the pattern's first group finds in each file's stem, else its name, else its path."""
    search, labels = re.compile(pattern).search, []
    shared = _shared_depth(files)
    for file in files:
        start = min(shared, len(file.parts) - 1 - (file.depth or 0))
        tried = (file.stem, file.parts[-1], "/".join(file.parts[start:]), file.name)
        match = next(filter(None, (search(text.replace(os.sep, "/")) for text in tried)), None)
        found = match and (
            match.groupdict().get("label") or next(filter(None, match.groups() or [match[0]]), "")
        )
        if not found:
            raise ValueError(
                mention(label_pattern=pattern)
                + f" finds no label in {file.name!r}; correct the pattern, or leave the file out"
            )
        labels.append(found)
    return labels
