"""What a model knows about its input, and matching other data to that."""

import re
import statistics
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from aeon_lvq._utils.text import simplify_name

# A phone's rate wanders by a few percent between recordings, so only a larger ratio is refused.
_MAX_RATE_RATIO = 1.1
# Where data can be resampled to a model's rate, it is, unless it is off by less than this share.
_MAX_DRIFT = 0.02

_UNIT_SPELLINGS = {"dps": "deg/s", "°/s": "deg/s", "m/s/s": "m/s2", "ms-2": "m/s2", "°": "deg"}


@dataclass(frozen=True)
class InputMetadata:
    """The channels' names, the rate in hertz and the window in points; None where unknown.

    An estimator keeps this as ``_signal``, after its key in the model format.
    """

    channels: tuple[str, ...] | None = None
    rate: float | None = None
    cut: int | None = None


def rates_differ(rate: float, expected: float) -> bool:
    """Whether two rates are too far apart for one model."""
    return not 1 / _MAX_RATE_RATIO <= rate / expected <= _MAX_RATE_RATIO


def needs_resampling(rate: float, expected: float) -> bool:
    return abs(rate / expected - 1) > _MAX_DRIFT


def rate_to_resample_to(rates: Sequence[float | None]) -> float | None:
    """The median rate, if the known ones differ by more than a clock's drift; else None."""
    known = [rate for rate in rates if rate]
    return (
        statistics.median_low(known) if known and needs_resampling(max(known), min(known)) else None
    )


def plain_unit(unit: str) -> str:
    """A unit in one spelling."""
    unit = unicodedata.normalize("NFKC", re.sub(r"[\s^()\[\]]", "", unit)).casefold()
    return _UNIT_SPELLINGS.get(unit, unit.replace("\N{GREEK SMALL LETTER MU}", "u"))


def _unit(name: str) -> str:
    """The unit in a name's brackets; empty if there is none."""
    return plain_unit("".join(re.split(r"[(\[]", name, maxsplit=1)[1:]))


def _units_differ(name: str, other: str) -> bool:
    return len({_unit(name), _unit(other)} - {""}) > 1


def respell_channels(
    names: Sequence[str], like: Sequence[str], *, any_unit: bool = True
) -> list[str]:
    """The names as ``like`` spells them, where only letter case, punctuation or a unit differs."""
    respelt = list(names)
    for simplify in (str.casefold, simplify_name):
        wanted = [name for name in like if name not in respelt]
        spare = {k: simplify(name) for k, name in enumerate(respelt) if wanted and name not in like}
        keys = [simplify(name) for name in wanted]
        for name, key in zip(wanted, keys, strict=True):
            found = [k for k, other in spare.items() if other == key]
            is_plain = key and len(found) == 1 == keys.count(key)
            if is_plain and (any_unit or not _units_differ(name, respelt[found[0]])):
                respelt[found[0]] = name
    return respelt


def match_channels(
    expected: Sequence[str] | None,
    found: Sequence[str] | None,
    source: str,
    warn: Callable[[str], object],
) -> list[int] | None:
    """The index in ``found`` of each expected channel, or None to match by position."""
    if expected is None or found is None or list(expected) == list(found):
        return None
    respelt = respell_channels(found, expected)
    missing = [name for name in expected if name not in respelt]
    if not missing:
        order = [respelt.index(name) for name in expected]
        pairs = ((found[index], name) for index, name in zip(order, expected, strict=True))
        if odd := next((pair for pair in pairs if _units_differ(*pair)), None):
            warn(
                f"{source} has the channel {odd[0]!r}, but the model was trained on {odd[1]!r}; "
                "if the units differ, convert the values"
            )
        return order
    has, wanted = (", ".join(map(repr, names)) for names in (found, expected))
    if len(missing) < len(expected) or len(found) != len(expected):
        raise ValueError(
            f"{source} lacks the channel{'s' * (len(missing) > 1)} "
            f"{', '.join(map(repr, missing))}: it has {has}, and the model was trained on {wanted}"
        )
    warn(
        f"{source} has the channels {has}, but the model was trained on {wanted}; they are "
        "matched by position, so rename them if that is wrong"
    )
    return None
