"""Print the flash and RAM of exported GunPoint models on a Cortex-M4F.

Needs arm-none-eabi-gcc and newlib (on Debian, the package gcc-arm-none-eabi).
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from aeon.datasets import load_gunpoint

from aeon_lvq import AsymmetricGLVQClassifier, ElasticLVQClassifier, export_c

COMPILER = "arm-none-eabi-gcc"
FLAGS = [
    *["-mcpu=cortex-m4", "-mfpu=fpv4-sp-d16", "-mfloat-abi=hard", "-Os", "-std=c99"],
    *["-Wall", "-Wextra", "-Wdouble-promotion", "-Werror", "-pedantic"],
]
# With no start-up code, the image is the model and all that it takes from the libraries.
LINKING = ["-nostartfiles", "--specs=nano.specs", "-Wl,--gc-sections,--entry=classify", "-lm"]
PROGRAM = """
#include "model.h"
const char *classify(const float *series, size_t length, int interleaved, size_t *size) {
    const int found =
        interleaved ? model_predict_interleaved(series, length) : model_predict(series, length);
    if (found < 0) return NULL;
    *size = model_label_lengths[found];
    return model_labels[found];
}
"""


class Sizes(NamedTuple):
    """In bytes. ``stack`` adds up the frames of all the header's functions."""

    flash: int
    stack: int
    static_ram: int
    stated_flash: int
    stated_stack: int


def measure(model: Any, folder: Path) -> Sizes:
    """Export ``model``, and link it into ``folder / "image.elf"``."""

    def run(*command: str) -> str:
        return subprocess.check_output(command, cwd=folder, text=True)

    export_c(model, folder / "model.h")
    (folder / "image.c").write_text(PROGRAM)
    run(COMPILER, *FLAGS, "-fstack-usage", "-c", "image.c")
    run(COMPILER, *FLAGS, "image.o", *LINKING, "-o", "image.elf")
    text, data, bss = map(int, run("arm-none-eabi-size", "image.elf").splitlines()[1].split()[:3])
    frames = re.findall(r"\t(\d+)\t", (folder / "image.su").read_text())
    stated = re.findall(r"at most (\d+) bytes", (folder / "model.h").read_text())
    return Sizes(text + data, sum(map(int, frames)), data + bss, *map(int, stated))


def main() -> None:
    if shutil.which(COMPILER) is None:
        sys.exit(f"{COMPILER} is not installed; on Debian: apt install gcc-arm-none-eabi")
    models = {
        "ElasticLVQClassifier()": ElasticLVQClassifier(random_state=0),
        "ElasticLVQClassifier(texture=False)": ElasticLVQClassifier(texture=False, random_state=0),
        "AsymmetricGLVQClassifier()": AsymmetricGLVQClassifier(random_state=0),
    }
    print("| model |", " | ".join(Sizes._fields).replace("_", " "), "|")
    print("| --- " * (1 + len(Sizes._fields)) + "|")
    for name, model in models.items():
        with tempfile.TemporaryDirectory() as folder:
            sizes = measure(model.fit(*load_gunpoint("train")), Path(folder))
        print(f"| `{name}` |", " | ".join(f"{size:,}" for size in sizes), "|")


if __name__ == "__main__":
    main()
