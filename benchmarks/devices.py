"""Print the flash, RAM and time of exported models on simulated chips.

Needs the compilers and simulators that .ci/run installs. Every answer is checked against Python's.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from common import command_line, header, load, row

from aeon_lvq import AsymmetricGLVQClassifier, export_c

sys.path.append(str(Path(__file__).parents[1] / "tests"))
import boards

CHIPS = {"ATmega328P": boards.UNO, "Cortex-M4F": boards.CORTEX_M4, "Cortex-M0": boards.CORTEX_M0}
# The test series, evenly spaced, that a chip is timed on.
TIMED = 10
# Integers are compared on each dataset whose test set has at most this many DTW cells.
MOST_CELLS = 1e9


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
    sections = {"integers": integers}
    arguments = command_line(__doc__, sections)
    if absent := boards.absent(*{need for board in CHIPS.values() for need in board.needs}):
        sys.exit(f"not installed: {', '.join(absent)}; .ci/run names the packages")
    with tempfile.TemporaryDirectory() as folder:
        for name in arguments.only:
            sections[name](arguments.data, Path(folder))


if __name__ == "__main__":
    main()
