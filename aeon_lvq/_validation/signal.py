"""What is known of a model's input, and matching other data to it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Signal:
    """The channels' names, the rate in hertz and the window in points; None where unknown."""

    channels: tuple[str, ...] | None = None
    rate: float | None = None
    cut: int | None = None


def match_channels(
    expected: Sequence[str] | None,
    found: Sequence[str] | None,
    source: str,
    warn: Callable[[str], object],
) -> list[int] | None:
    """The place in ``found`` of each expected channel, or None to go by position."""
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
