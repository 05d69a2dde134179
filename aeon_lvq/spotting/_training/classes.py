"""A spotter's classes: the labels of its events, and the background."""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.events import Event
from aeon_lvq._recordings.labels import POSSIBLE_BACKGROUND_NAMES, guess_background
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._utils.messages import advice
from aeon_lvq._validation.labels import as_labels, as_text


def check_background(background: Any) -> Any:
    try:
        return as_labels([background]).item(0)
    except (TypeError, ValueError):
        raise TypeError(
            f"background must be a label, text or a whole number, not {background!r}"
        ) from None


def background_by_name(
    recordings: Sequence[Recording], events: Sequence[Sequence[Event]], background: Any
) -> Any:
    """If every point is labelled and none as the default, the label that is named like it."""
    n_labelled = sum(event.end - event.start for each in events for event in each)
    if background != "none" or n_labelled < sum(each.values.shape[1] for each in recordings):
        return background
    labels = {event.label for each in events for event in each}
    named = guess_background(sorted(label for label in labels if isinstance(label, str)))
    if named == background or labels == {named}:
        return background
    warnings.warn(
        f"nothing is labelled 'none', so {named!r} is taken to mean that nothing happens; pass "
        + advice(background=named)
        + " if it does, or "
        + advice(background="")
        + " to spot it as an event",
        stacklevel=4,
    )
    return named


def classes_and_targets(labels: Sequence[Any], background: Any) -> tuple[Array, Array]:
    """All classes, and the label that stands for each in the classifier.

    They differ only if the background is of another type than the events' labels.
    """
    if not labels:
        raise ValueError(f"y has no events: all of it is the background, {background!r}")
    events = np.unique(as_labels(list(dict.fromkeys(labels)), "y")).tolist()
    try:
        classes = np.unique(as_labels([*events, background]))
    except TypeError:
        # Such as numbered events, and the background "none".
        classes = np.array([background, *events], dtype=object)
        return classes, np.arange(len(classes))
    return classes, classes


def check_label_type(labels: Sequence[Any], classes: Array) -> None:
    """Refuse text labels for a spotter of numbered events, or the reverse, as none could match."""
    known = classes.item(-1)
    for label in labels:
        if any(isinstance(label, kind) != isinstance(known, kind) for kind in (str, bytes)):
            raise TypeError(f"y has the label {label!r}, but the spotter's are such as {known!r}")


def warn_if_named_like_background(classes: Array, background: Any, numbered_clips: bool) -> None:
    """Warn if the data has no background, but a class whose name says that it is."""
    for label in classes.tolist():
        name = str(as_text(np.array([label]))[0]).strip().lower()
        counted = numbered_clips and not name.isalpha()
        if label != background and name in POSSIBLE_BACKGROUND_NAMES and not counted:
            warnings.warn(
                f"nothing is labelled {background!r}, so {label!r} is spotted as an event; "
                "if it means that nothing happens, pass " + advice(background=label),
                stacklevel=4,
            )
            return
