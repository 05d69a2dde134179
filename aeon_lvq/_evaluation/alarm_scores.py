"""Comparing a detector's alarms with the labels of the series."""

from collections.abc import Collection
from typing import Any, NamedTuple, Self

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.text import label_text

# Labels that can only mean normal running.
NORMAL_NAMES = frozenset({"normal", "nominal", "healthy", "good", "ok", "baseline"})
# aeon and scikit-learn's metrics mark an anomaly with 1.
_FLAGS = {"0": True, "0.0": True, "false": True, "1": False, "1.0": False, "true": False}


def guess_normal(labels: Collection[Any]) -> list[Any]:
    """The labels that are named like normal running."""
    texts = {label: label_text(label).lower() for label in labels}
    if all(text in _FLAGS for text in texts.values()):
        return [label for label, text in texts.items() if _FLAGS[text]]
    return [label for label, text in texts.items() if text in NORMAL_NAMES]


class AlarmScore(NamedTuple):
    """Counts of series. The area under the ROC curve needs both normal ones and anomalies."""

    n_normal: int
    false_alarms: int
    n_anomalies: int
    detections: int
    roc_auc: float | None

    @classmethod
    def of(cls, scores: Array, is_normal: Array) -> Self:
        """``scores`` are multiples of the threshold."""
        from sklearn.metrics import roc_auc_score

        normal, anomalies = scores[is_normal], scores[~is_normal]
        area = None
        if len(normal) and len(anomalies):
            area = float(roc_auc_score(~is_normal, np.nan_to_num(scores)))
        return cls(
            len(normal), int((normal > 1).sum()), len(anomalies), int((anomalies > 1).sum()), area
        )

    @property
    def scores(self) -> dict[str, float]:
        """Those that these series can show."""
        n_right = self.n_normal - self.false_alarms + self.detections
        scores = {"accuracy": n_right / (self.n_normal + self.n_anomalies)}
        if self.n_normal:
            scores["false_alarm_rate"] = self.false_alarms / self.n_normal
        if self.n_anomalies:
            scores["detection_rate"] = self.detections / self.n_anomalies
        if self.roc_auc is not None:
            scores["roc_auc"] = self.roc_auc
        return scores
