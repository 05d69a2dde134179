"""Spotting events in a stream as it arrives."""

import copy
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.events import Event
from aeon_lvq._recordings.labels import run_spans
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._validation.arguments import check_integer
from aeon_lvq._validation.frames import Channels
from aeon_lvq._validation.recordings import check_range, check_rate, check_recording
from aeon_lvq.spotting._decoding import Decoder, DecoderSettings, window_costs
from aeon_lvq.spotting._windows import (
    BATCH_VALUES,
    count_missing_runs,
    count_windows,
    forward_fill,
    sample_windows,
    window_batches,
)

# A stream's unit is judged once it has had this many windows.
_WINDOWS_TO_JUDGE = 24


def check_unit(classifier: Any, windows: list[Array], metadata: InputMetadata, source: str) -> None:
    """Warn of values that are far from the training data's, if the classifier is one of ours."""
    if windows and hasattr(classifier, "_profile"):
        classifier._profile().check_unit(windows, metadata.channels, source)


class Listener:
    """Takes a stream in chunks, and returns each event once it is settled.

    ``EventSpotter.listen`` makes one. It holds a window of points and the costs of the windows
    within its delay, however long the stream. The events do not depend on the chunks' sizes.

    Attributes
    ----------
    n_points : int
        The time points so far. Events count theirs from the stream's first.
    n_windows : int
        The windows classified so far.
    delay : int
        An event is returned at the latest when ``n_points`` reaches its ``end + delay``.
    open_from : int
        The earliest point at which an event that is still to come can start.

    See Also
    --------
    EventSpotter : Finds events in recordings.

    Examples
    --------
    >>> import numpy as np
    >>> from aeon_lvq import EventSpotter
    >>> x = np.random.default_rng(0).normal(0, 0.1, (1, 1600))
    >>> taps = [(start, start + 30, "tap") for start in range(100, 1600, 200)]
    >>> for start, end, _ in taps:
    ...     x[0, start:end] += np.hanning(30)
    >>> listener = EventSpotter(window=40, penalty=2, random_state=0).fit([x], [taps]).listen()
    >>> [event.label for event in listener.push(x[:, :260]) + listener.close()]
    ['tap']
    """

    # The first windows, until they have been judged.
    _first_windows: tuple[Array, ...] | None = None

    def __init__(
        self,
        classifier: Any,
        settings: DecoderSettings,
        labels: list[Any],
        metadata: InputMetadata,
        limits: Array,
    ) -> None:
        self._classifier, self._settings, self._labels = classifier, settings, labels
        self._signal, self._limits = metadata, limits
        self.n_points, self.n_windows, self.delay = 0, 0, settings.delay
        self._closed, self._first_windows = False, ()
        # There is no decoder during a gap, or before the stream's first point.
        self._decoder: Decoder | None = None
        self._missing = settings.max_gap + 1
        self._last = np.full((limits.shape[1], 1), np.nan)
        # The points from the start of the next window on.
        self._recent = self._last[:, :0]

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Listeners that were pickled by release 0.2.0 call the settings "_plan".
        vars(self).update({"_settings" if key == "_plan" else key: state[key] for key in state})

    @property
    def open_from(self) -> int:
        """The earliest point at which an event that is still to come can start."""
        return self._decoder.open_from if self._decoder else self.n_points

    def push(self, chunk: Any) -> list[Event]:
        """Take the next time points. A call that fails leaves the listener as it was.

        Parameters
        ----------
        chunk : array-like of shape (n_channels, n)
            Any number of points, or none. NaN is a missing value. A 1-D chunk is the points of
            the only channel, or one point of several channels.

        Returns
        -------
        list of Event
            Those that are now settled, in order.
        """
        if self._closed:
            raise ValueError("this listener is closed; call listen() for a new one")
        expected = Channels(len(self._last), self._signal.channels)
        flat = isinstance(chunk, list | tuple | np.ndarray) and np.iterable(chunk)
        if flat and len(chunk) == expected.number and np.isscalar(chunk[0]):
            chunk = [[value] for value in chunk]
        checked = check_recording(chunk, "the chunk", expected)
        check_rate(checked, self._signal.rate, expected.source)
        check_range(checked, self._limits)
        # Work on a copy, so that an error or Ctrl-C leaves this listener unchanged.
        draft = copy.copy(self)
        draft._decoder = copy.copy(self._decoder)
        events = draft._process(checked.values)
        vars(self).update(vars(draft))
        return events

    def skip(self, n_points: int) -> list[Event]:
        """As ``push`` with ``n_points`` missing points, such as after a jump of the clock."""
        n_points = check_integer(n_points, "n_points", 0)
        pushed = min(n_points, self._settings.max_gap + 1)
        events = self.push(np.full((len(self._last), pushed), np.nan))
        self.n_points += n_points - pushed
        return events

    def close(self) -> list[Event]:
        """End the stream, and return the remaining events."""
        self._closed = True
        return self._with_labels(self._end_segment(self.n_points - self._missing))

    def _with_labels(self, events: list[Event]) -> list[Event]:
        return [event._replace(label=self._labels[event.label]) for event in events]

    def _process(self, values: Array) -> list[Event]:
        events, step = [], max(1, BATCH_VALUES // len(values))
        for first in range(0, values.shape[1], step):
            events += self._process_block(values[:, first : first + step].astype(float, copy=False))
        return self._with_labels(events)

    def _process_block(self, values: Array) -> list[Event]:
        if not np.isnan(values).any():
            events, self._missing = self._extend_segment(values, self.n_points), 0
        else:
            events, missing = [], count_missing_runs(values, self._missing)
            values = forward_fill(np.hstack([self._last, values]))[:, 1:]
            in_gap = missing > self._settings.max_gap
            for first, last in run_spans(in_gap):
                if in_gap[first]:
                    events += self._end_segment(self.n_points + first - self._settings.max_gap)
                else:
                    events += self._extend_segment(values[:, first:last], self.n_points + first)
            self._missing = min(missing.item(-1), self._settings.max_gap + 1)
        self._last = values[:, -1:].copy()
        self.n_points += values.shape[1]
        return events

    def _extend_segment(self, values: Array, first_point: int) -> list[Event]:
        settings, events = self._settings, []
        self._decoder = self._decoder or Decoder(settings, first_point)
        self._recent = np.concatenate([self._recent, values], axis=1)
        if count := count_windows(self._recent.shape[1], settings.window, settings.hop):
            self._judge_unit(count)
            for windows in window_batches(self._recent, settings.window, settings.hop):
                events += self._decoder.push(window_costs(self._classifier, settings, windows))
            self._recent = self._recent[:, count * settings.hop :].copy()
            self.n_windows += count
        return events

    def _judge_unit(self, count: int) -> None:
        if self._first_windows is None:
            return
        sample = sample_windows(self._recent, self._settings.window, min(count, _WINDOWS_TO_JUDGE))
        self._first_windows += tuple(x.copy() for x in sample)
        if self.n_windows + count >= _WINDOWS_TO_JUDGE:
            windows, self._first_windows = list(self._first_windows), None
            check_unit(self._classifier, windows, self._signal, "the stream")

    def _end_segment(self, end: int) -> list[Event]:
        decoder, self._decoder, self._recent = self._decoder, None, self._last[:, :0]
        return decoder.close(end) if decoder else []
