"""How the readers word their errors and warnings."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields

from aeon_lvq._reading.options import Options

_OPTIONS = "|".join(field.name for field in fields(Options)) + "|events_unit"
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
# Quoted pieces of the file are matched only to leave them alone. An option that is also a plain
# word counts where the sentence is about the option.
_MENTION = re.compile(
    rf"\b(?P<set>{_OPTIONS})=(?P<value>True|False|\d+(?:\.\d+)?|{_QUOTED})"
    rf"|(?<!\w)(?:{_QUOTED})"
    rf"|\b(?P<named>(?=[a-z]+_)(?:{_OPTIONS})|(?<=pass )(?:{_OPTIONS})|(?<=one as )sheet"
    rf"|(?<=the right )(?:{_OPTIONS})|^(?:{_OPTIONS})(?=$| must| needs| ')|(?<=needs )cut)\b"
)


class Refusal(ValueError):
    """A fault that we have put into words, as opposed to a library's complaint."""


class NoData(Refusal):
    """A file with nothing to read. One that was only found in a folder is skipped."""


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


@contextmanager
def damage_reported(kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged binary file into one ``ValueError``."""
    try:
        with warnings.catch_warnings():
            # They concern styles and old headers, not values.
            warnings.simplefilter("ignore")
            yield
    except (Refusal, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise ValueError(f"not a readable {kind} file ({cause}); save it again") from error
