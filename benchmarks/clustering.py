"""The clusterers against tslearn's and aeon's."""

from pathlib import Path
from typing import Any

import numpy as np
from aeon.clustering import ElasticSOM, TimeSeriesKMeans
from common import command_line, geometric_mean, header, load, once, row
from sklearn.metrics import adjusted_rand_score
from tslearn import clustering as tslearn

from aeon_lvq import NeuralGas, SelfOrganizingMap, VectorQuantizer
from aeon_lvq.distances import dtw_pairwise_distance

# The peers take minutes on even a small training set, so each is cut down to this.
MOST_SERIES, MOST_POINTS = 30, 64
DATASETS = [
    "ArrowHead",
    "BME",
    "BasicMotions",
    "CBF",
    "Chinatown",
    "Coffee",
    "DiatomSizeReduction",
    "ECG200",
    "ECGFiveDays",
    "FaceFour",
    "FreezerSmallTrain",
    "GunPoint",
    "ItalyPowerDemand",
    "RacketSports",
    "Trace",
]
UNSEEN = [
    "BME",
    "Chinatown",
    "Coffee",
    "DiatomSizeReduction",
    "ECGFiveDays",
    "FaceFour",
    "FreezerSmallTrain",
    "RacketSports",
]
PEERS = ["tslearn k-means", "aeon k-means", "aeon ElasticSOM"]


def clusterers(k: int) -> dict[str, Any]:
    # One start each: aeon's default of ten would only multiply its time.
    return {
        "VectorQuantizer": VectorQuantizer(k, random_state=0),
        "NeuralGas": NeuralGas(k, random_state=0),
        "SelfOrganizingMap": SelfOrganizingMap(k, random_state=0),
        PEERS[0]: tslearn.TimeSeriesKMeans(k, metric="dtw", random_state=0),
        PEERS[1]: TimeSeriesKMeans(
            k, distance="dtw", averaging_method="ba", n_init=1, random_state=0
        ),
        # A hundredth of its default, which takes minutes on each of these datasets.
        PEERS[2]: ElasticSOM(k, distance="dtw", num_iterations=5, random_state=0),
    }


def measure(name: str, model: Any, X: np.ndarray, y: np.ndarray) -> list[float]:
    """Seconds, inertia and adjusted Rand index, the last two from the centres alone."""
    axes = (0, 2, 1) if name == PEERS[0] else (0, 1, 2)
    seconds = once(model.fit, X.transpose(axes))
    distances = dtw_pairwise_distance(X, np.transpose(model.cluster_centers_, axes))
    return [seconds, distances.min(axis=1).sum(), adjusted_rand_score(y, distances.argmin(axis=1))]


def whole(data: Path | None) -> None:
    """NeuralGas against tslearn, on uncut training sets that did not choose its settings."""
    results = []
    header("dataset", "speed over tslearn k-means", "inertia")
    for dataset in ["Chinatown", *UNSEEN]:
        (X, y), _ = load(dataset, data)
        models = clusterers(len(set(y)))
        ours, theirs = (measure(name, models[name], X, y) for name in ("NeuralGas", PEERS[0]))
        results.append([theirs[0] / ours[0], ours[1] / theirs[1]])
        row(dataset, "{:.3g}x | {:.3f}".format(*results[-1]))
    # The first row is the warm-up.
    speeds, inertias = np.transpose(results[1:])
    row("mean", f"{geometric_mean(speeds):.3g}x", f"{inertias.mean():.3f}")


def cut(data: Path | None) -> None:
    """All the clusterers, on training sets that are cut down."""
    results = []
    names = list(clusterers(2))
    header("seconds; inertia; Rand index", *names)
    for dataset in ["Chinatown", *DATASETS]:
        (X, y), _ = load(dataset, data)
        cases = np.random.default_rng(0).permutation(len(y))[:MOST_SERIES]
        X, y = np.ascontiguousarray(X[cases, :, :: -(-X.shape[2] // MOST_POINTS)]), y[cases]
        results.append([measure(*entry, X, y) for entry in clusterers(len(set(y))).items()])
        row(dataset, *("{:.3f}; {:.4g}; {:.2f}".format(*cell) for cell in results[-1]))

    # The first row is the warm-up.
    seconds, inertia, rand = np.transpose(results[1:], (2, 1, 0))
    header("clusterer", "seconds", *(f"speed over {p}" for p in PEERS), "inertia", "Rand index")
    for index, name in enumerate(names):
        speeds = (f"{geometric_mean(peer / seconds[index]):.3g}x" for peer in seconds[3:])
        relative = f"{np.mean(inertia[index] / inertia[3]):.3f}"
        row(
            name,
            f"{geometric_mean(seconds[index]):.3f}",
            *speeds,
            relative,
            f"{rand[index].mean():.2f}",
        )


def main() -> None:
    sections = {"cut": cut, "whole": whole}
    arguments = command_line(__doc__, sections)
    for name in arguments.only:
        sections[name](arguments.data)


if __name__ == "__main__":
    main()
