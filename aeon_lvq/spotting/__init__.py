"""Finding events in a continuous recording, afterwards or live."""

from aeon_lvq._evaluation.event_scores import EventCounts, count_events
from aeon_lvq._recordings.events import Event, events_of
from aeon_lvq.spotting._listener import Listener
from aeon_lvq.spotting._spotter import EventSpotter

__all__ = ["Event", "EventCounts", "EventSpotter", "Listener", "count_events", "events_of"]
