"""Running an exported model on simulated chips. The tests of the export use this too."""

import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

HERE = Path(__file__).parent
STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-Wshadow", "-Wvla"]
SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
SIMAVR = "/usr/include/simavr/sim_avr.h"


def call(folder, *command):
    """The output of a command, which is also the error's message if it fails."""
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=1800)
    if result.returncode:
        raise RuntimeError(f"{command[0]} failed:\n{result.stdout}{result.stderr}")
    return result.stdout


def absent(*needs):
    """Those of these programs and files that are not installed."""
    return [each for each in needs if not (shutil.which(each) or Path("/", each).is_file())]


@cache
def _simulator_folder():
    folder = tempfile.TemporaryDirectory()
    call(folder.name, "cc", "-O2", HERE / "simulator.c", "-o", "simulator", "-lsimavr")
    return folder


def simulator():
    return Path(_simulator_folder().name, "simulator")


@dataclass(frozen=True)
class Board:
    name: str
    compiler: tuple
    runner: tuple
    needs: tuple
    # What its clock counts, and what its tools' names start with.
    unit: str = ""
    tools: str = ""


def avr(chip, language="c"):
    compiler = ["avr-gcc", "-std=c99"] if language == "c" else ["avr-g++", "-xc++", "-std=gnu++11"]
    return Board(
        f"{chip} {language}",
        (*compiler, f"-mmcu={chip}", "-Os", "-Wl,--gc-sections"),
        (simulator, chip, "image"),
        ("avr-gcc", "cc", SIMAVR),
        "cycles",
        "avr-",
    )


def _cortex(name, *flags):
    linking = ("-nostartfiles", "--specs=nano.specs", "-Wl,--gc-sections", f"-T{HERE}/cortex.ld")
    qemu = "qemu-system-arm -M mps2-an386 -display none -semihosting -icount shift=0 -kernel image"
    return Board(
        name,
        ("arm-none-eabi-gcc", "-std=c99", "-Os", "-Wdouble-promotion", *flags, *linking),
        tuple(qemu.split()),
        ("arm-none-eabi-gcc", "qemu-system-arm"),
        "instructions",
        "arm-none-eabi-",
    )


UNO = avr("atmega328p")
CORTEX_M4 = _cortex("Cortex-M4F", "-mcpu=cortex-m4", "-mfpu=fpv4-sp-d16", "-mfloat-abi=hard")
# The M4 that qemu simulates has all of the M0's instructions.
CORTEX_M0 = _cortex("Cortex-M0", "-mcpu=cortex-m0")
HOST = Board(
    "sanitized", ("cc", "-std=c99", "-O1", "-Wconversion", *SANITIZERS), ("./image",), ("cc",)
)


class Answers(NamedTuple):
    found: np.ndarray
    ticks: np.ndarray
    novelty: np.ndarray
    probabilities: np.ndarray


class Told(NamedTuple):
    """An event, and the number of the call that told it."""

    call: int
    start: int
    end: int
    label: int
    confidence: float


def stated(header, name):
    """A macro's last value in the text of a header, or None."""
    values = re.findall(rf"#define \w+?_{name} ([-+.\de]+)", header)
    return float(values[-1]) if values else None


def as_input(header, x):
    """``x`` as the header takes it."""
    scale = stated(header, "INPUT_SCALE")
    if scale is None:
        return np.asarray(x, np.float32)
    return np.rint(np.multiply(x, scale)).clip(-32768, 32767).astype(np.int16)


def sizes(folder, tools):
    """The flash and the static RAM of the image in ``folder``."""
    text, data, bss = map(int, call(folder, f"{tools}size", "image").split()[6:9])
    return text + data, data + bss


class Firmware:
    """``folder / "model.h"`` on a board, with room for a series of ``capacity`` points.

    ``flash`` and ``static_ram`` are those of the whole image. A run sets ``stack``, and a
    spotter's run also ``ticks``, those of all its pushes.
    """

    def __init__(self, board, folder, capacity=0, assess=True):
        self.board, self.folder, self.assess = board, folder, assess
        self.header = (folder / "model.h").read_text()
        options = ["-I.", f"-DCAPACITY={capacity}", f"-DASSESS={assess:d}", "-o", "image", "-lm"]
        call(folder, *board.compiler, *STRICT, HERE / "firmware.c", *options)
        self.flash, self.static_ram = sizes(folder, board.tools)

    def _run(self, *arrays):
        (self.folder / "in").write_bytes(b"".join(each.tobytes() for each in arrays))
        call(self.folder, *(each() if callable(each) else each for each in self.board.runner))
        words = np.fromfile(self.folder / "out", np.uint32)
        self.stack = int(words[-1])
        return words[:-1]

    def classify(self, X):
        parts = [part for x in X for part in (np.uint32(x.shape[-1]), as_input(self.header, x))]
        words = self._run(np.uint32(len(X)), *parts).reshape(len(X), -1)
        one = stated(self.header, "ONE")
        scores = words[:, 2:].view(np.float32) if one == 1 else words[:, 2:] / one
        return Answers(
            words[:, 1].view(np.int32), words[:, 0], scores[:, :1].ravel(), scores[:, 1:]
        )

    def spot(self, recording):
        """The events, the number of refused samples, and the ticks of the longest push."""
        words = self._run(np.uint32(recording.shape[1]), np.asarray(recording, np.float32).T)
        rows = words[:-3].reshape(-1, 5)
        self.ticks = int(words[-3])
        events = [Told(*row[:4].tolist(), row.view(np.float32)[4].item()) for row in rows]
        return events, *words[-2:].tolist()
