"""All that a spotter knows besides its classifier. The C export reads it too."""

from dataclasses import dataclass
from typing import Any

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.arguments import check_integer

# Costs are whole numbers, so that every machine decodes alike. This many make a factor of e.
COST_UNIT = 16
MAX_TRANSITION = 30_000
DELAY_IN_WINDOWS = 3


def margin(window: int, hop: int) -> int:
    """A window speaks for the ``hop`` points at its centre, which start this far into it."""
    return (window - hop) // 2


def centre(window: int, hop: int) -> int:
    """The point of a window whose class it is trained to tell."""
    return margin(window, hop) + hop // 2


def least_delay(window: int, hop: int) -> int:
    return window - margin(window, hop)


def checked_delay(delay: Any, window: int, hop: int) -> int:
    if delay is None:
        return DELAY_IN_WINDOWS * window
    delay, least = check_integer(delay, "delay, in points,"), least_delay(window, hop)
    if delay < least:
        raise ValueError(
            f"delay must be at least {least} points, as a window of {window} labels its "
            f"centre, not {delay}; for less, fit with a shorter window"
        )
    return delay


def longest_bridge(window: int) -> int:
    return window // 4


@dataclass(frozen=True, eq=False)
class Plan:
    """How a stream is cut into windows, and how their costs become events.

    ``transitions[i, j]`` is the cost of a window of class j after one of class i. An event of
    class k under ``shortest[k]`` points is dropped. A window whose novelty score is ``novelty``
    is as likely as not background; None leaves that to the classifier.
    """

    window: int
    hop: int
    delay: int
    background: int
    transitions: Array
    shortest: Array
    novelty: float | None = None

    @property
    def lag(self) -> int:
        """How many later windows the decoder sees before it decides one."""
        return (self.delay - least_delay(self.window, self.hop)) // self.hop

    @property
    def bridge(self) -> int:
        """The most missing points in a row that do not end a stretch."""
        return longest_bridge(self.window)
