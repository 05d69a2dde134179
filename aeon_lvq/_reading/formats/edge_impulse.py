"""Edge Impulse's samples, which are JSON or CBOR, and the lists of labels in its exports."""

import json
import posixpath
from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._reading.files.file import File, Source
from aeon_lvq._reading.files.text import file_text
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.report import NoDataError, ReadReport
from aeon_lvq._reading.sniff.names import GROUP_NAMES
from aeon_lvq._reading.tables.columnar import ColumnTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import simplify_name

LABEL_LIST = ".labels"


class _Entry(NamedTuple):
    # The first point and the label of each run; empty for a sample that has no label.
    label_runs: list[tuple[int, str]]
    group: str | None = None


def edge_impulse_table(document: Any) -> ColumnTable | None:
    """A sample as a table; None if the document is of another kind."""
    payload = document.get("payload") if isinstance(document, dict) else None
    if not (isinstance(payload, dict) and {"sensors", "values", "interval_ms"} <= payload.keys()):
        return None
    names = [str(sensor["name"]) for sensor in payload["sensors"]]
    rows = [each if isinstance(each, list) else [each] for each in payload["values"]]
    if not rows:
        raise NoDataError("the sample has no values")
    if str(rows[0][:1]).startswith("['Ref-BINARY"):
        raise ValueError("the values follow the sample as raw bytes; export it as WAV or JSON")
    for point, row in enumerate(rows):
        if len(row) != len(names):
            raise ValueError(
                f"time point {point} needs one number for each of {len(names)} sensors"
            )
    times = np.arange(len(rows)) * float(payload["interval_ms"])
    return ColumnTable.of(["time (ms)", *names], [times, *zip(*rows, strict=True)])


def _runs(parts: list[dict[str, Any]]) -> list[tuple[int, str]]:
    """The ends of the parts are inclusive."""
    runs = {0: ""} | {int(part["endIndex"]) + 1: "" for part in parts}
    return sorted((runs | {int(part["startIndex"]): str(part["label"]) for part in parts}).items())


def _entry(listed: dict[str, Any]) -> _Entry:
    label, facts = listed.get("label") or {}, listed.get("metadata") or {}
    group = next((str(v) for key, v in facts.items() if simplify_name(key) in GROUP_NAMES), None)
    if label.get("labels"):
        return _Entry(_runs(label["labels"]), group)
    return _Entry([(0, str(label["label"]))] if label.get("label") else [], group)


def _read_list(file: File, notes: Notes) -> dict[tuple[str, ...], _Entry]:
    """The entries, by the parts of each sample's path."""
    try:
        document = json.loads(file_text(file, ReadOptions(), notes))
        entries = {each["path"]: _entry(each) for each in document.get("files", ())}
        for name, parts in document.get("structuredLabels", {}).items():
            entries[name] = _Entry(_runs(parts))
        paths = {name: posixpath.normpath(name.replace("\\", "/")) for name in entries}
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        notes.warn("this is no list of labels from Edge Impulse, and is not used")
        return {}
    return {(*file.parts[:-1], *paths[name].split("/")): entry for name, entry in entries.items()}


def apply_label_lists(
    lists: list[File], read: list[Source], drops_unlabelled: bool, report: ReadReport
) -> list[Source]:
    """Label the samples that are listed, and return all that are kept."""
    entries: dict[tuple[str, ...], _Entry] = {}
    for file in lists:
        with report.about(file.name) as notes:
            found = _read_list(file, notes)
            if any(source.file.parts in found for source in read):
                entries |= found
                notes.guess(
                    f"the labels are those in {file.parts[-1]}", advice(path_pattern=...), sure=True
                )
    if not any(entry.label_runs for entry in entries.values()):
        return read
    kept = []
    for source in read:
        entry = entries.get(source.file.parts)
        if entry and not entry.label_runs and drops_unlabelled:
            report.skipped.append((source.file.name, "listed as unlabelled"))
            continue
        kept.append(source)
        if entry:
            for recording in source.recordings:
                recording.label_runs = entry.label_runs or recording.label_runs
                recording.group = entry.group or recording.group
    return kept
