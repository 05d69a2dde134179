"""PrototypeAnomalyDetector beside aeon's ROCKAD and an isolation forest on statistics.

Each learns from normal series alone, and is tested on other people, loads or runs. Ours and the
forest's figures are means of three random states. See field_tasks.py for the data.
"""

import pickle
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from aeon.anomaly_detection.collection import ROCKAD
from common import command_line, geometric_mean, header, once, row, worst_loss
from field_tasks import load, statistics
from sklearn.ensemble import IsolationForest
from sklearn.metrics import roc_auc_score
from suites import STATES, memory

from aeon_lvq import PrototypeAnomalyDetector

# By task, its folder and the class that is normal.
TASKS = {
    "gearbox": ("anomaly", "normal"),
    "motor-short": ("anomaly", "normal"),
    "water-pump": ("anomaly", "normal"),
    "wrist-falls": ("field", "daily"),
    "gait-freeze": ("field", "no-freeze"),
    "ecg-beats": ("field", "N"),
    "heart-sounds": ("field", "normal"),
}


class Forest(IsolationForest):
    def fit(self, X: np.ndarray) -> Any:
        return super().fit(statistics(X))

    def novelty_score(self, X: np.ndarray) -> np.ndarray:
        return -self.score_samples(statistics(X))


class Rockad(ROCKAD):
    def novelty_score(self, X: np.ndarray) -> np.ndarray:
        return self.predict(X)


DETECTORS = {
    "ours": (PrototypeAnomalyDetector, {}, STATES),
    "in 8 kB": (PrototypeAnomalyDetector, {"max_bytes": 8000}, STATES),
    "isolation forest": (Forest, {}, STATES),
    "ROCKAD": (Rockad, {}, STATES[:1]),
}


@memory.cache
def run(detector: str, name: str, data: Path, state: int) -> list[float]:
    """The area under the ROC curve, the false alarms, two times, and the pickle's size."""
    (kind, options, _), (folder, normal) = DETECTORS[detector], TASKS[name]
    task, scores = load(name, data, folder), []
    X, is_anomaly = task.X[task.y == normal], task.y_test != normal
    model = kind(random_state=state, **options)
    model.fit(X[:12])
    model.novelty_score(X[:12])
    fit = once(model.fit, X)
    seconds = once(lambda: scores.extend(model.novelty_score(task.X_test))) / len(is_anomaly)
    alarms = np.mean(np.array(scores)[~is_anomaly] > getattr(model, "threshold_", np.inf))
    return [
        100 * roc_auc_score(is_anomaly, scores),
        100 * alarms,
        fit,
        seconds,
        len(pickle.dumps(model)),
    ]


def main(data: Path) -> None:
    header("area under the ROC curve", *DETECTORS, "our false alarms at 1%")
    table = []
    for name in TASKS:
        runs = [
            [run(each, name, data, s) for s in states] for each, (*_, states) in DETECTORS.items()
        ]
        table.append(np.array([np.mean(each, axis=0) for each in runs]))
        row(name, *(f"{area:.1f}" for area in table[-1][:, 0]), f"{table[-1][0, 1]:.1f}%")
    areas, alarms, *costs = np.transpose(table, (2, 1, 0))
    row(
        "**mean**",
        *(f"{area:.1f}" for area in areas.mean(axis=1)),
        f"median {np.median(alarms[0]):.1f}%",
    )
    ours, _, *rivals = (pd.Series(each, list(TASKS)) for each in areas)
    print(
        "\nWorst loss: to the forest {}; to ROCKAD {}".format(
            *(worst_loss(ours, r) for r in rivals)
        )
    )
    header("geometric mean", *DETECTORS)
    for title, unit, each in zip(
        ["fit, ms", "a series, µs", "pickled, kB"], [1e3, 1e6, 1e-3], costs, strict=True
    ):
        row(title, *(f"{unit * geometric_mean(own):,.0f}" for own in each))


if __name__ == "__main__":
    main(command_line(__doc__).data)
