"""Data frames, which are read as their files would be; and the ``.parquet`` format."""

from typing import Any

import numpy as np

from aeon_lvq._reading.files.file import File, library_errors_wrapped
from aeon_lvq._reading.files.limits import check_memory, check_size
from aeon_lvq._reading.formats.json_records import nested_table
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.tables.columnar import ColumnTable, Values
from aeon_lvq._reading.tables.table import BYTES_PER_CELL
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.extras import require


def as_pandas(value: Any) -> Any:
    """A polars or Arrow table as a frame; anything else as it is."""
    return value.to_pandas() if hasattr(value, "to_pandas") and hasattr(value, "columns") else value


def is_pandas(value: Any) -> bool:
    return hasattr(value, "iloc")


def _plain(value: Any) -> Any:
    """A nested cell as lists and objects."""
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, dict):
        return {str(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple) or np.ndim(value):
        return list(map(_plain, value.tolist() if hasattr(value, "tolist") else value))
    return value


def frame_values(column: Any) -> Values:
    """A column or an index as numbers, or as text.  Durations count in their own unit."""
    import pandas as pd

    index = pd.Index(column.astype(float) if column.dtype == "f2" else column, tupleize_cols=False)
    index = index / pd.Timedelta(1, index.unit) if index.dtype.kind == "m" else index
    if index.dtype.kind in "fiu":
        is_exact = index.dtype.kind != "f" and not index.hasnans
        return np.asarray(index) if is_exact else index.to_numpy(float, na_value=np.nan)
    if index.dtype.kind == "M" and index.tz is None:
        values = np.datetime_as_string(index.to_numpy(), "us").astype(object)
    else:
        values = (index.to_timestamp() if hasattr(index, "to_timestamp") else index).to_numpy(
            object
        )
    cells = [None if gap else each for each, gap in zip(values, index.isna().tolist(), strict=True)]
    is_flat = set(map(type, cells)) <= {str, bool, int, float, type(None)}
    return cells if is_flat else list(map(_plain, cells))


def _level_names(index: Any) -> list[str | None]:
    """With no name, the last of several levels is the time, and a lone one may only count."""
    if index.nlevels > 1:
        usual: list[str | None] = [*["subject"] * (index.nlevels - 2), "id", "time"]
    else:
        is_clock = index.dtype.kind in "fmM" or hasattr(index, "to_timestamp")
        usual = ["time" if is_clock else None if index.dtype.kind in "iu" else ""]
    return [usual[k] if name is None else str(name) for k, name in enumerate(index.names)]


def _with_unit(name: str, column: Any) -> str:
    import pandas as pd

    return f"{name} ({pd.Index(column).unit})" if column.dtype.kind == "m" else name


def frame_table(frame: Any, options: ReadOptions, notes: Notes) -> ColumnTable:
    frame = frame.to_frame() if frame.ndim == 1 else frame
    labels = (label if isinstance(label, tuple) else [label] for label in frame.columns)
    names = [".".join(filter(None, map(str, parts))) for parts in labels]
    found = list(zip(names, (column for _, column in frame.items()), strict=True))
    for level, name in reversed(list(enumerate(_level_names(frame.index)))):
        if name is not None and name not in names:
            found.insert(0, (name, frame.index.get_level_values(level)))
    names = [_with_unit(name, column) for name, column in found]
    columns = [frame_values(column) for _, column in found]
    lists = (each for each in columns if isinstance(each, list))
    if any({list, dict} & set(map(type, each)) for each in lists):
        listed = (each.tolist() if isinstance(each, np.ndarray) else list(each) for each in columns)
        return nested_table(dict(zip(names, listed, strict=True)), options, notes)
    return ColumnTable.of(names, columns)


def open_parquet(file: File, options: ReadOptions, notes: Notes) -> ColumnTable:
    parquet = require("pyarrow.parquet", "parquet")
    with file.open() as content, library_errors_wrapped(".parquet"):
        import pyarrow as pa

        opened = parquet.ParquetFile(content)
        groups = [opened.metadata.row_group(k) for k in range(opened.num_row_groups)]
        cells = sum(each.column(k).num_values for each in groups for k in range(each.num_columns))
        # A column that seldom changes packs into next to nothing.
        check_size(max(8 * cells, sum(g.total_byte_size for g in groups)), "the file unpacks to")
        is_nested = any(pa.types.is_nested(each.type) for each in opened.schema_arrow)
        check_memory(cells * (2 * BYTES_PER_CELL if is_nested else 32))
        table = opened.read()
        for place, field in enumerate(table.schema):
            if pa.types.is_boolean(field.type) or str(field.type).endswith("_view"):
                table = table.set_column(place, field.name, table[place].cast(pa.string()))
        frame = table.to_pandas()
    return frame_table(frame, options, notes)
