"""Warnings that point at the user's code."""

import inspect
import warnings
from collections.abc import Iterable


class ThresholdWarning(UserWarning):
    """There are too few series to measure a detector's threshold."""


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the line of the user's that led here, however deep in the package this is."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in ("aeon", "aeon_lvq"):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def warn_all(messages: Iterable[str]) -> None:
    for message in messages:
        warn(message)
