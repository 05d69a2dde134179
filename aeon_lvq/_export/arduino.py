"""A header and its sketches as a library that the Arduino IDE installs."""

import csv
import io
import re
import zipfile

from aeon_lvq import __version__
from aeon_lvq._device.boards import (
    ARDUINO_PICO_STACK,
    BOARDS,
    ESP8266_STACK,
    GUESSED_RATE,
    MBED_STACK,
    UNKNOWN_RAM,
)
from aeon_lvq._device.cost import AVR
from aeon_lvq._export import literals
from aeon_lvq._export.demand import QUEUE_SLACK, SPARE_SAMPLES, avr_label_bytes, probability_bytes
from aeon_lvq._export.header import Export, header, input_comment
from aeon_lvq._export.templating import filled

# The RAM of an Uno, of which its entry among the boards says what the core leaves free.
_UNO_RAM = 2048


def _columns(export: Export) -> str:
    """The header row of the log."""
    names = export.signal.channels or [f"channel_{c}" for c in range(export.channels)]
    row = io.StringIO()
    csv.writer(row).writerow(["time", *names, "label"])
    return row.getvalue().removesuffix("\r\n")


def _fields(export: Export, name: str) -> dict[str, object]:
    fields: dict[str, object] = {
        "name": name,
        "version": re.findall(r"\d+\.\d+\.\d+", __version__)[0],
        "columns": literals.quoted(_columns(export)),
        "background": literals.quoted(export.background),
        "guessed_rate": GUESSED_RATE,
        **{f"{key}_ram": board.ram for key, board in BOARDS.items()},
        "unknown_ram": UNKNOWN_RAM,
        "mbed_stack": MBED_STACK,
        "arduino_pico_stack": ARDUINO_PICO_STACK,
        "esp8266_stack": ESP8266_STACK,
        "avr_reserved": _UNO_RAM
        - BOARDS["uno"].ram
        + avr_label_bytes(export)
        + probability_bytes(export),
        "avr_cycles": f"{QUEUE_SLACK * export.cost[AVR]:.2e}",
        "spare_samples": SPARE_SAMPLES,
    }
    if export.hop and export.features.get("PERSONAL"):
        fields["background_index"] = export.labels.index(export.background)
        scales = export.program.packed_tables["scales"].values
        fields["scales"] = ", ".join(map(literals.number, scales))
    return fields


def library(export: Export, name: str) -> bytes:
    """The zip file. The same model always gives the same bytes."""
    fields = _fields(export, name)

    def part(template: str, adapts: bool = False, **more: str) -> str:
        features = export.features | {"ADAPT_SKETCH": adapts}
        return filled(f"arduino/{template}", export.prefix, features, fields | more)

    def sampling(in_integers: bool) -> str:
        return part(
            "sampling.ino",
            input=input_comment(export, "//   ", in_integers),
            sample_type="int16_t" if in_integers else "float",
        )

    def running(adapts: bool) -> str:
        return part(
            "running.ino", adapts, sampling=sampling(export.in_integers), queue=part("queue.ino")
        )

    contents = {
        "library.properties": part("library.properties"),
        f"src/{name}.h": header(export),
        "examples/Run/Run.ino": part("Run.ino", running=running(adapts=False)),
        # A log is training data, so it has that data's units.
        "examples/Log/Log.ino": part("Log.ino", sampling=sampling(in_integers=False)),
    }
    if export.features.get("PERSONAL"):
        contents["examples/Adapt/Adapt.ino"] = part("Adapt.ino", running=running(adapts=True))
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        for path, text in contents.items():
            entry = zipfile.ZipInfo(f"{name}/{path}")
            entry.external_attr = 0o100644 << 16
            file.writestr(entry, text, zipfile.ZIP_DEFLATED)
    return archive.getvalue()
