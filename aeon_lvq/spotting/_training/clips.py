"""Giving cut clips the surroundings that they will have in a stream."""

from collections.abc import Sequence

import numpy as np
from scipy.signal import lfilter

from aeon_lvq._kernels.arrays import Array
from aeon_lvq.spotting._training.segments import Excerpt, Segment

# A clip's neighbour is drawn from the BEST_JOINS that fit it best, out of MAX_NEIGHBOURS.
BEST_JOINS = 3
MAX_NEIGHBOURS = 1000
# Roughness counts for less than level, as it may well change where an event starts.
ROUGHNESS_WEIGHT = 0.1
# An event follows another directly only if it joins this many times better than background.
BACKGROUND_PREFERENCE = 2.0
# The share of pauses that are cut short, so that events also occur close together.
SHORT_PAUSES = 0.3
# The ends of an event of at most this many points say nothing of the level around it.
LONGEST_SPIKE = 8
N_SYNTHETIC = 64


def _edge(values: Array, side: int, reach: int) -> Array:
    """The first few points if ``side`` is 0, or the last few if it is 1."""
    count = max(1, min(reach, values.shape[1] // 4))
    return values[:, -count:] if side else values[:, :count]


def synthetic_background(
    events: Sequence[Array], window: int, rng: np.random.Generator
) -> list[Array]:
    """Background for data that has none: faint noise at the levels where events start and end."""
    some = [events[index].astype(float) for index in rng.permutation(len(events))[:256]]
    spread = np.median([x.std(axis=1) for x in some], axis=0)[:, np.newaxis]
    pieces = []
    for _ in range(N_SYNTHETIC):
        level = _edge(some[rng.integers(len(some))], int(rng.integers(2)), window // 8).mean(axis=1)
        autocorrelation = 1 - 10 ** rng.uniform(-2, 0)
        noise = lfilter([1], [1, -autocorrelation], rng.normal(size=(len(level), 4 * window)))
        scale = spread * 10 ** rng.uniform(-2, -0.3) / noise.std()
        pieces.append(level[:, np.newaxis] + scale * noise)
    return pieces


def background_like_edges(
    events: Sequence[Array], window: int, rng: np.random.Generator
) -> list[Array]:
    """The likeliest background of some clips: noise like that at their quieter starts and ends."""
    edges = [_edge(x, side, window // 16).astype(float) for x in events[:256] for side in (0, 1)]
    noise = np.percentile([np.diff(x, prepend=x[:, :1]).std(axis=1) for x in edges], 25, axis=0)
    shape, spread = (len(noise), 4 * window), noise[:, np.newaxis] / np.sqrt(2)
    return [rng.normal(x.mean(axis=1, keepdims=True), spread, shape) for x in edges[:N_SYNTHETIC]]


class ClipSplicer:
    """Surrounds a clip with background and other clips whose ends resemble its own."""

    def __init__(
        self,
        clips: Sequence[Segment],
        backgrounds: Sequence[Array],
        background: int,
        window: int,
        rng: np.random.Generator,
    ) -> None:
        self.background, self.window, self.rng = background, window, rng
        # Long background is cut up, so that not only its ends meet events.
        pauses = [
            piece
            for x in backgrounds
            for piece in np.array_split(x, max(1, x.shape[1] // window), axis=1)
        ]
        pauses = [pauses[index] for index in rng.permutation(len(pauses))[:MAX_NEIGHBOURS]]
        others = [clips[index] for index in rng.permutation(len(clips))[:MAX_NEIGHBOURS]]
        self.pieces = pauses + [clip.values for clip in others]
        self.labels = np.array([background] * len(pauses) + [c.events[0][2] for c in others])
        self.edges = np.array(
            [[self._edge_features(x, side) for x in self.pieces] for side in (0, 1)]
        )
        spread = self.edges.std(axis=(0, 1))
        self.weights = np.divide(1, spread, out=np.zeros_like(spread), where=spread > 0)
        self.weights[len(spread) // 2 :] *= ROUGHNESS_WEIGHT
        # The pairs of classes that were joined.
        self.joined: set[tuple[int, int]] = set()

    def _edge_features(self, values: Array, side: int) -> Array:
        """Each channel's level and roughness at one end."""
        level = _edge(values, side, self.window // 64).mean(axis=1, dtype=float)
        roughness = _edge(values, side, self.window // 8).std(axis=1, dtype=float)
        return np.concatenate([level, np.sqrt(roughness)])

    def _neighbour(self, values: Array, label: int, side: int) -> int:
        """The index of a piece to put before ``values`` if ``side`` is 0, or after if it is 1."""
        is_pause = self.labels == self.background
        if label != self.background and values.shape[1] <= LONGEST_SPIKE:
            return int(self.rng.choice(np.flatnonzero(is_pause)))
        differences = (self.edges[1 - side] - self._edge_features(values, side)) * self.weights
        distances = (differences**2).sum(axis=1) + self.rng.uniform(1e-9, 2e-9, len(differences))
        distances[~is_pause] *= BACKGROUND_PREFERENCE
        allowed = np.flatnonzero(self.labels != label)
        best = allowed[np.argsort(distances[allowed])[:BEST_JOINS]]
        odds = distances[best] ** -2
        return int(self.rng.choice(best, p=odds / odds.sum()))

    def _context(self, values: Array, label: int, side: int) -> tuple[Array, int]:
        """A window of points for one side of a clip, and how many next to it are background."""
        pieces: list[Array] = []
        own, room = 0, self.window
        while room:
            chosen = self._neighbour(values, label, side)
            values, length = self.pieces[chosen], min(room, self.pieces[chosen].shape[1])
            before, label = label, self.labels.item(chosen)
            if label == self.background and self.rng.random() < SHORT_PAUSES:
                length = min(length, self.rng.integers(self.window // 8, self.window // 2 + 1) + 1)
            values = values[:, :length] if side else values[:, -length:]
            if not pieces:
                own = length * (label == self.background)
                self.joined.add((before, label) if side else (label, before))
            pieces.append(values)
            room -= length
        return np.hstack(pieces if side else pieces[::-1]), int(own)

    def surround(self, clip: Segment) -> Excerpt:
        label = clip.events[0][2]
        (before, lead), (after, trail) = (self._context(clip.values, label, s) for s in (0, 1))
        start, end = self.window, self.window + clip.n_points
        values = np.hstack([before, clip.values, after])
        # Clips of no known group are held out in their order, which is likely that of time.
        source = clip.source if isinstance(clip.source, str) else None
        return Excerpt(values, start - lead, end + trail, (start, end, label), source=source)
