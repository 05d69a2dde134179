"""Parsing a block of plain lines in one call to NumPy.

This gives the same values as splitting the lines into cells, many times faster. It gives up on
anything unusual, and the slow path then says what is wrong, and where.
"""

import numpy as np

from aeon_lvq._kernels.arrays import Array

# Is put in empty cells, because it parses as a number and is unlikely to be anyone's label.
EMPTY = "+nAn"
# The type for text that often repeats. As bytes, its cells need not each become an object.
SHORT_TEXT = "S24"


def count_cells(line: str, separator: str) -> int:
    return len(line.split(None if separator == " " else separator))


def _with_empty_cells_marked(text: str, separator: str) -> list[str]:
    text = f"\n{text}\n"
    for left, right in [(separator, separator)] * 2 + [(separator, "\n"), ("\n", separator)]:
        text = text.replace(left + right, left + EMPTY + right)
    return text[1:-1].split("\n")


def _parse(lines: list[str], separator: str, dtypes: list[str], quoted: bool) -> Array | None:
    try:
        rows = np.loadtxt(
            lines,
            ",".join(dtypes) + ",",
            comments=None,
            delimiter=None if separator == " " else separator,
            quotechar='"' if quoted else None,
            ndmin=1,
        )
    except (ValueError, OverflowError):
        return None
    return rows if len(rows) == len(lines) else None


def _with_objects(dtypes: list[str]) -> list[str]:
    return ["O" if dtype == SHORT_TEXT else dtype for dtype in dtypes]


def parse_lines(
    lines: list[str], separator: str, dtypes: list[str], decimal: str
) -> list[Array] | None:
    """An array for each column, of the type given; None if any line is unusual."""
    text = "\n".join(lines)
    quoted = '"' in text
    if lines[0].isspace() or (quoted and separator != " " and (' "' in text or '" ' in text)):
        return None
    if decimal == ",":
        if "." in text or separator == ",":
            return None
        text = text.replace(",", ".")
        lines = text.split("\n")
    # Separators at the end of each line make empty columns.
    extra = 0 if quoted else max(0, count_cells(lines[0], separator) - len(dtypes))
    if not text.isascii() or decimal == ",":
        dtypes = _with_objects(dtypes)
    wanted = dtypes + ["U2"] * extra
    rows = _parse(lines, separator, wanted, quoted)
    if rows is None and separator != " " and not quoted:
        rows = _parse(_with_empty_cells_marked(text, separator), separator, wanted, quoted)
    if rows is None:
        return None
    columns = [rows[name] for name in rows.dtype.names or ()]
    words = (column for column in columns if column.dtype == SHORT_TEXT)
    if any(np.strings.str_len(column).max() == column.itemsize for column in words):
        # A text that fills its width may have been cut off.
        return parse_lines(lines, separator, _with_objects(dtypes), decimal)
    for column in columns[len(dtypes) :]:
        if not ((column == "") | (column == " ") | (column == EMPTY[:2])).all():
            return None
    if decimal == "," and any("." in "".join(c) for c in columns if c.dtype == object):
        return None
    return columns[: len(dtypes)]
