"""``aeon-lvq spot``."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aeon_lvq._estimators import role_of
from aeon_lvq.cli._input.amounts import Length, as_length, in_points
from aeon_lvq.cli._input.data import may_hold_several_files, read_recordings
from aeon_lvq.cli._input.options import (
    INPUT_FILE,
    baud_option,
    events_options,
    reading_options,
    refuse_windows,
)
from aeon_lvq.cli._input.streams import PATH_OR_PORT, check_live
from aeon_lvq.cli._output.blocks import echo_blocks, shows_progress
from aeon_lvq.cli._output.files import OUTPUT_FILE, check_output, write_rows
from aeon_lvq.cli._output.help import SectionedCommand

if TYPE_CHECKING:
    from aeon_lvq._recordings.recording import Recording


def _end_stamp(recording: "Recording", end: int, max_gap: int) -> str | None:
    """The time of an event's end. If the clock jumps there, it is that of the last row."""
    from aeon_lvq._recordings.clock import is_jump

    times, rate = recording.times, recording.rate
    if times is None or not rate or end == len(times):
        return recording.stamp(end)
    jumps = is_jump((times[end] - times[end - 1]) * rate, 1, max_gap)
    return recording.stamp(end - 1 if jumps else end)


def _spot_files(
    spotter: Any,
    paths: tuple[Path, ...],
    out: Path | None,
    tables: tuple[Path, ...],
    unit: str | None,
    quiet: bool,
    reading: dict[str, Any],
) -> None:
    from aeon_lvq._evaluation.clips import has_event_clips
    from aeon_lvq._evaluation.cross_validation import evaluate_spotter
    from aeon_lvq._evaluation.event_scores import score_reported
    from aeon_lvq._utils.progress import progress
    from aeon_lvq._workflow.loading import expected_by
    from aeon_lvq._workflow.score_tables import CLIPS_NOTE, spotter_scores
    from aeon_lvq._workflow.truth import true_events
    from aeon_lvq.cli._commands.spot_live import COLUMNS, event_row
    from aeon_lvq.spotting._spotter import spotter_parts

    data = read_recordings(paths, reading, expected_by(spotter), quiet=quiet)
    recordings = data.recordings
    if out:
        check_output(out, *data.report.files, *tables)
    truth = true_events(spotter, data, tables, unit)
    found = []
    with progress(
        len(recordings), "spotting", len(recordings) > 1 and shows_progress(quiet)
    ) as advance:
        for recording in recordings:
            found.append(spotter.predict_events(recording))
            advance(1)
    max_gap = spotter_parts(spotter).settings.max_gap
    rows = [["recording", *COLUMNS]] + [
        [each.name, *event_row(e, each.stamp(e.start), _end_stamp(each, e.end, max_gap))]
        for each, events in zip(recordings, found, strict=True)
        for e in events
    ]
    is_named = may_hold_several_files(paths) or len(recordings) > 1
    write_rows(rows if is_named else [row[1:] for row in rows], out)
    if truth:
        clips = has_event_clips(truth)
        counts, _ = evaluate_spotter(spotter, truth) if clips else score_reported(truth, found)
        blocks = spotter_scores(spotter, counts, spotter.input_.rate or recordings[0].rate)
        echo_blocks([*blocks, CLIPS_NOTE] if clips else blocks, err=True)


@click.command(cls=SectionedCommand)
@click.argument("model_file", metavar="MODEL", type=INPUT_FILE)
@click.argument(
    "paths",
    metavar="PATH...",
    nargs=-1,
    required=True,
    type=PATH_OR_PORT,
)
@click.option("-o", "--out", type=OUTPUT_FILE, help="CSV file to write instead of standard output.")
@click.option(
    "--delay",
    metavar="LENGTH",
    callback=as_length,
    help="The longest wait for an event after its end, in points or such as 1.5s.",
)
@baud_option
@click.option("--jobs", default=1, show_default=True, help="Threads; -1 for one a core.")
@click.option("--quiet", is_flag=True, help="Show no progress.")
@events_options
@reading_options
def spot(
    model_file: Path,
    paths: tuple[Path, ...],
    out: Path | None,
    delay: Length | None,
    baud: int | None,
    events: tuple[Path, ...],
    events_unit: str | None,
    jobs: int,
    quiet: bool,
    reading: dict[str, Any],
) -> None:
    """Find the events in recordings, or live on a port, as CSV.

    MODEL is from 'fit --spot'. Starts and ends are in the recording's own clock, or in time
    points if it has none. If the true events are known, the score goes to standard error.

    With '-', a pipe or a serial port for PATH, rows are read as they come, and each event is
    written as soon as it is settled.

    \b
    Examples:
      aeon-lvq spot spotter.lvq day.csv -o events.csv
      aeon-lvq spot spotter.lvq /dev/ttyACM0 --baud 115200 --delay 1s
    """
    refuse_windows(reading)
    is_live = check_live(paths, baud)
    if is_live and events:
        raise click.UsageError("a live stream goes alone, with no --events.")
    if out:
        check_output(out, model_file, *paths)

    from aeon_lvq.io import load_model

    spotter = load_model(model_file)
    if role_of(spotter) != "spotter":
        raise ValueError(
            f"{model_file} holds a {type(spotter).__name__}, which labels cut series; use "
            "'aeon-lvq predict', or train a spotter with 'aeon-lvq fit --spot'"
        )
    spotter.classifier_.n_jobs = jobs
    if delay:
        spotter.delay = in_points(delay, spotter.input_.rate, "--delay")
    # Refuses too short a delay before anything is read.
    spotter.listen()
    if is_live:
        from aeon_lvq.cli._commands.spot_live import spot_live

        spot_live(spotter, paths[0], baud, out, reading)
    else:
        _spot_files(spotter, paths, out, events, events_unit, quiet, reading)
