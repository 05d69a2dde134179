"""Prototype classifiers beside the usual choices, on three datasets that aeon ships."""

import pickle
import time
import warnings
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from aeon.classification.distance_based import KNeighborsTimeSeriesClassifier
from aeon.datasets import load_gunpoint, load_italy_power_demand, load_japanese_vowels
from threadpoolctl import threadpool_limits

from aeon_lvq import AsymmetricGLVQClassifier, ElasticLVQClassifier
from aeon_lvq.benchmarking._tslearn_dba import TslearnDBAClassifier
from aeon_lvq.visualisation import plot_prototypes

DATASETS = {
    "GunPoint": load_gunpoint,
    "ItalyPowerDemand": load_italy_power_demand,
    "JapaneseVowels": load_japanese_vowels,
}
ROW = "{:<24}{:>10}{:>10}{:>18}{:>12}"


def classifiers() -> dict[str, Any]:
    return {
        "ElasticLVQ": ElasticLVQClassifier(random_state=0),
        "asymmetric GLVQ": AsymmetricGLVQClassifier(random_state=0),
        "DBA centroids (tslearn)": TslearnDBAClassifier(),
        "1-NN DTW (aeon)": KNeighborsTimeSeriesClassifier(distance="dtw"),
    }


def measure(model: Any, train: tuple[Any, Any], test: tuple[Any, Any]) -> list[str]:
    """Accuracy, fit time, time a prediction and pickled size."""
    X, y = train
    # The peers compile on first use, which is not to be held against them.
    few = np.unique(y, return_index=True)[1]
    scrap = X[few] if isinstance(X, np.ndarray) else [X[case] for case in few]
    with warnings.catch_warnings(record=True):
        model.fit(scrap, y[few]).predict(scrap)

    started = time.perf_counter()
    model.fit(X, y)
    fitted = time.perf_counter()
    predicted = model.predict(test[0])
    each = (time.perf_counter() - fitted) / len(predicted)
    return [
        f"{np.mean(predicted == test[1]):.1%}",
        f"{fitted - started:.2f} s",
        f"{1e6 * each:,.1f} µs",
        f"{len(pickle.dumps(model)) / 1000:,.1f} kB",
    ]


def main() -> None:
    warnings.filterwarnings("ignore", module="tslearn")
    figure = plt.figure(figsize=(13, 8), layout="constrained")
    panels = figure.subplots(2, len(DATASETS))
    for column, (name, load) in enumerate(DATASETS.items()):
        train, test = load("train"), load("test")
        print(ROW.format(name, "accuracy", "fit", "a prediction", "size"))
        models = classifiers()
        with threadpool_limits(1):
            for label, model in models.items():
                print(ROW.format(label, *measure(model, train, test)), flush=True)
        print()
        for row, label in enumerate(["ElasticLVQ", "asymmetric GLVQ"]):
            # JapaneseVowels' nine speakers and twelve channels would not be legible here.
            model, ax = models[label], panels[row, column]
            plot_prototypes(model, *train, classes=model.classes_[:3], channels=0, ax=ax)
            part = "\nthree classes, first channel" if model.n_classes_ > 3 else ""
            ax.set_title(f"{name}: {label}{part}")
    figure.savefig("demo.png", dpi=100)
    print("The prototypes are drawn in demo.png.")


if __name__ == "__main__":
    main()
