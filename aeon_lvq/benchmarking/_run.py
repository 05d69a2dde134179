"""Planning a benchmark, and running what the results folder lacks."""

import os
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import pandas as pd
from tqdm.std import tqdm

from aeon_lvq._validation.arguments import check_integer
from aeon_lvq.benchmarking._classifiers import Classifiers, LabelledClassifier, make_classifiers
from aeon_lvq.benchmarking._datasets import Dataset, dataset_names, load_dataset
from aeon_lvq.benchmarking._executors import run_with_dask, run_with_joblib
from aeon_lvq.benchmarking._protocols import PROTOCOLS, Protocol
from aeon_lvq.benchmarking._store import Settings, check_compatible, read_results, write_result
from aeon_lvq.benchmarking._task import Task

# A seed plus the number of a split must fit in the 32 bits that scikit-learn takes.
_MOST = 2**31 - 1


def run_benchmark(
    classifiers: Classifiers,
    datasets: str | os.PathLike[str] | Sequence[str] | None = None,
    *,
    out: str | os.PathLike[str],
    data: str | os.PathLike[str] | None = None,
    protocol: str = "cv",
    folds: int = 10,
    resamples: int = 30,
    prototypes: Sequence[int] | None = None,
    seed: int = 0,
    n_jobs: int = 1,
    dask: str | None = None,
    verbose: bool = False,
) -> pd.DataFrame:
    """Run each classifier on each split of each dataset, skipping what is already in ``out``.

    Parameters
    ----------
    classifiers : str, list of str or dict
        Specifications such as ``"kmeans,glvq(max_epochs=50),narrow=glvq(window=0.1)"``, or a
        dict from labels to unfitted classifiers.
    datasets : str, path or list of str, optional
        Names, a file of names, or ``"paper"``. By default, all in ``data``, or else those that
        aeon ships.
    out : path
        The results folder.
    data : path, optional
        An archive folder, with ``NAME/NAME_TRAIN.ts`` or ``.tsv``. Without it aeon loads the
        datasets, and downloads those that it does not ship.
    protocol : {"cv", "split", "resamples"}, default="cv"
        Stratified cross-validation on the pooled data, the archive's split, or aeon's
        resamples. A dataset with no TEST file is always cross-validated.
    folds, resamples : int, default=10 and 30
        The number of splits under ``"cv"`` and under ``"resamples"``.
    prototypes : list of int, optional
        Run the classifiers that take ``prototypes_per_class`` at each of these values.
    seed : int, default=0
        Decides the splits. A classifier with no ``random_state`` gets ``seed`` plus the number
        of the split.
    n_jobs : int, default=1
        Worker processes; -1 for one a core.
    dask : str, optional
        The address of a Dask scheduler to run on instead.
    verbose : bool, default=False
        Show progress and failures on standard error.

    Returns
    -------
    pandas.DataFrame
        A row for each task: ``classifier``, ``dataset``, ``split``, ``status`` (``"done"``,
        ``"kept"`` from an earlier run, or ``"failed"``) and ``error``.

    Raises
    ------
    ValueError
        Before any task runs, if ``out`` has results made with other settings or data.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from aeon_lvq.benchmarking import run_benchmark
    >>> with TemporaryDirectory() as out:
    ...     run_benchmark("kmeans", "UnitTest", out=out, folds=2)["status"].tolist()
    ['done', 'done']
    """
    if protocol not in PROTOCOLS:
        raise ValueError(f"protocol must be one of {', '.join(PROTOCOLS)}, not {protocol!r}")
    plan = Protocol(
        protocol,
        check_integer(folds, "folds", 2, _MOST),
        check_integer(resamples, "resamples", 1, _MOST),
        check_integer(seed, "seed", 0, _MOST),
    )
    if check_integer(n_jobs, "the number of jobs", -_MOST, _MOST) == 0:
        raise ValueError("the number of jobs cannot be 0; give -1 for one a core")
    if dask is not None and n_jobs != 1:
        raise ValueError("give a number of jobs or a Dask address, not both")
    counts = None
    if prototypes is not None:
        counts = [check_integer(k, "prototypes", 1, _MOST) for k in prototypes]
    folder, archive = Path(out), None if data is None else Path(data)
    names = dataset_names(datasets, archive)
    entries = make_classifiers(classifiers, counts)
    loaded = {name: load_dataset(name, archive) for name in names}
    costs = {name: dataset.cost for name, dataset in loaded.items()}
    tasks = [
        task
        for name in sorted(names, key=costs.__getitem__)
        for task in _tasks(loaded[name], entries, plan)
    ]

    stored = read_results(folder)
    check_compatible(
        [(result.label, result.dataset, result.settings) for result in stored]
        + [(task.entry.label, task.dataset, task.settings) for task in tasks]
    )
    folder.mkdir(parents=True, exist_ok=True)
    kept = {(result.label, result.dataset, result.split) for result in stored}
    waiting = [task for task in tasks if _key(task) not in kept]
    states = dict.fromkeys(tasks, ("kept", ""))
    if waiting:
        finished = (
            run_with_joblib(waiting, loaded, n_jobs)
            if dask is None
            else run_with_dask(waiting, loaded, dask)
        )
        bar = tqdm(
            total=sum(int(costs[task.dataset]) for task in waiting),
            desc=f"{len(tasks) - len(waiting)}/{len(tasks)} tasks",
            bar_format="{desc} |{bar}| {elapsed} spent, about {remaining} left{postfix}",
            smoothing=0,
            miniters=0,
            disable=not verbose,
        )
        with bar, closing(finished):
            for count, (task, outcome) in enumerate(finished, len(tasks) - len(waiting) + 1):
                if isinstance(outcome, str):
                    states[task] = ("failed", outcome)
                    if verbose:
                        bar.write(f"Failed: {task}: {outcome}", file=sys.stderr)
                else:
                    write_result(folder, *_key(task), task.settings, outcome)
                    states[task] = ("done", "")
                bar.set_description_str(f"{count}/{len(tasks)} tasks", refresh=False)
                bar.set_postfix_str(task.dataset, refresh=False)
                bar.update(int(costs[task.dataset]))
    return pd.DataFrame(
        [(*_key(task), *state) for task, state in states.items()],
        columns=["classifier", "dataset", "split", "status", "error"],
    )


def _key(task: Task) -> tuple[str, str, int]:
    return task.entry.label, task.dataset, task.split


def _tasks(dataset: Dataset, entries: list[LabelledClassifier], plan: Protocol) -> list[Task]:
    protocol, splits = plan.divide(dataset)
    shared: dict[str, Any] = {
        "protocol": protocol,
        "n_splits": len(splits),
        "seed": plan.seed,
        "fingerprint": dataset.fingerprint(),
        "partial": dataset.partial,
        "n_cases": len(dataset.y),
        "classes": sorted(set(dataset.y.tolist())),
    }
    return [
        Task(entry, dataset.name, Settings(**entry.describe(), **shared), number, *split)
        for entry in entries
        for number, split in enumerate(splits)
    ]
