"""The sections of devices.py on time: the field tasks in simulators, beside a forest in C."""

import shutil
from pathlib import Path
from typing import Any

import boards
import emlearn
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from common import geometric_mean, header, row, worst_loss
from field import forest_score, our_score
from field_tasks import digit_streams, fitted, forest, load, names, score, segment_of
from suites import STATES

from aeon_lvq import ElasticLVQClassifier, EventSpotter, export_c, load_model
from aeon_lvq._device.cost import AVR
from aeon_lvq._export import literals
from aeon_lvq._export.models import Options, describe

# Importing emlearn makes every underflow an error.
np.seterr(all="warn", under="ignore")

# Instructions for each number of the input.
BUDGETS = (150, 300, 1500)
FIGURE = Path(__file__).parents[1] / "docs/images/accuracy_against_instructions.png"
UNO_HERTZ, UNO_SECONDS = 16e6, 0.1
SOUND_RATE, SOUND_INSTRUCTIONS = 8000, 16_000_000


def write_forest(pipeline: Any, shape: tuple[int, int], path: Path) -> None:
    channels, segment = shape[0], segment_of(shape[1])
    angles, taper = 2 * np.pi * np.arange(segment // 2) / segment, np.hanning(segment + 1)[:-1]
    bits = segment.bit_length() - 1
    tables = {
        "taper": np.float32(taper / taper.sum()),
        "cosines": np.float32(np.cos(angles)),
        "sines": np.float32(np.sin(angles)),
        "reversed": np.uint8([int(f"{t:0{bits}b}"[::-1], 2) for t in range(segment)]),
    }
    trees = emlearn.convert(pipeline[-1], method="inline", dtype="float").save(name="forest")
    lines = [
        "#pragma GCC system_header",
        f"#define MODEL_ONE 1\n#define MODEL_CHANNELS {channels}\n#define SEGMENT {segment}",
        trees,
        *(literals.array(*each) for each in tables.items()),
        (boards.HERE / "forest.h").read_text(),
    ]
    path.write_text("\n".join(lines))


def run(
    board: boards.Board, folder: Path, model: Any, X: np.ndarray
) -> tuple[float, boards.Firmware]:
    """The mean ticks of ``folder / "model.h"``, which must give the model's answers."""
    firmware = boards.Firmware(board, folder, X.shape[2], assess=False)
    answers = firmware.classify(X)
    # The trees vote in C, where scikit-learn averages them, so a close case may differ.
    least = 1 if isinstance(model, ElasticLVQClassifier) else 0.5
    assert np.mean(model.classes_[answers.found] == model.predict(X)) >= least
    return answers.ticks.mean(), firmware


def draw(means: dict[str, tuple[float, float]]) -> None:
    figure, axes = plt.subplots(figsize=(6.4, 3.6), layout="constrained")
    ours = np.array([point for name, point in means.items() if "forest" not in name])
    axes.semilogx(*ours.T, "o-", label="aeon-lvq, under rising budgets")
    for name, marker in [("small forest", "s"), ("forest", "^")]:
        label = {"forest": "forest of 100 trees (only 10 are counted)"}.get(
            name, "forest of 10 trees"
        )
        axes.plot(*means[name], marker, color="tab:orange", label=label)
    axes.set_xlabel("instructions of a Cortex-M4F for each number of the input")
    axes.set_ylabel("balanced accuracy, %")
    axes.set_title(
        "15 tasks, tested on other people, days or loads. They chose our defaults.", fontsize=10
    )
    axes.set_xticks([100, 200, 500, 1000, 2000, 5000])
    axes.xaxis.set(major_formatter="{x:,.0f}", minor_formatter="")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(FIGURE, dpi=130)


def instructions(data: Path, folder: Path) -> None:
    """The mean accuracy of three states, and the first's instructions a number on the M4F."""
    columns = [*(f"at {budget:,}" for budget in BUDGETS), "no budget", "small forest"]
    header("accuracy (instructions a number)", *columns, "forest")
    table = []
    for name in names(data):
        task, cells = load(name, data), []
        X, size = task.X_test[:: len(task.X_test) // 3], task.X[0].size
        for options in [*({"max_operations": budget * size} for budget in BUDGETS), {}]:
            export_c(model := fitted(name, data, 0, **options), folder / "model.h")
            ticks, _ = run(boards.CORTEX_M4, folder, model, X)
            assert ticks <= model.n_operations_ <= options.get("max_operations", np.inf)
            cells.append((ticks / size, our_score(name, data, **options)))
        write_forest(rival := forest("small forest", task, 0), X.shape[1:], folder / "model.h")
        count = run(boards.CORTEX_M4, folder, rival, X)[0] / size
        table.append(
            cells + [(count, forest_score(k, name, data)) for k in ("small forest", "forest")]
        )
        row(name, *(f"{a:.1f} ({n:,.0f})" for n, a in table[-1][:-1]), f"{table[-1][-1][1]:.1f}")
    means = [(geometric_mean(each[:, 0]), each[:, 1].mean()) for each in np.swapaxes(table, 0, 1)]
    row("**mean**", *(f"{a:.1f} ({n:,.0f})" for n, a in means[:-1]), f"{means[-1][1]:.1f}")
    scores = pd.DataFrame(np.array(table)[:, :, 1], names(data), [*columns, "forest"])
    losses = (worst_loss(scores[each], scores["small forest"]) for each in columns[:-1])
    row("worst loss to the small forest", *losses, "", "")
    draw(dict(zip([*columns, "forest"], means, strict=True)))


def earlier(data: Path, folder: Path) -> None:
    """Models of release 0.2.0, as ``earlier/NAME.lvq``, against its headers, ``earlier/NAME.h``."""
    chips = boards.CORTEX_M4, boards.CORTEX_M0
    header("times fewer instructions", *(chip.name for chip in chips))
    for path in sorted(data.glob("earlier/*.lvq")):
        model, X, counts = load_model(path), load(path.stem, data).X_test[:3], []
        export_c(model, folder / "new.h")
        for source in (path.with_suffix(".h"), folder / "new.h"):
            shutil.copy(source, folder / "model.h")
            counts.append([run(chip, folder, model, X)[0] for chip in chips])
        row(path.stem, *(f"{old / new:.1f}" for old, new in zip(*counts, strict=True)))


def uno(data: Path, folder: Path) -> None:
    """The budget is lowered until the model's own estimate for an AVR is within 100 ms."""
    header("task", "accuracy", "the forest's", "ms", "flash", "RAM", "the small forest's ms")
    for name in ("barbell", "motor-current"):
        task, runs = load(name, data), []
        for state in STATES:
            for budget in np.geomspace(80_000, 20_000, 24).astype(int).tolist():
                model = fitted(name, data, state, max_operations=budget)
                if describe(model, Options("model")).cost[AVR] <= UNO_HERTZ * UNO_SECONDS:
                    break
            export_c(model, folder / "model.h")
            ticks, firmware = run(boards.UNO, folder, model, task.X_test[:3])
            ram = firmware.static_ram + firmware.stack
            runs.append([score(model, task), 1e3 * ticks / UNO_HERTZ, firmware.flash, ram])
        write_forest(rival := forest("small forest", task, 0), task.X.shape[1:], folder / "model.h")
        theirs = 1e3 * run(boards.avr("atmega2560"), folder, rival, task.X_test[:3])[0] / UNO_HERTZ
        accuracies = np.mean(runs, axis=0)[0], forest_score("forest", name, data)
        row(
            name,
            *(f"{each:.1f}" for each in accuracies),
            *(f"{most:,.0f}" for most in (*np.max(runs, axis=0)[1:], theirs)),
        )


def live(data: Path, folder: Path) -> None:
    """A spotter of spoken digits on the M4F, tested on speakers that it has not heard."""
    train, test = digit_streams(data)
    hop = 1024
    budgets = {"max_bytes": 20_000, "max_operations": SOUND_INSTRUCTIONS * hop // SOUND_RATE}
    spotter = EventSpotter(window=6 * hop, hop=hop, random_state=0, **budgets).fit(*train)
    export_c(spotter, folder / "model.h")
    firmware, x = boards.Firmware(boards.CORTEX_M4, folder), test[0][0][:, : 20 * SOUND_RATE]
    told = [(e.start, e.end, spotter.classes_[e.label]) for e in firmware.spot(x)[0]]
    assert told == [event[:3] for event in spotter.predict_events(x)] != []
    header("event F1", "instructions a second", "flash", "RAM")
    sizes = firmware.ticks / 20, firmware.flash, firmware.static_ram + firmware.stack
    row(f"{100 * spotter.score(*test):.1f}", *(f"{size:,.0f}" for size in sizes))
