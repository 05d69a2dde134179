"""``fit --spot``."""

import warnings
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from aeon_lvq._evaluation.adaptation import EventAdaptation
from aeon_lvq._evaluation.clips import has_event_clips
from aeon_lvq._evaluation.cross_validation import (
    cross_validate_spotter,
    evaluate_spotter,
    fit_annotated,
)
from aeon_lvq._evaluation.event_scores import total_score
from aeon_lvq._evaluation.folds import FILE, GROUP, SpotterFold
from aeon_lvq._reading.options import LabelUse
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq._recordings.labels import guess_background
from aeon_lvq._recordings.metadata import InputMetadata, rate_to_resample_to
from aeon_lvq._recordings.notes import Guess
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._utils.messages import advice_in
from aeon_lvq._utils.text import counted, join_first, printable
from aeon_lvq.cli._commands.fit_board import BoardFitter, check_exportable
from aeon_lvq.cli._commands.fit_options import FitOptions, SpotterOptions, disable_progress
from aeon_lvq.cli._input.amounts import in_points
from aeon_lvq.cli._input.data import load_recordings, warn_of_copies, warn_of_shared
from aeon_lvq.cli._input.truth import annotate_by_labels, annotate_by_tables
from aeon_lvq.cli._output.adaptation import format_event_adaptation
from aeon_lvq.cli._output.errors import with_flags
from aeon_lvq.cli._output.scores import (
    CLIPS_NOTE,
    format_event_score,
    format_spotter_groups,
    groups_note,
)
from aeon_lvq.cli._output.summary import summarise_recordings
from aeon_lvq.cli._output.text import format_paths
from aeon_lvq.io import save_model
from aeon_lvq.spotting import EventSpotter


def _load_training_data(options: FitOptions, by_table: bool) -> tuple[list[Recording], ReadReport]:
    """The recordings, which are read again and resampled if their rates differ."""
    labels: LabelUse = "unused" if by_table else "optional"
    recordings, report = load_recordings(
        options.train, options.reading, quiet=options.quiet, labels=labels
    )
    if rate := rate_to_resample_to([recording.rate for recording in recordings]):
        recordings, report = load_recordings(
            options.train, options.reading | {"rate": rate}, quiet=True, labels=labels
        )
        warnings.warn(f"the files' rates differ, so all are resampled to {rate:g} Hz", stacklevel=2)
    options.check_output(report)
    return recordings, report


def _require_labels(report: ReadReport, paths: Sequence[Path], flag: str) -> None:
    if report.label_source is None:
        raise ValueError(
            f"{format_paths(paths)} has no labels; name their column with --label-column, or give "
            f"a table of start, end and label with {flag}"
        )


def _choose_background(
    given: str | None, training: list[AnnotatedRecording], by_table: bool
) -> str:
    """The background's label. Every label in ``training`` still counts as an event."""
    labels = sorted({label for each in training for *_, label in each.events})
    if given is None:
        return guess_background(labels)
    is_full = all(sum(e - s for s, e, _ in each.events) == each.n_points for each in training)
    if given not in labels and is_full and not by_table:
        raise ValueError(
            f"--background {printable(given)} is none of the labels: "
            f"{join_first(map(printable, labels))}"
        )
    return given


def _annotate(
    options: FitOptions,
    spotter_options: SpotterOptions,
    recordings: list[Recording],
    report: ReadReport,
    metadata: InputMetadata,
) -> tuple[list[AnnotatedRecording], list[AnnotatedRecording], list[Guess]]:
    """The training data, the test data, and what was guessed about them."""
    guesses, tests, files = list(report.guesses), [], list(report.files)
    window = in_points(spotter_options.window, metadata.rate, "--window")

    def by_table(annotated: list[Recording], tables: Sequence[Path]) -> list[AnnotatedRecording]:
        found, other_report = annotate_by_tables(
            annotated, files, tables, spotter_options.events_unit, window
        )
        options.check_output(other_report)
        guesses.extend(guess for guess in other_report.guesses if guess not in guesses)
        return found

    # One table may list the events of both the training and the test recordings.
    sharing: list[Recording] = []
    if options.test:
        count = len(recordings[0].values)
        test_recordings, other_report = load_recordings(
            options.test, options.reading, metadata, count, quiet=options.quiet
        )
        options.check_output(other_report)
        warn_of_shared(report, other_report)
        files += other_report.files
        if spotter_options.test_events:
            tests = by_table(test_recordings, spotter_options.test_events)
        elif spotter_options.events and (
            other_report.label_source is None or other_report.labels_are_names
        ):
            sharing = test_recordings
        else:
            _require_labels(other_report, options.test, "--test-events")
            tests = annotate_by_labels(test_recordings)
    if not spotter_options.events:
        _require_labels(report, options.train, "--events")
        if report.labels_are_names:
            guesses.append(Guess("each recording is one whole event", "--events"))
        return annotate_by_labels(recordings), tests, guesses

    guesses = [
        guess
        for guess in guesses
        if not any("label_pattern" in each for each in advice_in(guess.message))
    ]
    try:
        both = by_table(recordings + sharing, spotter_options.events)
    except ValueError as error:
        hint = "; the test data's own table goes in --test-events" * bool(sharing)
        raise ValueError(f"{error}{hint}") from None
    training, shared = both[: len(recordings)], both[len(recordings) :]
    if shared and not any(each.events for each in shared):
        raise ValueError(
            f"no event is listed for {format_paths(options.test)}; give them with --test-events"
        )
    return training, tests + shared, guesses


def _cross_validate(spotter: Any, folds: list[SpotterFold], unit: str, verbose: bool) -> None:
    adaptation, by_group = EventAdaptation(), unit == GROUP
    on_held_out = adaptation.add if by_group and hasattr(spotter.classifier_, "adapt") else None
    scores = cross_validate_spotter(
        spotter, folds, by_group=by_group, verbose=verbose, on_held_out=on_held_out
    )
    counts = total_score(scores.values()).counts
    click.echo(f"cross-validation in {len(folds)} folds, by {unit}:")
    click.echo(format_event_score(spotter, counts, spotter._signal.rate))
    if by_group:
        click.echo("\n".join([format_spotter_groups(scores), *format_event_adaptation(adaptation)]))


def fit_spotter(
    arguments: dict[str, Any], options: FitOptions, spotter_options: SpotterOptions
) -> None:
    """``arguments`` are those of the spotter that do not depend on the data."""
    if options.board and arguments["classifier"] is not None:
        check_exportable(arguments["classifier"])
    recordings, report = _load_training_data(options, bool(spotter_options.events))
    rate = next((recording.rate for recording in recordings if recording.rate), None)
    metadata = InputMetadata(recordings[0].channels, rate)
    training, tests, guesses = _annotate(options, spotter_options, recordings, report, metadata)
    background = _choose_background(
        spotter_options.background, training, bool(spotter_options.events)
    )
    if spotter_options.background is None and background != "none":
        guesses.append(Guess(f"{printable(background)} means that nothing happens", "--background"))
    training, tests = ([each.without(background) for each in part] for part in (training, tests))
    if not any(each.events for each in training):
        raise ValueError(
            f"{format_paths(options.train)} has no events: all of it is {printable(background)}"
        )
    spotter = EventSpotter(
        background=background,
        window=in_points(spotter_options.window, rate, "--window"),
        penalty=spotter_options.penalty,
        delay=in_points(spotter_options.delay, rate, "--delay"),
        **arguments,
    )
    if options.cv:
        warn_of_copies(report)
        fingerprints = [key for _, key in report.fingerprints]
        folds, unit = options.splitter().split_recordings(training, fingerprints)
    options.print_summary(summarise_recordings(options.train, training, metadata, guesses))

    fit, board = partial(fit_annotated, data=training), None
    with with_flags("background", "max_bytes", "max_operations"):
        if options.board:
            labels = {background, *(label for each in training for *_, label in each.events)}
            channels = len(recordings[0].values)
            board = BoardFitter(options.board, fit, channels, metadata, list(map(str, labels)))
        spotter = board.fit_spotter(spotter) if board else fit(spotter)
        disable_progress(spotter)
        save_model(spotter, options.out)
        classes = counted(len(spotter.classes_) - 1, "class", "classes")
        click.echo(
            f"{options.out}: EventSpotter of {classes}, with a window of "
            f"{counted(spotter.window_, 'time point')} and a penalty of {spotter.penalty_:g}"
        )
        if board:
            click.echo(board.summary(spotter))
        if tests:
            click.echo(format_event_score(spotter, evaluate_spotter(spotter, tests).counts, rate))
        if options.cv:
            _cross_validate(spotter, folds, unit, not options.quiet)
            if unit not in (GROUP, FILE):
                click.echo(groups_note(each.group for each in recordings), err=True)
    if has_event_clips(tests) or (options.cv and has_event_clips(training)):
        click.echo(CLIPS_NOTE)
