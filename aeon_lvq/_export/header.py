"""A program, with what is known of its model, as the text of a header."""

import hashlib
import re
import textwrap
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from aeon_lvq import __version__
from aeon_lvq._device.boards import AVR_CODE
from aeon_lvq._device.cost import Cost, operations
from aeon_lvq._device.program import Program, Template
from aeon_lvq._device.tables import indices
from aeon_lvq._export import literals
from aeon_lvq._export.templating import filled, prefixed
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._validation.series import MAX_LENGTH

# On a 32-bit processor, the size of a pointer and of a float, and the alignment of a table.
WORD = 4
# The flash that Arduino's core and a small sketch take.
SKETCH_BYTES = 4500


class Sizes(NamedTuple):
    """In bytes. ``flash`` and ``ram``, a spotter's state included, are bounds for Cortex-M4F."""

    tables: int
    flash: int
    ram: int


@dataclass(frozen=True)
class Export:
    """All that a header says. ``length`` is the points of a usual series."""

    program: Program
    estimator: str
    labels: list[str]
    signal: InputMetadata
    channels: int
    length: int
    prefix: str
    # Of a prediction; for a spotter, of all that it does from one window to the next.
    cost: Cost
    hop: int | None = None
    background: str = "none"

    @property
    def in_integers(self) -> bool:
        return self.program.features.get("INTEGERS", False)

    @property
    def features(self) -> dict[str, bool]:
        known = {"NAMES": self.signal.channels is not None, "RATE": self.signal.rate is not None}
        return self.program.features | known

    @property
    def sizes(self) -> Sizes:
        tables, footprint = self.program.tables.values(), self.program.footprint
        texts = map(literals.utf8, [*self.labels, *(self.signal.channels or ())])
        # Each text has a pointer, a length and a NUL.
        data = [each.nbytes for each in tables] + [2 * WORD + len(text) + 1 for text in texts]
        state = int(self.program.fields.get("state_bytes", 0))
        return Sizes(
            sum(each.nbytes for each in tables),
            self.program.code_bytes + sum(size + -size % WORD for size in data),
            footprint.stack + state,
        )


def input_comment(export: Export, margin: str, in_integers: bool) -> str:
    """What to feed the model, in lines that start with ``margin``."""
    names, rate = export.signal.channels, export.signal.rate
    order = ", in the training data's order" if export.channels > 1 else ""
    if names is not None:
        order = ", in this order: " + ", ".join(map(literals.quoted, names))
    speed = "the training data's, which was not stated" if rate is None else f"{rate:g} Hz"
    units = "floats in the training data's units"
    if in_integers:
        scale = export.program.fields["input_scale"]
        units = f"16-bit integers: values in the training data's units times {scale}, rounded"
    lines = [
        f"Input: {export.channels} channel{'s' * (export.channels > 1)}{order}.",
        f"Rate:  {speed}.",
        f"Units: {units}.",
    ]
    wrapper = textwrap.TextWrapper(
        96, margin, margin + " " * 7, break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(map(wrapper.fill, lines))


def header(export: Export) -> str:
    program, prefix, footprint = export.program, export.prefix, export.program.footprint
    labels = [literals.utf8(label) for label in export.labels]
    names = [literals.utf8(name) for name in export.signal.channels or ()]
    lengths = indices(np.array([len(text) for text in labels]))
    table_bytes, flash, _ = export.sizes
    integers = export.in_integers
    fields: dict[str, object] = {
        **{name: prefixed(str(value), prefix) for name, value in program.fields.items()},
        "estimator": literals.escaped(literals.utf8(export.estimator)),
        "version": __version__,
        "input": input_comment(export, " * ", integers),
        "flash": flash,
        "table_bytes": table_bytes,
        "stack": footprint.stack,
        "low_stack": footprint.low_stack,
        "avr_stack": footprint.avr_stack,
        "avr_code": f"{int(AVR_CODE * program.code_bytes) + SKETCH_BYTES}L",
        "operations": operations(export.cost),
        "work": "hop, with its window" if export.hop else "series",
        "classes": len(labels),
        "channels": export.channels,
        "rate": literals.number(export.signal.rate or 0.0),
        "length": export.length,
        "max_length": MAX_LENGTH,
        "value": "int16_t" if integers else "float",
        "value_bytes": 2 if integers else WORD,
        "score": "uint32_t" if integers else "float",
        "labels": literals.strings(f"{prefix}_labels", labels)
        + "\n"
        + literals.array(f"{prefix}_label_lengths", lengths),
        "channel_names": literals.strings(f"{prefix}_channel_names", names),
    }

    def part(name: str | Template) -> str:
        template = name if isinstance(name, Template) else f"{name}.h"
        return filled(template, prefix, export.features, fields)

    code = "\n".join(map(part, program.templates))
    constants = [
        f"#define {prefix.upper()}_{name} {literals.number(value)}"
        for name, value in program.constants.items()
        if re.search(rf"\b{prefix.upper()}_{name}\b", code)
    ]
    packed = program.packed_tables
    decoders = {
        "halves": any(each.values.dtype == np.float16 for each in packed.values()),
        "bytes": any(each.exponents is not None for each in packed.values()),
    }
    tables = [part(name) for name, needed in decoders.items() if needed]
    tables += [prefixed(literals.table(*each), prefix) for each in packed.items()]
    for feature in ("personal", "spotter"):
        if program.features.get(feature.upper()):
            fields[f"{feature}_interface"] = part(f"{feature}_interface")
    fields |= {
        "target": part("target"),
        "constants": "\n".join(constants),
        "tables": "\n".join(tables),
        "code": code,
    }
    # With a guard named after the prefix alone, a second model would be skipped silently.
    fields["fingerprint"] = hashlib.sha256(repr(fields).encode()).hexdigest()[:12].upper()
    return part("header")
