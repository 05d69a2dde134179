"""The line or two in which ``fit`` says what it has read."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from aeon_lvq._reading.dataset import Dataset
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._recordings.notes import Guess
from aeon_lvq._utils.messages import as_flags
from aeon_lvq._utils.text import counted, join_first, printable
from aeon_lvq.cli._output.text import format_extent, format_lengths, format_paths, format_rate


def _channels(count: int, metadata: InputMetadata) -> str:
    names = f" ({join_first(map(printable, metadata.channels))})" if metadata.channels else ""
    rate = f" at {format_rate(metadata.rate)}" if metadata.rate else ""
    return counted(count, "channel") + names + rate


def _class_counts(labels: Iterable[Any]) -> str:
    sizes = sorted(Counter(labels).items())
    each = join_first(f"{printable(label)}: {size:,}" for label, size in sizes)
    return f"{counted(len(sizes), 'class', 'classes')} ({each})"


def _groups(groups: Iterable[str | None]) -> list[str]:
    count = len(set(groups) - {None})
    return [counted(count, "group")] if count else []


def _summary(paths: Sequence[Path], facts: Iterable[str], guesses: Sequence[Guess]) -> str:
    guessed = (
        "\nGuessed: " + "; ".join(as_flags(guess.message) for guess in guesses) if guesses else ""
    )
    return f"{format_paths(paths)}: {', '.join(facts)}{guessed}"


def summarise_series(paths: Sequence[Path], data: Dataset, guesses: Sequence[Guess] = ()) -> str:
    series = f"{len(data.X):,} series"
    if data.report.n_recordings != len(data.X):
        series += f" from {counted(data.report.n_recordings, 'recording')}"
    classes = "no labels" if data.y is None else _class_counts(data.y.tolist())
    facts = [series, _channels(len(data.X[0]), data.metadata), format_lengths(data.X), classes]
    facts += _groups(() if data.groups is None else data.groups.tolist())
    return _summary(paths, facts, [*data.report.guesses, *guesses])


def summarise_recordings(
    paths: Sequence[Path],
    data: Sequence[AnnotatedRecording],
    metadata: InputMetadata,
    guesses: Sequence[Guess],
) -> str:
    labels = [label for each in data for *_, label in each.events]
    facts = [
        counted(len(data), "clip" if all(each.is_clip for each in data) else "recording"),
        _channels(len(data[0].recording.values), metadata),
        format_extent(sum(each.n_points for each in data), metadata.rate),
        f"{counted(len(labels), 'event')} of {_class_counts(labels)}",
        *_groups(each.recording.group for each in data),
    ]
    return _summary(paths, facts, guesses)
