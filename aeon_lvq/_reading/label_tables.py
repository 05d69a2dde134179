"""Labels that stand in a table of their own, and are joined to the recordings by id or by file."""

import re
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

from aeon_lvq._reading.files.file import File, Source, split_name
from aeon_lvq._reading.files.side_files import is_named_like_side_file
from aeon_lvq._reading.formats.registry import FORMATS, TableFormat, open_table
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._reading.sniff.columns import Column, Columns, listed
from aeon_lvq._reading.sniff.names import (
    GROUP_NAMES,
    ID_NAMES,
    LABEL_NAMES,
    OTHER_ID_NAMES,
    OTHER_LABEL_NAMES,
    TIME_NAMES,
)
from aeon_lvq._reading.tables.cells import is_text
from aeon_lvq._recordings.labels import normalize_label
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import quote, simplify_name

_SAYS_LABELS = re.compile(r"(?<![a-z])(y|labels?|targets?|class(es)?)(?![a-z])", re.IGNORECASE)
_SPLIT = re.compile(r"(?<![a-z])(train|test|val)", re.IGNORECASE)
_FILE_NAMES = {"file", "filename", "fname", "path", "filepath", "name"}
_KEY_NAMES = ID_NAMES | OTHER_ID_NAMES | GROUP_NAMES | _FILE_NAMES
# Among more files of one format than this, only those that stand out are looked at.
_FEW_FILES = 6


class LabelTable(NamedTuple):
    file: File
    # Together, these tell the rows apart.
    keys: list[Column]
    label: Column
    group: Column | None


def _named(columns: list[Column], wanted: str | None) -> list[Column]:
    return [column for column in columns if column.name.casefold() == (wanted or "").casefold()]


def _sniff(file: File, options: ReadOptions) -> LabelTable | None:
    source = open_table(file, options, Notes())
    head = source.head()
    names = head.names or [cell.strip() for cell in head.rows[0]]
    key_names = _KEY_NAMES | set(map(simplify_name, options.id_columns))
    simple = set(map(simplify_name, names))
    if not simple & key_names or simple & TIME_NAMES or sum(map(is_text, names)) < len(names) - 1:
        return None
    first = Columns(head if head.names else head.below(head.lines[0] + 1), names)
    rest = [each for each in first.all if each.simple_name not in key_names and each.name]
    is_said = bool(_SAYS_LABELS.search(file.stem))
    labels = _named(rest, options.label_column) or first.named(
        LABEL_NAMES | {"y"} if is_said else LABEL_NAMES
    )
    labels = labels or first.named(OTHER_LABEL_NAMES)
    # A data frame has no name to say so, but neither is it there by chance.
    is_meant = is_said or bool(options.label_column) or file.frame is not None
    if not labels and (is_said or file.frame is not None):
        labels = [column for column in rest if column.is_text] or (rest if is_said else [])
    # Other columns of numbers would be data.
    n_numeric = sum(not each.is_text and each not in labels for each in rest)
    if len(labels) != 1 or n_numeric > (3 if is_meant else 0):
        return None
    table = source.whole()
    columns = Columns(table if head.names else table.below(table.lines[0] + 1), names)
    keys = [column.whole for column in columns.named(key_names)]
    if len(set(zip(*(key.cells for key in keys), strict=True))) < len(columns.table.rows):
        return None
    groups = _named(columns.all, options.group_column) or columns.named(GROUP_NAMES)
    return LabelTable(
        file, keys, columns.all[labels[0].place].whole, groups[0].whole if groups else None
    )


def find_label_tables(files: list[File], options: ReadOptions) -> list[LabelTable]:
    """The tables that have one row for each id or file, with its label and no data."""
    found: list[LabelTable] = []
    deepest = max((file.depth or 0 for file in files), default=0)
    suffixes = Counter(file.suffix for file in files)
    for file in files if len(files) > 1 else ():
        is_apart = (file.depth or 0) < deepest or suffixes[file.suffix] <= _FEW_FILES
        stands_out = is_apart or is_named_like_side_file(file) or _SAYS_LABELS.search(file.stem)
        if stands_out and (file.frame is not None or isinstance(FORMATS[file.suffix], TableFormat)):
            # Reading it as data will say what is wrong with it.
            with suppress(ValueError, IndexError, ImportError):
                found += filter(None, [_sniff(file, options)])
    return found if len(found) < len(files) else []


def _key(text: str) -> str:
    return re.sub(r"^(\d+)\.0+$", r"\1", normalize_label(text)).replace("\\", "/")


def _rows(table: LabelTable, source: Source) -> list[int | None]:
    """The table's row for each recording of a file."""
    file, recordings = source
    own = {simplify_name(name): name for name in recordings[0].keys or ()}
    shared = [key for key in table.keys if key.simple_name in own]
    by_file = len(recordings) == 1 and not (shared or recordings[0].id)
    if not shared:
        # The two tables call their ids differently, or the ids are the files' names.
        shared = [key for key in table.keys if not key.repeats][:1]

    def names(recording: RawRecording) -> list[tuple[str, ...]]:
        if by_file:
            tails = ["/".join(file.parts[start:]) for start in range(len(file.parts))]
            return [(name,) for tail in tails for name in (tail, split_name(tail)[0])]
        keys = recording.keys or {}
        if shared and shared[0].simple_name in own:
            return [tuple(keys[own[key.simple_name]] for key in shared)]
        return [(recording.id or "",)]

    by_row = zip(*(map(_key, key.cells) for key in shared), strict=True)
    rows = {key: row for row, key in enumerate(by_row)}
    if len(rows) < len(table.label.cells):
        return [None] * len(recordings)
    found = ((rows.get(tuple(map(_key, name))) for name in names(each)) for each in recordings)
    return [next((row for row in each if row is not None), None) for each in found]


def _tables_for(file: File, tables: list[LabelTable]) -> list[LabelTable]:
    """Those of the same part of a set, as y_train is for X_train; else those of no part."""

    def part(each: File) -> list[str]:
        return _SPLIT.findall("/".join(each.parts[-2:]).lower())[-1:]

    same = [table for table in tables if part(table.file) == part(file)]
    others = [table for table in tables if not (part(table.file) and part(file))]
    near = [table for table in same if table.file.parts[:-1] == file.parts[:-1]]
    return near or same or others


def join_labels(read: list[Source], tables: list[LabelTable], report: ReadReport) -> None:
    """Label the recordings that have no column of labels. A table that fits none is skipped."""
    used, unlisted = {}, []
    for source in read:
        if source.recordings[0].label_runs and not source.recordings[0].label_is_guess:
            continue
        matches = [(table, _rows(table, source)) for table in _tables_for(source.file, tables)]
        for number, recording in enumerate(source.recordings):
            found = [(table, row) for table, rows in matches if (row := rows[number]) is not None]
            if len({table.label.cells[row] for table, row in found}) > 1:
                names = " and ".join(repr(table.file.name) for table, _ in found)
                raise ValueError(f"{names} give {recording.name!r} different labels; pass only one")
            if not found:
                unlisted.append(recording)
            for table, row in found[:1]:
                recording.label_runs, recording.label_is_guess = (
                    [(0, table.label.cells[row])],
                    False,
                )
                recording.group = recording.group or (
                    (table.group and table.group.cells[row]) or None
                )
                used[table.file.name] = table
    if used and unlisted:
        raise ValueError(
            f"{', '.join(used)} gives no label to {quote(unlisted[0].name)}; add its row, or leave "
            "that file out"
        )
    for table in tables:
        if table.file.name not in used:
            report.skipped.append((table.file.name, "a table of labels that no recording needs"))
            continue
        report.files.append(table.file.name)
        with report.about(table.file.name) as notes:
            what = (
                f"the labels are {table.label} of {table.file.parts[-1]}, by {listed(table.keys)}"
            )
            notes.guess(what, advice(label_column=...), sure=True)
