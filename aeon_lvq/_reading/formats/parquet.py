"""The ``.parquet`` format, through pyarrow."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from aeon_lvq._reading.files.file import File, library_errors_wrapped
from aeon_lvq._reading.files.limits import check_memory, check_size
from aeon_lvq._reading.files.text import BYTES_PER_CELL
from aeon_lvq._reading.formats.delimited import DelimitedSource, Dialect
from aeon_lvq._reading.formats.json_records import as_table
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.sniff.names import is_time_name
from aeon_lvq._reading.tables.source import TableSource
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.extras import require

_CELLS_A_BLOCK = 1 << 17
_PANDAS_INDEX = "__index_level_"
_EMPTY_ROW = re.compile(r"^(?=,*\n)", re.MULTILINE)


@contextmanager
def _opened(file: File) -> Iterator[Any]:
    parquet = require("pyarrow.parquet", "parquet")
    with file.open() as content:
        with library_errors_wrapped(".parquet"):
            opened = parquet.ParquetFile(content)
        yield opened


def _count_cells(metadata: Any) -> int:
    groups = [metadata.row_group(number) for number in range(metadata.num_row_groups)]
    cells = sum(group.column(k).num_values for group in groups for k in range(group.num_columns))
    # A column that seldom changes packs into next to nothing.
    size = max(8 * cells, sum(group.total_byte_size for group in groups))
    check_size(size, "the file unpacks to")
    return int(cells)


def _lossless(column: Any) -> Any:
    """A column in a type whose text holds its whole value."""
    import pyarrow as pa

    if pa.types.is_floating(column.type):
        return column.cast(pa.float64())
    if pa.types.is_timestamp(column.type):
        return column.cast(pa.timestamp(column.type.unit))
    if str(column.type) in ("string_view", "binary_view"):
        return pa.array(column.to_pylist(), pa.string())
    if pa.types.is_dictionary(column.type):
        return _lossless(column.dictionary_decode())
    return column.cast(pa.int64()) if pa.types.is_duration(column.type) else column


def _range_clock(schema: Any) -> dict[str, Any] | None:
    """pandas stores an index of evenly spaced whole numbers only as its start and its step."""
    for index in (schema.pandas_metadata or {}).get("index_columns", ()):
        is_range = isinstance(index, dict) and index.get("kind") == "range"
        if is_range and is_time_name(index["name"]) and index["name"] not in schema.names:
            return index
    return None


def _as_text(file: File, names: list[str], clock: dict[str, Any] | None) -> Iterator[str]:
    """The rows as CSV, so that they are read like any other table. No digit is lost."""
    import pyarrow as pa
    from pyarrow import csv

    with _opened(file) as opened:
        batches = opened.iter_batches(max(1, _CELLS_A_BLOCK // len(names)), columns=names)
        done = 0
        while True:
            text = io.BytesIO()
            with library_errors_wrapped(".parquet"):
                batch = next(batches, None)
                if batch is not None:
                    columns = [_lossless(column) for column in batch.columns]
                    if clock:
                        rows = done + np.arange(len(batch))
                        columns.append(pa.array(clock["start"] + clock["step"] * rows))
                    done += len(batch)
                    plain = pa.table(columns, [str(k) for k in range(len(columns))])
                    csv.write_csv(plain, text, csv.WriteOptions(include_header=False))
            lines = text.getvalue().decode(errors="replace")
            # A row of nulls is missing values, and not a blank line between recordings.
            yield lines if any(map(is_time_name, names)) else _EMPTY_ROW.sub("NaN", lines)
            if batch is None:
                return


def _name(field: Any) -> str:
    import pyarrow as pa

    name = "time" if field.name.startswith(_PANDAS_INDEX) else field.name
    return f"{name} ({field.type.unit})" if pa.types.is_duration(field.type) else name


def open_parquet(file: File, options: ReadOptions, notes: Notes) -> TableSource:
    with _opened(file) as opened, library_errors_wrapped(".parquet"):
        import pyarrow as pa

        cells = _count_cells(opened.metadata)
        # An index with no name only numbers the rows, unless it holds times.
        fields = [
            field
            for field in opened.schema_arrow
            if not (field.name.startswith(_PANDAS_INDEX) and pa.types.is_integer(field.type))
        ]
        names = [field.name for field in fields]
        if not fields or any(pa.types.is_nested(field.type) for field in fields):
            check_memory(2 * BYTES_PER_CELL * cells)
            return as_table(enumerate(opened.read(names).to_pylist(), 1))
        clock = _range_clock(opened.schema_arrow)
    header = [*map(_name, fields), *([clock["name"]] if clock else [])]
    return DelimitedSource(partial(_as_text, file, names, clock), Dialect(",", names=header))
