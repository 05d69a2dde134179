"""``adapt`` for a classifier, a detector and a spotter. Each gives the model and its examples."""

import warnings
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from aeon_lvq._estimators import role_of
from aeon_lvq._evaluation.cross_validation import adapt_annotated
from aeon_lvq._kernels.arrays import take
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._reading.options import LabelUse
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.labels import match_to_classes
from aeon_lvq._utils.text import counted, join_first, label_text, printable
from aeon_lvq._validation.labels import label_list
from aeon_lvq._workflow.description import summarise
from aeon_lvq._workflow.loading import expected_by
from aeon_lvq._workflow.normal import select_normal
from aeon_lvq._workflow.truth import require_labels, true_events
from aeon_lvq.cli._commands.adapt import AdaptOptions
from aeon_lvq.cli._input.data import read_recordings, read_series
from aeon_lvq.cli._input.options import refuse_windows
from aeon_lvq.cli._output.blocks import echo_blocks
from aeon_lvq.cli._output.files import check_output

# With fewer series, a detector knows too little of how a new mode's scores spread.
_FEW_SERIES = 24


def _load_series(model: Any, options: AdaptOptions, labels: LabelUse) -> SeriesSet:
    data = read_series(
        options.paths, options.reading, expected_by(model), quiet=options.quiet, labels=labels
    )
    check_output(options.out, *data.report.files)
    return data


def _as_class(label: Any, known: Any) -> Any:
    """A new label in the type of a ``known`` one, as files have text for numbers too."""
    if isinstance(known, str | bytes):
        return label_text(label) if isinstance(known, str) else label_text(label).encode()
    with suppress(ValueError):
        return int(label)
    raise ValueError(
        f"the model's classes are numbers, so {printable(label)} cannot be a new one; give it a "
        "whole number"
    )


def _as_classes(labels: list[Any], model: Any) -> list[Any]:
    classes = model.classes_.tolist()
    return [
        label if label in classes else _as_class(label, classes[0])
        for label in match_to_classes(labels, classes)
    ]


def _folder_label(
    labels: list[Any], model: Any, options: AdaptOptions, report: ReadReport
) -> str | None:
    """The name of a lone folder, if that is the label and the names of its files are not."""
    (folder, *others), classes = options.paths, model.classes_.tolist()
    if others or not folder.is_dir() or report.label_source != "name":
        return None
    name = folder.resolve().name
    meant, *written = match_to_classes([name, *set(labels)], classes)
    # 'aeon-lvq record' calls each file a take.
    is_label = written == ["take"] or meant in classes
    return name if is_label and set(written).isdisjoint(classes) else None


def _describe(labels: list[Any], model: Any, noun: str, report: ReadReport | None) -> str:
    """``report`` is that of the read which gave the labels, if one did."""
    text = f"{counted(len(labels), noun)} of {counted(len(set(labels)), 'class', 'classes')}"
    if not (new := join_first(map(printable, sorted({*labels} - {*model.classes_.tolist()})))):
        return text
    if report and report.labels_are_names:
        warnings.warn(
            f"the name of a file or folder makes a new class: {new}; if that is wrong, say where "
            "the label is with --path-pattern",
            stacklevel=2,
        )
    return f"{text}; new: {new}"


def _adapt_classifier(model: Any, options: AdaptOptions) -> tuple[Any, str]:
    data = _load_series(model, options, "needed")
    labels = label_list(require_labels(data))
    if name := _folder_label(labels, model, options, data.report):
        labels = [name] * len(labels)
    labels = _as_classes(labels, model)
    data = replace(data, y=np.array(labels))
    if not options.quiet:
        echo_blocks([summarise(data)], err=True)
    return model.adapt(data.X, labels), _describe(labels, model, "example", data.report)


def _adapt_detector(model: Any, options: AdaptOptions) -> tuple[Any, str]:
    data = _load_series(model, options, "needed" if options.normal else "unused")
    normal = select_normal(data, options.normal)
    if not options.quiet:
        echo_blocks([summarise(data, normal.guess)], err=True)
    X = data.X if data.y is None else take(data.X, np.flatnonzero(normal.mask(data.y)))
    if len(X) < _FEW_SERIES:
        warnings.warn(
            f"a detector needs some dozens of series to keep its rate of false alarms on new "
            f"running, and has {len(X)}; record more, or overlap the windows with --hop",
            stacklevel=2,
        )
    return model.partial_fit(X), f"{len(X):,} normal series"


def _adapt_spotter(spotter: Any, options: AdaptOptions) -> tuple[Any, str]:
    refuse_windows(options.reading)
    loaded = read_recordings(
        options.paths,
        options.reading,
        expected_by(spotter),
        quiet=options.quiet,
        labels="unused" if options.events else "optional",
    )
    recordings, report = loaded.recordings, loaded.report
    tables = (file for table in options.events for file in table.rglob("*"))
    check_output(options.out, *report.files, *tables)
    written = [each.labels[0] for each in recordings if each.labels is not None]
    if name := _folder_label(written, spotter, options, report):
        recordings = [replace(r, labels=np.full(r.values.shape[1], name)) for r in recordings]
    loaded = replace(loaded, recordings=recordings)
    found = true_events(spotter, loaded, options.events, options.events_unit, any_name=True)
    if not found or not any(each.events for each in found):
        raise ValueError(
            f"{loaded.source} has no labelled events; name their column with "
            "--label-column, or give a table of start, end and label with --events"
        )
    data = [
        each._replace(events=[(a, b, _as_classes([k], spotter)[0]) for a, b, k in each.events])
        for each in found
    ]
    if not options.quiet:
        echo_blocks([summarise(replace(loaded, listed=data))], err=True)
    labels = [label for each in data for *_, label in each.events]
    examples = _describe(labels, spotter, "event", None if options.events else report)
    return adapt_annotated(spotter, data), examples


def adapt_model(model: Any, options: AdaptOptions) -> tuple[Any, str]:
    by_role = {"detector": _adapt_detector, "spotter": _adapt_spotter}
    return by_role.get(str(role_of(model)), _adapt_classifier)(model, options)
