"""The true labels or events of the data that a command was given, if they are known."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from aeon_lvq._estimators import role_of
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.dataset import Dataset
from aeon_lvq._reading.events import read_events
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq._recordings.labels import match_to_classes
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._validation.labels import label_list
from aeon_lvq.cli._input.data import warn_all
from aeon_lvq.cli._output.text import format_paths


def require_labels(data: Dataset, paths: Sequence[Path], hint: str = "") -> Array:
    if data.y is None:
        raise ValueError(
            f"{format_paths(paths)} has no labels; name their column with --label-column, find "
            "them in the file's name with --path-pattern, or give a folder with a file for each "
            f"class{hint}"
        )
    return data.y


def true_labels(model: Any, data: Dataset) -> Array | None:
    """The data's labels, unless they are names of files or folders that mean no class."""
    if data.y is None or not data.report.labels_are_names:
        return data.y
    if role_of(model) == "clusterer":
        return data.y if len(set(data.y.tolist())) > 1 else None
    classes = label_list(model.classes_)
    is_unrelated = set(classes).isdisjoint(match_to_classes(label_list(data.y), classes))
    return None if is_unrelated else data.y


def annotate_by_labels(recordings: Sequence[Recording]) -> list[AnnotatedRecording]:
    return [AnnotatedRecording.from_labels(recording) for recording in recordings]


def annotate_by_tables(
    recordings: list[Recording],
    data_files: Sequence[str],
    tables: Sequence[Path],
    unit: str | None,
    window: int | None,
) -> tuple[list[AnnotatedRecording], ReadReport]:
    events, report = read_events(
        tables, recordings, unit=unit, instant_length=window, data_files=data_files
    )
    warn_all(report.warnings)
    return [AnnotatedRecording(*pair) for pair in zip(recordings, events, strict=True)], report


def true_events(
    spotter: Any,
    recordings: list[Recording],
    report: ReadReport,
    tables: Sequence[Path],
    unit: str | None,
    *,
    any_name: bool = False,
) -> list[AnnotatedRecording] | None:
    """The recordings with their events, labelled as a fitted spotter's; None if none are known.

    Names of files that are none of its classes count as labels only with ``any_name``.
    """
    if tables:
        data, _ = annotate_by_tables(recordings, report.files, tables, unit, spotter.window_)
    elif all(recording.labels is not None for recording in recordings):
        data = annotate_by_labels(recordings)
    else:
        return None
    classes = spotter.classes_.tolist()
    written = sorted({label for each in data for *_, label in each.events})
    meant = dict(zip(written, match_to_classes(written, classes), strict=True))
    are_names = report.labels_are_names and not (tables or any_name)
    if are_names and set(classes).isdisjoint(meant.values()):
        return None
    renamed = (
        each._replace(events=[(start, end, meant[label]) for start, end, label in each.events])
        for each in data
    )
    return [each.without(spotter._background) for each in renamed]
