"""Checks of what the plots are given."""

import warnings
from collections.abc import Collection, Iterable, Sequence
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np

from aeon_lvq._base import PrototypeMixin, parts_of
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._validation.labels import labels_for

MAX_CHANNELS = 16

Channels: TypeAlias = int | str | Sequence[int | str] | None


def check_model(model: Any) -> None:
    name = type(model).__name__
    if not isinstance(model, PrototypeMixin):
        hint = "; pass its step or best_estimator_ that is one" if hasattr(model, "fit") else ""
        raise TypeError(
            f"model must be a detector, classifier or clusterer of aeon-lvq, not {name}{hint}"
        )
    if not model.is_fitted:
        raise ValueError(f"this {name} is not fitted yet; call fit first")


def shape_decides(views: Collection[str]) -> bool:
    """Whether a model with these views uses its prototypes. One with no views always does."""
    return not views or any(view_name(key) == "shape" for key in views)


def view_name(key: str) -> str:
    """The same for a view of the series and for that view of its frames."""
    return key.removeprefix("frame_")


def check_data(model: Any, X: Any, y: Any) -> tuple[Series, Array | None]:
    """The series to draw with a model, which may be none, and their labels if given."""
    if X is None:
        if y is not None:
            raise ValueError("y is given without X; pass the series too")
        return [], None
    series = parts_of(model).check_input(X)
    return series, None if y is None else labels_for(y, len(series))


def as_list(choice: Any, name: str) -> list[Any]:
    """One item or several, without repeats."""
    several = isinstance(choice, Iterable) and not isinstance(choice, str)
    items = list(dict.fromkeys(choice)) if several else [choice]
    if not items:
        raise ValueError(f"{name} is empty; name at least one, or leave it out")
    return items


def first_few(count: int, limit: int, name: str) -> list[int]:
    """As many of ``count`` things as a picture has room for."""
    if count > limit:
        warnings.warn(
            f"only the first {limit} of {count} {name} are drawn; name the {name} to see others",
            stacklevel=4,
        )
    return list(range(min(count, limit)))


def _channel_number(channel: Any, count: int, names: Sequence[str] | None) -> int:
    if isinstance(channel, str) and names is not None:
        if channel not in names:
            raise ValueError(f"there is no channel {channel!r}, only {', '.join(map(repr, names))}")
        return names.index(channel)
    if isinstance(channel, bool | np.bool_) or not isinstance(channel, Integral):
        kinds = "whole numbers" if names is None else "whole numbers or names"
        raise TypeError(f"channels must be {kinds}, not {channel!r}")
    if not 0 <= int(channel) < count:
        raise ValueError(f"there is no channel {channel}: they run from 0 to {count - 1}")
    return int(channel)


def check_channel_choice(
    channels: Any, count: int, names: Sequence[str] | None = None
) -> list[int]:
    if channels is None:
        return first_few(count, MAX_CHANNELS, "channels")
    return [_channel_number(channel, count, names) for channel in as_list(channels, "channels")]
