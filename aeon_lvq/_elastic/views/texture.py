"""The texture view: how a series moves, in each third of it and as a whole."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._elastic.book import Book
from aeon_lvq._elastic.discriminants import MAX_SCORES, Discriminants
from aeon_lvq._elastic.scaler import MAX_STANDARDISED, MAX_WEIGHT, OUTLIER, Scaler
from aeon_lvq._elastic.tables import Tables, restore_table, store_tables
from aeon_lvq._elastic.teaching import teach
from aeon_lvq._elastic.view import MAX_LAGS, Fit, Layout, Lesson, Offer, View
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.judge import Projection, VectorScorer
from aeon_lvq._kernels.views import TextureDescriber
from aeon_lvq._validation.fields import Fields, Tree
from aeon_lvq._validation.series import MAX_LENGTH

# Keeps a texture that matches exactly from silencing the other views.
FLOOR = 1e-6


@dataclass(frozen=True)
class TextureView(View):
    """Statistics at ``lags`` lags; the discriminants also see ``length`` values a channel."""

    channels: int
    length: int
    lags: int
    scaler: Scaler
    discriminants: Discriminants
    book: Book

    name = "texture"
    usual_weight = 1.0
    novelty_power = 1.5

    @classmethod
    def blank(cls, layout: Layout, rng: np.random.Generator) -> Self:
        return cls._of_size(layout.channels, layout.length, layout.lags)

    @classmethod
    def _of_size(cls, channels: int, length: int, lags: int) -> Self:
        sizes = channels, length, lags
        describer = TextureDescriber(*sizes)
        book = Book.blank(1, describer.n_statistics, 0)
        return cls(*sizes, Scaler.blank(describer.size), Discriminants.none(describer.size), book)

    @property
    def describer(self) -> TextureDescriber:
        return TextureDescriber(self.channels, self.length, self.lags)

    @property
    def _projection(self) -> Projection:
        return self.discriminants.projection(self.describer.n_statistics)

    def fitted(self, descriptions: Array, lesson: Lesson, rng: np.random.Generator) -> Fit:
        scaler = self.scaler.updated(descriptions).narrowed()
        discriminants, vectors = Discriminants.fit(
            scaler.apply(descriptions, OUTLIER),
            self.describer.n_statistics,
            lesson.labels,
            lesson.compact,
            rng,
        )
        seen = lesson.on(vectors[:, np.newaxis])
        quiet = replace(lesson, advance=lambda share_done: None)
        book, held_out, _ = teach(self.book, seen, quiet, lambda sizes: [1] * len(sizes), rng)
        return Fit(replace(self, scaler=scaler, discriminants=discriminants, book=book), held_out)

    def within(self, n_bytes: int, lesson: Lesson) -> Offer | None:
        classes = len(lesson.sizes)
        scores = min(classes, MAX_SCORES)

        def size(length: int, lags: int) -> int:
            describer = TextureDescriber(self.channels, length, lags)
            each = 2 * (describer.n_statistics + 2 * scores + 1) + lesson.label_bytes
            return (4 + scores) * describer.size + 9 * scores + classes * each

        # The values get at most half of the bytes, unless the statistics leave more.
        for_values = max(n_bytes // 2, n_bytes - size(1, self.lags))
        length = min(self.length, max(for_values // ((4 + scores) * self.channels), 1))
        for lags in range(self.lags, -1, -1):
            if size(length, lags) <= n_bytes:
                return Offer(self._of_size(self.channels, length, lags), size(length, lags))
        return None

    def rescaled(self, descriptions: Array) -> Self:
        scaler, count = self.scaler.updated(descriptions), self.describer.n_statistics
        factors, shifts = scaler.change_from(self.scaler)
        book = self.book.rescaled(factors[:count], shifts[:count])
        return replace(self, scaler=scaler, book=book)

    def stepped(
        self, descriptions: Array, lesson: Lesson, shares: Array, rng: np.random.Generator
    ) -> Self:
        vectors = self._projection(self.scaler.apply(descriptions, OUTLIER))
        seen = lesson.on(vectors[:, np.newaxis])
        return replace(self, book=self.book.streamed(seen, shares, [1] * len(shares), rng))

    @property
    def labels(self) -> Array:
        return self.book.labels

    def renumbered(self, places: Array, n_classes: int) -> Self:
        return replace(self, book=self.book.renumbered(places))

    def scorer(self) -> VectorScorer:
        scaler, book, projection = self.scaler, self.book, self._projection
        return VectorScorer(
            self.describer,
            scaler.means,
            scaler.gains,
            OUTLIER,
            book.prototypes,
            book.relevances,
            book.labels,
            projection,
            FLOOR,
            # A mean, not a sum, so that distances lie around 1 for any size of texture.
            projection.size,
        )

    def tables(self) -> Tables:
        return {**self.scaler.tables(), **vars(self.discriminants), **self.book.tables()}

    def store(self) -> Tree:
        return {
            "length": self.length,
            "lags": self.lags,
            "scaler": self.scaler.store(),
            **store_tables(vars(self.discriminants)),
            **self.book.store(),
        }

    @classmethod
    def restore(cls, fields: Fields, channels: int, n_classes: int, adaptive: bool) -> Self:
        sizes = (
            channels,
            fields.integer("length", 1, MAX_LENGTH),
            fields.integer("lags", 0, MAX_LAGS),
        )
        describer = TextureDescriber(*sizes)
        weights = restore_table(fields, "weights", (None, describer.size), -MAX_WEIGHT, MAX_WEIGHT)
        fields.require(not (adaptive and len(weights)), "weights", "be empty in an adaptive model")
        shape = (2, len(weights))
        biases = restore_table(fields, "biases", shape, -MAX_STANDARDISED, MAX_STANDARDISED)
        book = Book.restore(fields, 1, describer.n_statistics + biases.size, n_classes)
        fields.require(len(set(book.labels)) == len(book.labels), "labels", "name a class once")
        scaler = Scaler.restore(fields.section("scaler"), describer.size)
        return cls(*sizes, scaler, Discriminants(weights, biases), book)
