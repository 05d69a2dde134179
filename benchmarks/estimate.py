"""The elastic classifier's own estimate of its accuracy, beside real 10-fold cross-validation."""

from pathlib import Path
from time import perf_counter

import numpy as np
from common import command_line, header, row
from sklearn.model_selection import PredefinedSplit, StratifiedKFold, cross_val_predict
from suites import UNIVARIATE, load

from aeon_lvq import ElasticLVQClassifier


def seconds(call, *arguments):
    start = perf_counter()
    return call(*arguments), perf_counter() - start


def ten_folds(y):
    """Stratified, even where scikit-learn refuses because no class has ten series."""
    if np.unique(y, return_counts=True)[1].max() >= 10:
        return StratifiedKFold(10, shuffle=True, random_state=0)
    return PredefinedSplit(np.argsort(np.argsort(y, kind="stable")) % 10)


def accuracy(data: Path | None) -> None:
    """In per cent of the training series."""
    header("dataset", "series", "estimate", "10-fold", "difference")
    found = {}
    for name in UNIVARIATE.index:
        (X, y), _ = load(name, data)
        model = ElasticLVQClassifier(random_state=0)
        estimate = 100 * np.mean(model.fit_predict(X, y) == y)
        real = 100 * np.mean(cross_val_predict(model, X, y, cv=ten_folds(y)) == y)
        found[name] = estimate, real, estimate - real
        row(name, str(len(y)), *(f"{each:.1f}" for each in found[name]))
    row("**mean**", "", *(f"{each:.1f}" for each in np.mean(list(found.values()), axis=0)))
    worst = max(found, key=lambda name: found[name][2])
    print(f"\nIt flatters most on {worst}, by {found[worst][2]:.1f} points.")


def cost(data: Path | None) -> None:
    """The time of ``fit_predict_proba``, as a multiple of that of ``fit``."""
    ratios, model = {}, ElasticLVQClassifier(random_state=0)
    model.fit(*load(UNIVARIATE.index[0], data)[0])
    for name in UNIVARIATE.index:
        (X, y), _ = load(name, data)
        ratios[name] = seconds(model.fit_predict_proba, X, y)[1] / seconds(model.fit, X, y)[1]
    worst, mean = max(ratios, key=ratios.get), np.exp(np.mean(np.log(list(ratios.values()))))
    print(f"{mean:.2f}x as a geometric mean, and at most {ratios[worst]:.2f}x, on {worst}")


if __name__ == "__main__":
    sections = {"accuracy": accuracy, "cost": cost}
    arguments = command_line(__doc__, sections)
    for section in arguments.only:
        sections[section](arguments.data)
