"""ElasticLVQClassifier and MiniRocket on six datasets of the archive, under each of flaws.py.

Ours is the mean of three random states. These datasets and flaws chose the defaults.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from aeon.classification.convolution_based import MiniRocketClassifier
from common import command_line, header, row, worst_loss
from flaws import FLAWS, Split, sampled
from suites import STATES, load, memory, rival_memory

from aeon_lvq import ElasticLVQClassifier

DATASETS = [
    *["FacesUCR", "SwedishLeaf", "MedicalImages"],
    *["Lightning7", "SyntheticControl", "CricketX"],
]


def flawed(name: str, data: Path | None, flaw: str) -> Split:
    return FLAWS[flaw](sampled(*load(name, data)), np.random.default_rng(1))


@memory.cache
def our_score(name: str, data: Path | None, flaw: str, state: int) -> float:
    X, y, *test = flawed(name, data, flaw)
    return 100 * ElasticLVQClassifier(random_state=state).fit(X, y).score(*test)


@rival_memory.cache
def minirocket_score(name: str, data: Path | None, flaw: str) -> float:
    X, y, *test = flawed(name, data, flaw)
    return 100 * MiniRocketClassifier(5000, random_state=0).fit(X, y).score(*test)


def main(data: Path | None) -> None:
    header("flaw", "ElasticLVQ", "MiniRocket", "our worst loss")
    for flaw in FLAWS:
        ours, rival = pd.Series(), pd.Series()
        for name in DATASETS:
            ours[name] = np.mean([our_score(name, data, flaw, state) for state in STATES])
            rival[name] = minirocket_score(name, data, flaw)
        means = f"{ours.mean():.1f}", f"{rival.mean():.1f}"
        row(flaw.replace("_", " "), *means, worst_loss(ours, rival))


if __name__ == "__main__":
    main(command_line(__doc__).data)
