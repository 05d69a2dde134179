"""The errors, warnings and guesses of a read, worded for Python or for the command line."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from typing import NamedTuple

from aeon_lvq._recordings.options import ReadOptions

_OPTIONS = "|".join(field.name for field in fields(ReadOptions)) + "|events_unit|window"
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
# Finds the options that a message mentions. Quoted text from the file is matched only so that it
# is left alone. An option such as "rate" is also a plain word, so its context must be one of these.
_MENTION = re.compile(
    rf"\b(?P<set>{_OPTIONS})=(?P<value>True|False|\d+(?:\.\d+)?|{_QUOTED})"
    rf"|(?<!\w)(?:{_QUOTED})"
    rf"|\b(?P<named>(?=[a-z]+_)(?:{_OPTIONS})|(?<=pass )(?:{_OPTIONS})|(?<=one as )sheet"
    rf"|(?<=the right )(?:{_OPTIONS})|^(?:{_OPTIONS})(?=$| must| needs| ')|(?<=needs )cut)\b"
)


class ReadError(ValueError):
    """An error whose message is ours, and so must not be wrapped like a library's."""


class NoDataError(ReadError):
    """A file holds no data. If it was only found in a folder, it is skipped."""


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _as_flag(match: re.Match[str]) -> str:
    if not match["set"]:
        return _flag(match["named"]) if match["named"] else match[0]
    value = match["value"]
    if value in ("True", "False"):
        return _flag(match["set"] if value == "True" else f"no_{match['set']}")
    bare = value.strip("'")
    # The first of several choices keeps its quotes, as the others do.
    is_plain = bare.replace(",", "").isalnum() and not match.string.startswith(", '", match.end())
    return f"{_flag(match['set'])} {bare if is_plain else value}"


def as_flags(message: str) -> str:
    """The message with the command line's flags in place of Python's arguments."""
    return _MENTION.sub(_as_flag, message)


class Guess(NamedTuple):
    """Something that the reader inferred, and the option that overrides it."""

    what: str
    # The option that settles it, with a value if only one other makes sense.
    override: str

    def __str__(self) -> str:
        return f"{self.what} ({self.override})"


@dataclass
class Notes:
    """The warnings and guesses about one file. A doubtful guess is a warning too."""

    warnings: list[str] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)

    def warn(self, message: str) -> None:
        self.warnings.append(message)

    def guess(self, what: str, override: str, *, doubtful: bool = False) -> None:
        self.guesses.append(Guess(what, override))
        if doubtful:
            self.warn(f"{what}; if that is wrong, pass {override}")

    def extend(self, other: "Notes") -> None:
        self.warnings += other.warnings
        self.guesses += other.guesses


@dataclass
class ReadReport:
    """The notes of a whole read. With ``flags``, they name the command line's flags."""

    flags: bool = False
    files: list[str] = field(default_factory=list)
    skipped: list[tuple[str, str]] = field(default_factory=list)
    n_recordings: int = 0
    # "column", "folder", "name" or "pattern".
    label_source: str | None = None
    # Why the labels that were guessed from paths may be wrong, with the patterns to try.
    label_doubt: str | None = None
    # The name and the fingerprint of each recording.
    fingerprints: list[tuple[str, int]] = field(default_factory=list)
    _guesses: dict[Guess, None] = field(default_factory=dict)
    # Warnings that differ only in numbers are merged: the first wording, and the files concerned.
    _warnings: dict[str, tuple[str, dict[str, None]]] = field(default_factory=dict)

    def _format(self, message: str, file: str = "") -> str:
        return (f"{file}: " if file else "") + (as_flags(message) if self.flags else message)

    @contextmanager
    def about(self, file: str = "") -> Iterator[Notes]:
        """Collect notes on a file, or on the whole read, and name the file in any error."""
        notes = Notes()
        try:
            yield notes
        except ValueError as error:
            raise ValueError(self._format(str(error), file)) from None
        self._guesses.update(dict.fromkeys(notes.guesses))
        for message in notes.warnings:
            kind = re.sub(r"\d[\d,.]*|s\b", "", message) if file else message
            self._warnings.setdefault(kind, (message, {}))[1][file] = None

    @property
    def labels_are_names(self) -> bool:
        """Whether the labels are only the names of files or folders, which may mean no class."""
        return self.label_source in ("folder", "name")

    def skip(self, file: str, reason: str) -> None:
        """Skip a file that has been read, and forget the warnings about it."""
        self.skipped.append((file, reason))
        for kind, (_, files) in list(self._warnings.items()):
            files.pop(file, None)
            if not files:
                del self._warnings[kind]

    def copies(self) -> list[tuple[str, str]]:
        """The name of each recording that has the values of an earlier one, and that one's."""
        firsts = {key: name for name, key in reversed(self.fingerprints)}
        return [(name, firsts[key]) for name, key in self.fingerprints if firsts[key] != name]

    @property
    def guesses(self) -> list[Guess]:
        return [Guess(guess.what, self._format(guess.override)) for guess in self._guesses]

    @property
    def warnings(self) -> list[str]:
        lines = [self._format(self.label_doubt)] if self.label_doubt else []
        if self.skipped:
            shown = [f"{name} ({reason})" for name, reason in self.skipped[:8]]
            more = f", and {len(self.skipped) - 8:,} more" if self.skipped[8:] else ""
            lines.append(f"skipped {', '.join(shown)}{more}")
        for message, (first, *others) in self._warnings.values():
            more = f" and {len(others) - 1:,} more" if others[1:] else ""
            likewise = f" (likewise {others[0]}{more})" if others else ""
            lines.append(self._format(message, first) + likewise)
        return lines
