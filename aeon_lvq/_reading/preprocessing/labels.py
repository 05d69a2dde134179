"""Giving each recording its labels, and spelling each class in one way."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.preprocessing.path_labels import labels_from_paths, labels_from_pattern
from aeon_lvq._recordings.labels import normalize_label
from aeon_lvq._recordings.options import ReadRequest
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._recordings.report import Notes, ReadReport
from aeon_lvq._utils.text import quote, quote_all

_WHOLE_WITH_A_POINT = re.compile(r"(-?(?:0|[1-9]\d*))[.,]0+", re.ASCII)
_FRACTION = re.compile(r"[+-]?\d*[.,]\d+([eE][+-]?\d+)?", re.ASCII)


def _casefolded(label: str) -> str:
    return unicodedata.normalize("NFKC", label).casefold().rstrip(".")


def _labels(recordings: Iterable[RawRecording]) -> set[Any]:
    return {label for recording in recordings for _, label in recording.label_runs or ()}


def _respell(recordings: list[RawRecording], spellings: dict[Any, str]) -> None:
    for recording in recordings:
        runs: list[tuple[int, Any]] = []
        for start, label in recording.label_runs or ():
            label = spellings.get(label, label)
            if not runs or runs[-1][1] != label:
                runs.append((start, label))
        recording.label_runs = runs or None


def _check_label_column(recordings: list[RawRecording]) -> None:
    """Drop one file's labels if all are empty, as in a file to predict. Refuse huge ones."""
    labels = _labels(recordings)
    if all(isinstance(label, str) and not normalize_label(label) for label in labels):
        for recording in recordings:
            recording.label_runs = None
    # Every element of a text array is as wide as the longest.
    for label in labels:
        if isinstance(label, str) and len(label) > 1000:
            recording = next(recording for recording in recordings if label in _labels([recording]))
            raise ValueError(f"the label of {recording.location} has over 1,000 characters")


def _merge_spellings(recordings: list[RawRecording], notes: Notes) -> None:
    """Merge the spellings of each class, and warn of classes that look like mistakes."""
    found = _labels(recordings)
    if not any(type(label) is str for label in found):
        # Arrays' labels keep their type.
        return
    spellings = {label: normalize_label(str(label)) for label in found}
    groups = defaultdict(set)
    for label in spellings.values():
        groups[match[1] if (match := _WHOLE_WITH_A_POINT.fullmatch(label)) else label].add(label)
    merged = {label: whole for whole, group in groups.items() if len(group) > 1 for label in group}
    if merged:
        notes.warn(f"the labels {quote_all(sorted(merged))} were read as whole numbers")
    spellings = {old: merged.get(new, new) for old, new in spellings.items()}
    if any(type(old) is not str or old != new for old, new in spellings.items()):
        _respell(recordings, spellings)
    classes = sorted(set(spellings.values()))
    alike: dict[str, str] = {}
    for label in classes:
        # Single letters are classes in either case.
        if len(label) > 1 and (other := alike.setdefault(_casefolded(label), label)) != label:
            notes.warn(
                f"the labels {quote(other)} and {quote(label)} differ only in letter case or the "
                "like, and are two classes; spell them alike if they are one"
            )
    if (
        len(classes) > 10
        and sum(map(bool, map(_FRACTION.fullmatch, classes))) > len(recordings) / 2
    ):
        notes.warn(
            f"the labels ({quote_all(classes)}) look like measurements, as in a regression, and "
            "each is a class; if they are values, pass another label_column"
        )


def _refuse_unlabelled(recordings: list[RawRecording], report: ReadReport) -> None:
    labelled = [
        any(label != "" for _, label in recording.label_runs or ()) for recording in recordings
    ]
    if any(labelled) and not all(labelled):
        recording = recordings[labelled.index(False)]
        with report.about(recording.file):
            remedy = "add it" if recording.label_runs else "put one in the file's name"
            raise ValueError(
                f"{recording.location} has no label, though others do; "
                f"{remedy}, or pass label_column='none' to read no labels"
            )


def assign_labels(
    read: list[tuple[File, list[RawRecording]]], request: ReadRequest, report: ReadReport
) -> None:
    """Label recordings by the pattern, else by their column, else by their folder or name."""
    options, files = request.options, [file for file, _ in read]
    recordings = [recording for _, recordings in read for recording in recordings]
    if options.label_column == "none" and options.label_pattern is None:
        for recording in recordings:
            recording.label_runs = None
        return
    has_column = [bool(found[0].label_runs) for _, found in read]
    for file, found in read:
        if found[0].label_runs:
            with report.about(file.name):
                _check_label_column(found)
    with report.about() as notes:
        labels, source, path_notes = [""] * len(read), None, Notes()
        if options.label_pattern is not None:
            labels, source = labels_from_pattern(files, options.label_pattern), "pattern"
            has_column = [False] * len(read)
        elif not all(has_column) or recordings[0].label_is_guess:
            labels, source = labels_from_paths(files, path_notes)
            if recordings[0].label_is_guess and len(_labels(recordings)) == 1 < len(set(labels)):
                # Text that is the same in every file is a device's name, or the like.
                has_column = [False] * len(read)
            if request.n_channels and not all(labels):
                # Files to predict may be called anything.
                labels, path_notes = [""] * len(read), Notes()
        for (_, found), label, kept in zip(read, labels, has_column, strict=True):
            for recording in () if kept else found:
                recording.label_runs = [(0, label)] if label else None
        if not all(has_column):
            notes.extend(path_notes)
        _merge_spellings(recordings, notes)
    if not request.whole:
        _refuse_unlabelled(recordings, report)
    if any(recording.label_runs for recording in recordings):
        report.label_source = "column" if any(has_column) else source
