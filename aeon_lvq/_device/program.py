"""What a model, or a part of one, puts into the header."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Self

from aeon_lvq._device.tables import Packed
from aeon_lvq._kernels.arrays import Array


class Footprint(NamedTuple):
    """Bytes beside the tables: upper bounds, which the tests hold against real runs."""

    buffers: int = 0
    # For Cortex-M4F, with what the libraries add.
    code: int = 0
    frames: int = 0
    avr_frames: int = 0

    @classmethod
    def in_turn(cls, parts: Sequence[Self]) -> Self:
        """Of parts that use the stack one after another."""
        buffers = max(part.buffers for part in parts)
        return cls(
            buffers,
            sum(part.code for part in parts),
            max(part.buffers + part.frames for part in parts) - buffers,
            max(part.buffers + part.avr_frames for part in parts) - buffers,
        )


@dataclass(frozen=True)
class Program:
    """The templates, and what they name.

    A template is the path of a file, or the name of one of those in ``_export/templates``.
    A template reads the table ``name`` as ``lvq_name(at)``, or ``lvq_name(row, at)`` if it has
    rows, whatever its type, and the constant ``NAME`` as ``LVQ_NAME``. What it has under
    ``#if HAS_NAME`` reaches the header only if that feature is true. ``fields`` fill its ``$name``.
    """

    templates: list[str | Path] = field(default_factory=list)
    constants: dict[str, float] = field(default_factory=dict)
    tables: Mapping[str, Array | Packed] = field(default_factory=dict)
    features: dict[str, bool] = field(default_factory=dict)
    fields: dict[str, Any] = field(default_factory=dict)
    footprint: Footprint = field(default_factory=Footprint)

    @property
    def packed_tables(self) -> dict[str, Packed]:
        return {n: t if isinstance(t, Packed) else Packed(t) for n, t in self.tables.items()}

    def __add__(self, other: "Program") -> "Program":
        return Program(
            list(dict.fromkeys(self.templates + other.templates)),
            self.constants | other.constants,
            {**self.tables, **other.tables},
            self.features | other.features,
            self.fields | other.fields,
            Footprint(*map(sum, zip(self.footprint, other.footprint, strict=True))),
        )
