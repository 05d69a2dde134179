"""JSON, and other nested records, as a table."""

import json
import re
from collections.abc import Sequence
from itertools import chain, zip_longest
from typing import Any

import numpy as np

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.files.text import file_text
from aeon_lvq._reading.formats.createai import createai_records
from aeon_lvq._reading.formats.edge_impulse import edge_impulse_table
from aeon_lvq._reading.formats.label_studio import label_studio_records
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.report import NoDataError
from aeon_lvq._reading.sniff.names import (
    GROUP_NAMES,
    ID_NAMES,
    LABEL_NAMES,
    OTHER_LABEL_NAMES,
    RATE_NAMES,
    TIME_NAMES,
    is_time_name,
)
from aeon_lvq._reading.tables.cells import try_number
from aeon_lvq._reading.tables.columnar import ColumnTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import quote, quote_all, simplify_name

_ABOUT_A_SERIES = LABEL_NAMES | OTHER_LABEL_NAMES | ID_NAMES | GROUP_NAMES
# How pandas writes an index of times: as a date, a number as large as one, or a fraction.
_TIME_KEY = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+Z?|\d{10,19}|-?\d+\.\d+")
# In a record with a single time, a list this short is a vector such as x, y, z.
_MAX_VECTOR = 4

Columns = dict[str, list[Any]]


def _by_key(values: list[Any], name: str = "") -> Columns:
    """A column for each key of any objects, such as ``acc.x`` for ``{"acc": {"x": 1}}``."""
    kinds = set(map(type, values))
    if dict not in kinds:
        return {name: values}
    objects = values if len(kinds) == 1 else [v if type(v) is dict else {} for v in values]
    found: Columns = {}
    for key in dict.fromkeys(chain.from_iterable(objects)):
        found |= _by_key([each.get(key) for each in objects], f"{name}.{key}" if name else key)
    return found


def _by_place(values: list[Any]) -> list[list[Any]]:
    """A column for each place in the lists among the values."""
    rows = (each if type(each) is list else [each] for each in values)
    columns = list(map(list, zip_longest(*rows)))
    if any({list, dict} & set(map(type, column)) for column in columns):
        raise ValueError("the lists are nested too deeply; save a list of records")
    return columns


def _with_vectors_spread(columns: Columns) -> Columns:
    found: Columns = {}
    for name, values in columns.items():
        if list in set(map(type, values)):
            found |= {f"{name} ch{k}": each for k, each in enumerate(_by_place(values), 1)}
        else:
            found[name] = values
    return found


def _recording(record: dict[str, Any], options: ReadOptions, notes: Notes) -> Columns:
    """The columns of a record that holds a whole recording in lists."""
    lists = {key: value for key, value in record.items() if type(value) is list}
    length = max(map(len, lists.values()), default=0)
    short = [k for k in lists if 2 * len(lists[k]) < length and k not in options.wanted_channels]
    if short:
        has_numbers = any(try_number(str(value)) is not None for k in short for value in lists[k])
        what = f"the short lists are no channels, and are left out: {quote_all(short)}"
        notes.guess(what, advice(channels=...), sure=not has_numbers or bool(options.channels))
    columns: Columns = {}
    for key, value in record.items():
        if simplify_name(key) in RATE_NAMES and (rate := try_number(str(value))):
            columns = {"time (s)": (np.arange(length) / rate).tolist(), **columns}
        elif simplify_name(key) in _ABOUT_A_SERIES and key not in lists:
            columns[key] = [value] * length
    for key, values in lists.items():
        if key not in short:
            is_only = len(lists) - len(short) == 1 and dict in map(type, values[:10])
            padded = values + [None] * (length - len(values))
            columns |= _with_vectors_spread(_by_key(padded, "" if is_only else key))
    return columns


def nested_table(
    records: Columns, options: ReadOptions, notes: Notes, lines: Sequence[int] | None = None
) -> ColumnTable:
    """From records by their keys. Each is a time point, or holds a recording in lists."""
    columns: Columns = {}
    for name, values in records.items():
        columns |= _by_key(values, name)
    lines = lines or range(1, len(next(iter(records.values()), ())) + 1)
    lists = [name for name, values in columns.items() if list in set(map(type, values))]
    longest = max((len(v) for name in lists for v in columns[name] if type(v) is list), default=0)
    has_time = any(simplify_name(name) in TIME_NAMES for name in columns.keys() - lists)
    if not lists or (has_time and longest <= _MAX_VECTOR):
        columns = _with_vectors_spread(columns)
        return ColumnTable(list(columns), list(columns.values()), lines)
    rows = zip(*columns.values(), strict=True)
    parts = [_recording(dict(zip(columns, row, strict=True)), options, notes) for row in rows]
    lengths = [len(next(iter(part.values()), ())) for part in parts]
    joined: Columns = {name: [] for part in parts for name in part}
    for part, length in zip(parts, lengths, strict=True):
        for name, values in joined.items():
            values += part.get(name) or [None] * length
    by_row = np.repeat(lines, lengths).tolist()
    return ColumnTable(list(joined), list(joined.values()), by_row, list(lines))


def _with_index(columns: Columns, index: list[Any]) -> Columns:
    """The columns of a data frame, with its index if that is their only clock."""
    has_rows = {len(index)} == set(map(len, columns.values()))
    # The rows of a wide table are series, whatever their index says.
    is_wide = sum(any(map(str.isdigit, name)) for name in columns) > 16
    if not has_rows or is_wide or any(map(is_time_name, columns)):
        return columns
    is_clock = all(_TIME_KEY.fullmatch(str(key)) for key in index)
    return {"time": index, **columns} if is_clock else columns


def _is_index(keys: Any) -> bool:
    is_filled = isinstance(keys, dict) and bool(keys)
    return is_filled and all(key.isdigit() or _TIME_KEY.fullmatch(key) for key in keys)


def _is_row(part: Any) -> bool:
    return isinstance(part, dict) and not {list, dict} & set(map(type, part.values()))


def _frame_columns(document: dict[str, Any]) -> Columns | None:
    """Those of a data frame that pandas saved as split, as columns (its default), or as index."""
    parts = list(document.values())
    if {"columns", "data"} <= document.keys():
        columns = map(list, zip(*document["data"], strict=True))
        named = dict(zip(map(str, document["columns"]), columns, strict=True))
        return _with_index(named, document.get("index") or [])
    if parts and all(map(_is_index, parts)):
        named = {name: list(map(part.get, parts[0])) for name, part in document.items()}
        return _with_index(named, list(parts[0]))
    if _is_index(document) and all(map(_is_row, parts)):
        return _with_index(_by_key(parts), list(document))
    return None


def _records(document: Any) -> list[Any]:
    """The records in a document, in any of the usual arrangements."""
    for convert in (createai_records, label_studio_records):
        if (records := convert(document)) is not None:
            return records
    if not isinstance(document, dict):
        return document if isinstance(document, list) else []
    if {"schema", "data"} <= document.keys():
        return list(document["data"])
    lists = [value for (value,) in _by_key([document]).values() if isinstance(value, list)]
    holds_lists = (
        isinstance(each, dict) and list in map(type, each.values()) for each in chain(*lists)
    )
    if len(lists) == 1 and all(holds_lists):
        return lists[0]
    return [document] if lists else []


def document_table(
    document: Any, options: ReadOptions, notes: Notes, lines: list[int] | None = None
) -> ColumnTable:
    """The table in a document. If that is a list, ``lines`` may have the line of each item."""
    try:
        if sample := edge_impulse_table(document):
            return sample
        if isinstance(document, dict) and (columns := _frame_columns(document)):
            return nested_table(columns, options, notes)
        if not (records := _records(document)):
            raise NoDataError("the file holds no records; save a list of them, or one on each line")
        numbers = lines if lines and records is document else range(1, len(records) + 1)
        if dict not in set(map(type, records)):
            return ColumnTable(None, list(_by_place(records)), numbers)
        if not all(each is None or type(each) is dict for each in records):
            raise TypeError
        return nested_table(_by_key(records), options, notes, numbers)
    except (RecursionError, TypeError, KeyError, AttributeError):
        raise ValueError("the document is not a table; save a list of records") from None


def _load(text: str) -> tuple[Any, list[int] | None]:
    """One document; or the one on each line, and their lines. Numbers stay as they are written."""
    decode = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str).decode
    number = 0
    try:
        try:
            return decode(text) if text.strip() else None, None
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
        records = {}
        for number, line in enumerate(text.split("\n"), 1):
            if line.strip():
                records[number] = decode(line.strip().removesuffix(","))
        return list(records.values()), list(records)
    except json.JSONDecodeError as error:
        raise ValueError(
            f"line {number or error.lineno} is not JSON ({error.msg}, at "
            f"{quote(error.doc[error.pos : error.pos + 20])}); correct it"
        ) from None
    except RecursionError:
        raise ValueError("the JSON is not a table; save a list of records") from None


def open_json(file: File, options: ReadOptions, notes: Notes) -> ColumnTable:
    document, lines = _load(file_text(file, options, notes))
    return document_table(document, options, notes, lines)
