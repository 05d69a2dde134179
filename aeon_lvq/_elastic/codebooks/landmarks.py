"""Landmarks: small prototypes of single training series, which bend the boundaries of classes.

A series' nearness to each landmark is one more feature, so linear discriminants on all features
are kernel discriminants (Nyström's method). Nearness is measured along a few principal axes of
the features that tell the classes apart.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.linalg import solve_triangular

from aeon_lvq._device.tables import Tables, restore_table, rounded, store_tables
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.codebooks.lda import class_means
from aeon_lvq._elastic.features import MAX_WEIGHT
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import Fields, Tree

# The points at which a slope is measured, on the way from the mean series to another.
PATH_STEPS = 16


def _principal_axes(rows: Array, count: int, rng: np.random.Generator) -> Array:
    """Nearly the ``count`` leading ones, as rows, by subspace iteration."""
    axes = rng.normal(size=(rows.shape[1], count)).astype(np.float32)
    for _ in range(3):
        axes = np.linalg.qr(rows.T @ (rows @ axes))[0]
    return axes.T


def _relevances(rows: Array, labels: Array) -> Array:
    """The root of Fisher's ratio for each feature, so that those which tell little count little."""
    means = class_means(rows, labels, labels.max() + 1)[labels]
    between, within = means.var(axis=0), (rows - means).var(axis=0)
    floor = tuning.LANDMARK_FLOOR * (between + within) + np.float32(1e-9)
    return np.sqrt((between + floor) / (within + floor)) * (between + within > 0)


def landmark_shape(n_series: int, n_features: int) -> tuple[int, int]:
    """The number of landmarks, and of their axes."""
    return min(tuning.LANDMARKS, n_series), min(tuning.LANDMARK_AXES, n_series, n_features)


@dataclass(frozen=True)
class Landmarks:
    """A series is ``exp(-|axes @ features - point|²)`` near to each of the ``points``.

    Each landmark adds that share of its row of ``shifts`` to the series' coordinates.
    """

    axes: Array
    points: Array
    shifts: Array

    @classmethod
    def drawn(cls, rows: Array, labels: Array, rng: np.random.Generator) -> Self:
        """At some of the standardised rows, and with no shifts yet."""
        count, rank = landmark_shape(*rows.shape)
        weights = _relevances(rows, labels)
        axes = _principal_axes((rows - rows.mean(axis=0)) * weights, rank, rng) * weights
        variance = float((rows @ axes.T).var(axis=0).sum())
        axes = rounded(axes / np.sqrt(max(variance, 1)))
        points = rounded(rows[rng.permutation(len(rows))[:count]] @ axes.T)
        return cls(axes, points, np.zeros((count, 0), np.float32))

    def _nearness(self, places: Array) -> Array:
        squares = (places**2).sum(axis=1, keepdims=True) + (self.points**2).sum(axis=1)
        return np.exp(np.minimum(2 * places @ self.points.T - squares, 0))

    def features(self, rows: Array) -> tuple[Array, Array]:
        """Features whose products are about the nearness of two rows; and their linear map.

        The map takes the nearness to each landmark to those features.
        """
        among = self._nearness(self.points.astype(float))
        identity = np.eye(len(among))
        factor = np.linalg.cholesky(among + tuning.LANDMARK_FLOOR * identity)
        mapping = solve_triangular(factor, identity, lower=True).T.astype(np.float32)
        features = self._nearness(rows @ self.axes.T) @ mapping
        # Together they vary as much as all the other features.
        wanted, present = (float(each.var(axis=0).sum()) for each in (rows, features))
        gain = np.float32(np.sqrt(wanted / max(present, 1e-3)))
        return gain * features, gain * mapping

    def with_shifts(self, shifts: Array) -> Self:
        return replace(self, shifts=rounded(shifts))

    def coordinates(self, rows: Array) -> Array:
        """What the landmarks add to the coordinates of these rows."""
        return self._nearness(rows @ self.axes.T) @ self.shifts

    def mean_slopes(self, row: Array) -> Array:
        """How `coordinates` change with each feature, averaged along the line from 0 to ``row``."""
        places = np.outer((np.arange(PATH_STEPS) + 0.5) / PATH_STEPS, self.axes @ row)
        towards = 2 * (self.points - places[:, np.newaxis])
        slopes = (self._nearness(places)[:, :, np.newaxis] * towards).mean(axis=0)
        return self.shifts.T @ slopes @ self.axes

    def tables(self) -> Tables:
        return dict(vars(self))

    def store(self) -> Tree:
        return store_tables(self.tables())

    @classmethod
    def restore(cls, fields: Fields, size: int, rank: int) -> Self:
        axes = restore_table(fields, "axes", (None, size), -MAX_WEIGHT, MAX_WEIGHT)
        points = restore_table(fields, "points", (None, len(axes)), -MAX_WEIGHT, MAX_WEIGHT)
        fields.require(points.size, "points", "not be empty")
        shifts = restore_table(fields, "shifts", (len(points), rank), -MAX_WEIGHT, MAX_WEIGHT)
        return cls(axes, points, shifts)
