"""Reading time stamps."""

import re
from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from aeon_lvq._recordings.clock import EPOCH
from aeon_lvq._recordings.tables.cells import Place, plain
from aeon_lvq._utils.text import quote

_CLOCK = re.compile(
    r"(?:(\d+) days?,? )?(?:(\d+):)?(\d+):(\d\d?(?:[.,:]\d+)?)(?:\s*([ap])m)?", re.IGNORECASE
)
_DATE = re.compile(r"(\d{1,4})[-/. ](\d{1,2}|[A-Za-z]{3})[-/. ](\d{1,4})(?:[ T,]+(.+))?")
DAY_OR_MONTH = (
    "the order of this series depends on whether dates have the day or the month first; "
    "say which, as in time_format='%d/%m/%Y'"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def _number(decimal: str, cell: str) -> Decimal:
    # Nanoseconds since 1970 do not fit a float.
    return Decimal(plain(cell, decimal) or "no number")


def _clock(cell: str) -> timedelta:
    if cell[2:9:3] in ("::", "::.") and cell[9:].isdigit() == (len(cell) > 8) and cell < "24":
        # The usual spelling, several times faster.
        return datetime.fromisoformat("1970-01-01T" + cell) - EPOCH
    if not (match := _CLOCK.fullmatch(cell)):
        raise ValueError
    days, first, second, last, half = match.groups()
    if ":" in last:
        # 10:30:59:20 counts milliseconds.
        last = "{}.{:0>3}".format(*last.split(":"))
    parts = [float(part.replace(",", ".")) for part in (first, second, last) if part]
    if first is None:
        # 10:30 is hours and minutes, but 10:30.5 is minutes and seconds.
        parts = [*parts, 0] if last.isdigit() else [0, *parts]
    hours, minutes, seconds = parts
    if half:
        hours = hours % 12 + 12 * (half.lower() == "p")
    return timedelta(days=int(days or 0), hours=hours, minutes=minutes, seconds=seconds)


@lru_cache(maxsize=64)
def _day(order: str, parts: tuple[str, ...]) -> datetime:
    part = dict(zip(order, parts, strict=True))
    if len(part["y"]) not in ((4,) if order == "ymd" else (2, 4)):
        raise ValueError
    year = datetime.strptime(part["y"], "%Y" if len(part["y"]) == 4 else "%y").year
    month = int(part["m"]) if part["m"].isdigit() else _MONTHS.index(part["m"].lower()) + 1
    return datetime(year, month, int(part["d"]))


def _date(order: str, cell: str) -> datetime:
    if not (match := _DATE.fullmatch(cell)):
        raise ValueError
    return _day(order, match.group(1, 2, 3)) + _clock(match[4] or "0:00")


def time_keys(
    cells: Sequence[str], place: Place, decimal: str, time_format: str | None
) -> dict[str, list[Any]]:
    """The cells as numbers, dates or durations, in each way in which they can all be read."""
    groups: list[dict[str, Callable[[str], Any]]] = [
        {"number": partial(_number, decimal)},
        {"iso": datetime.fromisoformat},
        {"clock": _clock},
        {order: partial(_date, order) for order in ("ymd", "dmy", "mdy")},
    ]
    if time_format is not None:
        groups = [{"format": lambda cell: datetime.strptime(cell, time_format)}]
    furthest = 0
    for parsers in groups:
        readings = {}
        for way, parse in parsers.items():
            keys: list[Any] = []
            try:
                keys.extend(map(parse, cells))
            except (ValueError, ArithmeticError, re.error):
                furthest = max(furthest, len(keys))
            else:
                readings[way] = keys
        if readings:
            return readings
    raise ValueError(
        f"{place(furthest)}: cannot read {quote(cells[furthest])} as a time; correct it, or "
        "describe the times as in time_format='%d/%m/%Y %H:%M:%S'"
    )


def as_floats(keys: list[Any], place: Place, origin: int = 0) -> tuple[list[float], str | None]:
    """Numbers less ``origin``, or else seconds and whether they are a "date" or a "time of day"."""
    first = keys[0]
    if isinstance(first, Decimal):
        return [float(key - origin if origin else key) for key in keys], None
    if isinstance(first, timedelta):
        return [key.total_seconds() for key in keys], "time of day"
    # A format with no date gives a day in 1900.
    start = datetime(1900, 1, 1) if first.date() == date(1900, 1, 1) else EPOCH
    zero = start.replace(tzinfo=first.tzinfo and UTC)
    try:
        seconds = [(key - zero).total_seconds() for key in keys]
    except TypeError:
        row = next(row for row, key in enumerate(keys) if bool(key.tzinfo) != bool(first.tzinfo))
        raise ValueError(f"{place(row)}: only some times have a time zone; give all one") from None
    return seconds, "date" if start is EPOCH else "time of day"
