"""What the caller asks of a read: the options, and the model that the data is for."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from numbers import Integral, Real
from typing import Literal

from aeon_lvq._recordings.clock import SECONDS_IN
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._utils.messages import mention
from aeon_lvq._utils.text import quote_all

# Whether the caller can do nothing without the files' labels, or has others.
LabelUse = Literal["needed", "optional", "unused"]

# Several columns, as a list or with commas between them.
Names = str | Sequence[str]

_LISTS = ("channels", "id_column", "ignore_columns")
_CHOICES: dict[str, tuple[object, ...]] = {
    "missing": ("interpolate", "error"),
    "layout": (None, "wide", "long"),
    "header": (None, True, False),
    "decimal": (None, ".", ","),
    "time_unit": (None, *SECONDS_IN),
}
_AMOUNTS = {
    "rate": (Real, "a number of points a second"),
    "cut": (Integral, "a whole number of points"),
    "hop": (Integral, "a whole number of points"),
}


@dataclass(frozen=True)
class ReadOptions:
    """The checked arguments of ``read_dataset``. None means that the reader guesses."""

    label_column: str | None = None
    id_column: Names | None = None
    time_column: str | None = None
    ignore_columns: Names | None = None
    layout: str | None = None
    header: bool | None = None
    separator: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    time_format: str | None = None
    sheet: str | None = None
    missing: str = "interpolate"
    channels: Names | None = None
    rate: float | None = None
    cut: int | None = None
    hop: int | None = None
    label_pattern: str | None = None
    time_unit: str | None = None
    path_pattern: str | None = None
    group_column: str | None = None
    channel_column: str | None = None

    def __post_init__(self) -> None:
        for option in fields(self):
            _check_value(option.name, getattr(self, option.name))
        separator = self.separator
        if separator not in (None, "tab", "space") and (
            len(separator or "") != 1 or separator in ('"', "\r", "\n")
        ):
            raise ValueError(
                mention(separator=...)
                + f" must be one character, 'tab' or 'space', not {separator!r}"
            )
        wanted = self.wanted_channels
        if self.channels is not None and (
            not (wanted and all(wanted)) or len(set(wanted)) < len(wanted)
        ):
            raise ValueError(
                mention(channels=...) + f" must name each channel once, not {self.channels!r}"
            )
        try:
            re.compile(self.label_pattern or "")
        except re.error as error:
            raise ValueError(
                mention(label_pattern=...) + f" is not a regular expression: {error}"
            ) from None
        if self.label_pattern is not None and self.path_pattern_has_label:
            raise ValueError(
                mention(path_pattern=...)
                + " and "
                + mention(label_pattern=...)
                + " both give the label; pass only one"
            )

    @property
    def path_pattern_has_label(self) -> bool:
        return "{label" in (self.path_pattern or "")

    @property
    def labels_are_in_paths(self) -> bool:
        return self.label_pattern is not None or self.path_pattern_has_label

    @property
    def ignored_columns(self) -> list[str]:
        return list(filter(None, _as_list(self.ignore_columns)))

    @property
    def id_columns(self) -> list[str]:
        return _as_list(self.id_column)

    @property
    def wanted_channels(self) -> list[str]:
        return _as_list(self.channels)


def _as_list(names: Names | None) -> list[str]:
    listed = names.split(",") if isinstance(names, str) else names or ()
    return [name.strip() for name in listed]


def find_column(names: Sequence[str], option: str, wanted: str, width: int | None = None) -> int:
    """The place of the column, or the channel, that an option's value names."""
    wanted, width = wanted.strip(), width or len(names)
    found = [place for place, name in enumerate(names) if name == wanted] or [
        place for place, name in enumerate(names) if name.casefold() == wanted.casefold()
    ]
    if len(found) == 1:
        return found[0]
    if wanted in ("first", "last"):
        return 0 if wanted == "first" else width - 1
    if wanted.isdecimal() and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    others = f", or one of {quote_all(names)}" if names else " (there is no header)"
    raise ValueError(
        mention(**{option: wanted}) + f" names {'several columns' if found else 'no column'}; "
        f"pass 'first', 'last', a position from 1 to {width}{others}"
    )


def _check_value(name: str, value: object) -> None:
    if name in _CHOICES:
        if value not in _CHOICES[name]:
            raise ValueError(
                mention(**{name: ...}) + f" must be one of {_CHOICES[name]}, not {value!r}"
            )
    elif name not in _AMOUNTS:
        texts = value if name in _LISTS and isinstance(value, list | tuple) else [value]
        if value is not None and not all(isinstance(each, str) for each in texts):
            raise TypeError(mention(**{name: ...}) + f" must be text or None, not {value!r}")
    elif value is not None:
        kind, meaning = _AMOUNTS[name]
        if not isinstance(value, Real) or not isinstance(value, kind) or isinstance(value, bool):
            raise TypeError(mention(**{name: ...}) + f" must be {meaning}, not {value!r}")
        if not 0 < float(value) < math.inf:
            raise ValueError(mention(**{name: ...}) + f" must be {meaning} above 0, not {value!r}")


@dataclass(frozen=True)
class ReadRequest:
    """The options, with the context that settles guesses which a file leaves open."""

    options: ReadOptions
    # What a model knows of its input, if the data is for one.
    metadata: InputMetadata = field(default_factory=InputMetadata)
    n_channels: int | None = None
    # Whether recordings are wanted whole, and not divided where the label changes.
    whole: bool = False
    several_files: bool = False
    # Whether the file's clock will be compared with those of other sensors.
    joins_sensors: bool = False
    labels: LabelUse = "optional"

    @property
    def rate(self) -> float | None:
        """The rate to resample to."""
        return self.metadata.rate or self.options.rate

    @property
    def stated_rate(self) -> float | None:
        """The rate of data with no clock, if the option differs from the model's rate."""
        return None if self.options.rate == self.rate else self.options.rate

    @property
    def expects_recordings(self) -> bool:
        """Whether anything suggests that a table's rows are time points, and not series."""
        options = self.options
        asked = options.cut or options.rate or options.channels or self.metadata.cut
        return bool(asked or self.whole or self.several_files)
