"""Options that are a size in bytes, a count, or a length in points or seconds."""

import re
from decimal import Decimal
from typing import NamedTuple

import click

_NUMBER = r"(\d+|\d*\.\d+) ?"
_BYTES_IN = {"": 1, "k": 10**3, "ki": 2**10, "m": 10**6, "mi": 2**20}
_COUNT_IN = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}
_SECONDS_IN = {"ms": 1e-3, "s": 1.0, "min": 60.0}


class Length(NamedTuple):
    amount: float
    in_seconds: bool


def _multiplied(text: str, factors: dict[str, int], unit: str, hint: str) -> int:
    pattern = f"{_NUMBER}({'|'.join(factors)})(?:{unit})?"
    match = re.fullmatch(pattern, text.strip().lower().replace("_", ""))
    amount = Decimal(match[1]) * factors[match[2]] if match else 0
    if amount < 1 or (match and not match[2] and "." in match[1]):
        raise click.BadParameter(hint)
    return int(amount)


def as_bytes(context: click.Context, option: click.Parameter, text: str | None) -> int | None:
    hint = "give a size such as 16000, 16k or 16KiB."
    return None if text is None else _multiplied(text, _BYTES_IN, "b", hint)


def as_count(context: click.Context, option: click.Parameter, text: str | None) -> int | None:
    hint = "give a count such as 50000, 100k or 1.5M."
    return None if text is None else _multiplied(text, _COUNT_IN, "", hint)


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
