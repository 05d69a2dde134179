"""Parsing time stamps: numbers, dates and times of day."""

import re
from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from aeon_lvq._reading.tables.cells import Locator, normalize_number
from aeon_lvq._recordings.clock import EPOCH
from aeon_lvq._utils.messages import choices, mention
from aeon_lvq._utils.text import quote

_TIME_OF_DAY = re.compile(
    r"(?:(\d+) days?,? )?(?:(\d+):)?(\d+):(\d\d?(?:[.,:]\d+)?)(?:\s*([ap])m)?", re.IGNORECASE
)
_DATE = re.compile(r"(\d{1,4})[-/. ](\d{1,2}|[A-Za-z]{3})[-/. ](\d{1,4})(?:[ T,]+(.+))?")
DAY_OR_MONTH = (
    "the order of this series depends on whether dates have the day or the month first; "
    "pass " + choices("time_format", "%d/%m/%Y", "%m/%d/%Y") + ", or the like"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def _number(decimal: str, cell: str) -> Decimal:
    # Nanoseconds since 1970 do not fit a float.
    return Decimal(normalize_number(cell, decimal) or "no number")


def _time_of_day(cell: str) -> timedelta:
    """A time of day or a duration, such as 10:30:59.2 or 1:00 PM."""
    if cell[2:9:3] in ("::", "::.") and cell[9:].isdigit() == (len(cell) > 8) and cell < "24":
        # The usual spelling, several times faster.
        return datetime.fromisoformat("1970-01-01T" + cell) - EPOCH
    if not (match := _TIME_OF_DAY.fullmatch(cell)):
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
    return _day(order, match.group(1, 2, 3)) + _time_of_day(match[4] or "0:00")


def parse_timestamps(
    cells: Sequence[str], locate: Locator, decimal: str, time_format: str | None
) -> dict[str, list[Any]]:
    """Parse the cells as numbers, dates or durations.

    The result has a list for each way in which all cells can be read: 01/02/2024 has two.
    """
    groups: list[dict[str, Callable[[str], Any]]] = [
        {"number": partial(_number, decimal)},
        {"iso": datetime.fromisoformat},
        {"clock": _time_of_day},
        {order: partial(_date, order) for order in ("ymd", "dmy", "mdy")},
    ]
    if time_format is not None:
        groups = [{"format": lambda cell: datetime.strptime(cell, time_format)}]
    furthest = 0
    for parsers in groups:
        interpretations = {}
        for way, parse in parsers.items():
            stamps: list[Any] = []
            try:
                stamps.extend(map(parse, cells))
            except (ValueError, ArithmeticError, re.error):
                furthest = max(furthest, len(stamps))
            else:
                interpretations[way] = stamps
        if interpretations:
            return interpretations
    raise ValueError(
        f"{locate(furthest)}: cannot read {quote(cells[furthest])} as a time; correct it, or "
        "describe the times as in " + mention(time_format="%d/%m/%Y %H:%M:%S")
    )


def as_floats(
    stamps: list[Any], locate: Locator, origin: int = 0
) -> tuple[list[float], str | None]:
    """Parsed time stamps as floats, and their kind.

    Numbers are counted from ``origin``, and have the kind None. The others become seconds, of the
    kind "date" or "time of day".
    """
    first = stamps[0]
    if isinstance(first, Decimal):
        return [float(stamp - origin if origin else stamp) for stamp in stamps], None
    if isinstance(first, timedelta):
        return [stamp.total_seconds() for stamp in stamps], "time of day"
    # A format with no date gives a day in 1900.
    start = datetime(1900, 1, 1) if first.date() == date(1900, 1, 1) else EPOCH
    zero = start.replace(tzinfo=first.tzinfo and UTC)
    try:
        seconds = [(stamp - zero).total_seconds() for stamp in stamps]
    except TypeError:
        row = next(
            row for row, stamp in enumerate(stamps) if bool(stamp.tzinfo) != bool(first.tzinfo)
        )
        raise ValueError(f"{locate(row)}: only some times have a time zone; give all one") from None
    return seconds, "date" if start is EPOCH else "time of day"


def parse_as_floats(
    cells: Sequence[str], decimal: str, time_format: str | None
) -> tuple[list[float], str | None]:
    """`as_floats` for the first way in which the cells can be read. Errors have no location."""
    first, *_ = parse_timestamps(cells, str, decimal, time_format).values()
    return as_floats(first, str)
