"""Drawing labelled windows from excerpts, and training a classifier on them."""

import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from sklearn.base import clone

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.events import Span
from aeon_lvq._utils.memory import require_memory
from aeon_lvq._validation.layout import LayoutWarning
from aeon_lvq.spotting._decoding import centre
from aeon_lvq.spotting._excerpts import Excerpt, Stretch, excerpts_of
from aeon_lvq.spotting._splicing import Splicer, made_up_background

# The most windows of an event's class; of background beside events; and of other background.
CLASS_WINDOWS = 300
BACKGROUND_WINDOWS = 800
# A few classes get more each, up to this many together.
EVENT_WINDOWS = 1600
# A clip is spliced into other surroundings again, until its class has this many.
SPLICES = 24
_BESIDE = -1


def event_lengths(recordings: Sequence[list[Span]]) -> dict[int, list[int]]:
    """By class."""
    lengths = defaultdict(list)
    for events in recordings:
        for start, end, label in events:
            lengths[label].append(end - start)
    return dict(lengths)


@dataclass(frozen=True)
class Material:
    """What a spotter learns from. ``targets`` are the classifier's labels, by class index."""

    stretches: list[Stretch]
    targets: Array
    background: int
    seed: int

    @cached_property
    def backgrounds(self) -> list[Array]:
        return [values for stretch in self.stretches for values in stretch.backgrounds()]

    @cached_property
    def lengths(self) -> dict[int, list[int]]:
        return event_lengths([stretch.events for stretch in self.stretches])

    def excerpts(self, window: int) -> tuple[list[list[Excerpt]], set[tuple[int, int]]]:
        """In order, with the splices of a clip in one group; and the classes that touch."""
        rng, stretches = np.random.default_rng(self.seed), self.stretches
        backgrounds = self.backgrounds
        if not backgrounds:
            events = [x.values[:, start:end] for x in stretches for start, end, _ in x.events]
            backgrounds = made_up_background(events, window, rng)
            stretches = stretches + [Stretch(values, []) for values in backgrounds]
        clips = [stretch for stretch in stretches if stretch.is_clip]
        splicer = Splicer(clips, backgrounds, self.background, window, rng) if clips else None
        groups, touching = [], set()
        for stretch in stretches:
            if splicer and stretch.is_clip:
                copies = -(-SPLICES // len(self.lengths[stretch.events[0][2]]))
                groups.append([splicer.surround(stretch) for _ in range(copies)])
            else:
                groups += [[excerpt] for excerpt in excerpts_of(stretch)]
                pairs = pairwise(stretch.events)
                touching |= {(a[2], b[2]) for a, b in pairs if b[0] - a[1] <= window // 8}
        return groups, touching | (splicer.joined if splicer else set())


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
    edges = pairwise([excerpt.first, near, start, end, far, excerpt.last])
    for span, kind in zip(edges, [background, _BESIDE, label, _BESIDE, background], strict=True):
        yield *span, kind


def _window_at(values: Array, first: int, window: int) -> Array:
    """Mirrored where it reaches past an end."""
    length = values.shape[1]
    if 0 <= first <= length - window:
        return values[:, first : first + window]
    points = np.arange(first, first + window) % (2 * length)
    return values[:, np.minimum(points, 2 * length - 1 - points)]


def draw_windows(
    material: Material, excerpts: Sequence[Excerpt], window: int, hop: int, effort: float
) -> tuple[Array, Array]:
    """Windows spread evenly over each class, and their classes. ``effort`` scales their number."""
    rng, zones = np.random.default_rng(material.seed), defaultdict(list)
    for excerpt in excerpts:
        for start, end, kind in _zones(excerpt, window, hop, material.background):
            if end > start:
                zones[kind].append((excerpt.values, start, end))
    windows, labels = [], []
    for kind, spans in sorted(zones.items()):
        is_event = kind not in (_BESIDE, material.background)
        most = max(CLASS_WINDOWS, EVENT_WINDOWS / len(zones)) if is_event else BACKGROUND_WINDOWS
        ends = np.cumsum([end - start for _, start, end in spans])
        count = int(max(1, min(effort * most, ends[-1] / max(1, hop // 4))))
        points = ((np.arange(count) + rng.random(count)) * ends[-1] / count).astype(int)
        for point, place in zip(points, np.searchsorted(ends, points, "right"), strict=True):
            values, _, end = spans[place]
            first = end - (ends[place] - point) - centre(window, hop)
            windows.append(_window_at(values, first, window))
        labels += [kind if is_event else material.background] * count
    require_memory(
        8 * len(windows) * windows[0].size,
        f"training on {len(windows):,} windows of {window:,} points",
        "give a shorter window, or lower the recordings' rate",
    )
    return np.array(windows, dtype=float), np.array(labels)


def train(classifier: Any, windows: Array, targets: Array) -> Any:
    with warnings.catch_warnings():
        # A window may well have more channels than points.
        warnings.simplefilter("ignore", LayoutWarning)
        return clone(classifier).fit(windows, targets)
