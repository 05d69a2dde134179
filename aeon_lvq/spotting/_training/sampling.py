"""Drawing labelled windows from excerpts, and fitting a classifier on them."""

import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from sklearn.base import clone

from aeon_lvq._elastic.planning.inputs import AUTO_FRAMES_FROM
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.memory import require_memory
from aeon_lvq._validation.layout import LayoutWarning
from aeon_lvq._validation.series import MAX_MAGNITUDE
from aeon_lvq.spotting._decoding import centre
from aeon_lvq.spotting._training.data import TrainingData
from aeon_lvq.spotting._training.segments import Excerpt

# The most windows of each class of events.
CLASS_WINDOWS = 300
# The most windows of the background next to events, and as many again of the other background.
BACKGROUND_WINDOWS = 800
# If there are few classes, each gets more than CLASS_WINDOWS, up to this many in all.
EVENT_WINDOWS = 1600
# With long windows, none is centred this near an event's edge: outside it as a share of the
# window, and inside as a share of the event.
OUTER_MARGIN, INNER_MARGIN = 0.1, 0.2
# Stands for the background next to an event, which is sampled as a class of its own.
_NEAR_EVENT = -1


def _zones(excerpt: Excerpt, window: int, hop: int, background: int) -> Iterator[tuple[int, ...]]:
    """Spans of points, each with the class that a window centred there should get."""
    if excerpt.event is None:
        yield excerpt.first, excerpt.last, background
        return
    start, end, label = excerpt.event
    # Two events of one class can only be told apart by some background between them.
    inset = min(hop, (end - start) // 5)
    start, end = start + inset * excerpt.repeats[0], end - inset * excerpt.repeats[1]
    near, far = max(excerpt.first, start - window // 2), min(excerpt.last, end + window // 2)
    spans = list(pairwise([excerpt.first, near, start, end, far, excerpt.last]))
    if window >= AUTO_FRAMES_FROM:
        # Frames cannot tell the last moments of a sound from the first after it. Windows there
        # would teach the background every sound.
        before, after = (
            min(int(OUTER_MARGIN * window), gap * 2 // 3) for gap in (start - near, far - end)
        )
        inside = min(int(INNER_MARGIN * (end - start)), int(OUTER_MARGIN * window))
        spans[1:4] = (near, start - before), (start + inside, end - inside), (end + after, far)
    kinds = [background, _NEAR_EVENT, label, _NEAR_EVENT, background]
    for span, kind in zip(spans, kinds, strict=True):
        yield *span, kind


def _window_at(values: Array, first: int, window: int) -> Array:
    """The window that starts at ``first``, mirrored where it reaches past an end."""
    length = values.shape[1]
    if 0 <= first <= length - window:
        return values[:, first : first + window]
    points = np.arange(first, first + window) % (2 * length)
    return values[:, np.minimum(points, 2 * length - 1 - points)]


def draw_windows(
    data: TrainingData, excerpts: Sequence[Excerpt], window: int, hop: int, share: float
) -> tuple[Array, Array]:
    """Windows spread evenly over each class, and their classes. ``share`` scales their number."""
    rng, zones = np.random.default_rng(data.seed), defaultdict(list)
    for excerpt in excerpts:
        for start, end, kind in _zones(excerpt, window, hop, data.background):
            if end > start:
                zones[kind].append((excerpt.values, start, end))
    windows, labels = [], []
    for kind, spans in sorted(zones.items()):
        is_event = kind not in (_NEAR_EVENT, data.background)
        most = max(CLASS_WINDOWS, EVENT_WINDOWS / len(zones)) if is_event else BACKGROUND_WINDOWS
        ends = np.cumsum([end - start for _, start, end in spans])
        count = int(max(1, min(share * most, ends[-1] / max(1, hop // 4))))
        points = ((np.arange(count) + rng.random(count)) * ends[-1] / count).astype(int)
        for point, index in zip(points, np.searchsorted(ends, points, "right"), strict=True):
            values, _, end = spans[index]
            first = end - (ends[index] - point) - centre(window, hop)
            windows.append(_window_at(values, first, window))
        labels += [kind if is_event else data.background] * count
    require_memory(
        8 * len(windows) * windows[0].size,
        f"training on {len(windows):,} windows of {window:,} points",
        "give a shorter window, or lower the recordings' rate",
    )
    return np.array(windows, dtype=float), np.array(labels)


def fit_classifier(classifier: Any, windows: Array, targets: Array) -> Any:
    with warnings.catch_warnings():
        # A window may well have more channels than points.
        warnings.simplefilter("ignore", LayoutWarning)
        return clone(classifier).fit(windows, targets)


def _value_limits(windows: Array) -> Array:
    """The range of each channel within which a classifier's arithmetic is safe."""
    means = windows.mean(axis=2)
    level, between = means.mean(axis=0), means.std(axis=0)
    reach = np.maximum(1e8 * np.sqrt(windows.var(axis=2).mean(axis=0)), 500 * between)
    reach[np.ptp(windows, axis=(0, 2)) == 0] = np.inf
    return np.clip([level - reach, level + reach], -MAX_MAGNITUDE, MAX_MAGNITUDE)


def fit_on_all(data: TrainingData, classifier: Any, window: int, hop: int) -> tuple[Any, Array]:
    """A clone fitted on all the data, and the limits of the values that it accepts."""
    excerpts = [each for group in data.excerpts(window)[0] for each in group]
    windows, labels = draw_windows(data, excerpts, window, hop, 1)
    return fit_classifier(classifier, windows, data.targets[labels]), _value_limits(windows)
