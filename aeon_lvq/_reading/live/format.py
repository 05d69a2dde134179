"""Working out the columns of a stream of rows from its first lines."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from aeon_lvq._reading.formats.delimited import Dialect, find_dialect
from aeon_lvq._reading.preprocessing.channels import match_model
from aeon_lvq._reading.tables.source import split_rows
from aeon_lvq._recordings.options import ReadOptions, ReadRequest
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.schema import TableSchema, infer_schema
from aeon_lvq._recordings.tables.cells import find_decimal, is_number
from aeon_lvq._recordings.tables.columns import Columns, assign_roles
from aeon_lvq._recordings.tables.table import CellTable
from aeon_lvq._utils.text import counted, quote, quote_all

# The columns and the rate are worked out from this many rows.
_FIRST_ROWS = 24
# After this many lines that are no rows, the stream is not what was expected.
_PATIENCE = 1000

Rows = dict[int, list[str]]


class Opening(NamedTuple):
    dialect: Dialect
    decimal: str
    # Its channels are in the model's order.
    schema: TableSchema
    first_rows: CellTable


def split_line(line: str, dialect: Dialect) -> list[str]:
    for step in dialect.cleaners:
        line = step(line)
    with suppress(ValueError):
        return [cell.strip() for cell in next(split_rows([line], dialect.separator))[1]]
    return [line]


def _is_row(cells: list[str], n_channels: int) -> bool:
    filled = [cell for cell in cells if cell]
    numbers = sum(map(is_number, filled))
    return numbers > 0 and (numbers >= n_channels or 2 * numbers > len(filled))


def _header(cells: Rows, rows: Rows, is_promised: bool) -> int | None:
    """The line of names. What a board sent before it was reset may come above it."""
    last = rows[max(rows)]
    # A separator at the end of each row makes a cell with no name.
    widths = (len(last), len(last) - (not last[-1]))
    for line, row in cells.items():
        reach = 3 if len(last) > 1 else 1
        has_rows_below = any(line < other <= line + reach for other in rows)
        is_named = any(row) and (is_promised or not any(map(is_number, row)))
        if len(row) in widths and has_rows_below and is_named:
            return line
    return None


def _first_rows(
    cells: Rows, rows: Rows, dialect: Dialect, options: ReadOptions, notes: Notes
) -> CellTable:
    width = Counter(map(len, rows.values())).most_common(1)[0][0]
    rows = {line: row for line, row in rows.items() if len(row) == width}
    has_none = options.header is False or dialect.names
    header = None if has_none else _header(cells, rows, bool(options.header))
    table = CellTable(names=dialect.names if header is None else cells[header])
    for line, row in rows.items():
        if line > (header or 0):
            table.add(line, row[:])
    above = (line for line in range(1, table.lines[0]) if line != header)
    if truncated := [line for line in above if any(map(is_number, cells[line]))]:
        notes.warn(f"line {truncated[0]} is left out: the stream seems to start in mid-row")
    return table


def _infer_schema(table: CellTable, request: ReadRequest, count: int, notes: Notes) -> TableSchema:
    options = request.options
    width = len(table.names or max(table.rows, key=len))
    columns = Columns(table.names, width, options.ignore_columns)
    roles = assign_roles(columns, options)
    if len(columns.left) == count and not table.names and options.time_column is None:
        request = replace(request, options=replace(options, time_column="none"))
    schema = infer_schema(table, columns, roles, [], request)
    notes.extend(schema.notes)
    # The columns' numbers stand in for values, to be put in the model's order.
    order = RawRecording(np.array(schema.channels)[:, None], channels=schema.names)
    match_model([order], request.metadata.channels, notes)
    schema.channels = order.values[:, 0].tolist()
    if len(schema.channels) != count:
        named = f" ({quote_all(schema.names)})" if schema.names else ""
        raise ValueError(
            f"the rows have {counted(len(schema.channels), 'channel')}{named}, but the model "
            f"takes {count}; pass channels to pick the columns, counting from 1"
        )
    return schema


def find_opening(
    lines: list[str], is_last: bool, request: ReadRequest, n_channels: int, notes: Notes
) -> Opening | None:
    """None while more lines are needed. However they arrive, the same ones decide."""
    with_digits = [k for k, line in enumerate(lines) if any(map(str.isdigit, line))]
    for count in range(_FIRST_ROWS, len(with_digits) + _FIRST_ROWS + 1, _FIRST_ROWS):
        if count > len(with_digits) and not is_last and len(lines) < _PATIENCE:
            return None
        first = lines[: with_digits[count - 1] + 1] if count <= len(with_digits) else lines
        recent = [line for line in first if line.strip()][-_FIRST_ROWS:]
        dialect = find_dialect("\n".join(recent), request.options, notes)
        cells = {number: split_line(line, dialect) for number, line in enumerate(first, 1)}
        rows = {number: row for number, row in cells.items() if _is_row(row, n_channels)}
        if len(rows) >= 0.75 * _FIRST_ROWS or count > _PATIENCE:
            break
    if not rows:
        seen = next((f"; it starts with {quote(line)}" for line in lines if line.strip()), "")
        raise ValueError(f"there is no row of {counted(n_channels, 'number')}{seen}")
    table = _first_rows(cells, rows, dialect, request.options, notes)
    schema = _infer_schema(table, request, n_channels, notes)
    values = [cell for column in schema.channels for cell in table.column(column)]
    decimal = request.options.decimal or find_decimal(
        values, lambda k: f"line {table.lines[k % len(table.rows)]}", dialect.separator == ";"
    )
    return Opening(dialect, decimal, schema, table)
