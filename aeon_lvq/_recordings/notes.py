"""The guesses and the warnings of a read."""

from dataclasses import dataclass, field
from typing import NamedTuple

from aeon_lvq._utils.messages import Message


class Guess(NamedTuple):
    """Something that was inferred, and the option that overrides it."""

    what: str
    override: str

    @property
    def message(self) -> Message:
        return Message(self.what, " (", self.override, ")")

    def __str__(self) -> str:
        return str(self.message)


@dataclass
class Notes:
    """The warnings and guesses about one file."""

    warnings: list[str] = field(default_factory=list)
    guesses: list[Guess] = field(default_factory=list)

    def warn(self, message: str) -> None:
        self.warnings.append(message)

    def guess(self, what: str, override: str, *, sure: bool) -> None:
        """A guess that is not sure is a warning too."""
        self.guesses.append(Guess(what, override))
        if not sure:
            self.warn(what + "; if that is wrong, pass " + override)

    def extend(self, other: "Notes") -> None:
        self.warnings += other.warnings
        self.guesses += other.guesses
