"""Numbers, arrays and text as C source."""

import textwrap
from collections.abc import Iterable, Sequence

import numpy as np

from aeon_lvq._device.tables import Packed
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


def _in_flash(name: str, values: Array, index: str) -> tuple[str, str]:
    """A flat array in flash, and the expression for its entry ``index``."""
    flat, kind = values.ravel(), _kind(values)
    if flat.dtype == np.float16:
        bits = map("{:#06x}".format, flat.view(np.uint16))
        read = f"lvq_widen(LVQ_READ(word, {name}, {index}))"
        return _array("uint16_t", name, bits, " LVQ_IN_FLASH"), read
    unit = "float" if kind == "float" else {1: "byte", 2: "word", 4: "dword"}[flat.itemsize]
    read = f"({kind})LVQ_READ({unit}, {name}, {index})"
    return _array(kind, name, map(number, flat), " LVQ_IN_FLASH"), read


def table(name: str, packed: Packed) -> str:
    """A table in flash, and the function ``lvq_<name>`` that reads it."""
    values, exponents = packed
    kind, arguments, index = _kind(values), "lvq_index at", "at"
    if values.ndim > 1:
        arguments, index = f"lvq_index row, {arguments}", f"row * {values[0].size} + at"
    source, read = _in_flash(f"lvq_{name}_table", values, index)
    if exponents is not None:
        more, exponent = _in_flash(f"lvq_{name}_exponents", exponents, "row")
        kind, source = "float", f"{source}\n{more}"
        read = f"lvq_decoded(\n        {read},\n        {exponent}\n    )"
    return f"{source}\nLVQ_INLINE {kind} lvq_{name}({arguments}) {{\n    return {read};\n}}"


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
