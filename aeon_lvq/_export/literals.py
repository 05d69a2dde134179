"""Numbers, arrays and text as C source."""

import textwrap
from collections.abc import Iterable, Sequence

import numpy as np

from aeon_lvq._kernels.arrays import Array

# A C99 compiler need not accept a longer string literal.
MAX_LITERAL = 4095
# "?" could start a trigraph, and "*" could open or close a comment.
_VERBATIM = frozenset(range(32, 127)) - frozenset(b"\"'\\?*")


def utf8(text: str) -> bytes:
    return text.encode(errors="surrogatepass")


def escaped(text: bytes) -> str:
    """Safe in a string, a character constant or a comment. An octal escape ends itself."""
    return "".join(chr(byte) if byte in _VERBATIM else f"\\{byte:03o}" for byte in text)


def number(value: float | np.number) -> str:
    if isinstance(value, int | np.integer):
        return str(value)
    return f"{np.float32(value)!s}f"


def _array(kind: str, name: str, items: Iterable[str]) -> str:
    lines = textwrap.wrap(", ".join(items), 96, break_long_words=False, break_on_hyphens=False)
    return "\n    ".join([f"static const {kind} {name}[] = {{", *lines]) + "\n};"


def table(name: str, values: Array) -> str:
    """A flat array of floats or unsigned integers; float16 is written as its bits."""
    flat = values.ravel()
    if flat.dtype == np.float16:
        return _array("uint16_t", name, (f"{bits:#06x}" for bits in flat.view(np.uint16)))
    return _array("float" if flat.dtype.kind == "f" else f"{flat.dtype}_t", name, map(number, flat))


def strings(name: str, texts: Sequence[bytes]) -> str:
    """An array of pointers to NUL-terminated text."""
    long_ones, entries = [], []
    for index, text in enumerate(texts):
        entry = f'"{escaped(text)}"'
        if len(text) > MAX_LITERAL:
            entry = f"{name}_{index}"
            long_ones.append(_array("char", entry, (f"'\\{byte:03o}'" for byte in text + b"\0")))
        entries.append(f"    {entry},")
    return "\n".join([*long_ones, f"static const char *const {name}[] = {{", *entries, "};"])
