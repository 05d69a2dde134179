"""The motif view: which small shapes occur, how often and how strongly, wherever they are."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._elastic.mahalanobis import MAX_DIRECTIONS
from aeon_lvq._elastic.patches import (
    TAPS,
    count_levels,
    draw_motifs,
    patch_starts,
    patches_at,
    running_sums,
)
from aeon_lvq._elastic.scaler import OUTLIER, Scaler
from aeon_lvq._elastic.separated import Separated, most_telling
from aeon_lvq._elastic.sketch import Sketch
from aeon_lvq._elastic.tables import Tables, indices, restore_table, store_tables
from aeon_lvq._elastic.view import MAX_LAGS, Fit, Layout, Lesson, Offer, Sighting, View
from aeon_lvq._elastic.weighting import training_parts
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.judge import Projection, VectorScorer
from aeon_lvq._kernels.views import MotifDescriber
from aeon_lvq._validation.fields import Fields, Tree

MOTIFS = 32
# The segments of the spectrum have an even length within these, or there is none.
SEGMENTS = (8, 256)
# Under a budget: with fewer numbers the view is not worth its code.
LEAST_NUMBERS = 8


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
    classes: Separated
    sketch: Sketch | None = None
    # For a blank view under a budget: how many numbers and directions it may keep.
    quota: tuple[int, int] | None = None

    name = "motif"
    usual_weight = 2.0
    novelty_power = 1.0

    @classmethod
    def blank(cls, layout: Layout, rng: np.random.Generator) -> Self:
        length = layout.usual_length
        motifs, floors = draw_motifs(layout.lens, layout.series, count_levels(length), MOTIFS, rng)
        segment = min(length - length % 2, SEGMENTS[1]) if length >= SEGMENTS[0] else 0
        size = MotifDescriber(motifs, floors, layout.lags, segment).size
        return cls(
            motifs, floors, layout.lags, segment, None, Scaler.blank(size), Separated.blank(size)
        )

    @property
    def describer(self) -> MotifDescriber:
        return MotifDescriber(self.motifs, self.floors, self.lags, self.segment, self.kept)

    @property
    def _unit(self) -> float:
        return len(self.scaler.means) / 2

    def fitted(self, descriptions: Array, lesson: Lesson, rng: np.random.Generator) -> Fit:
        scaler = self.scaler.updated(descriptions).narrowed()
        # Shuffled, with the series in folds first, as only the first give the covariance.
        order = np.lexsort([rng.random(len(descriptions)), lesson.folds < 0])
        rows, labels = scaler.apply(descriptions, OUTLIER)[order], lesson.labels[order]
        folds = lesson.folds[order]
        if self.quota is None:
            classes, unseen = Separated.fit(rows, labels)
            view = replace(self, scaler=scaler, classes=classes)
        else:
            kept, classes = self._chosen(rows, labels)
            scaler = replace(scaler, means=scaler.means[kept], gains=scaler.gains[kept])
            view = replace(self, kept=kept, scaler=scaler, classes=classes, quota=None)
            # The choice of numbers has seen every series, so each fold makes its own.
            unseen = np.zeros((len(rows), len(lesson.sizes)))
            for fold, seen in training_parts(folds):
                kept, twin = self._chosen(rows[seen], labels[seen])
                unseen[folds == fold] = twin.distances(rows[folds == fold][:, kept])
        judged = order[folds >= 0].argsort()
        return Fit(view, np.log1p(unseen[judged] / view._unit))

    def _chosen(self, rows: Array, labels: Array) -> tuple[Array, Separated]:
        assert self.quota is not None
        kept = most_telling(rows, labels, *self.quota)
        return kept, Separated.fit(rows[:, kept], labels, self.quota[1], compact=True)[0]

    def within(self, n_bytes: int, lesson: Lesson) -> Offer | None:
        classes, total = len(lesson.sizes), self.describer.size
        full_rank = int(np.clip(classes - 1, 1, MAX_DIRECTIONS))

        def fixed(motifs: int, rank: int) -> int:
            each = 2 + rank + 4 + lesson.label_bytes
            return motifs * (TAPS + 1) + 2 * self.floors.size + rank + classes * each

        whole = (
            fixed(len(self.motifs), full_rank) + classes * 3 * full_rank + total * (4 + full_rank)
        )
        if whole <= n_bytes:
            return Offer(self, whole)
        motifs = self.motifs[: 8 * int(np.clip(n_bytes // 600, 1, 4))]
        size = MotifDescriber(motifs, self.floors, self.lags, self.segment).size
        rank = int(np.clip(np.sqrt(n_bytes) // 4, 1, full_rank))
        each = 4 + rank + np.min_scalar_type(size - 1).itemsize
        count = min((n_bytes - fixed(len(motifs), rank)) // each, size)
        if count < LEAST_NUMBERS:
            return None
        view = replace(self, motifs=motifs, scaler=Scaler.blank(size), quota=(count, rank))
        return Offer(view, fixed(len(motifs), rank) + count * each)

    def rescaled(self, descriptions: Array) -> Self:
        scaler = self.scaler.updated(descriptions)
        sketch = self.sketch and self.sketch.rescaled(*scaler.change_from(self.scaler), OUTLIER)
        return replace(self, scaler=scaler, sketch=sketch)

    def stepped(
        self, descriptions: Array, lesson: Lesson, shares: Array, rng: np.random.Generator
    ) -> Self:
        rows = self.scaler.apply(descriptions, OUTLIER)
        sketch = self.sketch or Sketch.blank(rows.shape[1])
        sketch = sketch.updated(rows, lesson.labels, len(lesson.sizes))
        if self.classes.knows_more_than(sketch):
            classes = self.classes.followed(rows, lesson.labels, sketch.counts)
        else:
            classes = Separated.sketched(sketch)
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
        near, far = self._unit + classes.distances(numbers[np.newaxis])[0, pair]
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
            # Strength times likeness, as noise may be very like a motif, and a jump strong in all.
            places = (responses * np.abs(responses) / norms[:, :, np.newaxis]).argmax(axis=1)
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
            **store_tables({"motifs": self.motifs, "floors": self.floors}),
            "lags": self.lags,
            "segment": self.segment,
            "kept": None if self.kept is None else indices(self.kept),
            "scaler": self.scaler.store(),
            **self.classes.store(),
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
        classes = Separated.restore(fields, size, n_classes)
        sketch = None
        if adaptive or fields.has("sketch"):
            sketch = Sketch.restore(fields.section("sketch"), size, n_classes)
        scaler = Scaler.restore(fields.section("scaler"), size)
        return cls(motifs, floors, lags, segment, kept, scaler, classes, sketch)
