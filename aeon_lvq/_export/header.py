"""Filling the templates, in which every name starts with ``lvq_`` or ``LVQ_``."""

import hashlib
import re
from collections.abc import Iterable
from importlib.resources import files
from string import Template

from aeon_lvq import __version__
from aeon_lvq._export import literals
from aeon_lvq._export.program import Program, indices
from aeon_lvq._validation.series import MAX_LENGTH

# On a 32-bit processor, the size of a pointer and of a float, and the alignment of a table.
WORD = 4


def _template(name: str, prefix: str) -> str:
    text = files("aeon_lvq._export").joinpath(f"{name}.h.in").read_text("ascii")
    prefixes = {"lvq": prefix, "LVQ": prefix.upper()}
    return re.sub(r"\b(lvq|LVQ)(?=_)", lambda found: prefixes[found[0]], text)


def _aligned(sizes: Iterable[int]) -> int:
    return sum(size + -size % WORD for size in sizes)


def header(program: Program, estimator: str, labels: list[str], prefix: str) -> str:
    texts = [literals.utf8(label) for label in labels]
    lengths = indices([len(text) for text in texts])
    table_bytes = _aligned(each.nbytes for each in [lengths, *program.tables.values()])
    table_bytes += _aligned(WORD + len(text) + 1 for text in texts)
    buffer_bytes = WORD * program.buffer_floats
    fields = {
        "estimator": literals.escaped(literals.utf8(estimator)),
        "version": __version__,
        "flash": table_bytes + program.code_bytes,
        "table_bytes": table_bytes,
        "stack": buffer_bytes + program.frame_bytes,
        "buffer_bytes": buffer_bytes,
        "classes": len(labels),
        "channels": len(program.tables["offsets"]),
        "max_length": MAX_LENGTH,
        "labels": literals.strings(f"{prefix}_labels", texts)
        + "\n"
        + literals.table(f"{prefix}_label_lengths", lengths),
        "constants": "\n".join(
            f"#define {prefix.upper()}_{name} {literals.number(value)}"
            for name, value in program.constants.items()
        ),
        "tables": "\n".join(
            literals.table(f"{prefix}_{name}", values) for name, values in program.tables.items()
        ),
        "code": "\n".join(_template(name, prefix) for name in program.templates),
    }
    # With a guard named after the prefix alone, a second model would be skipped silently.
    fingerprint = hashlib.sha256(repr(fields).encode()).hexdigest()[:12].upper()
    return Template(_template("header", prefix)).substitute(fields, fingerprint=fingerprint)
