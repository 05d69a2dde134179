"""JSON, and other nested records, as a table."""

import json
import re
from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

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
from aeon_lvq._reading.tables.source import TableSource
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.text import quote, simplify_name

_ABOUT_A_SERIES = LABEL_NAMES | OTHER_LABEL_NAMES | ID_NAMES | GROUP_NAMES
# How pandas writes an index of times: as a date, a number as large as one, or a fraction.
_TIME_KEY = re.compile(r"\d{4}-\d\d-\d\dT[\d:.]+Z?|\d{10,19}|-?\d+\.\d+")


def _flatten(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """``{"acc": {"x": 1}}`` as ``{"acc.x": 1}``."""
    found: dict[str, Any] = {}
    for key, value in record.items():
        found |= (
            _flatten(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
        )
    return found


def _cell(value: Any, number: int) -> str:
    if isinstance(value, list | dict):
        raise ValueError(f"line {number}: the lists are nested too deeply; save a list of records")
    return "" if value is None else str(value)


def _rows_of_lists(record: dict[str, Any], lists: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """The rows of a record that holds a whole recording in lists."""
    about = {
        k: v for k, v in record.items() if simplify_name(k) in _ABOUT_A_SERIES and k not in lists
    }
    rows = []
    for values in zip_longest(*lists.values()):
        row = dict(about)
        for key, value in zip(lists, values, strict=True):
            if isinstance(value, list):
                row |= {f"{key} ch{number}": each for number, each in enumerate(value, 1)}
            elif isinstance(value, dict):
                row |= _flatten(value, f"{key}." if len(lists) > 1 else "")
            else:
                row[key] = value
        rows.append(row)
    for key, value in record.items():
        if simplify_name(key) in RATE_NAMES and (rate := try_number(str(value))):
            return [{"time (s)": point / rate} | row for point, row in enumerate(rows)]
    return rows


def as_table(records: Iterable[tuple[int, Any]]) -> CellTable:
    """A table from numbered records, each of which is an object, a list or one value."""
    table, positions = CellTable(), dict[str, int]()
    for number, record in records:
        if not isinstance(record, dict):
            cells = record if isinstance(record, list) else [record]
            table.add(number, [_cell(value, number) for value in cells])
            continue
        record = _flatten(record)
        lists = {key: value for key, value in record.items() if isinstance(value, list)}
        # In a record with a single time, a short list is a vector such as x, y, z, not a recording.
        if (
            lists
            and max(map(len, lists.values())) <= 4
            and any(simplify_name(key) in TIME_NAMES for key in record.keys() - lists)
        ):
            for key, values in lists.items():
                del record[key]
                record |= {f"{key} ch{position}": value for position, value in enumerate(values, 1)}
            lists = {}
        if lists:
            table.blank_lines.append(number)
        for row in _rows_of_lists(record, lists) if lists else [record]:
            by_position = {
                positions.setdefault(key, len(positions)): value for key, value in row.items()
            }
            cells = [_cell(by_position.get(position), number) for position in range(len(positions))]
            is_null = row and not any(cells) and not any(map(is_time_name, positions))
            # A row of nulls is missing values, and not a blank line between recordings.
            table.add(number, ["NaN"] if is_null else cells)
    table.names = list(positions) or None
    return table


def _with_index(rows: list[dict[str, Any]], index: list[Any]) -> list[dict[str, Any]]:
    """The rows of a data frame, with its index if that is their only clock."""
    is_clock = len(index) == len(rows) and all(_TIME_KEY.fullmatch(str(key)) for key in index)
    if not (rows and is_clock) or any(map(is_time_name, rows[0])):
        return rows
    # The rows of a wide table are series, whatever their index says.
    if sum(any(map(str.isdigit, name)) for name in rows[0]) > 16:
        return rows
    return [{"time": key} | row for key, row in zip(index, rows, strict=True)]


def _is_index(keys: Any) -> bool:
    is_filled = isinstance(keys, dict) and bool(keys)
    return is_filled and all(key.isdigit() or _TIME_KEY.fullmatch(key) for key in keys)


def _is_row(part: Any) -> bool:
    return isinstance(part, dict) and not any(isinstance(v, list | dict) for v in part.values())


def _records(document: Any) -> list[Any]:
    """The records in a document, in any of the usual arrangements."""
    for convert in (createai_records, label_studio_records):
        if (records := convert(document)) is not None:
            return records
    if not isinstance(document, dict):
        return document if isinstance(document, list) else []
    # pandas' orientations: split, table, its default, columns, and index.
    if {"columns", "data"} <= document.keys():
        names = list(map(str, document["columns"]))
        table = [dict(zip(names, row, strict=True)) for row in document["data"]]
        return _with_index(table, document.get("index") or [])
    if {"schema", "data"} <= document.keys():
        return list(document["data"])
    parts = list(document.values())
    if parts and all(map(_is_index, parts)):
        table = [{name: part.get(row) for name, part in document.items()} for row in parts[0]]
        return _with_index(table, list(parts[0]))
    if _is_index(document) and all(map(_is_row, parts)):
        return _with_index(parts, list(document))
    lists = [value for value in _flatten(document).values() if isinstance(value, list)]
    if len(lists) == 1 and all(
        isinstance(each, dict) and list in map(type, each.values()) for each in lists[0]
    ):
        return lists[0]
    return [document] if lists else []


def document_table(document: Any, lines: list[tuple[int, Any]] | None = None) -> TableSource:
    """The table in a document, or in the numbered documents of several ``lines``."""
    try:
        if sample := edge_impulse_table(document):
            return sample
        if not (records := lines or list(enumerate(_records(document), 1))):
            raise NoDataError("the file holds no records; save a list of them, or one on each line")
        return as_table(records)
    except (RecursionError, TypeError, KeyError, AttributeError):
        raise ValueError("the document is not a table; save a list of records") from None


def _load(text: str) -> tuple[Any, list[tuple[int, Any]] | None]:
    """One document; or None, and the one on each line. Numbers are kept as they are written."""
    decode = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str).decode
    number = 0
    try:
        try:
            return decode(text) if text.strip() else None, None
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
        records = []
        for number, line in enumerate(text.split("\n"), 1):
            if line.strip():
                records.append((number, decode(line.strip().removesuffix(","))))
        return None, records
    except json.JSONDecodeError as error:
        raise ValueError(
            f"line {number or error.lineno} is not JSON ({error.msg}, at "
            f"{quote(error.doc[error.pos : error.pos + 20])}); correct it"
        ) from None
    except RecursionError:
        raise ValueError("the JSON is not a table; save a list of records") from None


def open_json(file: File, options: ReadOptions, notes: Notes) -> TableSource:
    return document_table(*_load(file_text(file, options, notes)))
