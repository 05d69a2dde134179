"""ElasticLVQClassifier's accuracy: on the archive, on speech, and from few series."""

from pathlib import Path

import numpy as np
import pandas as pd
from common import command_line, header, row, worst_loss
from sklearn.metrics import log_loss
from suites import HARD, MULTIVARIATE, STATES, UNIVARIATE, fitted, load

from aeon_lvq import DTWNeighborClassifier, ElasticLVQClassifier, read_recordings

# These chose how small classes are treated.
FEW = [
    *["ArrowHead", "CBF", "ECG200", "FaceFour", "GunPoint", "ItalyPowerDemand", "Lightning7"],
    *["RacketSports", "SyntheticControl", "Trace"],
]


def calibration_error(chances: np.ndarray, right: np.ndarray) -> float:
    """The mean gap between confidence and accuracy, in ten bins of equal width."""
    confidence = chances.max(axis=1)
    bins = np.minimum(10 * confidence, 9).astype(int)
    return float(np.abs(np.bincount(bins, confidence - right)).sum() / len(right))


def scores(name: str, data: Path | None, state: int) -> list[float]:
    """Accuracy in percent, log loss, expected calibration error, and the count of views."""
    model, (X, y) = fitted(name, data, state), load(name, data)[1]
    chances = model.predict_proba(X)
    right = model.classes_[chances.argmax(axis=1)] == y
    loss = log_loss(y, chances, labels=model.classes_)
    return [100 * right.mean(), loss, calibration_error(chances, right), len(model.view_weights_)]


def beside(rivals: pd.DataFrame, data: Path | None) -> None:
    def show(name: str, results: np.ndarray, published: pd.Series) -> None:
        ours, loss, gap, views = results
        cells = [f"{value:.1f}" for value in (ours, *published)]
        row(name, *cells, f"{loss:.2f}", f"{gap:.3f}", f"{views:.1f}")

    header("dataset", "ElasticLVQ", *rivals.columns, "log loss", "calibration error", "views")
    results = []
    for name, published in rivals.iterrows():
        results.append([scores(name, data, state) for state in STATES])
        show(name, np.mean(results[-1], axis=0), published)
    show("**mean**", np.mean(results, axis=(0, 1)), rivals.mean())
    print("\nMean by random state:", np.mean(results, axis=0)[:, 0].round(2))
    ours = pd.Series(np.mean(results, axis=1)[:, 0], rivals.index)
    print("Worst loss:", *(f"to {name} {worst_loss(ours, rivals[name])};" for name in rivals))


def univariate(data: Path | None) -> None:
    beside(UNIVARIATE, data)


def multivariate(data: Path | None) -> None:
    beside(MULTIVARIATE, data)


def hard(data: Path | None) -> None:
    """Unequal or great lengths, gaps, tiny classes or many. They are in ``hard`` in the folder."""
    beside(HARD, data and data / "hard")


def speech(data: Path | None) -> None:
    """Files named ``<digit>_<speaker>_<take>.wav``; takes 0 to 4 against the rest."""
    parts: list[tuple[list, list]] = [([], []), ([], [])]
    for recording in read_recordings(Path(data or ".", "recordings/spoken-digits")):
        digit, _, take = Path(recording.name).stem.split("_")
        X, y = parts[int(take) > 4]
        X.append(recording.values)
        y.append(digit)
    results = [ElasticLVQClassifier(random_state=s).fit(*parts[0]).score(*parts[1]) for s in STATES]
    print(f"\nSpoken digits at their own lengths: {100 * np.mean(results):.1f}")


def few(data: Path | None) -> None:
    """Where one class alone is small, each of the others has up to 20 series."""
    header("series", "in", "ElasticLVQ", "1-NN DTW", "its recall: ElasticLVQ", "1-NN DTW")
    for alone, count in np.ndindex(2, 3):
        count, results = (1, 2, 5)[count], []
        for name, state in ((name, state) for name in FEW for state in STATES):
            (X, y), (test, truth) = load(name, data)
            rng, classes = np.random.default_rng(state), np.unique(y)
            small = rng.choice(classes)
            sizes = np.where((classes == small) | (not alone), count, 20)
            members = (rng.permutation(np.flatnonzero(y == label)) for label in classes)
            chosen = np.concatenate(
                [each[:size] for each, size in zip(members, sizes, strict=True)]
            )
            models = ElasticLVQClassifier(random_state=state), DTWNeighborClassifier()
            right = np.array([m.fit(X[chosen], y[chosen]).predict(test) == truth for m in models])
            results.append([*right.mean(axis=1), *right[:, truth == small].mean(axis=1)])
        cells = [f"{100 * value:.1f}" for value in np.mean(results, axis=0)]
        row(
            count,
            "one class" if alone else "every class",
            *(cells if alone else [*cells[:2], "", ""]),
        )


if __name__ == "__main__":
    sections = {part.__name__: part for part in (univariate, multivariate, hard, speech, few)}
    arguments = command_line(__doc__, sections)
    for section in arguments.only:
        sections[section](arguments.data)
