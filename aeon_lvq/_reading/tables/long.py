"""Long tables: a row is one time point of one series, and a column is a channel."""

import re
from collections import defaultdict
from functools import partial

import numpy as np

from aeon_lvq._reading.cases import Cases
from aeon_lvq._reading.limits import reserve
from aeon_lvq._reading.options import Options
from aeon_lvq._reading.problems import listing
from aeon_lvq._reading.tables.columns import Columns
from aeon_lvq._reading.tables.numbers import find_decimal, is_number, is_text
from aeon_lvq._reading.tables.table import Table
from aeon_lvq._reading.tables.times import time_keys, time_order


def _natural(name: str) -> tuple[list[tuple[int, str]], str]:
    """A sort key that puts run2 before run10."""
    parts = [part.lstrip("0") for part in re.split(r"([0-9]+)", name)]
    return [(len(part) * (index % 2), part) for index, part in enumerate(parts)], name


def _group(table: Table, case: int | None) -> list[list[int]]:
    """The rows of each series, in order of id, so that the order of rows does not matter."""
    if case is None:
        return [list(range(len(table.rows)))]
    groups = defaultdict(list)
    for row, name in enumerate(table.column(case)):
        if not name:
            raise ValueError(f"{table.place(row, case)}: the id is empty; give every row one")
        groups[name].append(row)
    return [groups[name] for name in sorted(groups, key=_natural)]


def _sort(table: Table, groups: list[list[int]], time: int, options: Options) -> list[list[int]]:
    cells = table.column(time)
    place = partial(table.place, column=time)
    decimal = options.decimal
    if decimal is None:
        try:
            decimal = find_decimal(cells, place, table.point_may_group)
        except ValueError:
            # If every time has its mark in the same place, both readings give one order.
            if {cell[-4:-3] for cell in cells} not in ({"."}, {","}):
                raise
            decimal = "."
    readings = time_keys(cells, place, decimal, options.time_format)
    remedy = "remove one, or pass time_column='none' to keep all rows in the file's order"
    return [time_order(readings, rows, place, remedy) for rows in groups]


def _unnamed_label(table: Table, columns: Columns, groups: list[list[int]]) -> int | None:
    """Take the column that stays the same within each series, if it cannot be a channel."""
    for column in columns.left:
        cells = table.column(column)
        if any(len({cells[row] for row in rows} - {""}) > 1 for rows in groups):
            continue
        distinct = set(cells)
        if any(map(is_text, distinct)):
            columns.left.remove(column)
            return column
        if len(distinct) > 1 and all(map(is_number, distinct)) and len(groups) < len(cells):
            raise ValueError(
                f"{columns.describe(column)} never changes within a series, so it may be the "
                "label; pass it as label_column, or label_column='none' if it is a channel"
            )
    return None


def _labels(table: Table, groups: list[list[int]], label: int) -> list[str]:
    cells = table.column(label)
    labels = []
    for rows in groups:
        found = sorted({cells[row] for row in rows} - {""}) or [""]
        if len(found) > 1:
            raise ValueError(
                f"the series at line {table.lines[min(rows)]} has several labels "
                f"({listing(found)}); give each series an id of its own"
            )
        labels += found
    return labels


def read_long(
    table: Table,
    columns: Columns,
    label: int | None,
    case: int | None,
    time: int | None,
    options: Options,
) -> Cases:
    groups = _group(table, case)
    if time is not None:
        groups = _sort(table, groups, time, options)
    if label is None and options.label_column is None:
        label = _unnamed_label(table, columns, groups)
    n_rows, n_channels = len(table.rows), len(columns.left)
    if not n_channels:
        raise ValueError("no column is left for the values")
    reserve(24 * n_rows * n_channels)
    values, _ = table.numbers(columns.left, [n_channels] * n_rows, options.decimal)
    points = np.reshape(values, (n_rows, n_channels))
    ids = None if case is None else table.column(case)
    return Cases(
        [points[rows].T for rows in groups],
        None if label is None or options.label_column == "none" else _labels(table, groups, label),
        [table.lines[min(rows)] for rows in groups],
        ids and [ids[rows[0]] for rows in groups],
    )
