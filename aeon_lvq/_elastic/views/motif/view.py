"""The motif view: which small shapes occur, how often and how strongly, wherever they are."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._device.cost import Cost
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import Tables, restore_table, store_tables
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.channels import ChannelScaler
from aeon_lvq._elastic.view import (
    MAX_LAGS,
    Budget,
    BudgetCandidate,
    FitContext,
    MotifMatch,
    SeriesSpec,
)
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView
from aeon_lvq._elastic.views.motif.export import Layout, motif_cost, motif_program
from aeon_lvq._elastic.views.motif.extractor import MotifExtractor
from aeon_lvq._elastic.views.motif.patches import GROUP, TAPS, best_fits, count_levels, draw_motifs
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import Fields, Tree

# The segments of the spectrum have an even length within these, or there is none.
SEGMENTS = (8, 256)


@dataclass(frozen=True)
class MotifView(MahalanobisView):
    """``floors`` has the noise floor of each channel and level."""

    motifs: Array
    floors: Array
    lags: int
    segment: int

    name = "motif"
    summary = "which small shapes occur in the series, wherever they lie"

    @classmethod
    def unfitted(cls, spec: SeriesSpec, rng: np.random.Generator) -> Self:
        length = spec.median_length
        levels = count_levels(length)
        motifs, floors = draw_motifs(
            spec.channel_scaler,
            spec.series,
            levels,
            tuning.FRAME_MOTIFS if spec.frames else tuning.MOTIFS,
            rng,
        )
        segment = min(length - length % 2, SEGMENTS[1]) if length >= SEGMENTS[0] else 0
        return cls(
            motifs,
            floors,
            spec.lags,
            segment,
            shrinkage=tuning.MOTIF_SHRINKAGE,
            limit=tuning.MOTIF_LIMIT,
        )

    @property
    def shares_features(self) -> bool:
        return self.kept is None

    @property
    def all_features(self) -> MotifExtractor:
        return MotifExtractor(self.motifs, self.floors, self.lags, self.segment)

    def feature_tables(self) -> Tables:
        return {"motifs": self.motifs, "floors": self.floors}

    def units(self) -> Array:
        layout = Layout.of(self)
        by_channel = layout.units() + layout.per_channel * np.arange(len(self.floors))[:, None]
        # The log of the length costs next to nothing, and goes with the first statistics.
        return np.append(by_channel, layout.level_at)

    def feature_channels(self) -> Array:
        channels = np.arange(len(self.floors)).repeat(Layout.of(self).per_channel)
        return np.tile(np.append(channels, 0), (2, 1))

    def feature_cost(self, kept: Array, length: int) -> Cost:
        return motif_cost(self, kept, length)

    def reduced(self, budget: Budget) -> Self:
        each = tuning.OPERATIONS_PER_GROUP * len(self.floors) * max(budget.length, 1)
        groups = int(np.clip(budget.operations / each, 1, len(self.motifs) // GROUP))
        return replace(self, motifs=self.motifs[: GROUP * groups])

    def earned(self, n_bytes: int, budget: Budget, context: FitContext) -> BudgetCandidate | None:
        return self.with_landmarks(budget._replace(n_bytes=min(n_bytes, budget.n_bytes)), context)

    def matches(
        self, channel_scaler: ChannelScaler, x: Array, winner: int, rival: int
    ) -> list[MotifMatch]:
        codebook = self.codebook
        if self.on_frames or not np.isin([winner, rival], codebook.labels).all():
            return []
        pair = [np.flatnonzero(codebook.labels == label)[0] for label in (winner, rival)]
        row = self.standardised(channel_scaler.extract(self.extractor, [x]))
        features, prototypes = row[0].astype(float), codebook.prototypes[pair].astype(float)
        near, far = self.unit + codebook.distances(features[np.newaxis])[0, pair]
        # The gap in distance is linear in the coordinates; the secant makes it the gap in score.
        secant = np.log(far / near) / (far - near) if far != near else 1 / near
        pulls = (
            2 * secant * (prototypes[0] - prototypes[1]) @ codebook.mean_slopes(features) * features
        )

        (channels, levels), count = self.floors.shape, len(self.motifs)
        by_feature = np.zeros((2, self.all_features.size))
        by_feature[:, self.kept_features] = pulls, features
        by_motif = by_feature[:, :-1].reshape(2, channels, -1)[:, :, : 3 * levels * count]
        shares, amounts = by_motif.reshape(2, channels, levels, 3, count)
        found = []
        for channel, level, k, start, values in best_fits(
            channel_scaler.transform(x), self.motifs, self.floors
        ):
            wins, strength, miss = amounts[channel, level, :, k]
            share = float(shares[channel, level, :, k].sum())
            found.append(MotifMatch(channel, start, values, share, bool(wins + strength > miss)))
        return found

    def program(self, n_classes: int) -> Program:
        return motif_program(self, n_classes)

    def store_features(self) -> Tree:
        return {**store_tables(self.feature_tables()), "lags": self.lags, "segment": self.segment}

    @classmethod
    def restore_features(cls, fields: Fields, channels: int) -> Self:
        motifs = restore_table(fields, "motifs", (None, TAPS), -2, 2)
        floors = restore_table(fields, "floors", (channels, None), 1e-5, 1e5)
        lags = fields.integer("lags", 0, MAX_LAGS)
        segment = fields.integer("segment", 0, SEGMENTS[1])
        fields.require(len(motifs) in range(8, 65, 8), "motifs", "fill up to 8 groups of 8")
        fields.require(floors.shape[1] <= MAX_LAGS, "floors", f"have at most {MAX_LAGS} levels")
        fields.require(segment % 2 == 0, "segment", "be even")
        return cls(motifs, floors, lags, segment)
