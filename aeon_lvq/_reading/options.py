"""The arguments of ``read_dataset``, checked once and handed to the readers."""

from dataclasses import dataclass, fields

_CHOICES: dict[str, tuple[object, ...]] = {
    "missing": ("interpolate", "error"),
    "layout": (None, "wide", "long"),
    "header": (None, True, False),
    "decimal": (None, ".", ","),
}


@dataclass(frozen=True)
class Options:
    """``None`` leaves a choice to the file."""

    label_column: str | None
    id_column: str | None
    time_column: str | None
    ignore_columns: str | None
    layout: str | None
    header: bool | None
    separator: str | None
    decimal: str | None
    encoding: str | None
    time_format: str | None
    sheet: str | None
    missing: str

    def __post_init__(self) -> None:
        for field in fields(self):
            name, value = field.name, getattr(self, field.name)
            if name in _CHOICES:
                if value not in _CHOICES[name]:
                    raise ValueError(f"{name} must be one of {_CHOICES[name]}, not {value!r}")
            elif not isinstance(value, str | None):
                raise TypeError(f"{name} must be text or None, not {value!r}")
        separator = self.separator
        if separator not in (None, "tab", "space") and (
            len(separator or "") != 1 or separator in ('"', "\r", "\n")
        ):
            raise ValueError(
                f"separator must be one character, 'tab' or 'space', not {separator!r}"
            )
