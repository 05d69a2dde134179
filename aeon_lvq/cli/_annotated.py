"""Recordings with their true events, from a label column, a table of events or their names."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import click

from aeon_lvq.cli._reading import INPUT_PATH, warn
from aeon_lvq.cli._scoring import as_classes, is_named

if TYPE_CHECKING:
    from aeon_lvq._recordings.recording import Recording
    from aeon_lvq._recordings.report import ReadReport


class Annotated(NamedTuple):
    """``events`` are in order, each a start, an exclusive end and a label."""

    recording: "Recording"
    events: list[tuple[int, int, Any]]
    # Cut to one label, so that it shows nothing of what comes before or after.
    is_clip: bool = False

    @property
    def n_points(self) -> int:
        return int(self.recording.values.shape[1])

    def without(self, background: Any) -> Self:
        return self._replace(events=[event for event in self.events if event[2] != background])

    def part(self, first: int, last: int) -> Self:
        """These points, which must divide no event."""
        times = self.recording.times
        recording = replace(
            self.recording,
            values=self.recording.values[:, first:last],
            times=None if times is None else times[first:last],
            labels=None,
        )
        inside = [(s - first, e - first, label) for s, e, label in self.events if first <= s < last]
        return self._replace(recording=recording, events=inside)


def events_options(command: Callable[..., None]) -> Callable[..., None]:
    tables = click.option(
        "--events",
        metavar="TABLE",
        multiple=True,
        type=INPUT_PATH,
        help="The true events: a table of start, end and label, or a folder of them; repeatable.",
    )
    unit = click.option(
        "--events-unit",
        type=click.Choice(["points", "seconds"]),
        help="Of the starts and ends in that table.",
    )
    return tables(unit(command))


def from_labels(recordings: Sequence["Recording"]) -> list[Annotated]:
    """By the labels that were read with them. Every label is an event, even the background's."""
    from aeon_lvq.spotting import events_of

    found = []
    for recording in recordings:
        if recording.labels is None:
            raise ValueError(f"{recording.name} has no labels, though other files have")
        is_clip = bool((recording.labels == recording.labels[0]).all())
        events = [(start, end, label) for start, end, label, _ in events_of(recording.labels, "")]
        found.append(Annotated(recording, events, is_clip))
    return found


def from_tables(
    recordings: list["Recording"], tables: Sequence[Path], unit: str | None
) -> tuple[list[Annotated], "ReadReport"]:
    from aeon_lvq._reading.events import read_events

    events, report = read_events(tables, recordings, unit=unit, flags=True)
    warn(report.warnings)
    return [Annotated(*pair) for pair in zip(recordings, events, strict=True)], report


def known_truth(
    spotter: Any,
    recordings: list["Recording"],
    report: "ReadReport",
    tables: Sequence[Path],
    unit: str | None,
) -> list[Annotated] | None:
    """The events to compare a fitted spotter's with, under its labels; None if none are known."""
    if not tables and any(recording.labels is None for recording in recordings):
        return None
    found = from_tables(recordings, tables, unit)[0] if tables else from_labels(recordings)
    classes = spotter.classes_.tolist()
    written = sorted({label for each in found for *_, label in each.events})
    meant = dict(zip(written, as_classes(written, classes), strict=True))
    if not tables and is_named(report) and set(classes).isdisjoint(meant.values()):
        return None
    renamed = (
        each._replace(events=[(start, end, meant[label]) for start, end, label in each.events])
        for each in found
    )
    return [each.without(spotter._background) for each in renamed]


def uneven_rate(recordings: Sequence["Recording"]) -> float | None:
    """The rate to resample to, if the recordings' clocks differ too much for one spotter."""
    from aeon_lvq._recordings.metadata import RATE_TOLERANCE

    rates = [recording.rate for recording in recordings if recording.rate]
    if rates and max(rates) / min(rates) > 1 + RATE_TOLERANCE:
        return statistics.median_low(rates)
    return None
