"""Options that are a size in bytes, or a length in points or seconds."""

import re
from decimal import Decimal
from typing import NamedTuple

import click

_NUMBER = r"(\d+|\d*\.\d+) ?"
_BYTES_IN = {"": 1, "k": 10**3, "ki": 2**10, "m": 10**6, "mi": 2**20}
_SECONDS_IN = {"ms": 1e-3, "s": 1.0, "min": 60.0}


class Length(NamedTuple):
    amount: float
    in_seconds: bool


def as_bytes(context: click.Context, option: click.Parameter, text: str | None) -> int | None:
    if text is None:
        return None
    match = re.fullmatch(_NUMBER + "(|k|ki|m|mi)b?", text.strip().lower().replace("_", ""))
    size = Decimal(match[1]) * _BYTES_IN[match[2]] if match else 0
    if size < 1 or (match and not match[2] and "." in match[1]):
        raise click.BadParameter("give a size such as 16000, 16k or 16KiB.")
    return int(size)


def as_length(context: click.Context, option: click.Parameter, text: str | None) -> Length | None:
    if text is None:
        return None
    match = re.fullmatch(_NUMBER + "(|ms|s|min)", text.strip())
    if not match or not float(match[1]) or (not match[2] and "." in match[1]):
        raise click.BadParameter("give time points, such as 64, or a time, such as 1.5s or 200ms.")
    return Length(float(match[1]) * _SECONDS_IN.get(match[2], 1), bool(match[2]))


def in_points(length: Length | None, rate: float | None, flag: str) -> int | None:
    if length is None or not length.in_seconds:
        return length and int(length.amount)
    if rate is None:
        raise ValueError(f"{flag} is a time, but the rate is unknown; give it in time points")
    return max(1, round(length.amount * rate))
