"""Reading data by a command's options."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from aeon_lvq._reading.dataset import SeriesSet
    from aeon_lvq._reading.options import LabelUse
    from aeon_lvq._workflow.loading import Expected
    from aeon_lvq._workflow.recordings import RecordingSet


def may_hold_several_files(paths: Sequence[Path]) -> bool:
    """Whether the paths may hold several files, so that output should name them."""
    return len(paths) > 1 or paths[0].is_dir() or paths[0].suffix.lower() == ".zip"


def read_series(
    paths: Sequence[Path],
    reading: dict[str, Any],
    expected: "Expected | None" = None,
    *,
    quiet: bool = False,
    labels: "LabelUse" = "optional",
) -> "SeriesSet":
    from aeon_lvq._reading.options import ReadOptions
    from aeon_lvq._workflow.loading import load_series, trusting_layout

    data = load_series(paths, ReadOptions(**reading), expected, progress=not quiet, labels=labels)
    click.get_current_context().with_resource(trusting_layout(data))
    return data


def read_recordings(
    paths: Sequence[Path],
    reading: dict[str, Any],
    expected: "Expected | None" = None,
    *,
    quiet: bool = False,
    labels: "LabelUse" = "optional",
) -> "RecordingSet":
    from aeon_lvq._reading.options import ReadOptions
    from aeon_lvq._workflow.loading import load_recordings

    options = ReadOptions(**reading)
    return load_recordings(paths, options, expected, progress=not quiet, labels=labels)
