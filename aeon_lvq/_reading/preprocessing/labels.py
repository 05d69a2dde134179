"""Giving each recording its labels, and spelling each class in one way."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import Any

from aeon_lvq._reading.files.file import File, Source
from aeon_lvq._reading.options import ReadOptions, ReadRequest
from aeon_lvq._reading.paths.labels import OVERRIDE, labels_from_paths, labels_from_pattern
from aeon_lvq._reading.paths.names import CONTAINER
from aeon_lvq._reading.paths.suggestions import doubt_about_labels
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._reading.sniff.names import is_ambiguous_group_name
from aeon_lvq._recordings.labels import BACKGROUND_NAMES, casefolded, normalize_label
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording, labels_of
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import quote, quote_all

_WHOLE_WITH_A_POINT = re.compile(r"(-?(?:0|[1-9]\d*))[.,]0+", re.ASCII)
_FRACTION = re.compile(r"[+-]?\d*[.,]\d+([eE][+-]?\d+)?", re.ASCII)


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
    labels = labels_of(recordings)
    if all(isinstance(label, str) and not normalize_label(label) for label in labels):
        for recording in recordings:
            recording.label_runs = None
    # Every element of a text array is as wide as the longest.
    for label in labels:
        if isinstance(label, str) and len(label) > 1000:
            recording = next(
                recording for recording in recordings if label in labels_of([recording])
            )
            raise ValueError(f"the label of {recording.location} has over 1,000 characters")


def _merge_spellings(recordings: list[RawRecording], notes: Notes) -> None:
    """Merge the spellings of each class, and warn of classes that look like mistakes."""
    found = labels_of(recordings)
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
        if len(label) > 1 and (other := alike.setdefault(casefolded(label), label)) != label:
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
            "each is a class; if they are values, pass another " + advice(label_column=...)
        )


def _refuse_unlabelled(
    recordings: list[RawRecording], options: ReadOptions, report: ReadReport
) -> None:
    labelled = [
        any(label != "" for _, label in recording.label_runs or ()) for recording in recordings
    ]
    if any(labelled) and not all(labelled):
        recording = recordings[labelled.index(False)]
        with report.about(recording.file):
            remedy = (
                "add it"
                if recording.label_column or recording.label_runs
                else "put one in the file's name"
            )
            if recording.label_column and not recording.label_runs:
                ignored = ",".join([*options.ignored_columns, recording.label_column])
                remedy += (
                    ", pass "
                    + advice(ignore_columns=ignored)
                    + " to take all labels from the paths"
                )
            raise ValueError(
                f"{recording.location} has no label, though others do; "
                + remedy
                + ", or pass "
                + advice(label_column="none")
                + " to read no labels"
            )


def _column_is_no_label(
    recordings: list[RawRecording], by_path: list[str], is_folder: bool, notes: Notes
) -> bool:
    """Whether the paths tell the classes apart, and a column only seemed to."""
    labels = labels_of(recordings)
    if len(set(by_path)) < 2:
        return False
    if len(labels) == 1:
        # Text that is the same in every file is a device's name, or a logger's word for no label.
        is_nothing = is_folder and str(*labels).lower() in BACKGROUND_NAMES
        return recordings[0].label_is_guess or is_nothing
    if not all(each.group_as_label for each in recordings) or labels & set(by_path):
        return False
    if not is_folder and any(map(CONTAINER.fullmatch, by_path)):
        return False
    name = recordings[0].group_as_label or ""
    if is_ambiguous_group_name(name):
        if is_folder and all(len(each.label_spans()) == 1 for each in recordings):
            return True
        what = f"the column {quote(name)} holds the classes, and not the groups"
        notes.guess(what, advice(path_pattern=...), sure=False)
        return False
    # Names that each occur once are classes only if the same people turn up under several.
    meetings = {(each.file, label) for each in recordings for _, label in each.label_runs or ()}
    return is_folder or len(set(by_path)) < len(by_path) or len(labels) < len(meetings)


def _divided_by_person(recording: RawRecording) -> list[RawRecording]:
    """A recording for each run of the column that seemed to be the label."""
    if len(spans := recording.label_spans()) == 1:
        return [recording]
    times = recording.clock.times
    return [
        replace(
            recording,
            values=recording.values[:, start:end],
            clock=recording.clock._replace(times=None if times is None else times[start:end]),
            name=f"{recording.name}{'.' if '#' in recording.name else '#'}{number}",
            group=group or None,
        )
        for number, (start, end, group) in enumerate(spans, 1)
    ]


def _without_group_folder(file: File) -> File:
    return file.without_folders(lambda folder: folder == file.fields.group)


def _guess_from_paths(
    read: list[Source], request: ReadRequest, notes: Notes
) -> tuple[list[str], str | None]:
    files = [file for file, _ in read]
    groups = [file.fields.group for file in files]
    labels, source = labels_from_paths(files, own := Notes())
    if labels == groups:
        # The pattern says that those names are the groups.
        labels, source = labels_from_paths(list(map(_without_group_folder, files)), own := Notes())
        if labels == groups or len(set(labels)) < 2 or not all(labels):
            return [""] * len(read), None
    if request.n_channels and not all(labels):
        # Files to predict may be called anything.
        return [""] * len(read), None
    notes.extend(own)
    return labels, source


def _doubt(read: list[Source], labels: list[str], request: ReadRequest) -> str | None:
    if request.n_channels or request.labels == "unused" or not any(labels):
        return None
    one_each = not (request.whole or request.options.cut) and all(len(r) == 1 for _, r in read)
    paths = [file.relative_paths[0] or file.parts[-1] for file, _ in read]
    if len({file.root for file, _ in read}) > 1:
        # Each path that was given is a part of the set, and a pattern may reach into it.
        paths = ["/".join(file.parts[-2 - (file.depth or 0) :]) for file, _ in read]
    return doubt_about_labels(paths, labels, one_each)


def _labels_from_paths(
    read: list[Source],
    has_column: list[bool],
    request: ReadRequest,
    report: ReadReport,
    notes: Notes,
) -> list[str | None]:
    """The label of each file by its path, empty if it has none; None if it keeps its column's."""
    options, files = request.options, [file for file, _ in read]
    if options.labels_are_in_paths:
        report.label_source = "pattern"
        if options.label_pattern is None:
            return [file.fields.label or "" for file in files]
        return list(labels_from_pattern(files, options.label_pattern))
    recordings = [recording for _, found in read for recording in found]
    labels, report.label_source = _guess_from_paths(read, request, path_notes := Notes())
    # A spotter may well be tried on days in which nothing happens.
    is_folder = report.label_source == "folder" and not (request.whole and request.n_channels)
    if any(has_column) and _column_is_no_label(recordings, labels, is_folder, notes):
        has_column = [False] * len(read)
        for _, found in read:
            if found[0].group_as_label:
                found[:] = [part for each in found for part in _divided_by_person(each)]
    if any(has_column):
        report.label_source = "column"
    elif doubt := _doubt(read, labels, request):
        report.label_doubt = doubt
        path_notes.warnings = [each for each in path_notes.warnings if OVERRIDE not in each]
    if not all(has_column):
        notes.guesses += path_notes.guesses
        notes.warnings += path_notes.warnings * (request.labels != "unused")
    return [None if kept else label for label, kept in zip(labels, has_column, strict=True)]


def assign_labels(read: list[Source], request: ReadRequest, report: ReadReport) -> None:
    """Label recordings by a pattern, else by their column, else by their folder or name."""
    options = request.options
    recordings = [recording for _, recordings in read for recording in recordings]
    if options.label_column == "none":
        for recording in recordings:
            recording.label_runs = recording.instants = None
        if not (options.labels_are_in_paths or request.labels == "needed"):
            return
    has_column = [bool(found[0].label_runs) for _, found in read]
    for file, found in read:
        if found[0].label_runs:
            with report.about(file.name):
                _check_label_column(found)
    if any(each.is_annotated and each.label_runs for each in recordings):
        for index, (_, found) in enumerate(read):
            if found[0].is_annotated and not has_column[index]:
                found[0].label_runs, has_column[index] = [(0, "")], True
    with report.about() as notes:
        labels = _labels_from_paths(read, has_column, request, report, notes)
        recordings = [recording for _, found in read for recording in found]
        for (_, found), label in zip(read, labels, strict=True):
            for recording in () if label is None else found:
                recording.label_runs, recording.instants = [(0, label)] if label else None, None
        _merge_spellings(recordings, notes)
    if not request.whole:
        _refuse_unlabelled(recordings, options, report)
    if not any(recording.label_runs for recording in recordings):
        report.label_source = None
