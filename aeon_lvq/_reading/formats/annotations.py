"""The annotations that EDF and WFDB keep with a recording, as its labels."""

from typing import NamedTuple

import numpy as np

from aeon_lvq._recordings.events import widen_instants
from aeon_lvq._recordings.labels import normalize_label
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import counted, quote


class Annotation(NamedTuple):
    """Its times are in seconds from the recording's start, and are equal for an instant."""

    start: float
    end: float
    label: str


def of_one_kind(annotations: list[Annotation], notes: Notes) -> list[Annotation]:
    """Those that have a duration, if any has. The instants among them are remarks."""
    labelled = [each._replace(label=normalize_label(each.label.strip())) for each in annotations]
    labelled = sorted(each for each in labelled if each.label)
    spans = [each for each in labelled if each.end > each.start]
    if spans and (instants := [each for each in labelled if each.end <= each.start]):
        notes.warn(
            f"left out {counted(len(instants), 'annotation')} with no duration, such as "
            f"{quote(instants[0].label)}, as the others have one"
        )
    return spans or labelled


def annotate(recording: RawRecording, annotations: list[Annotation], notes: Notes) -> None:
    """Label the points of a recording that has a rate. Those outside any annotation get ""."""
    rate, n_points = recording.clock.rate or 1, recording.n_points
    recording.is_annotated = recording.label_is_guess = True
    annotations = of_one_kind(annotations, notes)
    spans = [
        (max(0, round(start * rate)), min(n_points, round(end * rate)), label)
        for start, end, label in annotations
        if end >= 0 and round(start * rate) < n_points
    ]
    if not spans:
        return
    notes.guess("the labels are the file's annotations", advice(label_column="none"), sure=True)
    if annotations[0].end <= annotations[0].start:
        points = [start for start, *_ in spans]
        spacing = np.median(np.diff(points)) if points[1:] else np.inf
        length = max(1, round(min(rate, 0.8 * spacing)))
        notes.guess(
            "an annotation with no duration labels up to a second around it",
            advice(cut=...),
            sure=True,
        )
        recording.instants = [(start, label) for start, _, label in spans]
        spans = widen_instants([(p, p, label) for p, label in recording.instants], length, n_points)
    runs: dict[int, str] = {0: ""}
    for (start, end, label), following in zip(spans, [*spans[1:], None], strict=True):
        if following and following[0] < end - 1:
            notes.warn("some annotations overlap, and each ends where the next one starts")
        if following and following[0] <= end:
            # Without a point between them, two beats of one kind would be one run.
            end = following[0] - (recording.instants is not None and following[2] == label)
        if end > start:
            runs[start], runs[end] = label, ""
    ordered = sorted(run for run in runs.items() if run[0] < n_points)
    before = [None, *(label for _, label in ordered)]
    recording.label_runs = [
        run for run, last in zip(ordered, before, strict=False) if run[1] != last
    ]
