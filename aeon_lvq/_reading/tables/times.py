"""Putting rows in the order of their time stamps."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial
from itertools import pairwise
from typing import Any

from aeon_lvq._reading.problems import quote
from aeon_lvq._reading.tables.numbers import Place, plain

_CLOCK = re.compile(r"(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)(?:\s*([ap])m)?", re.IGNORECASE)
_DATE = re.compile(r"(\d{1,4})[-/. ](\d{1,2}|[A-Za-z]{3})[-/. ](\d{1,4})(?:[ T,]+(.+))?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def _number(decimal: str, cell: str) -> Decimal:
    # Nanoseconds since 1970 do not fit a float.
    return Decimal(plain(cell, decimal) or "no number")


def _clock(cell: str) -> timedelta:
    if not (match := _CLOCK.fullmatch(cell)):
        raise ValueError
    first, second, last, half = match.groups()
    parts = [float(part.replace(",", ".")) for part in (first, second, last) if part]
    if first is None:
        # 10:30 is hours and minutes, but 10:30.5 is minutes and seconds.
        parts = [*parts, 0] if last.isdigit() else [0, *parts]
    hours, minutes, seconds = parts
    if half:
        hours = hours % 12 + 12 * (half.lower() == "p")
    return timedelta(hours=hours, minutes=minutes, seconds=seconds)


def _date(order: str, cell: str) -> datetime:
    if not (match := _DATE.fullmatch(cell)):
        raise ValueError
    part = dict(zip(order, match.groups(), strict=False))
    if len(part["y"]) not in ((4,) if order == "ymd" else (2, 4)):
        raise ValueError
    year = datetime.strptime(part["y"], "%Y" if len(part["y"]) == 4 else "%y").year
    month = int(part["m"]) if part["m"].isdigit() else _MONTHS.index(part["m"].lower()) + 1
    return datetime(year, month, int(part["d"])) + _clock(match[4] or "0:00")


def time_keys(
    cells: Sequence[str], place: Place, decimal: str, time_format: str | None
) -> list[list[Any]]:
    """Sort keys for the cells: a list for each way in which they can all be read."""
    groups: list[list[Callable[[str], Any]]] = [
        [partial(_number, decimal)],
        [datetime.fromisoformat],
        [_clock],
        [partial(_date, order) for order in ("ymd", "dmy", "mdy")],
    ]
    if time_format is not None:
        groups = [[lambda cell: datetime.strptime(cell, time_format)]]
    furthest = 0
    for parsers in groups:
        readings = []
        for parse in parsers:
            keys: list[Any] = []
            try:
                for cell in cells:
                    keys.append(parse(cell))
            except (ValueError, ArithmeticError, re.error):
                furthest = max(furthest, len(keys))
            else:
                readings.append(keys)
        if readings:
            return readings
    raise ValueError(
        f"{place(furthest)}: cannot read {quote(cells[furthest])} as a time; correct it, or "
        "describe the times as in time_format='%d/%m/%Y %H:%M:%S'"
    )


def time_order(
    readings: list[list[Any]], rows: Iterable[int], place: Place, remedy: str
) -> list[int]:
    """The rows of one series, earliest first. ``remedy`` is the advice for a repeated time."""
    rows = list(rows)
    try:
        order, *others = (sorted(rows, key=keys.__getitem__) for keys in readings)
    except TypeError:
        raise ValueError(
            f"{place(rows[0])}: only some times of this series have a time zone; give all one"
        ) from None
    if any(other != order for other in others):
        raise ValueError(
            f"{place(rows[0])}: the order of this series depends on whether dates have the day "
            "or the month first; say which, as in time_format='%d/%m/%Y'"
        )
    for before, after in pairwise(order):
        if readings[0][before] == readings[0][after]:
            raise ValueError(
                f"{place(after)} repeats the time of {place(before)} in the same series; {remedy}"
            )
    return order
