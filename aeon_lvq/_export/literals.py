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


def quoted(text: str) -> str:
    return f'"{escaped(utf8(text))}"'


def number(value: float | np.number) -> str:
    if isinstance(value, int | np.integer):
        return str(value)
    return f"{np.float32(value)!s}f"


def _array(kind: str, name: str, items: Iterable[str], place: str = "") -> str:
    lines = textwrap.wrap(", ".join(items), 96, break_long_words=False, break_on_hyphens=False)
    return "\n    ".join([f"static const {kind} {name}[]{place} = {{", *lines]) + "\n};"


def _kind(values: Array) -> str:
    return "float" if values.dtype.kind == "f" else f"{values.dtype}_t"


def array(name: str, values: Array) -> str:
    """A flat array of floats or integers."""
    return _array(_kind(values), name, map(number, values.ravel()))


def table(name: str, values: Array) -> str:
    """A flat array in flash, and the function ``lvq_<name>`` that reads it."""
    flat, kind = values.ravel(), _kind(values)
    unit = (
        "float" if flat.dtype == np.float32 else {1: "byte", 2: "word", 4: "dword"}[flat.itemsize]
    )
    read = f"LVQ_READ({unit}, lvq_{name}_table, at)"
    if flat.dtype == np.float16:
        stored, items = "uint16_t", map("{:#06x}".format, flat.view(np.uint16))
        read = f"lvq_widen({read})"
    else:
        stored, items = kind, map(number, flat)
        read = f"({kind}){read}"
    return (
        _array(stored, f"lvq_{name}_table", items, " LVQ_IN_FLASH")
        + f"\nLVQ_IN_LINE {kind} lvq_{name}(lvq_index at) {{\n    return {read};\n}}"
    )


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
