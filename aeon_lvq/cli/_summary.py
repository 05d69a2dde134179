"""What was read, in a line or two."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from aeon_lvq._utils.text import counted, join_first, printable
from aeon_lvq.cli._reading import source
from aeon_lvq.cli._text import hertz, points

if TYPE_CHECKING:
    from aeon_lvq._reading.dataset import Dataset
    from aeon_lvq._recordings.metadata import InputMetadata
    from aeon_lvq._recordings.report import Guess


def named_channels(count: int, metadata: "InputMetadata") -> str:
    names = f" ({join_first(map(printable, metadata.channels))})" if metadata.channels else ""
    return (
        counted(count, "channel") + names + (f" at {hertz(metadata.rate)}" if metadata.rate else "")
    )


def class_counts(labels: Iterable[Any]) -> str:
    sizes = sorted(Counter(labels).items())
    each = join_first(f"{printable(label)}: {size:,}" for label, size in sizes)
    return f"{counted(len(sizes), 'class', 'classes')} ({each})"


def with_guesses(paths: Sequence[Path], facts: Iterable[str], guesses: Sequence["Guess"]) -> str:
    guessed = "\nGuessed: " + "; ".join(map(str, guesses)) if guesses else ""
    return f"{source(paths)}: {', '.join(facts)}{guessed}"


def summary(paths: Sequence[Path], data: "Dataset") -> str:
    series = f"{len(data.X):,} series"
    if data.report.n_recordings != len(data.X):
        series += f" from {counted(data.report.n_recordings, 'recording')}"
    classes = "no labels" if data.y is None else class_counts(data.y.tolist())
    facts = [series, named_channels(len(data.X[0]), data.metadata), points(data.X), classes]
    return with_guesses(paths, facts, data.report.guesses)
