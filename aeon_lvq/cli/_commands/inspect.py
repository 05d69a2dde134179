"""``aeon-lvq inspect``."""

from collections import Counter, defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aeon_lvq._utils.messages import as_flags
from aeon_lvq._utils.text import join_first, natural_key, printable
from aeon_lvq.cli._input.data import load_series
from aeon_lvq.cli._input.options import INPUT_PATH, reading_options
from aeon_lvq.cli._output.files import OUTPUT_FILE, check_output, prepare_picture, write_picture
from aeon_lvq.cli._output.help import SectionedCommand
from aeon_lvq.cli._output.text import (
    format_duration,
    format_facts,
    format_lengths,
    format_range,
    format_rate,
    format_table,
)

if TYPE_CHECKING:
    from aeon_lvq._reading.dataset import Dataset

MAX_ROWS = 60
# With more classes, the table of groups only counts each one's.
MAX_COLUMNS = 12


def _overview(data: "Dataset") -> str:
    names, rate = data.metadata.channels, data.metadata.rate
    lengths = format_lengths(data.X)
    if rate:
        ends = (format_duration(end(x.shape[1] for x in data.X) / rate) for end in (min, max))
        lengths += f" ({' to '.join(dict.fromkeys(ends))})"
    return format_facts(
        {
            "files": f"{len(data.report.files):,}",
            "recordings": f"{data.report.n_recordings:,}",
            "series": f"{len(data.X):,}",
            "channels": f"{len(data.X[0]):,}"
            + (f" ({join_first(map(printable, names))})" if names else ""),
            "rate": format_rate(rate) if rate else "unknown",
            "lengths": lengths,
            "classes": "no labels" if data.y is None else f"{len(set(data.y.tolist())):,}",
        }
        | ({} if data.groups is None else {"groups": f"{len(set(data.groups.tolist())):,}"})
    )


def _classes(data: "Dataset", labels: list[Any]) -> list[list[Any]]:
    members = defaultdict(list)
    for case, label in enumerate(labels):
        members[label].append(case)
    return [
        [
            label,
            f"{len(cases):,}",
            f"{len(set(data.recordings[cases].tolist())):,}",
            format_range(data.X[case].shape[1] for case in cases),
        ]
        for label, cases in sorted(members.items())
    ]


def _classes_by_group(groups: list[str], labels: list[Any]) -> list[list[Any]]:
    """How many series of each class each group has."""
    counts, classes = Counter(zip(groups, labels, strict=True)), sorted(set(labels))
    names = sorted(set(groups), key=natural_key)
    rows = [[counts[name, label] for label in classes] for name in names]
    if len(classes) > MAX_COLUMNS:
        classes, rows = ["series", "classes"], [[sum(row), sum(map(bool, row))] for row in rows]
    return [["group", *classes], *([name, *row] for name, row in zip(names, rows, strict=True))]


def _channels(data: "Dataset") -> list[list[Any]]:
    """Each channel's range, by which a counter or a dead sensor stands out."""
    import numpy as np

    lows = np.min([x.min(axis=1) for x in data.X], axis=0)
    highs = np.max([x.max(axis=1) for x in data.X], axis=0)
    means = np.sum([x.sum(axis=1) for x in data.X], axis=0) / sum(x.shape[1] for x in data.X)
    names = data.metadata.channels or range(len(lows))
    return [
        [name, *(f"{value:z.5g}" for value in values)]
        for name, *values in zip(names, lows, means, highs, strict=True)
    ]


def _first_rows(text: str) -> str:
    heading, *rows = text.split("\n")
    more = [f"... and {len(rows) - MAX_ROWS:,} more"] * (len(rows) > MAX_ROWS)
    return "\n".join([heading, *rows[:MAX_ROWS], *more])


def _description(data: "Dataset") -> str:
    parts = [
        _overview(data),
        format_table([["channel", "least", "mean", "greatest"], *_channels(data)]),
    ]
    if data.y is not None:
        heading = ["class", "series", "recordings", "time points"]
        parts.append(format_table([heading, *_classes(data, data.y.tolist())]))
    if data.groups is not None:
        labels = ["series"] * len(data.X) if data.y is None else data.y.tolist()
        parts.append(format_table(_classes_by_group(data.groups.tolist(), labels)))
    copies = [f"{printable(name)} = {printable(first)}" for name, first in data.report.copies()]
    skipped = [f"{printable(name)}: {reason}" for name, reason in data.report.skipped]
    guesses = [as_flags(guess.message) for guess in data.report.guesses]
    for title, lines in {"guessed:": guesses, "identical:": copies, "skipped:": skipped}.items():
        if lines:
            parts.append("\n  ".join([title, *lines]))
    return "\n\n".join(map(_first_rows, parts))


@click.command(cls=SectionedCommand)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=INPUT_PATH)
@click.option(
    "--plot",
    "picture",
    type=OUTPUT_FILE,
    help="Draw a few series of each class in this .png, .svg or .pdf.",
)
@click.option("--quiet", is_flag=True, help="Show no progress.")
@reading_options
def inspect(
    paths: tuple[Path, ...], picture: Path | None, quiet: bool, reading: dict[str, Any]
) -> None:
    """Show how data is read, and by which guesses.

    PATH is a file, a folder or a .zip. Each guess comes with the option that overrides it.
    The other commands take the same options, and read the data in the same way.

    \b
    Examples:
      aeon-lvq inspect recordings --plot classes.png
      aeon-lvq inspect beats.csv --label-column last
    """
    if picture:
        prepare_picture(picture, "--plot")
        check_output(picture, *paths)
    data = load_series(paths, reading, quiet=quiet)
    click.echo(_description(data))
    if picture:
        from aeon_lvq.visualisation._classes import plot_classes

        write_picture(plot_classes(data.X, data.y, data.metadata), picture)
