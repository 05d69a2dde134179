"""Print the flash, RAM and time of exported models on simulated chips.

Needs the compilers and simulators that .ci/run installs. Every answer is checked against Python's.
"""

import sys
import tempfile
from pathlib import Path
from typing import Any

import boards
import numpy as np
from common import command_line, header, load, row
from real_time import earlier, instructions, live, uno

from aeon_lvq import AsymmetricGLVQClassifier, ElasticLVQClassifier, EventSpotter, export_c

CHIPS = {"ATmega328P": boards.UNO, "Cortex-M4F": boards.CORTEX_M4, "Cortex-M0": boards.CORTEX_M0}
COLUMNS = ["model", "chip", "tables", "flash", "static RAM", "stack", "cycles or instructions"]
SEEDS = 5
# Integers are compared on each dataset whose test set has at most this many DTW cells.
MOST_CELLS = 1e9


def _print_run(name: str, chip: str, firmware: boards.Firmware, ticks: float) -> None:
    tables = int(boards.stated(firmware.header, "TABLE_BYTES"))
    sizes = (tables, firmware.flash, firmware.static_ram, firmware.stack, round(ticks, -3))
    row(name, chip, *(f"{size:,.0f}" for size in sizes))


def _classify(name: str, chip: str, model: Any, X: Any, folder: Path, **options: Any) -> float:
    """Print and return the mean time of a prediction."""
    export_c(model, folder / "model.h", **options)
    firmware = boards.Firmware(CHIPS[chip], folder, X.shape[2], assess=False)
    answers = firmware.classify(X)
    np.testing.assert_array_equal(model.classes_[answers.found], model.predict(X))
    _print_run(name, chip, firmware, answers.ticks.mean())
    return answers.ticks.mean()


def plain(data: Path | None, folder: Path) -> None:
    """GLVQ on GunPoint, in floats and in integers."""
    train, (X, _) = load("GunPoint", data)
    model, ratios = AsymmetricGLVQClassifier(random_state=0).fit(*train), {}
    header(*COLUMNS)
    for chip in CHIPS:
        slow = _classify("GLVQ", chip, model, X[::5], folder)
        ratios[chip] = slow / _classify("GLVQ, integers", chip, model, X[::5], folder, integer=True)
    print("\nIntegers are faster by", ", ".join(f"{r:.2f} on {c}" for c, r in ratios.items()))


def elastic(data: Path | None, folder: Path) -> None:
    """The elastic classifier with max_length=32, on one channel and on three."""
    train, (X, _) = load("GunPoint", data)
    (motions, kinds), (unseen, _) = load("BasicMotions", data)
    accelerometer = np.s_[:, :3, :96]
    cases = [
        ("1 channel", None, train, X[::40]),
        ("1 channel, 2 kB", 2000, train, X[::40]),
        ("3 channels", None, (motions[accelerometer], kinds), unseen[accelerometer][::10]),
    ]
    header(*COLUMNS)
    for name, budget, part, queries in cases:
        model = ElasticLVQClassifier(max_length=32, max_bytes=budget, random_state=0).fit(*part)
        for chip in CHIPS:
            _classify(f"elastic, {name}", chip, model, queries, folder)


def spotter(data: Path | None, folder: Path) -> None:
    """A spotter of BasicMotions' accelerometer series, joined in a random order."""

    def joined(X: Any, y: Any) -> tuple[Any, Any]:
        order = np.random.default_rng(0).permutation(len(y))
        return np.hstack(X[order, :3]), y[order].repeat(X.shape[2])

    (x, labels), (live, _) = (joined(*part) for part in load("BasicMotions", data))
    live, standing = live[:, :300], next(each for each in labels if each.lower() == "standing")
    model = EventSpotter(background=standing, window=32, hop=16, max_bytes=2000, random_state=0)
    export_c(model.fit([x], [labels]), folder / "model.h")
    expected = [event[:3] for event in model.predict_events(live)]
    header(*COLUMNS)
    for chip, board in CHIPS.items():
        firmware = boards.Firmware(board, folder)
        events, _, longest = firmware.spot(live)
        assert [(e.start, e.end, model.classes_[e.label]) for e in events] == expected != []
        _print_run("spotter, 3 channels, 2 kB", chip, firmware, longest)


def gestures(data: Path | None, folder: Path) -> None:
    """RacketSports under a budget on the Cortex-M4F, beside the unbounded model."""
    train, (X, y) = load("RacketSports", data)
    accuracies = {}
    header(*COLUMNS)
    for name, budget in [("unbounded", None), ("24 kB", 24_000)]:
        accuracies[name] = []
        for seed in range(SEEDS):
            model = ElasticLVQClassifier(max_bytes=budget, random_state=seed).fit(*train)
            if budget or seed == 0:
                _classify(f"{name}, seed {seed}", "Cortex-M4F", model, X, folder)
            accuracies[name].append(100 * model.score(X, y))
    header("model", "accuracy for each seed", "mean")
    for name, each in accuracies.items():
        row(name, ", ".join(f"{value:.1f}" for value in each), f"{np.mean(each):.1f}")


def integers(data: Path | None, folder: Path) -> None:
    """How often the integer GLVQ gives Python's answer."""
    host = boards.Board("host", ("cc", "-std=c99", "-O2"), ("./image",), ("cc",))
    names = sorted({path.parent.name for path in data.glob("*/*_TEST.*")}) if data else ["GunPoint"]
    header("dataset", "test series", "input scale", "same answer, %")
    for name in names:
        (X, y), (test, _) = load(name, data)
        longest = max(x.shape[1] for x in test)
        cells = len(test) * len(set(y)) * test[0].shape[0] * longest**2
        if cells > MOST_CELLS or any(np.isnan(x).any() for x in [*X, *test]):
            continue
        model = AsymmetricGLVQClassifier(sigma=1, max_epochs=5, random_state=0).fit(X, y)
        export_c(model, folder / "model.h", integer=True)
        firmware = boards.Firmware(host, folder, longest, assess=False)
        same = model.classes_[firmware.classify(test).found] == model.predict(test)
        scale = boards.stated(firmware.header, "INPUT_SCALE")
        row(name, len(test), f"{scale:g}", f"{100 * same.mean():.2f}")


def main() -> None:
    parts = [plain, elastic, spotter, gestures, integers, instructions, earlier, uno, live]
    sections = {each.__name__: each for each in parts}
    arguments = command_line(__doc__, sections)
    if absent := boards.absent(*{need for board in CHIPS.values() for need in board.needs}):
        sys.exit(f"not installed: {', '.join(absent)}; .ci/run names the packages")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.only:
            sections[name](arguments.data, Path(folder))


if __name__ == "__main__":
    main()
