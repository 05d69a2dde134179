"""The shape view: what a series looks like, up to warping."""

from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Self

import numpy as np

from aeon_lvq._elastic.book import Book
from aeon_lvq._elastic.scaler import Scaler
from aeon_lvq._elastic.tables import Tables
from aeon_lvq._elastic.teaching import teach
from aeon_lvq._elastic.view import Fit, Layout, Lesson, Offer, View
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.judge import WarpingScorer
from aeon_lvq._kernels.views import ShapeDescriber
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._validation.fields import Fields, Tree
from aeon_lvq._validation.series import MAX_LENGTH

# Standardised numbers are clipped only against overflow.
LIMIT = 1e12
# Ever smaller views, for a budget: the most prototypes of a class, the most points, the
# features of a channel, and whether there are relevances.
LADDER = (
    (None, MAX_LENGTH, 3, True),
    (16, 64, 3, True),
    (8, 48, 3, True),
    (5, 32, 3, True),
    (3, 32, 3, True),
    (2, 32, 3, True),
    (3, 32, 1, True),
    (2, 32, 1, True),
    (2, 32, 1, False),
    *((1, length, 1, False) for length in (32, 24, 16, 12, 8, 6, 4)),
)


@lru_cache
def slope_filter(length: int) -> Array:
    """One side of a Gaussian's derivative, whose width grows with the length."""
    width = max(1, length / 50)
    steps = np.arange(1, int(3 * width) + 1)
    weights = steps * np.exp(-0.5 * (steps / width) ** 2)
    return (weights / (2 * weights @ steps)).astype(np.float32)


@dataclass(frozen=True)
class ShapeView(View):
    """Each channel gives ``per_channel`` features: its values, and with 3 its two slopes."""

    per_channel: int
    scaler: Scaler
    book: Book
    # For a blank view under a budget.
    most_prototypes: int | None = None

    name = "shape"
    usual_weight = 1.0
    novelty_power = 1.0

    @classmethod
    def blank(cls, layout: Layout, rng: np.random.Generator) -> Self:
        features = 3 * layout.channels
        return cls(3, Scaler.blank(features), Book.blank(features, layout.length, layout.window))

    @property
    def length(self) -> int:
        return self.book.prototypes.shape[2]

    @property
    def radius(self) -> int:
        """How many points a path may leave the diagonal by."""
        return self.length if self.book.window is None else int(self.book.window * self.length)

    @property
    def _slope_filter(self) -> Array:
        return slope_filter(self.length)[: None if self.per_channel == 3 else 0]

    @property
    def describer(self) -> ShapeDescriber:
        channels = len(self.scaler.means) // self.per_channel
        return ShapeDescriber(channels, self.length, self._slope_filter)

    def _seen(self, descriptions: Array, lesson: Lesson) -> TrainingSet:
        shapes = self.scaler.apply(descriptions, LIMIT)
        return lesson.on(shapes.reshape(len(shapes), -1, self.length))

    def fitted(self, descriptions: Array, lesson: Lesson, rng: np.random.Generator) -> Fit:
        view = self.rescaled(descriptions)
        seen = view._seen(descriptions, lesson)
        wanted = partial(self._wanted, lesson)
        blank = replace(view.book, smooth_every=self.per_channel)
        book, held_out, margins = teach(blank, seen, lesson, wanted, rng)
        return Fit(replace(view, book=book, most_prototypes=None), held_out, margins)

    def _wanted(self, lesson: Lesson, sizes: Array) -> list[int]:
        return [min(count, self.most_prototypes or count) for count in lesson.wanted(sizes)]

    def within(self, n_bytes: int, lesson: Lesson) -> Offer | None:
        for most, longest, per_channel, weighted in LADDER:
            features, length = per_channel * self.describer.channels, min(self.length, longest)
            book = replace(
                Book.blank(features, length, self.book.window), learns_relevances=weighted
            )
            view = type(self)(per_channel, Scaler.blank(features), book, most)
            each = (1 + weighted) * (features * length + 1) + lesson.label_bytes
            size = 8 * features + view._slope_filter.nbytes
            size += each * sum(view._wanted(lesson, lesson.sizes))
            if size <= n_bytes:
                return Offer(view, size)
        return None

    def rescaled(self, descriptions: Array) -> Self:
        scaler = self.scaler.updated(descriptions)
        factors, shifts = scaler.change_from(self.scaler)
        book = self.book.rescaled(factors[:, np.newaxis], shifts[:, np.newaxis])
        return replace(self, scaler=scaler, book=book)

    def stepped(
        self, descriptions: Array, lesson: Lesson, shares: Array, rng: np.random.Generator
    ) -> Self:
        seen = self._seen(descriptions, lesson)
        book = self.book.streamed(seen, shares, lesson.wanted(lesson.sizes), rng)
        return replace(self, book=book)

    @property
    def labels(self) -> Array:
        return self.book.labels

    def renumbered(self, places: Array, n_classes: int) -> Self:
        return replace(self, book=self.book.renumbered(places))

    def scorer(self) -> WarpingScorer:
        book = self.book
        return WarpingScorer(
            self.describer,
            *self.scaler.stretched(self.describer.size),
            LIMIT,
            book.prototypes,
            book.relevances,
            book.labels,
            book.metric,
            self.radius,
        )

    def values(self) -> Array:
        """The prototypes without their slopes, in the lens's units."""
        return self.scaler.undo(self.book.prototypes)[:, :: self.per_channel]

    def relevances(self) -> Array:
        """For each value, the mean of its own relevance and those of its slopes."""
        relevances = self.book.relevances
        return relevances.reshape(len(relevances), -1, self.per_channel, self.length).mean(axis=2)

    def tables(self) -> Tables:
        return {"slope_filter": self._slope_filter, **self.scaler.tables(), **self.book.tables()}

    def store(self) -> Tree:
        return {
            "length": self.length,
            "slopes": self.per_channel == 3,
            "scaler": self.scaler.store(),
            **self.book.store(),
        }

    @classmethod
    def restore(cls, fields: Fields, channels: int, n_classes: int, adaptive: bool) -> Self:
        per_channel = 3 if fields.flag("slopes") else 1
        features, length = per_channel * channels, fields.integer("length", 1, MAX_LENGTH)
        book = Book.restore(fields, features, length, n_classes)
        return cls(per_channel, Scaler.restore(fields.section("scaler"), features), book)
