"""Labels, counts and lists as text for messages."""

import re
from collections.abc import Iterable
from itertools import islice

MAX_LISTED = 10


def label_text(label: object) -> str:
    """A label as text, with bytes decoded."""
    return label.decode(errors="backslashreplace") if isinstance(label, bytes) else str(label)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun, such as "1 channel" or "1,200 points"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def natural_key(name: str) -> tuple[list[tuple[int, str]], str]:
    """A sort key that puts run2 before run10."""
    if name.isascii() and name.isdigit():
        # The same key, sooner: a table may have very many ids.
        return [(0, ""), (len(digits := name.lstrip("0")), digits), (0, "")], name
    parts = [part.lstrip("0") for part in re.split(r"([0-9]+)", name)]
    return [(len(part) * (index % 2), part) for index, part in enumerate(parts)], name


def simplify_name(name: str) -> str:
    """A name without its letter case, punctuation and unit: ``Time_Stamp (s)`` is timestamp."""
    return re.sub(r"[\W_]+", "", re.split(r"[(\[]", name, maxsplit=1)[0]).casefold()


def quote(text: str) -> str:
    """Text from a file in quotes, shortened and on one line."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def quote_all(names: Iterable[str]) -> str:
    """The first few names in quotes, separated by commas."""
    first = [quote(name) for name in islice(names, 9)]
    return ", ".join(first[:8]) + (", ..." if len(first) > 8 else "")


def quote_paths(paths: Iterable[str]) -> str:
    """The first few paths in quotes. They are not shortened, as any part may tell them apart."""
    first = [repr(path) for path in islice(paths, 4)]
    return ", ".join(first[:3]) + (", ..." if len(first) > 3 else "")


def printable(label: object) -> str:
    """A label on one line, quoted if it has characters that could not be seen."""
    text = label_text(label)
    return text if text and text.isprintable() and text == text.strip() else repr(text)


def join_first(items: Iterable[str]) -> str:
    """The first few items, separated by commas."""
    every = list(items)
    return ", ".join(every if len(every) <= MAX_LISTED else [*every[: MAX_LISTED - 2], "..."])
