"""What a model, or a part of one, puts into the header."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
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
    # The stack that LVQ_LOW_RAM does without.
    optional: int = 0

    @property
    def low_stack(self) -> int:
        return self.buffers + self.frames

    @property
    def stack(self) -> int:
        return self.low_stack + self.optional

    @property
    def avr_stack(self) -> int:
        return self.buffers + self.avr_frames

    def __add__(self, other: Any) -> "Footprint":
        """Of this code and of other code that it calls."""
        return Footprint(*map(sum, zip(self, other, strict=True)))

    @classmethod
    def in_turn(cls, parts: Sequence[Self]) -> Self:
        """Of parts that use the stack one after another."""
        buffers, low_stack = max(p.buffers for p in parts), max(p.low_stack for p in parts)
        return cls(
            buffers,
            sum(part.code for part in parts),
            low_stack - buffers,
            max(part.avr_stack for part in parts) - buffers,
            max(part.stack for part in parts) - low_stack,
        )


class Template(NamedTuple):
    """A file of C, and the bytes of code for Cortex-M4F that it adds to a header.

    If it is a view's, ``lvq_view``, ``LVQ_VIEW`` and ``HAS_VIEW`` in it stand for that ``view``.
    """

    path: Path
    code: int = 0
    view: str | None = None


@dataclass(frozen=True)
class Program:
    """The templates, and what they name.

    A template may be given as the name of one of those in ``_export/templates``.
    A template reads the table ``name`` as ``lvq_name(at)``, or ``lvq_name(row, at)`` if it has
    rows, whatever its type, and the constant ``NAME`` as ``LVQ_NAME``. What it has under
    ``#if HAS_NAME`` reaches the header only if that feature is true. ``fields`` fill its ``$name``.
    """

    templates: list[str | Template] = field(default_factory=list)
    constants: dict[str, float] = field(default_factory=dict)
    tables: Mapping[str, Array | Packed] = field(default_factory=dict)
    features: dict[str, bool] = field(default_factory=dict)
    fields: dict[str, Any] = field(default_factory=dict)
    footprint: Footprint = field(default_factory=Footprint)

    @property
    def packed_tables(self) -> dict[str, Packed]:
        return {n: t if isinstance(t, Packed) else Packed(t) for n, t in self.tables.items()}

    @property
    def code_bytes(self) -> int:
        """A template that several parts name is counted once."""
        return self.footprint.code + sum(t.code for t in self.templates if isinstance(t, Template))

    def of_view(self, key: str) -> "Program":
        """With the name of a view in the place of ``VIEW``."""

        def renamed(mapping: Mapping[str, Any]) -> dict[str, Any]:
            return {name.replace("VIEW", key.upper()): value for name, value in mapping.items()}

        templates = [
            each._replace(view=key) if isinstance(each, Template) and each.view else each
            for each in self.templates
        ]
        constants, features = renamed(self.constants), renamed(self.features)
        return replace(self, templates=templates, constants=constants, features=features)

    def __add__(self, other: "Program") -> "Program":
        return Program(
            list(dict.fromkeys(self.templates + other.templates)),
            self.constants | other.constants,
            {**self.tables, **other.tables},
            self.features | other.features,
            self.fields | other.fields,
            self.footprint + other.footprint,
        )
