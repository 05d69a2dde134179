"""What a new person gains from a few examples of each class.

A task's test set has people that the model has not seen. Each person's examples are drawn from
their own series, and the rest are scored before and after. See field_tasks.py for the data.
"""

import copy
from pathlib import Path
from typing import Any

import numpy as np
from common import command_line, header, row
from field_tasks import Task, fitted, load
from sklearn.metrics import balanced_accuracy_score, recall_score
from suites import STATES

TASKS = [
    *["air-letters", "barbell", "cow-collar", "ecg-beats", "emg-people", "spoken-digits"],
    "watch-activity",
]


def scores(
    model: Any, task: Task, count: int, state: int, every: int = 1, how: str = "adapt"
) -> list[float]:
    """Balanced accuracy before and after, in percent.

    With ``every`` 2, only every other class is shown, and only the others are scored.
    """
    rng, answers = np.random.default_rng(state), []
    shown_classes = model.classes_[state % every :: every]
    for person in np.unique(task.groups_test):
        own = np.flatnonzero(task.groups_test == person)
        by_class = [rng.permutation(own[task.y_test[own] == label]) for label in shown_classes]
        shown = np.array([k for each in by_class if len(each) > count for k in each[:count]], int)
        rest, mine = np.setdiff1d(own, shown), model
        if len(shown):
            mine = getattr(copy.copy(model), how)(task.X_test[shown], task.y_test[shown])
        answers.append([task.y_test[rest], *(m.predict(task.X_test[rest]) for m in (model, mine))])
    y, *predictions = np.hstack(answers)
    if every == 1:
        return [100 * balanced_accuracy_score(y, each) for each in predictions]
    others = np.setdiff1d(y, shown_classes)
    return [100 * recall_score(y, each, labels=others, average="macro") for each in predictions]


def people(data: Path) -> None:
    header(
        "task",
        "before",
        "3 examples",
        "1 example",
        "3, in 16 kB",
        "3, by partial_fit",
        "classes not shown",
    )
    table = []
    for name in TASKS:
        task, runs = load(name, data), []
        for state in STATES:
            model, small = (fitted(name, data, state, **o) for o in ({}, {"max_bytes": 16_000}))
            pairs = [
                scores(model, task, 3, state),
                scores(model, task, 1, state),
                scores(small, task, 3, state),
            ]
            pairs += [
                scores(model, task, 3, state, how="partial_fit"),
                scores(model, task, 3, state, every=2),
            ]
            runs.append([pairs[0][0], *(after - before for before, after in pairs)])
        table.append(np.mean(runs, axis=0))
        row(name, f"{table[-1][0]:.1f}", *(f"{gain:+.1f}" for gain in table[-1][1:]))
    before, *gains = np.mean(table, axis=0)
    row("**mean**", f"{before:.1f}", *(f"{gain:+.1f}" for gain in gains))
    print(f"\nThree examples remove {gains[0] / (100 - before):.0%} of the errors.")


if __name__ == "__main__":
    people(command_line(__doc__).data)
