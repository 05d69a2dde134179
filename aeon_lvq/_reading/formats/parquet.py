"""The ``.parquet`` format, through pyarrow."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from aeon_lvq._reading.files.file import File, library_errors_wrapped
from aeon_lvq._reading.files.limits import check_memory, check_size
from aeon_lvq._reading.files.text import BYTES_PER_CELL
from aeon_lvq._reading.formats.delimited import DelimitedSource, Dialect
from aeon_lvq._reading.formats.json_records import as_table
from aeon_lvq._reading.tables.source import TableSource
from aeon_lvq._recordings.options import ReadOptions
from aeon_lvq._recordings.report import Notes
from aeon_lvq._utils.extras import require

_CELLS_A_BLOCK = 1 << 17
_PANDAS_INDEX = "__index_level_"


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
    if pa.types.is_dictionary(column.type):
        return _lossless(column.dictionary_decode())
    return column.cast(pa.int64()) if pa.types.is_duration(column.type) else column


def _as_text(file: File, names: list[str]) -> Iterator[str]:
    """The rows as CSV, so that they are read like any other table. No digit is lost."""
    import pyarrow as pa
    from pyarrow import csv

    with _opened(file) as opened:
        batches = opened.iter_batches(max(1, _CELLS_A_BLOCK // len(names)), columns=names)
        while True:
            text = io.BytesIO()
            with library_errors_wrapped(".parquet"):
                batch = next(batches, None)
                if batch is not None:
                    plain = pa.table(
                        [_lossless(column) for column in batch.columns], batch.schema.names
                    )
                    csv.write_csv(plain, text, csv.WriteOptions(include_header=False))
            yield text.getvalue().decode(errors="replace")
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
    return DelimitedSource(
        partial(_as_text, file, names), Dialect(",", names=list(map(_name, fields)))
    )
