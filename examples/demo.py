"""The whole way from recordings to C, and then a comparison with the usual classifiers."""

import contextlib
import pickle
import shlex
import subprocess
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from aeon.classification.distance_based import KNeighborsTimeSeriesClassifier
from aeon.datasets import load_gunpoint, load_italy_power_demand, load_japanese_vowels
from threadpoolctl import threadpool_limits

from aeon_lvq import AsymmetricGLVQClassifier, ElasticLVQClassifier, cli, load_model, read_dataset
from aeon_lvq.benchmarking._tslearn_dba import TslearnDBAClassifier

# How often each of the three axes swings to and fro in a made-up gesture.
SWINGS = {"punch": [1, 0, 0], "slash": [1, 1, 0], "wave": [1, 2, 0]}
PATTERN = "--path-pattern '{group}/{label}_{}.csv'"
PROGRAM = """\
#include <stdio.h>
#include "model.h"

int main(void) {
    static float series[MODEL_CHANNELS * MODEL_LENGTH];
    while (fread(series, sizeof series, 1, stdin)) {
        const int found = model_predict(series, MODEL_LENGTH);
        puts(found < 0 ? "refused" : model_labels[found]);
    }
    return 0;
}
"""
DATASETS = {
    "GunPoint": load_gunpoint,
    "ItalyPowerDemand": load_italy_power_demand,
    "JapaneseVowels": load_japanese_vowels,
}
ROW = "{:<24}{:>10}{:>10}{:>18}{:>12}"


def record(folder: Path, rng: np.random.Generator) -> None:
    """Eight takes of each gesture, by a person who holds the sensor in their own way."""
    folder.mkdir(parents=True, exist_ok=True)
    grip, seconds = np.eye(3) + rng.normal(0, 0.3, (3, 3)), np.arange(50) / 50
    for label, swings in SWINGS.items():
        for take in range(8):
            progress = seconds ** rng.uniform(0.7, 1.4)
            moves = np.sin(2 * np.pi * np.outer(progress, swings)) @ grip
            table = pd.DataFrame(rng.normal(moves, 0.2), seconds, ["x", "y", "z"])
            table.round(3).to_csv(folder / f"{label}_{take}.csv", index_label="time")


def run(command: str) -> None:
    print(f"$ aeon-lvq {command}", flush=True)
    cli.main(shlex.split(command), "aeon-lvq", standalone_mode=False)


def walk(folder: Path, picture: Path) -> None:
    """Recordings, a score, a picture, and C that gives Python's answers."""
    print(f"1. Making up gestures by five people and a newcomer, in {folder}")
    rng, drawn = np.random.default_rng(0), picture.resolve()
    for person in [*(f"study/p{number}" for number in range(1, 6)), "newcomer"]:
        record(folder / person, rng)

    with contextlib.chdir(folder):
        print("\n2. Training a model of 4 kB, and scoring it on people that it has not seen")
        run(f"fit study {PATTERN} --max-bytes 4k --cv 5 --quiet -o model.lvq")

        print(f"\n3. Drawing its prototypes in {picture}")
        run(f"plot model.lvq study {PATTERN} -o prototypes.png")
        drawn.write_bytes(Path("prototypes.png").read_bytes())

        print("\n4. Exporting it as C, and asking both about the newcomer's gestures")
        run("export model.lvq --board nano33 -o model.h")
        Path("main.c").write_text(PROGRAM)
        subprocess.run(["cc", "-std=c99", "-Os", "main.c", "-o", "classify", "-lm"], check=True)
        X = np.float32(read_dataset("newcomer")[0])
        from_c = subprocess.check_output(["./classify"], input=X.tobytes()).decode().split()
        same = np.sum(load_model("model.lvq").predict(X) == from_c)
    print(f"C gives Python's answer for {same} of {len(X)} recordings.")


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


def compare() -> None:
    print("\n5. Comparing four classifiers on real data that aeon ships")
    warnings.filterwarnings("ignore", module="tslearn")
    for name, load in DATASETS.items():
        train, test = load("train"), load("test")
        print(ROW.format(name, "accuracy", "fit", "a prediction", "size"))
        with threadpool_limits(1):
            for label, model in classifiers().items():
                print(ROW.format(label, *measure(model, train, test)), flush=True)
        print()


if __name__ == "__main__":
    walk(Path("build/demo"), Path("demo.png"))
    compare()
