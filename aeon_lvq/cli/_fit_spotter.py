"""``fit --spot``."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click
from sklearn.base import clone

from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._recordings.report import Guess, ReadReport
from aeon_lvq._utils.progress import progress
from aeon_lvq._utils.text import counted, join_first, printable
from aeon_lvq.cli._amounts import in_points
from aeon_lvq.cli._annotated import Annotated, from_labels, from_tables, uneven_rate
from aeon_lvq.cli._errors import with_flags
from aeon_lvq.cli._event_scores import CLIPS_NOTE, evaluate, event_report, has_clips
from aeon_lvq.cli._folds import split_recordings
from aeon_lvq.cli._reading import load_recordings, source
from aeon_lvq.cli._scoring import is_named
from aeon_lvq.cli._summary import class_counts, named_channels, with_guesses
from aeon_lvq.cli._text import duration
from aeon_lvq.cli._training import Spotting, Training, silence
from aeon_lvq.io import save_model
from aeon_lvq.spotting import EventCounts, EventSpotter

# The spotter warns of other names that may mean background, but also an event.
_BACKGROUNDS = ("none", "null", "nothing", "background", "idle")


def _read(job: Training) -> tuple[list[Recording], ReadReport]:
    recordings, report = load_recordings(job.train, job.reading, quiet=job.quiet)
    if rate := uneven_rate(recordings):
        recordings, report = load_recordings(job.train, job.reading | {"rate": rate}, quiet=True)
        warnings.warn(f"the files' rates differ, so all are resampled to {rate:g} Hz", stacklevel=2)
    job.check_output(report)
    return recordings, report


def _require_labels(report: ReadReport, paths: Sequence[Path], flag: str) -> None:
    if report.label_source is None:
        raise ValueError(
            f"{source(paths)} has no labels; name their column with --label-column, or give a "
            f"table of start, end and label with {flag}"
        )


def _background(given: str | None, training: list[Annotated], by_table: bool) -> str:
    """The label for nothing, among training data in which every label is still an event."""
    labels = sorted({label for each in training for *_, label in each.events})
    if given is None:
        alike = [label for name in _BACKGROUNDS for label in labels if label.lower() == name]
        return alike[0] if alike else "none"
    is_full = all(sum(e - s for s, e, _ in each.events) == each.n_points for each in training)
    if given not in labels and is_full and not by_table:
        raise ValueError(
            f"--background {printable(given)} is none of the labels: "
            f"{join_first(map(printable, labels))}"
        )
    return given


def _annotate(
    job: Training,
    wishes: Spotting,
    recordings: list[Recording],
    report: ReadReport,
    metadata: InputMetadata,
) -> tuple[list[Annotated], list[Annotated], list[Guess]]:
    """The training data, the test data, and what was guessed about them."""
    guesses, tests = list(report.guesses), []

    def by_table(some: list[Recording], tables: Sequence[Path]) -> list[Annotated]:
        found, read = from_tables(some, tables, wishes.events_unit)
        job.check_output(read)
        guesses.extend(guess for guess in read.guesses if guess not in guesses)
        return found

    # One table may list the events of both the training and the test recordings.
    sharing: list[Recording] = []
    if job.test:
        count = len(recordings[0].values)
        held, read = load_recordings(job.test, job.reading, metadata, count, quiet=job.quiet)
        job.check_output(read)
        if wishes.test_events:
            tests = by_table(held, wishes.test_events)
        elif wishes.events and (read.label_source is None or is_named(read)):
            sharing = held
        else:
            _require_labels(read, job.test, "--test-events")
            tests = from_labels(held)
    if not wishes.events:
        _require_labels(report, job.train, "--events")
        if is_named(report):
            guesses.append(Guess("each recording is one whole event", "--events"))
        return from_labels(recordings), tests, guesses

    guesses = [guess for guess in guesses if "--label-pattern" not in guess.override]
    try:
        both = by_table(recordings + sharing, wishes.events)
    except ValueError as error:
        hint = "; the test data's own table goes in --test-events" * bool(sharing)
        raise ValueError(f"{error}{hint}") from None
    training, shared = both[: len(recordings)], both[len(recordings) :]
    if shared and not any(each.events for each in shared):
        raise ValueError(f"no event is listed for {source(job.test)}; give them with --test-events")
    return training, tests + shared, guesses


def _summary(
    job: Training, data: list[Annotated], metadata: InputMetadata, guesses: list[Guess]
) -> str:
    points = sum(each.n_points for each in data)
    labels = [label for each in data for *_, label in each.events]
    facts = [
        counted(len(data), "clip" if all(each.is_clip for each in data) else "recording"),
        named_channels(len(data[0].recording.values), metadata),
        duration(points / metadata.rate) if metadata.rate else counted(points, "time point"),
        f"{counted(len(labels), 'event')} of {class_counts(labels)}",
    ]
    return with_guesses(job.train, facts, guesses)


def _fitted(spotter: EventSpotter, data: list[Annotated]) -> EventSpotter:
    spotter.unit = "points"
    spotter.fit([each.recording for each in data], [each.events for each in data])
    # Tables that are given to the saved spotter may be in either unit.
    spotter.unit = None
    return spotter


def _cross_validated(
    spotter: EventSpotter, folds: list[list[Annotated]], quiet: bool
) -> EventCounts:
    counts = EventCounts()
    with progress(len(folds), "cross-validation", not quiet) as advance:
        for held in folds:
            rest = [each for fold in folds if fold is not held for each in fold]
            counts += evaluate(_fitted(clone(spotter), rest), held)
            advance(1)
    return counts


def fit_spotter(arguments: dict[str, Any], job: Training, wishes: Spotting) -> None:
    """``arguments`` are those of the spotter that do not depend on the data."""
    recordings, report = _read(job)
    rate = next((recording.rate for recording in recordings if recording.rate), None)
    metadata = InputMetadata(recordings[0].channels, rate)
    training, tests, guesses = _annotate(job, wishes, recordings, report, metadata)
    background = _background(wishes.background, training, bool(wishes.events))
    if wishes.background is None and background != "none":
        guesses.append(Guess(f"{printable(background)} means that nothing happens", "--background"))
    training, tests = ([each.without(background) for each in part] for part in (training, tests))
    if not any(each.events for each in training):
        raise ValueError(f"{source(job.train)} has no events: all of it is {printable(background)}")
    spotter = EventSpotter(
        background=background,
        window=in_points(wishes.window, rate, "--window"),
        penalty=wishes.penalty,
        delay=in_points(wishes.delay, rate, "--delay"),
        **arguments,
    )
    if job.cv:
        folds, unit = split_recordings(training, job.cv, job.seed)
    job.tell(_summary(job, training, metadata, guesses))

    with with_flags("background", "max_bytes"):
        silence(_fitted(spotter, training))
        save_model(spotter, job.out)
        classes = counted(len(spotter.classes_) - 1, "class", "classes")
        click.echo(
            f"{job.out}: EventSpotter of {classes}, with a window of "
            f"{counted(spotter.window_, 'time point')} and a penalty of {spotter.penalty_:g}"
        )
        if tests:
            click.echo(event_report(spotter, evaluate(spotter, tests), rate))
        if job.cv:
            counts = _cross_validated(spotter, folds, job.quiet)
            click.echo(f"cross-validation in {len(folds)} folds, by {unit}:")
            click.echo(event_report(spotter, counts, rate))
    if has_clips(tests) or (job.cv and has_clips(training)):
        click.echo(CLIPS_NOTE)
