"""What ElasticLVQClassifier costs beside MiniRocket, and what it gives for a budget of bytes."""

import pickle
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from aeon.classification.convolution_based import MiniRocketClassifier
from common import best, command_line, geometric_mean, header, once, row, walks, worst_loss
from suites import BUDGETS, HERE, MULTIVARIATE, STATES, UNIVARIATE, accuracy, fitted, load

from aeon_lvq import DTWNeighborClassifier, ElasticLVQClassifier

# MiniRocket's fit takes many minutes on the sets with more training series than this.
MOST_SERIES = 1000
TIMED_SERIES = 300


def budgets(data: Path | None) -> None:
    header("max_bytes", "univariate", "multivariate", "worst loss to no budget", "largest n_bytes_")
    names = [*UNIVARIATE.index, *MULTIVARIATE.index]
    unbounded = pd.Series({name: accuracy(name, data, 0) for name in names})
    for budget in BUDGETS:
        ours = pd.Series({name: accuracy(name, data, 0, max_bytes=budget) for name in names})
        means = (f"{ours[suite.index].mean():.1f}" for suite in (UNIVARIATE, MULTIVARIATE))
        largest = max(fitted(name, data, 0, max_bytes=budget).n_bytes_ for name in names)
        row(f"{budget:,}", *means, worst_loss(ours, unbounded), f"{largest:,}")


def measure(name: str, data: Path | None) -> dict[tuple[str, str], float]:
    train, (test, _) = load(name, data)
    X = test[:: -(-len(test) // TIMED_SERIES)].copy()
    ours, rocket = ElasticLVQClassifier(random_state=0), MiniRocketClassifier(random_state=0)
    costs = {
        ("fit", "ElasticLVQ"): once(ours.fit, *train),
        ("fit", "MiniRocket"): once(rocket.fit, *train),
    }
    models = {"ElasticLVQ": ours, "MiniRocket": rocket}
    models |= {f"{b // 1000} kB": fitted(name, data, 0, max_bytes=b) for b in BUDGETS}
    for title, model in models.items():
        costs["predict", title] = min(once(model.predict, X) for _ in range(2)) / len(X)
        costs["tables", title] = getattr(model, "n_bytes_", 0) or len(pickle.dumps(model))
        costs["pickle", title] = len(pickle.dumps(model))
    singly = min(once(lambda: [ours.predict_one(x) for x in X]) for _ in range(2))
    costs["predict_one", "ElasticLVQ"] = singly / len(X)
    costs["predict", "1-NN DTW"] = once(DTWNeighborClassifier().fit(*train).predict, X[:16]) / 16
    costs["tables", "1-NN DTW"] = 4 * train[0].size
    return costs


def draw(costs: pd.Series, data: Path | None) -> None:
    """Accuracy over all the univariate sets, against the geometric mean of the costs."""
    names = UNIVARIATE.index
    ours = {
        f"{budget // 1000} kB": np.mean([accuracy(n, data, 0, max_bytes=budget) for n in names])
        for budget in BUDGETS
    }
    ours["ElasticLVQ"] = np.mean([accuracy(n, data, state) for n in names for state in STATES])
    rivals = {
        "MiniRocket": UNIVARIATE["MiniRocket"].mean(),
        "1-NN DTW": UNIVARIATE["1NN-DTW"].mean(),
    }
    figure, panels = plt.subplots(1, 2, figsize=(9, 3.4), sharey=True, layout="constrained")
    axes = [("tables", 1e-3, "model size (kB)"), ("predict", 1e6, "time a prediction (µs)")]
    for panel, (cost, unit, label) in zip(panels, axes, strict=True):
        panel.plot(unit * costs[cost][list(ours)], list(ours.values()), "o-", label="aeon-lvq")
        panel.plot(unit * costs[cost][list(rivals)], list(rivals.values()), "s", color="0.35")
        for title, height in (ours | rivals).items():
            is_default = title == "ElasticLVQ"
            panel.annotate(
                "default" if is_default else title,
                (unit * costs[cost, title], height),
                xytext=(7, 3 if is_default else -11),
                textcoords="offset points",
                fontsize=9,
            )
        best_known = UNIVARIATE["HIVE-COTE2"].mean()
        panel.axhline(best_known, color="0.35", linestyle=":", linewidth=1, label="HIVE-COTE 2")
        panel.set(xscale="log", xlabel=label, xmargin=0.2, ymargin=0.1)
        panel.xaxis.set(major_formatter="{x:g}", minor_formatter="")
        panel.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel("mean accuracy (%)")
    panels[0].legend(loc="lower left", frameon=False)
    figure.suptitle(
        f"{len(UNIVARIATE)} UCR datasets, which also chose aeon-lvq's defaults", size=10
    )
    figure.savefig(HERE.parent / "docs/images/accuracy_against_cost.png", dpi=110)


def cost(data: Path | None) -> None:
    names = [name for name in UNIVARIATE.index if len(load(name, data)[0][1]) <= MOST_SERIES]
    measure("GunPoint", data)  # the warm-up
    table = pd.DataFrame([measure(name, data) for name in names], names)
    table.columns = pd.MultiIndex.from_tuples(table.columns)
    costs = table.apply(geometric_mean)
    columns = "ElasticLVQ", "MiniRocket", "MiniRocket over ours", "the worst"
    header(f"geometric mean of {len(names)}", *columns)
    for title, factor, unit in [("fit", 1e3, "ms"), ("predict", 1e6, "µs"), ("pickle", 1e-3, "kB")]:
        ours, peer = factor * costs[title][["ElasticLVQ", "MiniRocket"]]
        ratios = table[title, "MiniRocket"] / table[title, "ElasticLVQ"]
        worst = f"{ratios.min():.2f}x on {ratios.idxmin()}"
        row(title, f"{ours:.1f} {unit}", f"{peer:.0f} {unit}", f"{peer / ours:.2f}x", worst)
    one, share = costs["predict_one", "ElasticLVQ"], costs["predict", "ElasticLVQ"]
    print(f"\npredict_one: {1e6 * one:.1f} µs, {one / share:.2f} times a series' share of a batch")
    draw(costs, data)


def classes(data: Path | None) -> None:
    header("classes, of 3 series each", "fit", "for each series and class")
    for count in (100, 300, 1000):
        y = np.arange(3 * count) % count
        X = walks(count, 1, 40)[y] + 0.1 * walks(len(y), 1, 40, seed=1)
        seconds = (best if count < 1000 else once)(ElasticLVQClassifier(random_state=0).fit, X, y)
        row(count, f"{seconds:.1f} s", f"{1e6 * seconds / len(y) / count:.1f} µs")


if __name__ == "__main__":
    sections = {part.__name__: part for part in (budgets, cost, classes)}
    arguments = command_line(__doc__, sections)
    for section in arguments.only:
        sections[section](arguments.data)
