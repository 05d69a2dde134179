"""The elastic classifier on people, days and loads that it has not seen, beside its rivals.

Accuracy is balanced accuracy in percent. Ours and the forests' are means of three random states.
See field_tasks.py for the data.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from aeon.classification.convolution_based import MiniRocketClassifier
from common import command_line, header, once, row, worst_loss
from field_tasks import FORESTS, fitted, forest, load, names, score
from suites import HERE, STATES, memory, rival_memory

from aeon_lvq import ElasticLVQClassifier

TIMED_SERIES = 100
NETWORK = pd.read_csv(HERE / "network_accuracy.csv", index_col=0, comment="#")["network"]


def minirocket() -> MiniRocketClassifier:
    """With the class weights that suit balanced accuracy."""
    return MiniRocketClassifier(class_weight="balanced", random_state=0)


@rival_memory.cache
def minirocket_score(name: str, data: Path) -> float:
    task = load(name, data)
    return score(minirocket().fit(task.X, task.y), task)


@memory.cache
def against_minirocket(name: str, data: Path) -> list[float]:
    """Its time over ours for a fit and for a prediction, after its warm-up."""
    task = load(name, data)
    models = ElasticLVQClassifier(random_state=0), minirocket()
    few, batch = np.unique(task.y, return_index=True)[1], task.X_test[:TIMED_SERIES]
    models[1].fit(task.X[few], task.y[few]).predict(batch[:2])
    fits = [once(model.fit, task.X, task.y) for model in models]
    predictions = [min(once(model.predict, batch) for _ in range(2)) for model in models]
    return [fits[1] / fits[0], predictions[1] / predictions[0]]


@rival_memory.cache
def forest_score(kind: str, name: str, data: Path) -> float:
    task = load(name, data)
    return float(np.mean([score(forest(kind, task, state), task) for state in STATES]))


def our_score(name: str, data: Path, **options: int) -> float:
    models = [fitted(name, data, state, **options) for state in STATES]
    return float(np.mean([score(model, load(name, data)) for model in models]))


def accuracy(data: Path) -> None:
    rivals = [*FORESTS, "MiniRocket", "network"]
    columns = ["ElasticLVQ", "kB", "in 16 kB", *rivals]
    header("task", *columns)
    table = pd.DataFrame(columns=columns)
    for name in names(data):
        table.loc[name] = [
            our_score(name, data),
            np.mean([fitted(name, data, state).n_bytes_ for state in STATES]) / 1000,
            our_score(name, data, max_bytes=16_000),
            *(forest_score(kind, name, data) for kind in FORESTS),
            minirocket_score(name, data),
            NETWORK.get(name, np.nan),
        ]
        row(name, *(f"{value:.1f}" for value in table.loc[name]))
    row("**mean**", *(f"{value:.1f}" for value in table.mean()))
    best = table[rivals].max(axis=1)
    print()
    for ours in ("ElasticLVQ", "in 16 kB"):
        print(f"{ours}: worst loss to the best rival {worst_loss(table[ours], best)}")


def speed(data: Path) -> None:
    header("task", "fit: MiniRocket over ours", "predict")
    ratios = []
    for name in names(data):
        ratios.append(against_minirocket(name, data))
        row(name, *(f"{ratio:.1f}x" for ratio in ratios[-1]))
    row("**worst**", *(f"{ratio:.1f}x" for ratio in np.min(ratios, axis=0)))
    row("**geometric mean**", *(f"{r:.1f}x" for r in np.exp(np.log(ratios).mean(axis=0))))


if __name__ == "__main__":
    sections = {part.__name__: part for part in (accuracy, speed)}
    arguments = command_line(__doc__, sections)
    for section in arguments.only:
        sections[section](arguments.data)
