"""Fits the prices of the cost model to runs on simulated chips: python benchmarks/calibrate.py

Random models of every kind run on a Cortex-M4F, a Cortex-M0 and an AVR. For each chip, a linear
program then finds the prices at which the estimates are least, but none is under its count.
Run it after a change to the C templates. With --write it puts the prices into the source.
"""

import argparse
import pickle
import re
import sys
import tempfile
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import boards
import numpy as np
from scipy.optimize import linprog

from aeon_lvq import ElasticLVQClassifier, EventSpotter, PrototypeAnomalyDetector, export_c
from aeon_lvq._export.models import Options, describe

CHIPS = [boards.CORTEX_M4, boards.CORTEX_M0, boards.avr("atmega1284p")]
# For models and compilers that took no part in the fit.
MARGIN = 1.07
# The runs cannot tell all prices apart, so each is drawn towards its present value.
INERTIA = 0.3
# An AVR is simulated slowly, and has 16 kB of RAM.
AVR_NUMBERS, AVR_CYCLES = 1200, 3e7


def prices():
    """By module and name, each array that ``price`` has made for the elastic model or a spotter."""
    found = {}
    for name, module in list(sys.modules.items()):
        is_source = getattr(module, "__file__", None) and module.__file__.endswith(".py")
        if is_source and name.startswith(("aeon_lvq._elastic", "aeon_lvq.spotting")):
            for constant in re.findall(r"(?m)^(\w+) = price\(", Path(module.__file__).read_text()):
                found[module, constant] = getattr(module, constant)
    return found


def random_series(rng, channels, length, labels):
    """Noisy waves. The classes differ only a little, so that no distance is abandoned early."""
    times = np.linspace(0, 1, length)
    waves = np.sin((9 + labels[:, None, None] + np.arange(channels)[:, None]) * times)
    return 0.5 * waves + rng.normal(size=waves.shape) + rng.normal(size=(len(labels), channels, 1))


def random_classifier(rng):
    frames = bool(rng.random() < 0.2)
    channels = int(rng.choice([1, 1, 2] if frames else [1, 1, 2, 3, 3, 6, 12]))
    length = int(rng.integers(300, 3000) if frames else 2 ** rng.uniform(2.5, 9.3 - channels / 4))
    labels = np.arange(classes := int(rng.choice([2, 3, 5, 8, 14, 30]))).repeat(4 + 40 // classes)
    X = random_series(rng, channels, length, labels)
    views = [None, ["shape"], ["shape", "texture"], ["shape", "motif"], ["shape", "covariance"]]
    model = ElasticLVQClassifier(
        views=views[rng.integers(len(views))],
        frames=frames,
        max_epochs=1,
        max_bytes=int(rng.choice([3000, 8000, 24000])),
        max_operations=int(X[0].size * (250 * frames + 2 ** rng.uniform(6.5, 13))) + 1000 * classes,
        random_state=0,
    )
    return model.fit(X, labels), X[0]


def random_detector(rng):
    channels, length = int(rng.choice([1, 3, 6])), int(2 ** rng.uniform(4, 7))
    X = random_series(rng, channels, length, np.arange(int(rng.choice([20, 90]))) % 8)
    budgets = {"max_bytes": 12_000, "max_operations": int(X[0].size * 2 ** rng.uniform(8, 13))}
    model = PrototypeAnomalyDetector(0.1, random_state=0, **budgets).fit(X)
    return model.partial_fit(X[:4] * np.reshape([3, 9, 27, 81], (4, 1, 1))), X[0]


def random_spotter(rng):
    frames = bool(rng.random() < 0.4)
    window, channels = (1024, 1) if frames else (int(rng.choice([24, 64])), rng.integers(1, 7))
    x, hop = rng.normal(size=(channels, 30 * window)), window // int(rng.choice([2, 4, 8]))
    classes = rng.integers(1, 8)
    events = [(2 * k * window, (2 * k + 1) * window, f"{k % classes}") for k in range(15)]
    classifier = ElasticLVQClassifier(views=["shape", "covariance"], frames=frames, max_epochs=1)
    budget = int(window * channels * 2 ** rng.uniform(7.5, 10))
    spotter = EventSpotter(classifier, window=window, hop=hop, penalty=2, max_operations=budget)
    return spotter.fit(x, events), x[:, : 5 * window]


def count(chip, folder, model, x):
    """By the series' length, the ticks of a prediction; or for a spotter, those of a hop."""
    if isinstance(model, EventSpotter):
        firmware, totals = boards.Firmware(chip, folder), []
        for points in (x.shape[1] - 2 * model.hop_, x.shape[1]):
            firmware.spot(x[:, :points])
            totals.append(firmware.ticks)
        return {model.window_: (totals[1] - totals[0]) / 2}
    lengths = [x.shape[1], x.shape[1] * 2 // 3]
    answers = boards.Firmware(chip, folder, x.shape[1]).classify([x[:, :n] for n in lengths])
    return dict(zip(lengths, answers.ticks.tolist(), strict=True))


def estimate(model, length):
    if isinstance(model, EventSpotter):
        return describe(model, Options("model")).cost
    return model._model.cost(length, model._n_scores)


def run(seed):
    """A random model, and its counts on each chip. None if its budgets allow no model."""
    rng = np.random.default_rng(seed)
    try:
        model, x = {0: random_spotter, 4: random_detector}.get(seed % 8, random_classifier)(rng)
    except ValueError:
        return None
    with tempfile.TemporaryDirectory() as name:
        export_c(model, Path(name, "model.h"))
        length = getattr(model, "window_", x.shape[1])
        suits_avr = len(x) * length <= AVR_NUMBERS and estimate(model, length)[2] < AVR_CYCLES
        return model, [count(chip, Path(name), model, x) for chip in CHIPS[: 2 + suits_avr]]


def run_once(seed, path):
    if not path.exists():
        path.write_bytes(pickle.dumps(run(seed)))


def steps(model, length, table):
    """How often each price is paid. A cost is linear in the prices, so a nudge shows that."""
    before, paid = estimate(model, length), []
    for each in table:
        each += 1
        paid.append(estimate(model, length) - before)
        each -= 1
    return np.array(paid).T


def fitted(paid, counts, present):
    """The prices with the least mean and greatest estimate over count, near the present ones."""
    ratios, (runs, size) = paid * present / counts[:, None], paid.shape
    # The unknowns: each price's factor, its distance from 1, and the greatest ratio.
    goal = np.concatenate([ratios.mean(axis=0), np.full(size, INERTIA / size), [1]])
    none, eye, ones = np.zeros((runs, size)), np.eye(size), np.ones((runs, 1))
    rows = [
        [-ratios, none, 0 * ones],
        [ratios, none, -ones],
        [eye, -eye, np.zeros((size, 1))],
        [-eye, -eye, np.zeros((size, 1))],
    ]
    limits = np.repeat([-MARGIN, 0, 1, -1], [runs, runs, size, size])
    bounds = [(0.5, 8)] * size + [(0, None)] * (size + 1)
    factors = linprog(goal, np.block(rows), limits, bounds=bounds).x[:size]
    return np.ceil(factors * present - 1e-6)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", type=int, default=80)
    parser.add_argument("--runs", type=Path, default=Path("build/calibration"), help="to resume")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()
    arguments.runs.mkdir(parents=True, exist_ok=True)
    warnings.simplefilter("ignore")
    paths = [arguments.runs / f"{seed}.pkl" for seed in range(arguments.models)]
    with ThreadPoolExecutor(arguments.jobs) as pool:
        list(pool.map(run_once, range(arguments.models), paths))
    runs = [each for path in paths if (each := pickle.loads(path.read_bytes()))]
    table = prices()
    paid = [{n: steps(model, n, table.values()) for n in counts[0]} for model, counts in runs]
    new = np.array(list(table.values()))
    for column, chip in enumerate(CHIPS):
        pairs = [
            (own[length][column], ticks)
            for own, (_, counts) in zip(paid, runs, strict=True)
            for each in counts[column : column + 1]
            for length, ticks in each.items()
        ]
        times, counts = map(np.array, zip(*pairs, strict=True))
        present = new[:, column].copy()
        new[:, column] = fitted(times, counts, present)
        for title, each in [("present", present), ("fitted", new[:, column])]:
            spread = np.percentile(times @ each / counts, [0, 50, 100]).round(2)
            print(f"{chip.name}, {len(counts)} runs, {title} prices: estimate over count {spread}")
    if arguments.write:
        for (module, name), each in zip(table, new.astype(int).tolist(), strict=True):
            path, line = Path(module.__file__), f"{name} = price{tuple(each)}"
            path.write_text(re.sub(rf"(?m)^{name} = price\(.*", line, path.read_text()))


if __name__ == "__main__":
    main()
