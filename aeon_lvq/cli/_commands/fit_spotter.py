"""``fit --spot``."""

from dataclasses import replace
from typing import Any

from aeon_lvq._evaluation.clips import has_event_clips
from aeon_lvq._evaluation.cross_validation import evaluate_spotter
from aeon_lvq._utils.messages import message_of
from aeon_lvq._workflow.board import check_board
from aeon_lvq._workflow.dataset import as_dataset
from aeon_lvq._workflow.description import summarise
from aeon_lvq._workflow.loading import warn_of_shared
from aeon_lvq._workflow.recordings import RecordingSet, annotate_by_tables
from aeon_lvq._workflow.score_tables import CLIPS_NOTE, spotter_scores
from aeon_lvq.cli._commands.fit_options import FitOptions, SpotterOptions
from aeon_lvq.cli._commands.fit_steps import fit_and_save, plan_report
from aeon_lvq.cli._input.amounts import in_points
from aeon_lvq.cli._input.data import read_recordings
from aeon_lvq.cli._output.blocks import echo_blocks
from aeon_lvq.spotting import EventSpotter


def _share_tables(
    data: RecordingSet, test: RecordingSet, given: SpotterOptions, window: int | None
) -> tuple[RecordingSet, RecordingSet]:
    """One table may list the events of both the training and the test recordings."""
    recordings, files = data.recordings + test.recordings, data.report.files + test.report.files
    try:
        both, report = annotate_by_tables(
            recordings, files, given.events, given.events_unit, window
        )
    except ValueError as error:
        hint = "; the test data's own table goes in --test-events"
        raise ValueError(message_of(error) + hint) from None
    own, others = both[: len(data.recordings)], both[len(data.recordings) :]
    if not any(each.events for each in others):
        raise ValueError(f"no event is listed for {test.source}; give them with --test-events")
    return replace(data, listed=own, table_report=report), replace(test, listed=others)


def _read(options: FitOptions, given: SpotterOptions) -> tuple[RecordingSet, RecordingSet | None]:
    """The training data and the test data, with their events."""
    data = read_recordings(
        options.train,
        options.reading,
        quiet=options.quiet,
        labels="unused" if given.events else "optional",
    )
    window, test = in_points(given.window, data.metadata.rate, "--window"), None
    if options.test:
        expected = data.metadata, len(data.recordings[0].values)
        test = read_recordings(options.test, options.reading, expected, quiet=options.quiet)
        warn_of_shared(data.report, test.report)
        if given.test_events:
            test = test.with_tables(given.test_events, given.events_unit, window)
        elif given.events and (test.report.labels_are_names or not test.has_events):
            return _share_tables(data, test, given, window)
        elif not test.has_events:
            raise ValueError(
                f"{test.source} has no labels; name their column with --label-column, or give a "
                "table of start, end and label with --test-events"
            )
    if given.events:
        data = data.with_tables(given.events, given.events_unit, window)
    return data, test


def fit_spotter(arguments: dict[str, Any], options: FitOptions, given: SpotterOptions) -> None:
    """``arguments`` are those of the spotter that do not depend on the data."""
    if options.board:
        check_board(options.board, EventSpotter(**arguments))
    data, test = _read(options, given)
    for each in filter(None, [data, test]):
        options.check_output(*filter(None, [each.report, each.table_report]))
    data, rate = data.with_background(given.background), data.metadata.rate
    tests = replace(test, background=data.background).annotated() if test else []
    estimator = EventSpotter(
        background=data.background,
        window=in_points(given.window, rate, "--window"),
        penalty=given.penalty,
        delay=in_points(given.delay, rate, "--delay"),
        **arguments,
    )
    print_report = plan_report(estimator, as_dataset(data), options)
    options.print_summary(summarise(data))

    spotter = fit_and_save(estimator, as_dataset(data), options)
    if tests:
        blocks = spotter_scores(spotter, evaluate_spotter(spotter, tests).counts, rate)
        echo_blocks([*blocks, CLIPS_NOTE] if has_event_clips(tests) else blocks)
    print_report(spotter)
