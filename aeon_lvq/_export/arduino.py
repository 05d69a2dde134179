"""A header and two sketches as a library that the Arduino IDE installs."""

import csv
import io
import re
import zipfile

from aeon_lvq import __version__
from aeon_lvq._export import literals
from aeon_lvq._export.header import Export, header, input_comment
from aeon_lvq._export.templating import filled

# The longest name that the IDE takes.
MAX_NAME = 63
# The core's header of the same name would be found instead, on any file system.
_TAKEN = re.compile(
    "arduino|binary|client|math|new|print|server|std(def|int|io|lib)|stream|string|time|udp"
)


def library_name(stem: str) -> str:
    """The nearest name to a file's that the IDE takes, and that may be included."""
    name = re.sub("[^A-Za-z0-9]+", "_", stem).strip("_")
    if not name[:1].isalpha() or _TAKEN.fullmatch(name.lower()):
        name = f"Model_{name}".rstrip("_")
    return name[:MAX_NAME]


def _columns(export: Export) -> str:
    """The header row of the log."""
    names = export.signal.channels or [f"channel_{c}" for c in range(export.channels)]
    row = io.StringIO()
    csv.writer(row).writerow(["time", *names, "label"])
    return row.getvalue().removesuffix("\r\n")


def library(export: Export, name: str) -> bytes:
    """The zip file. The same model always gives the same bytes."""
    fields = {
        "name": name,
        "version": re.findall(r"\d+\.\d+\.\d+", __version__)[0],
        "columns": literals.quoted(_columns(export)),
        "background": literals.quoted(export.background),
    }

    def part(template: str, **more: str) -> str:
        return filled(f"arduino/{template}", export.prefix, export.features, fields | more)

    def sketch(title: str, in_integers: bool) -> str:
        sampling = part(
            "sampling.ino",
            input=input_comment(export, "//   ", in_integers),
            sample_type="int16_t" if in_integers else "float",
        )
        return part(f"{title}.ino", sampling=sampling)

    contents = {
        "library.properties": part("library.properties"),
        f"src/{name}.h": header(export),
        "examples/Run/Run.ino": sketch("Run", export.in_integers),
        # A log is training data, so it has that data's units.
        "examples/Log/Log.ino": sketch("Log", False),
    }
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        for path, text in contents.items():
            entry = zipfile.ZipInfo(f"{name}/{path}")
            entry.external_attr = 0o100644 << 16
            file.writestr(entry, text, zipfile.ZIP_DEFLATED)
    return archive.getvalue()
