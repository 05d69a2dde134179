"""The motif view: which small shapes occur, how often and how strongly, wherever they are."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._elastic.mahalanobis import Within, class_means, left_out, separate
from aeon_lvq._elastic.patches import (
    TAPS,
    count_levels,
    draw_motifs,
    patch_starts,
    patches_at,
    running_sums,
)
from aeon_lvq._elastic.scaler import MAX_STANDARDISED, MAX_WEIGHT, OUTLIER, Scaler
from aeon_lvq._elastic.sketch import MEMORY, Sketch
from aeon_lvq._elastic.tables import Tables, indices, restore_table, rounded, store_tables
from aeon_lvq._elastic.views.base import MAX_LAGS, Fit, Layout, Lesson, Sighting, View
from aeon_lvq._elastic.weighting import UNUSED
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.judge import Projection, VectorScorer
from aeon_lvq._kernels.views import MotifDescriber
from aeon_lvq._validation.fields import MAX_COUNT, Fields, Tree

MOTIFS = 32
# The segments of the spectrum have an even length within these, or there is none.
SEGMENTS = (8, 256)
# The covariance comes from the series in the folds, and others up to this count.
MAX_RESIDUALS = 2048
# The rounding error that a coordinate may have, where a class's own spread is about 1.
TOLERANCE = 0.05


def _squared_distances(points: Array, prototypes: Array) -> Array:
    return (
        (points**2).sum(axis=1)[:, np.newaxis] - 2 * points @ prototypes.T + (prototypes**2).sum(1)
    )


@dataclass(frozen=True)
class Classes:
    """A prototype for each class in ``labels``, in the ``directions`` that separate them.

    A mean of few series lies far from all others by chance, so ``handicaps`` add to the
    distances of the better known ones. ``sizes`` counts the series behind each.
    """

    labels: Array
    sizes: Array
    directions: Array
    prototypes: Array
    handicaps: Array

    @classmethod
    def none(cls, size: int) -> Self:
        nothing = np.zeros((0, 1), np.float32)
        directions = np.zeros((1, size), np.float32)
        return cls(np.zeros(0, np.intc), np.zeros(0), directions, nothing, nothing.ravel())

    @classmethod
    def of(cls, labels: Array, sizes: Array, means: Array, directions: Array, usual: float) -> Self:
        """``usual`` is a new series' squared distance from its class's true mean."""
        directions = rounded(directions)
        prototypes = rounded(means @ directions.T, TOLERANCE)
        handicaps = rounded(usual * (1 / sizes.min() - 1 / sizes), 1e-3 * usual)
        return cls(labels.astype(np.intc), sizes.astype(float), directions, prototypes, handicaps)

    def tables(self) -> Tables:
        return {name: getattr(self, name) for name in ("directions", "prototypes", "handicaps")}


@dataclass(frozen=True)
class MotifView(View):
    """``floors`` is by channel and level. A stream keeps a ``sketch``.

    Of the description's numbers, the view uses those at the rising indices ``kept``, or all.
    """

    motifs: Array
    floors: Array
    lags: int
    segment: int
    kept: Array | None
    scaler: Scaler
    classes: Classes
    sketch: Sketch | None = None

    name = "motif"
    usual_weight = 2.0
    novelty_power = 1.0

    @classmethod
    def blank(cls, layout: Layout, rng: np.random.Generator, count: int = MOTIFS) -> Self:
        length = layout.usual_length
        motifs, floors = draw_motifs(layout.lens, layout.series, count_levels(length), count, rng)
        segment = min(length - length % 2, SEGMENTS[1]) if length >= SEGMENTS[0] else 0
        size = MotifDescriber(motifs, floors, layout.lags, segment).size
        return cls(
            motifs, floors, layout.lags, segment, None, Scaler.blank(size), Classes.none(size)
        )

    @property
    def describer(self) -> MotifDescriber:
        return MotifDescriber(self.motifs, self.floors, self.lags, self.segment, self.kept)

    @property
    def _unit(self) -> float:
        return len(self.scaler.means) / 2

    def fitted(self, descriptions: Array, lesson: Lesson, rng: np.random.Generator) -> Fit:
        scaler = self.scaler.updated(descriptions).narrowed()
        rows, labels = scaler.apply(descriptions, OUTLIER), lesson.labels
        sizes = np.bincount(labels)
        means = class_means(rows, labels, len(sizes))
        spare = rng.permutation(np.flatnonzero(lesson.folds == UNUSED))
        dealt = np.flatnonzero(lesson.folds != UNUSED)
        sample = np.concatenate([dealt, spare[: max(MAX_RESIDUALS - len(dealt), 0)]])
        within = Within.of(rows[sample] - means[labels[sample]], len(sample) - len(sizes))
        separation = separate(means, within)
        unseen = left_out(within, separation, labels[sample], sizes)

        judged = np.flatnonzero(lesson.folds[sample] >= 0)
        unseen, cases, own = unseen[judged], np.arange(len(judged)), labels[sample[judged]]
        others = sizes[own] - 1
        usual = float(np.median(unseen[cases, own] * others / sizes[own])) if len(own) else 0.0
        classes = Classes.of(np.arange(len(sizes)), sizes, means, separation.directions, usual)

        # What lies outside the directions adds the same to every class, and is taken away.
        seen = _squared_distances(rows[sample[judged]] @ classes.directions.T, classes.prototypes)
        unseen += (seen.min(axis=1) - unseen.min(axis=1))[:, np.newaxis] + classes.handicaps
        unseen[cases, own] -= usual / others / sizes[own]
        view = replace(self, scaler=scaler, classes=classes)
        return Fit(view, np.log1p(np.maximum(unseen, 0) / view._unit))

    def rescaled(self, descriptions: Array) -> Self:
        scaler = self.scaler.updated(descriptions)
        sketch = self.sketch and self.sketch.rescaled(*scaler.change_from(self.scaler), OUTLIER)
        return replace(self, scaler=scaler, sketch=sketch)

    def stepped(
        self, descriptions: Array, lesson: Lesson, shares: Array, rng: np.random.Generator
    ) -> Self:
        rows, known, count = self.scaler.apply(descriptions, OUTLIER), self.classes, len(shares)
        sketch = (self.sketch or Sketch.blank(rows.shape[1])).updated(rows, lesson.labels, count)
        if (sketch.counts[known.labels] >= np.minimum(known.sizes, MEMORY)).all():
            labels = np.flatnonzero(sketch.counts)
            means, within = sketch.means[labels], sketch.within()
            directions = separate(means, within).directions
            usual = within.usual_distance(sketch.squares.sum())
            classes = Classes.of(labels, sketch.counts[labels], means, directions, usual)
        else:
            # The fit still knows more than the stream, so only its prototypes follow.
            arrived = np.bincount(lesson.labels, minlength=count)[known.labels]
            points = class_means(rows @ known.directions.T, lesson.labels, count)[known.labels]
            seen = np.minimum(known.sizes + sketch.counts[known.labels], MEMORY)
            steps = (arrived / np.maximum(seen, arrived))[:, np.newaxis]
            moved = known.prototypes + steps * (points - known.prototypes)
            classes = replace(known, prototypes=moved.astype(np.float32))
        return replace(self, classes=classes, sketch=sketch)

    @property
    def labels(self) -> Array:
        return self.classes.labels

    def renumbered(self, places: Array, n_classes: int) -> Self:
        sketch = self.sketch and self.sketch.renumbered(places, n_classes)
        return replace(
            self, classes=replace(self.classes, labels=places[self.labels]), sketch=sketch
        )

    def scorer(self) -> VectorScorer:
        scaler, classes = self.scaler, self.classes
        directions = classes.directions
        biases = np.zeros((1, len(directions)), np.float32)
        return VectorScorer(
            self.describer,
            scaler.means,
            scaler.gains,
            OUTLIER,
            classes.prototypes,
            np.ones_like(classes.prototypes),
            classes.labels,
            Projection(0, [0, directions.shape[1]], directions, biases),
            self._unit + classes.handicaps.astype(float),
            self._unit,
        )

    def sightings(self, x: Array, description: Array, winner: int, rival: int) -> list[Sighting]:
        classes = self.classes
        if not np.isin([winner, rival], classes.labels).all():
            return []
        pair = [np.flatnonzero(classes.labels == label)[0] for label in (winner, rival)]
        numbers = self.scaler.apply(description[np.newaxis], OUTLIER)[0].astype(float)
        prototypes = classes.prototypes[pair].astype(float)
        near, far = ((classes.directions @ numbers - prototypes) ** 2).sum(axis=1)
        near, far = self._unit + classes.handicaps[pair] + [near, far]
        # The gap in distance is linear in the numbers; the secant makes it the gap in score.
        secant = np.log(far / near) / (far - near) if far != near else 1 / near
        pulls = 2 * secant * (prototypes[0] - prototypes[1]) @ classes.directions * numbers

        (channels, levels), count = self.floors.shape, len(self.motifs)
        by_number = np.zeros((2, channels * self.describer.per_channel + 1))
        by_number[:, slice(None) if self.kept is None else self.kept] = pulls, numbers
        by_motif = by_number[:, :-1].reshape(2, channels, -1)[:, :, : 3 * levels * count]
        shares, amounts = by_motif.reshape(2, channels, levels, 3, count)
        found, sums = [], running_sums(x)
        for level in range(levels):
            if not len(starts := patch_starts(x.shape[1], level)):
                break
            patches = patches_at(sums, starts, level)
            norms = np.sqrt((patches**2).sum(axis=2) + self.floors[:, [level]].astype(float) ** 2)
            responses = patches @ self.motifs.T
            places = (responses / norms[:, :, np.newaxis]).argmax(axis=1)
            for (channel, k), place in np.ndenumerate(places):
                start = int(starts[place])
                span = x[channel, start : start + TAPS * 2**level]
                values = span.mean() + responses[channel, place, k] * self.motifs[k].repeat(
                    2**level
                )
                wins, strength, miss = amounts[channel, level, :, k]
                share = float(shares[channel, level, :, k].sum())
                found.append(Sighting(channel, start, values, share, bool(wins + strength > miss)))
        return found

    def tables(self) -> Tables:
        kept = {} if self.kept is None else {"kept": indices(self.kept)}
        own = {"motifs": self.motifs, "floors": self.floors, **kept}
        return {**own, **self.scaler.tables(), **self.classes.tables()}

    def store(self) -> Tree:
        return {
            **store_tables({"motifs": self.motifs, "floors": self.floors, **self.classes.tables()}),
            "lags": self.lags,
            "segment": self.segment,
            "kept": None if self.kept is None else indices(self.kept),
            "scaler": self.scaler.store(),
            "labels": self.labels,
            "sizes": self.classes.sizes,
            "sketch": self.sketch and self.sketch.store(),
        }

    @classmethod
    def restore(cls, fields: Fields, channels: int, n_classes: int, adaptive: bool) -> Self:
        motifs = restore_table(fields, "motifs", (None, TAPS), -2, 2)
        floors = restore_table(fields, "floors", (channels, None), 1e-5, 1e5)
        lags, segment = (
            fields.integer("lags", 0, MAX_LAGS),
            fields.integer("segment", 0, SEGMENTS[1]),
        )
        fields.require(len(motifs) in range(8, 65, 8), "motifs", "fill up to 8 groups of 8")
        fields.require(floors.shape[1] <= MAX_LAGS, "floors", f"have at most {MAX_LAGS} levels")
        fields.require(segment % 2 == 0, "segment", "be even")
        size, kept = MotifDescriber(motifs, floors, lags, segment).size, None
        if fields.has("kept"):
            kept = fields.array("kept", "u1 u2 u4", (None,), (0, size - 1)).astype(np.intp)
            fields.require(len(kept) and (np.diff(kept) > 0).all(), "kept", "be rising")
            size = len(kept)
        labels = fields.labels(n_classes)
        fields.require(len(set(labels)) == len(labels), "labels", "name a class once")
        directions = restore_table(fields, "directions", (None, size), -MAX_WEIGHT, MAX_WEIGHT)
        fields.require(len(directions), "directions", "not be empty")
        shape = (len(labels), len(directions))
        classes = Classes(
            labels,
            fields.doubles("sizes", labels.shape, 1, MAX_COUNT),
            directions,
            restore_table(fields, "prototypes", shape, -MAX_STANDARDISED, MAX_STANDARDISED),
            restore_table(fields, "handicaps", labels.shape, 0, MAX_STANDARDISED**2),
        )
        sketch = None
        if adaptive or fields.has("sketch"):
            sketch = Sketch.restore(fields.section("sketch"), size, n_classes)
        scaler = Scaler.restore(fields.section("scaler"), size)
        return cls(motifs, floors, lags, segment, kept, scaler, classes, sketch)
