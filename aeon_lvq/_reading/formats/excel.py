"""The cells of an ``.xlsx`` workbook as a table of text."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from aeon_lvq._reading.files.file import File, library_errors_wrapped
from aeon_lvq._reading.files.limits import check_memory, check_size, unpacked_size
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.report import ReadError
from aeon_lvq._reading.tables.cells import is_number
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.extras import require
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import quote_all

_MAX_ROWS = 1 << 20


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int) and re.fullmatch("0+", cell.number_format):
        # The number 7 shown as 007.
        return str(value).zfill(len(cell.number_format))
    text = str(value)
    # A stored number must not look like one with a thousands separator.
    return text + "0" if isinstance(value, float) and text[-4:-3] == "." else text


def _rows(sheet: Any) -> Iterator[tuple[int, Any]]:
    # Some programs declare a wrong extent, which would cut the table short.
    sheet.reset_dimensions()
    n_cells = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > _MAX_ROWS:
            raise ReadError(f"the sheet has more than Excel's {_MAX_ROWS:,} rows; save it again")
        # Empty cells cost nothing in the file, but a pointer each here.
        n_cells += len(row)
        check_size(32 * n_cells, "the sheet's cells take at least")
        yield number, row


def _has_numbers(sheet: Any) -> bool:
    cells = (cell for _, row in _rows(sheet) for cell in row)
    return any(cell.data_type == "f" or is_number(_text(cell)) for cell in cells)


def _choose_sheet(workbook: Any, wanted: str | None) -> str:
    sheets = {sheet.title: sheet for sheet in workbook.worksheets}
    if wanted is not None:
        found = [title for title in sheets if title.casefold() == wanted.casefold()]
        if not found:
            raise ReadError(f"there is no sheet {wanted!r}; the sheets are {quote_all(sheets)}")
        return found[0]
    filled = [
        title
        for title, sheet in sheets.items()
        if sheet.sheet_state == "visible"
        and any(cell.value is not None for _, row in _rows(sheet) for cell in row)
    ]
    if len(filled) > 1:
        # A sheet of notes has no numbers.
        filled = [title for title in filled if _has_numbers(sheets[title])] or filled
    if len(filled) > 1:
        raise ReadError(
            f"several sheets hold data ({quote_all(filled)}); pass one as " + advice(sheet=...)
        )
    return (filled or list(sheets))[0]


def open_excel(file: File, options: ReadOptions, notes: Notes) -> CellTable:
    load = require("openpyxl", "excel").load_workbook
    table = CellTable()
    with file.open() as content, library_errors_wrapped(".xlsx"):
        with zipfile.ZipFile(content) as archive:
            check_memory(4 * unpacked_size(archive))
        with (
            closing(load(content, read_only=True, data_only=True)) as results,
            closing(load(content, read_only=True)) as formulas,
        ):
            title = _choose_sheet(formulas, options.sheet)
            blanks = set()
            for number, row in _rows(results[title]):
                table.add(number, [_text(cell) for cell in row])
                blanks |= {
                    cell.coordinate
                    for cell in row
                    if cell.value is None and cell.data_type == "n" and hasattr(cell, "coordinate")
                }
            # A formula that was never calculated would pass for a gap or for padding.
            for _, row in _rows(formulas[title]) if blanks else ():
                for cell in row:
                    if cell.data_type == "f" and cell.coordinate in blanks:
                        raise ReadError(
                            f"the formula in cell {cell.coordinate} has no stored result; "
                            "open the workbook in a spreadsheet program and save it"
                        )
    return table
