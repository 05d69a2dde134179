"""What a model knows about its input, and matching other data to that."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass

# Rates that differ by less than this share are those of one sensor, whose clock drifts.
RATE_TOLERANCE = 0.02


@dataclass(frozen=True)
class InputMetadata:
    """The channels' names, the rate in hertz and the window in points; None where unknown.

    An estimator keeps this as ``_signal``, after its key in the model format.
    """

    channels: tuple[str, ...] | None = None
    rate: float | None = None
    cut: int | None = None


def rates_differ(rate: float, expected: float) -> bool:
    return abs(rate / expected - 1) > RATE_TOLERANCE


def rate_to_resample_to(rates: Sequence[float | None]) -> float | None:
    """The median rate, if the known ones differ too much for one model; else None."""
    known = [rate for rate in rates if rate]
    if known and max(known) / min(known) > 1 + RATE_TOLERANCE:
        return statistics.median_low(known)
    return None


def in_same_case(names: Sequence[str], like: Sequence[str]) -> list[str]:
    """The names, in the letter case that they have in ``like``."""
    known = {name.casefold(): name for name in like if name not in names}
    return [name if name in like else known.pop(name.casefold(), name) for name in names]


def match_channels(
    expected: Sequence[str] | None,
    found: Sequence[str] | None,
    source: str,
    warn: Callable[[str], object],
) -> list[int] | None:
    """The index in ``found`` of each expected channel, or None to match by position."""
    if expected is None or found is None or list(expected) == list(found):
        return None
    missing = [name for name in expected if name not in found]
    if not missing:
        return [list(found).index(name) for name in expected]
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
