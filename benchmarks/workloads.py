"""The kernels' work in speed.py. As a program, it prints their times on this instruction set."""

import json
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from common import best, walks

from aeon_lvq.averaging import dba
from aeon_lvq.distances import dtw_alignment_path, dtw_pairwise_distance, dtw_subsequence_search

# Each collection, and its window.
PAIRWISE: dict[str, tuple[Any, float | None]] = {
    "length 24": (walks(600, 1, 24), None),
    "length 128": (walks(120, 1, 128), None),
    "length 463": (walks(40, 1, 463), None),
    "length 2,000": (walks(16, 1, 2000), None),
    "length 128, window 0.1": (walks(160, 1, 128), 0.1),
    "length 128, window 0.05": (walks(160, 1, 128), 0.05),
    "length 128, 3 channels": (walks(80, 3, 128), None),
    "length 128, 12 channels": (walks(64, 12, 128), None),
    "lengths 64 to 192": (
        [walks(1, n, seed=n) for n in np.random.default_rng(0).integers(64, 193, 120)],
        None,
    ),
}
PATHS = {f"one path, length {length}": walks(50, 2, length) for length in (128, 463)}
DBA = "`dba`, 10 steps, 300 of length 128"
AVERAGED = walks(300, 128)
# Each query, and its series.
SEARCHES = {
    "32 in 200,000": (walks(1, 32, seed=1), walks(1, 200_000)),
    "128 in 100,000": (walks(1, 128, seed=1), walks(1, 100_000)),
    "128 in 100,000, 3 channels": (walks(3, 128, seed=1), walks(3, 100_000)),
}


def align_each(align: Callable[..., object], pairs: Any) -> None:
    for x, y in pairs:
        align(x, y)


WORK: dict[str, Callable[[], object]] = {
    **{name: partial(dtw_pairwise_distance, X, window=w) for name, (X, w) in PAIRWISE.items()},
    **{name: partial(align_each, dtw_alignment_path, pairs) for name, pairs in PATHS.items()},
    **{name: partial(dtw_subsequence_search, *search) for name, search in SEARCHES.items()},
    DBA: partial(dba, AVERAGED, init=AVERAGED[0], max_iter=10, tol=0),
}

if __name__ == "__main__":
    print(json.dumps({name: best(WORK[name]) for name in sys.argv[1:]}))
