"""The true labels or events of the data, if they are known."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from aeon_lvq._estimators import role_of
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq._recordings.labels import match_to_classes
from aeon_lvq._utils.messages import advice
from aeon_lvq._validation.labels import label_list
from aeon_lvq._workflow.recordings import RecordingSet


def require_labels(data: SeriesSet, hint: str = "") -> Array:
    if data.y is None:
        remedy = (
            "name their column with "
            + advice(label_column=...)
            + ", find them in the file's name with "
            + advice(path_pattern=...)
            + ", or give a folder with a file for each class"
        )
        raise ValueError(
            f"{data.source} has no labels; "
            + (remedy if data.report.files else "pass them as y")
            + hint
        )
    return data.y


def true_labels(model: Any, data: SeriesSet) -> Array | None:
    """The data's labels, unless they are names of files or folders that mean no class."""
    if data.y is None or not data.report.labels_are_names:
        return data.y
    if role_of(model) == "clusterer":
        return data.y if len(set(data.y.tolist())) > 1 else None
    classes = label_list(model.classes_)
    is_unrelated = set(classes).isdisjoint(match_to_classes(label_list(data.y), classes))
    return None if is_unrelated else data.y


def true_events(
    spotter: Any,
    recordings: RecordingSet,
    tables: Sequence[Path],
    unit: str | None,
    *,
    any_name: bool = False,
) -> list[AnnotatedRecording] | None:
    """The recordings with their events, labelled as a fitted spotter's; None if none are known.

    Names of files that are none of its classes count as labels only with ``any_name``.
    """
    if tables:
        recordings = recordings.with_tables(tables, unit, spotter.window_)
    elif any(each.labels is None for each in recordings.recordings):
        return None
    data, classes = recordings.annotated(), spotter.classes_.tolist()
    written = sorted({label for each in data for *_, label in each.events})
    meant = dict(zip(written, match_to_classes(written, classes), strict=True))
    are_names = recordings.report.labels_are_names and not (tables or any_name)
    if are_names and set(classes).isdisjoint(meant.values()):
        return None
    renamed = (
        each._replace(events=[(start, end, meant[label]) for start, end, label in each.events])
        for each in data
    )
    return [each.without(spotter.background_) for each in renamed]
