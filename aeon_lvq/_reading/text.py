"""From a text file's bytes to its lines."""

import codecs
import re
from pathlib import Path

from aeon_lvq._reading.limits import reserve

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# A short str object, a pointer or two to it, and its value as a float.
BYTES_PER_CELL = 90


def _unmarked_encoding(data: bytes) -> str:
    # Digits and separators have a zero byte each in UTF-16.
    start = data[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    name = marked or encoding or _unmarked_encoding(data)
    try:
        return data.decode(name)
    except LookupError:
        raise ValueError(f"encoding {name!r} is unknown; try one such as 'cp1252'") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        # Some valid UTF-8 beside the fault means damage, or a code page that is not Western.
        if marked or encoding or name != "utf-8" or not data.decode(name, "ignore").isascii():
            raise ValueError(
                f"line {line} is not {name} text; pass the right encoding, or save as UTF-8"
            ) from None
    text = _decode(data, "cp1252", notes)
    notes.append(
        f"line {line} is not UTF-8, so the file was read as Windows-1252; if labels look "
        "wrong, pass its code page, such as encoding='cp1251'"
    )
    return text


def read_lines(path: Path, encoding: str | None, notes: list[str]) -> list[str]:
    """The lines of a file, without their ends."""
    reserve(4 * path.stat().st_size)
    data = path.read_bytes()
    reserve(3 * len(data) + BYTES_PER_CELL * sum(map(data.count, b",;|\t\r\n ")))
    text = _decode(data, encoding, notes)
    if "\0" in text:
        raise ValueError("the file is binary or damaged, not text; check its extension")
    # Files joined end to end keep their marks, and DOS tools end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    return re.split(r"\r\n?|\n", text) if "\r" in text else text.split("\n")
