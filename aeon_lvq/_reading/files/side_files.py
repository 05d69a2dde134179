"""Telling data from the files that lie beside it: notes, metadata and lists of people."""

import re
from collections import Counter
from collections.abc import Callable

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.report import ReadError
from aeon_lvq._reading.tables.cells import is_number

_ABOUT_THE_DATA = re.compile(
    r"_*read[ _-]?me.*|licen[cs]e.*|metadata\.\w+"
    r"|(notes?|changelog|citation|description|requirements|\w*sums)(\.txt)?",
    re.IGNORECASE,
)
_SIDE_FOLDER = re.compile(r"meta|meta[ _-]?data", re.IGNORECASE)
# Files with these words in their names are still read, as they may be data after all.
_SIDE_WORD = re.compile(
    r"(?<![a-z])(info|meta(data)?|subjects|participants|users|demographics?|labels|annotations?"
    r"|events|features|summary|manifest|config|settings|calibration|devices?|manual|notes|tags)"
    r"(?![a-z])",
    re.IGNORECASE,
)
_TEXT = (".txt", ".log")


def is_about_the_data(name: str) -> bool:
    return bool(_ABOUT_THE_DATA.fullmatch(name))


def is_side_folder(name: str) -> bool:
    return bool(_SIDE_FOLDER.fullmatch(name))


def is_named_like_side_file(file: File) -> bool:
    return bool(_SIDE_WORD.search(file.stem)) and not any(map(str.isdigit, file.stem))


def is_prose(file: File) -> bool:
    """Whether a text file starts with more lines of words than of numbers."""
    if file.suffix not in _TEXT:
        return False
    try:
        start = next(file.chunks(), b"")[:20_000].replace(b"\0", b"").decode("latin-1")
    except ReadError:
        return False
    rows = [re.findall(r"[^\s,;|=()\[\]\"]+", line)[:30] for line in start.splitlines()]
    are_numbers = [2 * sum(map(is_number, row)) >= len(row) for row in rows if row]
    return 2 * sum(are_numbers) < len(are_numbers)


def side_file_test(files: list[File]) -> Callable[[File], bool]:
    """A test for files so unlike most that they are skipped if they do not read as those do."""
    found = Counter((file.suffix, file.depth) for file in files if file.depth is not None)
    (suffix, depth), count = found.most_common(1)[0] if found else (("", 0), 0)

    def may_be_side_file(file: File) -> bool:
        if file.depth is None or len(files) == 1:
            return False
        is_apart = file.depth < depth or (
            file.suffix != suffix and file.suffix in (*_TEXT, ".json")
        )
        is_rare = found[file.suffix, file.depth] < count
        return (is_apart and is_rare) or is_named_like_side_file(file) or is_prose(file)

    return may_be_side_file
