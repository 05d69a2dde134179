"""Lets pickles from earlier releases find classes and functions that have moved since.

A pickle names the private module that defined each object. When such a module moves, add a line
to `MOVED` instead of leaving a file behind.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# For each module that no longer exists: the names that pickles may hold, and where each is now.
MOVED = {
    # Release 0.2.0 pickled these only for an edited model. `elastic_upgrades` reads the records.
    "_elastic.book": {"Book": "_learning.elastic.Record"},
    "_elastic.discriminants": {"Discriminants": "_learning.elastic.Record"},
    "_elastic.lens": {"Lens": "_learning.elastic.Record"},
    "_elastic.scaler": {"Scaler": "_learning.elastic.Record"},
    "_elastic.separated": {"Separated": "_learning.elastic.Record"},
    "_elastic.sketch": {"Sketch": "_learning.elastic.Record"},
    "_reading.recording": {"Recording": "_recordings.recording.Recording"},
    "_validation.signal": {"Signal": "_recordings.metadata.InputMetadata"},
    "spotting._events": {
        "Event": "_recordings.events.Event",
        "events_of": "_recordings.events.events_of",
    },
    "spotting._plan": {"Plan": "spotting._decoding.DecoderSettings"},
    "spotting._scoring": {
        "EventCounts": "_evaluation.event_scores.EventCounts",
        "count_events": "_evaluation.event_scores.count_events",
    },
}


class _MovedModule(ModuleType):
    """Imports a name from its new module on first use, so that importing aeon_lvq stays quick."""

    def __getattr__(self, name: str) -> Any:
        target = MOVED[self.__name__.removeprefix("aeon_lvq.")].get(name)
        if target is None:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        module, _, new_name = target.rpartition(".")
        return getattr(import_module(f"aeon_lvq.{module}"), new_name)


def register_moved_modules() -> None:
    for name in MOVED:
        sys.modules[f"aeon_lvq.{name}"] = _MovedModule(f"aeon_lvq.{name}")
