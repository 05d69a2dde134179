"""JSON, and other nested records, as a table."""

import json
from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

from aeon_lvq._recordings.column_names import (
    ID_NAMES,
    LABEL_NAMES,
    OTHER_LABEL_NAMES,
    RATE_NAMES,
    TIME_NAMES,
    simplified,
)
from aeon_lvq._recordings.report import NoData
from aeon_lvq._recordings.tables.cells import rough_value
from aeon_lvq._recordings.tables.table import Table
from aeon_lvq._utils.text import quote

_ABOUT_A_SERIES = LABEL_NAMES | OTHER_LABEL_NAMES | ID_NAMES


def _flat(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """``{"acc": {"x": 1}}`` as ``{"acc.x": 1}``."""
    found: dict[str, Any] = {}
    for key, value in record.items():
        found |= (
            _flat(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
        )
    return found


def _cell(value: Any, number: int) -> str:
    if isinstance(value, list | dict):
        raise ValueError(f"line {number}: the lists are nested too deeply; save a list of records")
    return "" if value is None else str(value)


def _points(record: dict[str, Any], lists: dict[str, list[Any]]) -> list[dict[str, Any]]:
    """The rows of a record that holds a whole recording in lists."""
    about = {k: v for k, v in record.items() if simplified(k) in _ABOUT_A_SERIES and k not in lists}
    rows = []
    for values in zip_longest(*lists.values()):
        row = dict(about)
        for key, value in zip(lists, values, strict=True):
            if isinstance(value, list):
                row |= {f"{key} ch{number}": each for number, each in enumerate(value, 1)}
            elif isinstance(value, dict):
                row |= _flat(value, f"{key}." if len(lists) > 1 else "")
            else:
                row[key] = value
        rows.append(row)
    for key, value in record.items():
        if simplified(key) in RATE_NAMES and (rate := rough_value(str(value))):
            return [{"time (s)": point / rate} | row for point, row in enumerate(rows)]
    return rows


def as_table(records: Iterable[tuple[int, Any]]) -> Table:
    """Numbered records: each an object, a list of values or one value."""
    table, places = Table(), dict[str, int]()
    for number, record in records:
        if not isinstance(record, dict):
            cells = record if isinstance(record, list) else [record]
            table.add(number, [_cell(value, number) for value in cells])
            continue
        record = _flat(record)
        lists = {key: value for key, value in record.items() if isinstance(value, list)}
        # Beside lists of values, a short one is a position or the like, and not a recording.
        if (
            lists
            and max(map(len, lists.values())) <= 4
            and any(simplified(key) in TIME_NAMES for key in record.keys() - lists)
        ):
            for key, values in lists.items():
                del record[key]
                record |= {f"{key} ch{place}": value for place, value in enumerate(values, 1)}
            lists = {}
        if lists:
            table.blank_lines.append(number)
        for row in _points(record, lists) if lists else [record]:
            by_place = {places.setdefault(key, len(places)): value for key, value in row.items()}
            table.add(number, [_cell(by_place.get(place), number) for place in range(len(places))])
    table.names = list(places) or None
    return table


def _records(document: Any) -> list[Any]:
    if not isinstance(document, dict):
        return document if isinstance(document, list) else []
    payload = document.get("payload")
    if isinstance(payload, dict) and {"sensors", "values", "interval_ms"} <= payload.keys():
        # Edge Impulse's format.
        names = ["time (ms)", *(sensor["name"] for sensor in payload["sensors"])]
        step = float(payload["interval_ms"])
        rows = (row if isinstance(row, list) else [row] for row in payload["values"])
        return [dict(zip(names, [k * step, *row], strict=True)) for k, row in enumerate(rows)]
    # pandas' orientations: split, table, and its default, columns.
    if {"columns", "data"} <= document.keys():
        return [
            dict(zip(map(str, document["columns"]), row, strict=True)) for row in document["data"]
        ]
    if {"schema", "data"} <= document.keys():
        return list(document["data"])
    parts = list(document.values())
    if parts and all(
        isinstance(part, dict) and part and all(map(str.isdigit, part)) for part in parts
    ):
        return [{name: part.get(row) for name, part in document.items()} for row in parts[0]]
    lists = [value for value in _flat(document).values() if isinstance(value, list)]
    if len(lists) == 1 and all(
        isinstance(each, dict) and list in map(type, each.values()) for each in lists[0]
    ):
        return lists[0]
    return [document] if lists else []


def read_json(text: str) -> Table:
    """One document, or one on each line. Numbers are kept as they are written."""
    decode = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str).decode
    number = 0
    try:
        try:
            records = list(enumerate(_records(decode(text)), 1)) if text.strip() else []
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            records = []
            for number, line in enumerate(text.split("\n"), 1):
                if line.strip():
                    records.append((number, decode(line.strip().removesuffix(","))))
        if not records:
            raise NoData("the file holds no records; save a list of them, or one on each line")
        return as_table(records)
    except json.JSONDecodeError as error:
        raise ValueError(
            f"line {number or error.lineno} is not JSON ({error.msg}, at "
            f"{quote(error.doc[error.pos : error.pos + 20])}); correct it"
        ) from None
    except (RecursionError, TypeError, KeyError):
        raise ValueError("the JSON is not a table; save a list of records") from None
