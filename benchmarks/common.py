"""What the benchmark scripts share: data, timing and tables."""

import argparse
import ctypes
import time
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from aeon_lvq._kernels.arrays import take
from aeon_lvq.benchmarking._datasets import load_dataset

Part = tuple[Any, np.ndarray]


def command_line(description: str | None, sections: Iterable[str] = ()) -> argparse.Namespace:
    """Parse ``--data`` and the sections to run, and hold every library to one thread."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, help="folder with NAME/NAME_TRAIN.ts or .tsv")
    if names := list(sections):
        parser.add_argument("--only", nargs="+", choices=names, default=names)
    warnings.filterwarnings("ignore")
    threadpool_limits(1)
    return parser.parse_args()


def load(name: str, folder: Path | None) -> tuple[Part, Part]:
    """The archive's training and test parts."""
    dataset = load_dataset(name, folder)
    train, test = np.split(np.arange(len(dataset.y)), [dataset.n_train])
    return (take(dataset.X, train), dataset.y[train]), (take(dataset.X, test), dataset.y[test])


def once(work: Callable[..., object], *arguments: Any, **options: Any) -> float:
    started = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - started


def best(work: Callable[..., object], *arguments: Any, **options: Any) -> float:
    """The shortest of at least two runs, and of as many as a second allows."""
    times = [once(work, *arguments, **options) for _ in range(2)]
    while sum(times) < 1:
        times.append(once(work, *arguments, **options))
    return min(times)


def extra_memory(work: Callable[[], object]) -> int:
    """Bytes by which ``work`` raises this process's peak resident memory. Linux only."""

    def status(field: str) -> int:
        return 1024 * int(Path("/proc/self/status").read_text().split(field)[1].split()[0])

    # Hand back freed memory, which the work could otherwise reuse unseen.
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = status("VmRSS:")
    work()
    return status("VmHWM:") - before


def walks(*shape: int, seed: int = 0) -> np.ndarray:
    """Standardised random walks, which warp as real series do."""
    X = np.random.default_rng(seed).normal(size=shape).cumsum(axis=-1)
    return (X - X.mean(axis=-1, keepdims=True)) / X.std(axis=-1, keepdims=True)


def geometric_mean(values: Any) -> float:
    return float(np.exp(np.log(values).mean()))


def worst_loss(ours: pd.Series, rival: pd.Series) -> str:
    """By how much, and where, ``ours`` lies farthest under ``rival``. A lead is negative."""
    losses = (rival - ours).astype(float)
    return f"{losses.max():.1f} on {losses.idxmax()}"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))
