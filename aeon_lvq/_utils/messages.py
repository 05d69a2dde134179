"""Messages that carry the options which they name, so that a command can show its flags."""

import shlex
from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple, Self

# The arguments whose flag has another name.
_FLAGS = {"by": "cv-by"}


def _plain(value: Any) -> Any:
    """A number with no needless digits, and no name of a NumPy type."""
    if isinstance(value, bool) or not isinstance(value, Real):
        return value
    return int(float(value)) if float(value).is_integer() else float(value)


def _flag(name: str, value: Any) -> str:
    flag = f"--{'no-' if value is False else ''}{_FLAGS.get(name, name).replace('_', '-')}"
    if value is ... or isinstance(value, bool):
        return flag
    return f"{flag} {shlex.quote(str(value))}"


class Options(NamedTuple):
    """Options that go together. A value of ``...`` is for the user to choose."""

    values: dict[str, Any]
    # Whether they are suggested, and not merely spoken of.
    is_advice: bool

    def __str__(self) -> str:
        pairs = self.values.items()
        return " and ".join(name if value is ... else f"{name}={value!r}" for name, value in pairs)

    def as_flags(self) -> str:
        return " ".join(_flag(name, value) for name, value in self.values.items())


class Wordings(NamedTuple):
    """What must be said otherwise to the user of a command."""

    in_python: str
    in_command: str

    def __str__(self) -> str:
        return self.in_python

    def as_flags(self) -> str:
        return self.in_command


class Message(str):
    """Text that names Python's arguments. Adding to it keeps its options; formatting does not."""

    parts: tuple[str | Options | Wordings, ...]

    def __new__(cls, *parts: str | Options | Wordings) -> Self:
        message = super().__new__(cls, "".join(map(str, parts)))
        message.parts = tuple(each for part in parts for each in getattr(part, "parts", [part]))
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)


def advice(**values: Any) -> Message:
    """Options that would settle a doubt."""
    return Message(Options({k: _plain(v) for k, v in values.items()}, is_advice=True))


def mention(**values: Any) -> Message:
    """Options that were given, or are only an example."""
    return Message(Options({k: _plain(v) for k, v in values.items()}, is_advice=False))


def either(in_python: str, in_command: str) -> Message:
    return Message(Wordings(in_python, in_command))


def joined(separator: str, messages: Iterable[str]) -> Message:
    parts = [part for message in messages for part in (separator, message)]
    return Message(*parts[1:])


def choices(name: str, *values: Any) -> Message:
    """Advice to give an option one of these values."""
    return joined(" or ", (advice(**{name: value}) for value in values))


def message_of(raised: object) -> Message:
    """The message of an error or a warning, or the text itself."""
    arguments = getattr(raised, "args", [raised])
    is_message = len(arguments) == 1 and isinstance(arguments[0], Message)
    return arguments[0] if is_message else Message(str(raised))


def advice_in(raised: object) -> list[dict[str, Any]]:
    """Each set of options that a message suggests."""
    options = (part for part in message_of(raised).parts if isinstance(part, Options))
    return [each.values for each in options if each.is_advice]


def as_flags(raised: object) -> str:
    """A message with the command line's flags in place of Python's arguments."""
    parts = message_of(raised).parts
    return "".join(part if isinstance(part, str) else part.as_flags() for part in parts)
