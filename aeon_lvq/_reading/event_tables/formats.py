"""The formats that events are read from: any table, ELAN's own files, EDF and WFDB."""

import re
from collections.abc import Callable
from urllib.parse import unquote
from xml.etree import ElementTree

import numpy as np

from aeon_lvq._reading.event_tables.tables import NO_EVENTS, ListedEvents, listed_events
from aeon_lvq._reading.files.file import File, library_errors_wrapped
from aeon_lvq._reading.files.text import file_text
from aeon_lvq._reading.formats.annotations import Annotation, of_one_kind
from aeon_lvq._reading.formats.edf import read_edf_annotations
from aeon_lvq._reading.formats.registry import DELIMITED, FORMATS, TableFormat, open_table
from aeon_lvq._reading.formats.wfdb_records import read_wfdb_annotations
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.event_table import EventTable
from aeon_lvq._recordings.labels import normalize_label
from aeon_lvq._recordings.notes import Notes

# Stands for the end of the recording, which the last rhythm of a WFDB record lasts until.
_OPEN_END = np.inf
_AUDACITY = re.compile(r"(\d+[.,]\d{6}\t){2}")


def _from_annotations(annotations: list[Annotation]) -> ListedEvents:
    if not annotations:
        return NO_EVENTS
    bounds = np.array([each[:2] for each in annotations], float)
    labels = [normalize_label(each.label.strip()) for each in annotations]
    return ListedEvents(EventTable(bounds, labels, "s", range(1, len(labels) + 1), from_start=True))


def _read_table(file: File, notes: Notes) -> ListedEvents:
    text = file_text(file, ReadOptions(), Notes()) if FORMATS[file.suffix] is DELIMITED else ""
    if not _AUDACITY.match(text):
        return listed_events(open_table(file, ReadOptions(), notes).whole(), notes)
    # Audacity writes its labels as they are, with no quoting.
    table = CellTable()
    for number, line in enumerate(file_text(file, ReadOptions(), notes).split("\n"), 1):
        table.add(number, line.split("\t", 2))
    return listed_events(table, notes)


def _read_eaf(file: File, notes: Notes) -> ListedEvents:
    """The annotations of all tiers that have times of their own."""
    with library_errors_wrapped(".eaf"):
        root = ElementTree.fromstring(file.read())
        times = {
            slot.get("TIME_SLOT_ID"): slot.get("TIME_VALUE") for slot in root.iter("TIME_SLOT")
        }
        annotations = []
        for each in root.iter("ALIGNABLE_ANNOTATION"):
            start, end = (times[each.get(f"TIME_SLOT_REF{k}")] for k in (1, 2))
            if start and end and (label := each.findtext("ANNOTATION_VALUE")):
                annotations.append(Annotation(int(start) / 1000, int(end) / 1000, label))
        origins = {
            unquote(url).rpartition("/")[2]: int(each.get("TIME_ORIGIN") or 0) / 1000
            for each in root.iter()
            if (url := each.get("MEDIA_URL") or each.get("LINK_URL"))
        }
    return _from_annotations(annotations)._replace(origins=origins)


def _read_edf(file: File, notes: Notes) -> ListedEvents:
    return _from_annotations(of_one_kind(read_edf_annotations(file, notes), notes))


def _read_wfdb(file: File, notes: Notes) -> ListedEvents:
    return _from_annotations(read_wfdb_annotations(file, _OPEN_END))


# These files may also hold a recording, which the events are then in.
WITH_SIGNALS = (".edf", ".bdf")
EVENT_FORMATS: dict[str, Callable[[File, Notes], ListedEvents]] = {
    **{suffix: _read_table for suffix, each in FORMATS.items() if isinstance(each, TableFormat)},
    ".eaf": _read_eaf,
    **dict.fromkeys(WITH_SIGNALS, _read_edf),
    **dict.fromkeys([".atr", ".ann", ".qrs"], _read_wfdb),
}
