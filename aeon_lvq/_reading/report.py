"""What a whole read has to say: its errors, warnings and guesses, by file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from aeon_lvq._recordings.notes import Guess, Notes
from aeon_lvq._utils.messages import message_of


class ReadError(ValueError):
    """An error whose message is ours, and so must not be wrapped like a library's."""


class NoDataError(ReadError):
    """A file holds no data. If it was only found in a folder, it is skipped."""


def _of_file(file: str, message: str) -> str:
    return f"{file}: " + message if file else message


@dataclass
class ReadReport:
    # What a message calls all that was read.
    source: str = "the data"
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

    @contextmanager
    def about(self, file: str = "") -> Iterator[Notes]:
        """Collect notes on a file, or on the whole read, and name the file in any error."""
        notes = Notes()
        try:
            yield notes
        except ValueError as error:
            raise ValueError(_of_file(file, message_of(error))) from None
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
        return list(self._guesses)

    @property
    def warnings(self) -> list[str]:
        lines = [self.label_doubt] if self.label_doubt else []
        if self.skipped:
            shown = [f"{name} ({reason})" for name, reason in self.skipped[:8]]
            more = f", and {len(self.skipped) - 8:,} more" if self.skipped[8:] else ""
            lines.append(f"skipped {', '.join(shown)}{more}")
        for message, (first, *others) in self._warnings.values():
            more = f" and {len(others) - 1:,} more" if others[1:] else ""
            likewise = f" (likewise {others[0]}{more})" if others else ""
            lines.append(_of_file(first, message) + likewise)
        return lines
