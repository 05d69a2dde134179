"""Jain and Schultz's study, with the settings of docs/reproduction.md. Run it again to resume."""

import argparse
from pathlib import Path
from typing import Any, NamedTuple

from aeon_lvq.benchmarking import run_benchmark, write_report
from aeon_lvq.benchmarking._paper import paper_accuracies

COSTLIEST = [
    "ChlorineConcentration",
    "ECG5000",
    "ElectricDevices",
    "FacesUCR",
    "Fish",
    "RefrigerationDevices",
]
OTHERS = [name for name in paper_accuracies().index if name not in COSTLIEST]
# We have only their training files, and so no split to time them on.
PARTIAL = ["TwoPatterns", "Wafer", "Yoga"]
# In the paper, GLVQ errs on more than a tenth of each.
HARD = [
    "Beef",
    "ECG200",
    "MedicalImages",
    "OliveOil",
    "ProximalPhalanxOutlineAgeGroup",
    "ProximalPhalanxOutlineCorrect",
    "ProximalPhalanxTW",
]


class Run(NamedTuple):
    classifiers: str
    datasets: list[str]
    options: dict[str, Any] = {}


def six(max_epochs: int) -> str:
    trained = (f"{name}(max_epochs={max_epochs})" for name in ("slvq", "alvq", "glvq"))
    return ",".join(["1-nn", "rglvq", "kmeans", *trained])


EXPERIMENTS = {
    "table": [Run(f"{six(50)},tslearn-dba", OTHERS), Run(six(20), COSTLIEST)],
    "prototypes": [Run("1-nn,kmeans,glvq(max_epochs=50)", HARD, {"prototypes": [1, 2, 4, 8]})],
    # Where capped GLVQ is more than 5 points under the paper's.
    "longer": [Run("glvq,unstopped=glvq(early_stopping=False)", ["Fish", "ToeSegmentation1"])],
    # Where it is 5 points over. A results folder holds one set of folds.
    **{
        f"folds-{seed}": [Run("glvq(max_epochs=50)", ["Beef", "OliveOil"], {"seed": seed})]
        for seed in range(1, 5)
    },
    "time": [
        Run(
            f"{six(50)},tslearn-dba",
            [name for name in OTHERS if name not in PARTIAL],
            {"protocol": "split", "n_jobs": 1},
        )
    ],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="folder with NAME/NAME_TRAIN.ts or .tsv")
    parser.add_argument("--out", type=Path, default="results", help="gets a folder an experiment")
    parser.add_argument("--jobs", type=int, default=1, help="worker processes, except for timing")
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, default=EXPERIMENTS)
    arguments = parser.parse_args()
    failures = 0
    for name in arguments.only:
        out = arguments.out / name
        shared = {"out": out, "data": arguments.data, "n_jobs": arguments.jobs, "verbose": True}
        for run in EXPERIMENTS[name]:
            tasks = run_benchmark(run.classifiers, run.datasets, **shared | run.options)
            failures += (tasks["status"] == "failed").sum()
        print(write_report(out), flush=True)
    if failures:
        raise SystemExit(f"{failures} tasks failed")


if __name__ == "__main__":
    main()
