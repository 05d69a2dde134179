"""Giving each take its labels, and spelling each class in one way."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.preprocessing.path_labels import labels_from_paths, labels_from_pattern
from aeon_lvq._recordings.labels import spelling
from aeon_lvq._recordings.options import Request
from aeon_lvq._recordings.recording import Take
from aeon_lvq._recordings.report import Notes, Report
from aeon_lvq._utils.text import quote, quote_all

_WHOLE_WITH_A_POINT = re.compile(r"(-?(?:0|[1-9]\d*))[.,]0+", re.ASCII)
_FRACTION = re.compile(r"[+-]?\d*[.,]\d+([eE][+-]?\d+)?", re.ASCII)


def _roughly(label: str) -> str:
    return unicodedata.normalize("NFKC", label).casefold().rstrip(".")


def _labels(takes: Iterable[Take]) -> set[Any]:
    return {label for take in takes for _, label in take.runs or ()}


def _respell(takes: list[Take], spellings: dict[Any, str]) -> None:
    for take in takes:
        runs: list[tuple[int, Any]] = []
        for start, label in take.runs or ():
            label = spellings.get(label, label)
            if not runs or runs[-1][1] != label:
                runs.append((start, label))
        take.runs = runs or None


def _check_column(takes: list[Take]) -> None:
    """Drop one file's labels if all are left open, as in a file to predict."""
    labels = _labels(takes)
    if all(isinstance(label, str) and not spelling(label) for label in labels):
        for take in takes:
            take.runs = None
    # Every element of a text array is as wide as the longest.
    for label in labels:
        if isinstance(label, str) and len(label) > 1000:
            take = next(take for take in takes if label in _labels([take]))
            raise ValueError(f"the label of {take.place} has over 1,000 characters")


def _unify(takes: list[Take], notes: Notes) -> None:
    found = _labels(takes)
    if not any(type(label) is str for label in found):
        # Arrays' labels keep their type.
        return
    spellings = {label: spelling(str(label)) for label in found}
    groups = defaultdict(set)
    for label in spellings.values():
        groups[match[1] if (match := _WHOLE_WITH_A_POINT.fullmatch(label)) else label].add(label)
    merged = {label: whole for whole, group in groups.items() if len(group) > 1 for label in group}
    if merged:
        notes.warn(f"the labels {quote_all(sorted(merged))} were read as whole numbers")
    spellings = {old: merged.get(new, new) for old, new in spellings.items()}
    if any(type(old) is not str or old != new for old, new in spellings.items()):
        _respell(takes, spellings)
    classes = sorted(set(spellings.values()))
    alike: dict[str, str] = {}
    for label in classes:
        # Single letters are classes in either case.
        if len(label) > 1 and (other := alike.setdefault(_roughly(label), label)) != label:
            notes.warn(
                f"the labels {quote(other)} and {quote(label)} differ only in letter case or the "
                "like, and are two classes; spell them alike if they are one"
            )
    if len(classes) > 10 and sum(map(bool, map(_FRACTION.fullmatch, classes))) > len(takes) / 2:
        notes.warn(
            f"the labels ({quote_all(classes)}) look like measurements, as in a regression, and "
            "each is a class; if they are values, pass another label_column"
        )


def _refuse_unlabelled(takes: list[Take], report: Report) -> None:
    labelled = [any(label != "" for _, label in take.runs or ()) for take in takes]
    if any(labelled) and not all(labelled):
        take = takes[labelled.index(False)]
        with report.about(take.file):
            remedy = "add it" if take.runs else "put one in the file's name"
            raise ValueError(
                f"{take.place} has no label, though others do; "
                f"{remedy}, or pass label_column='none' to read no labels"
            )


def assign_labels(read: list[tuple[File, list[Take]]], request: Request, report: Report) -> None:
    """Label the takes by the pattern, else by their column, else by their folder or name."""
    options, files = request.options, [file for file, _ in read]
    takes = [take for _, takes in read for take in takes]
    if options.label_column == "none" and options.label_pattern is None:
        for take in takes:
            take.runs = None
        return
    has_column = [bool(found[0].runs) for _, found in read]
    for file, found in read:
        if found[0].runs:
            with report.about(file.name):
                _check_column(found)
    with report.about() as notes:
        labels, source, path_notes = [""] * len(read), None, Notes()
        if options.label_pattern is not None:
            labels, source = labels_from_pattern(files, options.label_pattern), "pattern"
            has_column = [False] * len(read)
        elif not all(has_column) or takes[0].label_is_guess:
            labels, source = labels_from_paths(files, path_notes)
            if takes[0].label_is_guess and len(_labels(takes)) == 1 < len(set(labels)):
                # Text that is the same in every file is a device's name, or the like.
                has_column = [False] * len(read)
            if request.n_channels and not all(labels):
                # Files to predict may be called anything.
                labels, path_notes = [""] * len(read), Notes()
        for (_, found), label, kept in zip(read, labels, has_column, strict=True):
            for take in () if kept else found:
                take.runs = [(0, label)] if label else None
        if not all(has_column):
            notes.extend(path_notes)
        _unify(takes, notes)
    if not request.whole:
        _refuse_unlabelled(takes, report)
    if any(take.runs for take in takes):
        report.label_source = "column" if any(has_column) else source
