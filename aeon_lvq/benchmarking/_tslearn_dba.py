"""The baseline that tslearn's users have today."""

from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin

from aeon_lvq._utils.extras import require


class TslearnDBAClassifier(ClassifierMixin, BaseEstimator):
    """Nearest centroid under DTW, with tslearn's own DBA, distance and defaults."""

    def __init__(self, max_iter: int = 30, tol: float = 1e-5) -> None:
        # Said now, and not once for every task.
        require("tslearn", "benchmark")
        self.max_iter = max_iter
        self.tol = tol

    def fit(self, X: Any, y: np.ndarray) -> Self:
        """Average each class."""
        from tslearn.barycenters import dtw_barycenter_averaging

        series = _time_major(X)
        self.classes_ = np.unique(y)
        self.centroids_ = [
            dtw_barycenter_averaging(series[y == label], max_iter=self.max_iter, tol=self.tol)
            for label in self.classes_
        ]
        return self

    def predict(self, X: Any) -> np.ndarray:
        """Label each series as its nearest centroid."""
        from tslearn.metrics import cdist_dtw

        return self.classes_[cdist_dtw(_time_major(X), self.centroids_).argmin(axis=1)]


def _time_major(X: Any) -> np.ndarray:
    from tslearn.utils import to_time_series_dataset

    if not all(np.isfinite(series).all() for series in X):
        raise ValueError("tslearn's DBA needs finite values; fill the gaps first")
    return to_time_series_dataset([series.T for series in X])
