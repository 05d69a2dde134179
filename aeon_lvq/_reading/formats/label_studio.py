"""Label Studio's exports of labelled regions, as JSON or JSON-MIN, as a table of events."""

import posixpath
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote

# The column that names the file which a region is in.
MEDIA = "media file"
_LABEL_KEYS = ("timeserieslabels", "labels")
_DATA_FILE = re.compile(r"\.(csv|tsv|json|wav|txt)$", re.IGNORECASE)


def _is_region(value: Any) -> bool:
    is_span = isinstance(value, dict) and {"start", "end"} <= value.keys()
    return is_span and any(key in value for key in _LABEL_KEYS)


def _regions(task: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Those of the last annotation that was not cancelled."""
    done = [each for each in task.get("annotations") or () if isinstance(each, dict)]
    done = [each for each in done if "result" in each and not each.get("was_cancelled")]
    if done:
        yield from filter(_is_region, (result.get("value") for result in done[-1]["result"]))
    for value in task.values():
        if isinstance(value, list) and value and _is_region(value[0]):
            yield from filter(_is_region, value)


def _media(task: dict[str, Any]) -> str:
    data = task["data"] if isinstance(task.get("data"), dict) else task
    paths = (value for value in data.values() if isinstance(value, str))
    name = posixpath.basename(unquote(next(filter(_DATA_FILE.search, paths), "")))
    # An uploaded file gets eight hexadecimal digits before its name.
    return re.sub(r"^[0-9a-f]{8}-", "", name)


def label_studio_records(document: Any) -> list[dict[str, Any]] | None:
    """A record for each region; None if the document is of another kind."""
    tasks = document if isinstance(document, list) else [document]
    if not all(isinstance(task, dict) for task in tasks):
        return None
    # JSON-MIN lists a task once for each of its annotations.
    last = {repr(task.get("id", [place])): task for place, task in enumerate(tasks)}
    records = [
        {
            MEDIA: _media(task),
            "start": region["start"],
            "end": region["start"] if region.get("instant") else region["end"],
            "label": "+".join(label for key in _LABEL_KEYS for label in region.get(key, ())),
        }
        for task in last.values()
        for region in _regions(task)
    ]
    return records or None
