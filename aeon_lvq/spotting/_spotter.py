"""The estimator."""

import copy
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np
from aeon.base import BaseSeriesEstimator
from sklearn.base import clone, is_classifier
from tqdm.std import tqdm

from aeon_lvq._base import PickledByState
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._evaluation.event_scores import EventCounts, score_spotted
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.clock import split_at_jumps
from aeon_lvq._recordings.events import AnnotatedRecording, Event
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._utils.messages import advice, mention
from aeon_lvq._validation.arguments import (
    check_integer,
    check_n_jobs,
    check_number,
    check_random_state,
    check_verbose,
)
from aeon_lvq._validation.events import check_events
from aeon_lvq._validation.frames import Channels
from aeon_lvq._validation.layout import check_not_transposed
from aeon_lvq._validation.profile import unchecked_profile
from aeon_lvq._validation.recordings import (
    check_range,
    check_rate,
    check_recording,
    check_training_recordings,
    is_collection,
)
from aeon_lvq._validation.series import MAX_LENGTH
from aeon_lvq.classification._adapting import RAISE_BUDGET
from aeon_lvq.spotting._cost import hop_operations
from aeon_lvq.spotting._decoding import DecoderSettings, check_delay
from aeon_lvq.spotting._listener import Listener, check_unit
from aeon_lvq.spotting._training.adapting import adapted_classifier, with_new_classes
from aeon_lvq.spotting._training.classes import (
    background_by_name,
    check_background,
    check_label_type,
    classes_and_targets,
    warn_if_named_like_background,
)
from aeon_lvq.spotting._training.data import TrainingData
from aeon_lvq.spotting._training.defaults import default_classifier, sound_classifier
from aeon_lvq.spotting._training.search import (
    BUDGETS,
    MAX_PENALTY,
    Classifiers,
    FixedParams,
    default_window,
    search_and_fit,
)
from aeon_lvq.spotting._windows import sample_windows


@dataclass(frozen=True)
class SpotterParts:
    """What commands, exporters and plots may use of a fitted spotter, beside its public names."""

    settings: DecoderSettings
    elastic_model: ElasticModel | None
    # Gives the recordings as the spotter would take them, and whether they were a collection.
    check_input: Callable[[Any], tuple[list[Recording], bool]]


def spotter_parts(spotter: Any) -> SpotterParts:
    return spotter.__parts__()


class EventSpotter(PickledByState, BaseSeriesEstimator):
    """A model that finds the start, end and class of events in a recording, afterwards or live.

    It slides a window along the recording, classifies each one, and joins the answers into events.

    A recording is an array, a data frame with a column for each channel, or what
    ``read_recordings`` gives. Named channels are matched by name, and a rate that is over 10% from
    the training data's is an error. A DataFrame's time column gives the rate if it holds dates or
    durations. A column of plain numbers does so if its name, such as ``time_ms``, or the size of
    its values shows the unit. The rows are sorted by time, and the points of the answers count in
    that order.

    A spotter works with ``clone`` and ``GridSearchCV``. It has the methods of aeon's segmenters,
    but is not a ``BaseSegmenter``, which takes only one series, and only numbers as labels.

    Parameters
    ----------
    classifier : classifier or None, default=None
        The classifier of windows, which is cloned. None takes an ``ElasticLVQClassifier`` that is
        set up for them. With windows of 512 points or more, one for sounds is tried too.
    background : label, default="none"
        The label that means that nothing happens. If nothing is labelled ``"none"``, a label such
        as ``"idle"`` is taken for the background, with a warning. Pass ``""`` to prevent that. If
        there is no background at all, a window that is unlike every class counts as background.
    window : int or None, default=None
        The length of a window in time points. None chooses it on held-out training data.
    hop : int or None, default=None
        The points from one window to the next. None takes an eighth of the window, or less
        for events much shorter than it.
    penalty : float or None, default=None
        The cost of a change of label, where a window costs ``-log(probability)``. More gives
        fewer and longer events. None chooses it with the window.
    delay : int or None, default=None
        The longest wait, in time points, from the end of an event to its report. None waits for the
        length of three windows. It may be changed after ``fit``. If it is given before, it also
        limits the window.
    max_bytes : int or None, default=None
        A budget for the classifier, which must be the elastic one.
    max_operations : int or None, default=None
        A budget of time for each hop, in instructions of a Cortex-M4F microcontroller. It covers
        taking in the new points, classifying the window and finding the events. It needs the
        elastic classifier too.
    unit : "points", "seconds" or None, default=None
        The unit of the starts and ends in tables of events. With None, fractions mean seconds, and
        whole numbers give a warning if they could mean either.
    rate : float or None, default=None
        Points a second, for recordings with no clock of their own.
    random_state : int, RandomState or None, default=None
        The same number gives the same model.
    n_jobs : int, default=1
        The classifier's threads; -1 uses every core. The model does not depend on it.
    verbose : bool, default=False
        Show the progress of ``fit``.

    Attributes
    ----------
    classes_ : ndarray
        The labels, with the background.
    background_ : label
        The label that means that nothing happens.
    classifier_ : classifier
        Fitted on windows. Its classes are in the order of ``classes_``.
    window_, hop_, delay_ : int
        The values in use, in time points.
    penalty_ : float
        The penalty in use.
    n_channels_ : int
        The number of channels.
    n_operations_ : int
        The most instructions from one window to the next, which ``max_operations`` bounds.
    rejects_by_novelty_ : bool
        Whether the training data had no background, so that windows are rejected by novelty.
    validation_score_ : float or None
        The F1 score on held-out events. It is a little optimistic, because the same events chose
        the window and the penalty. None if nothing was held out.

    See Also
    --------
    Listener : Finds the events of a live stream.
    aeon_lvq.cross_validate : Score on folds that do not leak.

    References
    ----------
    B. J. Jain and D. Schultz, "Asymmetric Learning Vector Quantization for Efficient
    Nearest Neighbor Classification in Dynamic Time Warping Spaces", 2017.

    Examples
    --------
    >>> import numpy as np
    >>> x = np.random.default_rng(0).normal(0, 0.1, (1, 2000))
    >>> taps = [(start, start + 30, "tap") for start in range(100, 2000, 200)]
    >>> for start, end, _ in taps:
    ...     x[0, start:end] += np.hanning(30)
    >>> spotter = EventSpotter(random_state=0).fit([x[:, :1600]], [taps[:8]])
    >>> [(round(e.start, -2), e.label) for e in spotter.predict_events(x[:, 1600:])]
    [(100, 'tap'), (300, 'tap')]
    """

    _tags = {
        "capability:missing_values": True,
        "capability:multithreading": True,
        "capability:multivariate": True,
        "returns_dense": False,
    }

    def __init__(
        self,
        classifier: Any = None,
        *,
        background: Any = "none",
        window: int | None = None,
        hop: int | None = None,
        penalty: float | None = None,
        delay: int | None = None,
        max_bytes: int | None = None,
        max_operations: int | None = None,
        unit: str | None = None,
        rate: float | None = None,
        random_state: Any = None,
        n_jobs: int | None = 1,
        verbose: bool | int = False,
    ) -> None:
        self.classifier = classifier
        self.background = background
        self.window = window
        self.hop = hop
        self.penalty = penalty
        self.delay = delay
        self.max_bytes = max_bytes
        self.max_operations = max_operations
        self.unit = unit
        self.rate = rate
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose
        super().__init__(axis=1)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Release 0.2.0 used this name in pickles of spotters that the model format cannot describe.
        old, new = "_fitted_plan", "_fitted_settings"
        super().__setstate__({new if key == old else key: state[key] for key in state})

    def __parts__(self) -> SpotterParts:
        check_input = partial(self._recordings, y=None, axis=1)
        return SpotterParts(self._settings, self._elastic_model, check_input)

    @property
    def _settings(self) -> DecoderSettings:
        """The fitted settings, with the delay that is set now."""
        self._check_is_fitted()
        settings = self._fitted_settings
        return replace(settings, delay=check_delay(self.delay, settings.window, settings.hop))

    @property
    def delay_(self) -> int:
        return self._settings.delay

    @property
    def _elastic_model(self) -> ElasticModel | None:
        return getattr(self.classifier_, "_model", None)

    @property
    def n_operations_(self) -> int:
        settings, model = self._settings, self._elastic_model
        if model is None:
            raise AttributeError("only a spotter with the elastic classifier has n_operations_")
        return hop_operations(settings, self.n_channels_, model)

    @property
    def background_(self) -> Any:
        self._check_is_fitted()
        return self.classes_.item(self._fitted_settings.background)

    def _set_settings(self, settings: DecoderSettings, limits: Array) -> None:
        self._fitted_settings, self._limits, self.n_channels_ = settings, limits, limits.shape[1]
        self.window_, self.hop_ = settings.window, settings.hop
        self.rejects_by_novelty_ = settings.novelty is not None

    def _fixed_params(self) -> FixedParams:
        """The checked arguments that the search must not change."""
        window, hop, delay = (
            None if value is None else check_integer(value, f"{name}, in points,", most=MAX_LENGTH)
            for name, value in [("window", self.window), ("hop", self.hop), ("delay", self.delay)]
        )
        if window == 1:
            raise ValueError("window must be at least 2 points, not 1")
        if window and hop and hop > window:
            raise ValueError(f"hop must be at most the window, {window}, not {hop}")
        penalty = self.penalty
        if penalty is not None:
            penalty = check_number(penalty, "penalty", allow_zero=True)
            if penalty > MAX_PENALTY:
                raise ValueError(f"penalty must be at most {MAX_PENALTY}, not {penalty:g}")
        given = {name: getattr(self, name) for name in BUDGETS}
        n_bytes, count = (
            None if most is None else check_integer(most, k) for k, most in given.items()
        )
        return FixedParams(window, hop, penalty, delay, n_bytes, count)

    def _classifiers(self, data: TrainingData) -> Classifiers:
        given, novelty = self.classifier, not data.backgrounds
        if given is None:
            both = default_classifier(), sound_classifier()
            return Classifiers(*(self._configure(each, data.seed) for each in both))
        if isinstance(given, type) or not (
            hasattr(given, "predict_proba") and is_classifier(given)
        ):
            raise TypeError(
                "classifier must be one such as ElasticLVQClassifier(), with predict_proba, "
                f"not {given!r}"
            )
        if novelty and not hasattr(given, "novelty_score"):
            raise ValueError(
                f"nothing is labelled {self.background!r}, and a {type(given).__name__} has no "
                "novelty_score to reject by; add some background"
            )
        return Classifiers(self._configure(clone(given), data.seed))

    def _configure(self, classifier: Any, seed: int) -> Any:
        """Pass the spotter's seed and threads on to its classifier."""
        arguments = classifier.get_params(deep=False)
        if arguments.get("random_state", 0) is None:
            classifier.set_params(random_state=seed)
        if check_n_jobs(self.n_jobs) > 1 and "n_jobs" in arguments:
            classifier.set_params(n_jobs=self.n_jobs)
        for name in BUDGETS:
            if getattr(self, name) is not None and name not in arguments:
                raise ValueError(
                    f"a {type(classifier).__name__} cannot keep to " + mention(**{name: ...})
                )
        return classifier

    def _rate(self) -> float | None:
        return None if self.rate is None else check_number(self.rate, "rate")

    def fit(self, X: Any, y: Any = None, axis: int = 1) -> Self:
        """Learn from labelled recordings, or from cut clips. A call that fails changes nothing.

        Parameters
        ----------
        X : recording, or list of recordings
            Each an array ``(n_channels, n_timepoints)``, a data frame with a column a channel,
            or what ``read_recordings`` gives. NaN is a missing value.
        y : list or None, default=None
            An entry for each recording, in one of three forms. It may be a label for each time
            point. It may be a table of start, end and label, where the end is exclusive. Or it may
            be one label, if the recording is a clip of one event. None uses the labels that
            ``read_recordings`` found. An event that starts where it ends is an instant, and is
            centred in ``window`` points.
        axis : 0 or 1, default=1
            The axis of time in arrays.

        Returns
        -------
        self
        """
        fixed, background = self._fixed_params(), check_background(self.background)
        seed = int(check_random_state(self.random_state).integers(2**31))
        axis = check_integer(axis, "axis", 0, 1)
        if not is_collection(X, y, None):
            X, y = [X], [y]
        recordings, metadata = check_training_recordings(X, axis, self._rate())
        events = check_events(recordings, y, background, self.unit, fixed.window)
        if (named := background_by_name(recordings, events, background)) != background:
            background, events = named, [[e for e in each if e.label != named] for each in events]
        check_not_transposed([recording.values for recording in recordings], "X")
        labels = [event.label for each in events for event in each]
        classes, targets = classes_and_targets(labels, background)
        data = TrainingData.of(
            recordings,
            events,
            (classes, targets),
            background,
            lambda lengths: fixed.window or default_window(lengths),
            seed,
        )
        if not data.backgrounds:
            warn_if_named_like_background(
                classes, background, all(each.is_clip for each in data.segments)
            )
        classifiers = self._classifiers(data)

        layout = "{desc}: {elapsed}, trials: {n}"
        shown = check_verbose(self.verbose)
        with tqdm(desc=type(self).__name__, bar_format=layout, disable=not shown) as bar:
            best, self.classifier_, limits = search_and_fit(data, fixed, classifiers, bar.update)
        self.classes_, self._signal = classes, metadata
        self.penalty_, self.validation_score_ = best.penalty, best.f1
        self._set_settings(best.settings, limits)
        self.is_fitted = True
        return self

    def adapt(self, X: Any, y: Any = None, axis: int = 1) -> Self:
        """A new spotter that is fitted to one person from a few clips, or a labelled recording.

        About three events of each class are enough, and some classes may be left out. A label that
        the spotter does not know becomes a new class, if the budgets have room. The arguments are
        those of ``fit``.

        Returns
        -------
        EventSpotter
            With this one's window and hop. This one is left as it is.
        """
        recordings, several = self._recordings(X, y, axis)
        if not hasattr(self.classifier_, "_adapt"):
            raise TypeError(f"a spotter with a {type(self.classifier_).__name__} cannot adapt")
        background, known, window = self.background_, self.classes_.tolist(), self.window_
        events = check_events(recordings, y if several else [y], background, self.unit, window)
        if not (labels := [event.label for each in events for event in each]):
            raise ValueError(f"y has no events: all of it is the background, {background!r}")
        check_label_type(labels, self.classes_)
        classes = classes_and_targets([k for k in known if k != background] + labels, background)
        data = TrainingData.of(recordings, events, classes, background, lambda _: window, 0)
        mine, places = copy.copy(self), np.array([classes[0].tolist().index(k) for k in known])
        settings = with_new_classes(self._fitted_settings, places, data, self.penalty_)
        mine._set_settings(settings, self._limits)
        mine.classes_ = classes[0]
        # The spotter's own figure decides whether there is time for a new class.
        free = copy.copy(self.classifier_)
        if self.max_operations is not None:
            free.max_operations = None
        if hasattr(free, "max_bytes"):
            free.max_bytes = self.max_bytes or getattr(self.classifier, "max_bytes", None)
        mine.classifier_ = adapted_classifier(free, places, data, mine._settings)
        most = self._fixed_params().max_operations
        if len(mine.classes_) > len(known) and most is not None and mine.n_operations_ > most:
            raise ValueError(
                "with a new class the spotter needs "
                + advice(max_operations=mine.n_operations_)
                + ", but has "
                + mention(max_operations=most)
                + RAISE_BUDGET
            )
        return mine

    def listen(self) -> Listener:
        """A new listener, which gives the events of ``predict_events`` as a stream arrives."""
        settings = self._settings
        return Listener(
            self.classifier_, settings, self.classes_.tolist(), self._signal, self._limits
        )

    def _recordings(self, X: Any, y: Any, axis: int) -> tuple[list[Recording], bool]:
        """Checked recordings, and whether ``X`` was a collection of them."""
        self._check_is_fitted()
        several, axis = is_collection(X, y, self.n_channels_), check_integer(axis, "axis", 0, 1)
        expected = Channels(self.n_channels_, self._signal.channels)
        recordings = []
        for case, x in enumerate(X if several else [X]):
            name = f"recording {case} of X" if several else "the recording"
            recordings.append(check_recording(x, name, expected, axis, self._signal.rate))
            check_rate(recordings[-1], self._signal.rate, expected.source)
            check_range(recordings[-1], self._limits)
        return recordings, several

    def _spot(self, recording: Recording) -> list[Event]:
        events, n_windows = [], 0
        n_points, max_gap = recording.values.shape[1], self._fitted_settings.max_gap
        sample = sample_windows(recording.values, self.window_, 32)
        check_unit(self.classifier_, sample, self._signal, recording.name)
        for first, last in split_at_jumps(recording.times, n_points, max_gap):
            listener = self.listen()
            with unchecked_profile():
                found = listener.push(recording.values[:, first:last]) + listener.close()
            events += [e._replace(start=e.start + first, end=e.end + first) for e in found]
            n_windows += listener.n_windows
        if not n_windows:
            warnings.warn(
                f"{recording.name} is shorter than the window of {self.window_:,} points, or has "
                "gaps in every window, so no event can be found in it",
                stacklevel=4,
            )
        return events

    def predict_events(self, X: Any, axis: int = 1) -> Any:
        """The events of a recording.

        Parameters
        ----------
        X : recording, or list of recordings
        axis : 0 or 1, default=1

        Returns
        -------
        list of Event, or such a list for each recording
            ``Event(start, end, label, confidence)``, in time points and in order. ``end`` is
            exclusive. A recording shorter than the window has none, and a warning says so.
        """
        recordings, several = self._recordings(X, None, axis)
        events = [self._spot(recording) for recording in recordings]
        return events if several else events[0]

    def predict(self, X: Any, axis: int = 1) -> Any:
        """The label of each time point: that of its event, or the background.

        Parameters
        ----------
        X : recording, or list of recordings
        axis : 0 or 1, default=1

        Returns
        -------
        ndarray of shape (n_timepoints,), or one for each recording
        """
        recordings, several = self._recordings(X, None, axis)
        results = []
        for recording in recordings:
            results.append(
                np.full(recording.values.shape[1], self.background_, self.classes_.dtype)
            )
            for event in self._spot(recording):
                results[-1][event.start : event.end] = event.label
        return results if several else results[0]

    def fit_predict(self, X: Any, y: Any = None, axis: int = 1) -> Any:
        """``fit``, and then ``predict`` the same recordings."""
        self.fit(X, y, axis)
        return self.predict(list(X) if is_collection(X, y, None) else X, axis)

    def true_events(self, x: Any, y: Any = None) -> list[Event]:
        """The labelled events of one recording, from any form of ``y`` that ``fit`` takes."""
        recordings, _ = self._recordings(x, None, 1)
        return check_events(recordings, [y], self.background_, self.unit, self.window_)[0]

    def evaluate(self, X: Any, y: Any = None, axis: int = 1) -> EventCounts:
        """Count, by label, the events that are found, missed and falsely reported.

        An event is found if a reported one has its label, and their overlap is over half their
        union. The arguments are those of ``fit``. A clip is scored between pieces of background.

        Returns
        -------
        EventCounts
            With ``found``, ``missed``, ``false_alarms``, ``n_points`` and ``f1``.
        """
        recordings, several = self._recordings(X, y, axis)
        if not recordings:
            raise ValueError("X is empty: it needs at least one recording")
        given = y if several else [y]
        truths = check_events(recordings, given, self.background_, self.unit, self.window_)
        check_label_type([event.label for events in truths for event in events], self.classes_)
        data = list(map(AnnotatedRecording.from_events, recordings, truths))
        return score_spotted(data, self.window_, self._spot).counts

    def score(self, X: Any, y: Any = None, axis: int = 1) -> float:
        """The F1 over the events of all classes, from 0 to 1. See ``evaluate``."""
        return self.evaluate(X, y, axis).f1
