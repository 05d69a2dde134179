"""What each tuned constant of the elastic model earns: python benchmarks/constants.py --data DATA

Each constant of ``_elastic/tuning.py`` is in turn halved, doubled, and removed if it has a value at
which it does nothing. The table gives the change in each suite's mean score, and the worst change
on one case. A constant that can be removed at no cost should go, unless it buys time, which is not
measured here. The whole table takes hours. A run can be stopped and resumed.
"""

import argparse
import ast
import math
import pickle
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple
from unittest import mock

import adapting
import anomaly
import field_tasks
import joblib
import numpy as np
import pandas as pd
import robustness
from common import header, row
from flaws import Split
from sklearn.metrics import balanced_accuracy_score, roc_auc_score
from suites import HARD, MULTIVARIATE, UNIVARIATE, load, memory
from threadpoolctl import threadpool_limits

from aeon_lvq import ElasticLVQClassifier, PrototypeAnomalyDetector
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.fitting import Classification
from aeon_lvq._kernels.arrays import take

Changes = tuple[tuple[str, float], ...]
TABLE = {name: value for name, value in vars(tuning).items() if name.isupper()}
# The values at which these do nothing.
REMOVED = {
    "USUAL_CLASSES": 10**6,
    "VIEW_OVERHEAD": 1,
    "BYTE_PRICE": 0,
    "EARNED_SIZE": 0,
    "TEXTURE_SIZE": 10**6,
    "FRAME_CREDIT": 0,
    "TWIN_SHARE": 0,
    "TWIN_MAJORITY": 0,
    "TRUSTED_PRIOR": 1,
    "CONFIDENCE": 1,
    "LEAST_CLASS_SHARE": 0,
    "OUTLIER_REACH": 10**6,
    "MOTIF_LIMIT": 4,
    "PATCH_REACH": 1,
    "QUIET_PATCH": 0,
    "OPERATIONS_PER_GROUP": 1,
    "SERIES_PER_FURTHER_PROTOTYPE": 1,
    "RELEVANCE_RATE": 0,
    "RELEVANCE_DECAY": 0,
    "STREAM_RATE_SHARE": 1,
    "LONG_TRAINING": 1,
    "FOLD_SPEEDUP": 1,
    "DISCOUNT_POWER": 0,
    "KNEE": 100,
    "SEGMENTS_PER_SOUND": 1,
    "ROOT_FACTOR": 10**6,
    "EMPTY_SHARE": 0,
    "ALL_COEFFICIENTS": 10**6,
    "LEAST_SPREAD": 1e-9,
    "PLATEAU_END": 32,
    "DETECTOR_FEATURES": 10**6,
    "LEARNED_SHARE": 1,
}
# Larger training and test sets are thinned, so that a run takes hours and not days.
MOST_SERIES = 300
FLAWS = ["long_tail", "near_copies", "overlapping_windows", "spikes", "shift", "one_fill_value"]
BATCH = 32


def thinned(X: Any, y: np.ndarray) -> tuple[Any, np.ndarray]:
    kept = np.sort(np.random.default_rng(0).permutation(len(y))[:MOST_SERIES])
    return take(X, kept), y[kept]


def archive(name: str, data: Path) -> Split:
    train, test = load(name, data)
    return Split(*thinned(*train), *thinned(*test))


def field(name: str, data: Path, folder: str = "field") -> Split:
    task = field_tasks.load(name, data, folder)
    return Split(*thinned(task.X, task.y), *thinned(task.X_test, task.y_test))


def few(name: str, data: Path) -> Split:
    """The classes have 1, 2, 4, 8 and 16 training series in turn."""
    split = archive(name, data)
    members = [np.flatnonzero(split.y == label) for label in np.unique(split.y)]
    kept = np.concatenate([each[: 2 ** (k % 5)] for k, each in enumerate(members)])
    return split._replace(X=split.X[kept], y=split.y[kept])


def accuracy(split: Split, state: int, **options: int) -> tuple[float, int]:
    model = ElasticLVQClassifier(random_state=state, **options).fit(split.X, split.y)
    return model.score(split.X_test, split.y_test), model.n_bytes_


def balanced(split: Split, state: int, per_number: int | None = None) -> tuple[float, int]:
    budget = per_number and per_number * split.X[0].size
    model = ElasticLVQClassifier(random_state=state, max_operations=budget).fit(split.X, split.y)
    return balanced_accuracy_score(split.y_test, model.predict(split.X_test)), model.n_bytes_


def streamed(split: Split, state: int) -> tuple[float, int]:
    model = ElasticLVQClassifier(random_state=state)
    order = np.random.default_rng(state).permutation(len(split.y))
    for batch in np.array_split(order, -(-len(order) // BATCH)):
        model.partial_fit(split.X[batch], split.y[batch])
    return model.score(split.X_test, split.y_test), model.n_bytes_


def adapted(task: field_tasks.Task, state: int) -> tuple[float, int]:
    """After three examples of every other class, over the classes that were not shown."""
    model = ElasticLVQClassifier(random_state=state).fit(*thinned(task.X, task.y))
    return adapting.scores(model, task, 3, state, every=2)[1] / 100, model.n_bytes_


def detected(split: Split, state: int, normal: str, **options: int) -> tuple[float, int]:
    model = PrototypeAnomalyDetector(random_state=state, **options).fit(split.X[split.y == normal])
    return roc_auc_score(split.y_test != normal, model.novelty_score(split.X_test)), model.n_bytes_


class Case(NamedTuple):
    load: Callable[[], Any]
    score: Callable[[Any, int], tuple[float, int]]


def cases(data: Path) -> dict[tuple[str, str], Case]:
    """By suite and name."""
    found = {}
    for k, name in enumerate([*UNIVARIATE.index, *MULTIVARIATE.index]):
        own = partial(archive, name, data)
        if k % 2 == 0:
            found["archive", name] = Case(own, accuracy)
        if k % 4 == 1:
            found["few", name] = Case(partial(few, name, data), balanced)
        if k % 4 == 3:
            found["4 kB", name] = Case(own, partial(accuracy, max_bytes=4000))
        if k % 8 == 2:
            found["stream", name] = Case(own, streamed)
    for name in HARD.index:
        found["hard", name] = Case(partial(archive, name, data / "hard"), accuracy)
    for name in field_tasks.names(data):
        found["field", name] = Case(partial(field, name, data), balanced)
        found["quick", name] = Case(partial(field, name, data), partial(balanced, per_number=300))
    for name in adapting.TASKS[:3]:
        found["adapt", name] = Case(partial(field_tasks.load, name, data), adapted)
    for k, flaw in enumerate(FLAWS):
        for name in robustness.DATASETS[k % 3 :: 3]:
            spoilt = partial(robustness.flawed, name, data, flaw)
            found["flaws", f"{name}, {flaw}"] = Case(spoilt, accuracy)
    for name, (folder, normal) in anomaly.TASKS.items():
        own, score = partial(field, name, data, folder), partial(detected, normal=normal)
        found["detector", name] = Case(own, score)
        found["detector", f"{name}, 4 kB"] = Case(own, partial(score, max_bytes=4000))
    return found


@contextmanager
def recording() -> Iterator[dict[str, float]]:
    """The constants that are read meanwhile, with their values."""
    read, outer = {}, type(tuning)

    def note(module: ModuleType, name: str) -> Any:
        value = outer.__getattribute__(module, name)
        if name in TABLE:
            read[name] = value
        return value

    tuning.__class__ = type("Recording", (ModuleType,), {"__getattribute__": note})
    try:
        yield read
    finally:
        tuning.__class__ = outer


def reusing_fits() -> Any:
    """A patch by which a view is fitted again only if its input or one of its constants changed."""
    fit, known = Classification.fit, {}

    def fit_once(task: Classification, view: Any) -> Any:
        spec, context = task.inputs.of(view), task.context
        frames = spec.frames and spec.frames.store()
        counts = context.prototype_counts(context.sizes)
        inputs = spec.channel_scaler, frames, counts, context.weights, context.groups, context.folds
        earlier = known.setdefault(joblib.hash(pickle.dumps([view, inputs])), [])
        for read, fitted in earlier:
            if all(vars(tuning)[name] == value for name, value in read.items()):
                return fitted
        with recording() as read:
            earlier.append((read, fit(task, view)))
        return earlier[-1][1]

    return mock.patch.object(Classification, "fit", fit_once)


def run_case(
    key: tuple[str, str], data: Path, state: int, variants: list[Changes]
) -> list[tuple[float, int]]:
    """The score and the bytes with no change, and then with each variant."""
    warnings.simplefilter("ignore")
    case = cases(data)[key]
    loaded = case.load()
    with threadpool_limits(1), reusing_fits():
        with recording() as read:
            results = [case.score(loaded, state)]
        for changes in variants:
            with mock.patch.multiple(tuning, **dict(changes)):
                matters = any(name in read for name, _ in changes)
                results.append(case.score(loaded, state) if matters else results[0])
    return results


def run_once(*job: Any) -> list[tuple[float, int]]:
    return memory.cache(run_case)(*job)


def moves(name: str) -> list[Changes]:
    value = TABLE[name]
    values = [math.ceil(value / 2) if isinstance(value, int) else value / 2, 2 * value]
    values += [REMOVED[name]] if name in REMOVED else []
    return [((name, each),) for each in dict.fromkeys(values) if each != value]


def parse_changes(text: str) -> Changes:
    pairs = [each.split("=") for each in text.split(",")]
    if unknown := [name for name, _ in pairs if name not in TABLE]:
        raise argparse.ArgumentTypeError(f"there is no constant {unknown[0]}")
    return tuple((name, ast.literal_eval(value)) for name, value in pairs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--only", nargs="+", choices=TABLE, default=TABLE, metavar="NAME")
    parser.add_argument(
        "--set", nargs="+", type=parse_changes, metavar="NAME=VALUE,...", help="try these instead"
    )
    parser.add_argument("--suites", nargs="+", help="all by default")
    parser.add_argument("--state", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=2)
    arguments = parser.parse_args()
    variants = arguments.set or [each for name in arguments.only for each in moves(name)]
    keys = [key for key in cases(arguments.data) if key[0] in (arguments.suites or key)]
    jobs = [(key, arguments.data, arguments.state, variants) for key in keys]
    with Pool(arguments.jobs) as pool:
        results = pool.starmap(run_once, jobs, chunksize=1)
    scores, sizes = (
        pd.DataFrame(each, pd.MultiIndex.from_tuples(keys)) for each in np.moveaxis(results, 2, 0)
    )
    means = 100 * scores.groupby(level=0, sort=False).mean()
    header("change", *means.index, "all", "worst", "kB")
    row(
        "none",
        *means[0].round(1),
        f"{100 * scores[0].mean():.1f}",
        "",
        f"{sizes[0].mean() / 1e3:.1f}",
    )
    for column, changes in enumerate(variants, 1):
        gains = 100 * (scores[column] - scores[0])
        row(
            ", ".join(f"{name}={value:g}" for name, value in changes),
            *(f"{gain:+.1f}" if gain else "" for gain in means[column] - means[0]),
            f"{gains.mean():+.2f}",
            f"{gains.min():.1f} on {' '.join(gains.idxmin())}",
            f"{(sizes[column] - sizes[0]).mean() / 1e3:+.1f}",
        )


if __name__ == "__main__":
    main()
