"""Choosing the classifier, the window and the penalty on held-out parts of the data."""

import copy
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from sklearn.base import clone

from aeon_lvq._device.cost import operations
from aeon_lvq._elastic.planning.inputs import AUTO_FRAMES_FROM
from aeon_lvq._elastic.planning.limits import BudgetTooSmall
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.profile import unchecked_profile
from aeon_lvq.spotting._cost import hop_operations, streaming_cost
from aeon_lvq.spotting._decoding import COST_UNIT, MAX_TRANSITION, DecoderSettings, check_delay
from aeon_lvq.spotting._training.data import TrainingData
from aeon_lvq.spotting._training.sampling import draw_windows, fit_classifier, fit_on_all
from aeon_lvq.spotting._training.validation import (
    ValidationSegment,
    event_f1,
    soft_f1,
    validation_splits,
)

BUDGETS = ("max_bytes", "max_operations")
MIN_WINDOW = 8
# Longer windows are halved towards this while that does no harm, so that events come sooner.
LONG_WINDOW = 256
WINDOW_FACTOR = 1.5
MAX_STEPS = 5
# A step to another window must improve the score by this much.
MIN_IMPROVEMENT = 0.01
# Trials train on this share of the windows.
TRIAL_SHARE = 0.3

PENALTIES = (0.5, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32)
# Long events bear a higher penalty: by default, 1 for this many windows of the median event.
WINDOWS_PER_PENALTY = 3
DEFAULT_PENALTY_RANGE = (2, 12)
# A positive bias is a cost for each window of an event, and a negative one for each of background.
# Classes are sampled about equally often, so their probabilities ignore how rare events are.
BIASES = (-2, -1, -0.5, 0, 0.5, 1, 2, 3)
# The score loses this for each doubling or halving of the default penalty, and each unit of bias.
REGULARISATION = 0.004
# One class straight after another costs this many penalties, unless it occurred in training.
UNSEEN_TRANSITION = 3
MAX_PENALTY = MAX_TRANSITION // (COST_UNIT * UNSEEN_TRANSITION)

# A window is rejected at this many times the novelty score of nearly all held-out events.
NOVELTY_MARGIN = 1.25
DEFAULT_NOVELTY = 3.0


@dataclass(frozen=True)
class FixedParams:
    """The arguments that the user has given. Those that are None are searched for."""

    window: int | None
    hop: int | None
    penalty: float | None
    delay: int | None
    max_bytes: int | None = None
    max_operations: int | None = None
    # Whether a trial is scored even if it has nothing to choose, so as to compare classifiers.
    must_score: bool = False


class Classifiers(NamedTuple):
    """The second, if any, is tried too where windows are long enough for frames."""

    usual: Any
    for_sounds: Any = None


class Candidate(NamedTuple):
    """The result of one trial. ``classifier`` is not fitted.

    ``score`` is the regularised soft F1 on held-out events, and ``f1`` is the plain one.
    ``reused`` counts the operations that a stream saved, as it makes each frame only once.
    """

    classifier: Any
    settings: DecoderSettings
    penalty: float
    score: float = 0.0
    f1: float | None = None
    reused: int = 0


def default_window(lengths: dict[int, list[int]]) -> int:
    """1.5 times the length of a short class's events, or less if there are few points in all."""
    quartile = np.percentile([np.median(each) for each in lengths.values()], 25)
    third = np.median([sum(each) for each in lengths.values()]) / 3
    return max(MIN_WINDOW, int(min(1.5 * quartile, third)))


def _hop(data: TrainingData, fixed: FixedParams, window: int) -> int:
    """An eighth of the window, or less so that the briefest class spans several."""
    shortest_class = min(np.median(each) for each in data.lengths.values())
    hop = max(1, window // 32, min(window // 8, int(shortest_class // 4)))
    # With a power of two, each window has most of the frames of the one before.
    return fixed.hop or (2 ** round(math.log2(hop)) if window >= AUTO_FRAMES_FROM else hop)


def _default_penalty(data: TrainingData, hop: int) -> float:
    windows = np.median(np.concatenate(list(data.lengths.values()))) / hop
    return float(np.clip(round(windows / WINDOWS_PER_PENALTY), *DEFAULT_PENALTY_RANGE))


def transition_costs(
    settings: DecoderSettings, touching: set[tuple[int, int]], penalty: float, bias: float = 0.0
) -> Array:
    """The cost of each class after each other. ``touching`` pairs occurred in training."""
    changes = np.full(settings.transitions.shape, float(UNSEEN_TRANSITION))
    changes[settings.background] = changes[:, settings.background] = 1
    for pair in touching:
        changes[pair] = 1
    np.fill_diagonal(changes, 0)
    biases = np.where(np.arange(len(changes)) == settings.background, max(-bias, 0), max(bias, 0))
    return np.round(COST_UNIT * (penalty * changes + biases)).astype(np.uint16)


def shortest_events(data: TrainingData, window: int) -> Array:
    """For each class, the length under which an event is dropped."""
    shortest = np.zeros(len(data.targets), np.int64)
    for label, lengths in data.lengths.items():
        # A report of under half an event's length cannot match it. The cap is for long states,
        # which may well be briefer than any in training.
        shortest[label] = min(np.percentile(lengths, 5) / 2, 1.5 * window)
    return shortest


def _default_settings(data: TrainingData, fixed: FixedParams, window: int) -> DecoderSettings:
    """The settings for a window, with all transitions still free."""
    count, hop = len(data.targets), _hop(data, fixed, window)
    return DecoderSettings(
        window,
        hop,
        check_delay(fixed.delay, window, hop),
        data.background,
        np.zeros((count, count), np.uint16),
        shortest_events(data, window),
        None if data.backgrounds else DEFAULT_NOVELTY,
    )


def _within_budgets(
    classifier: Any, fixed: FixedParams, settings: DecoderSettings, channels: int
) -> Any:
    """The classifier, with the bytes and with the time that the stream itself leaves it."""
    budgets = {"max_bytes": fixed.max_bytes, "max_operations": fixed.max_operations}
    if fixed.max_operations is not None:
        left = fixed.max_operations - operations(streaming_cost(settings, channels, None))
        budgets["max_operations"] = max(left, 1)
    return copy.copy(classifier).set_params(**{k: v for k, v in budgets.items() if v is not None})


@contextmanager
def _naming_the_least(
    data: TrainingData, fixed: FixedParams, settings: DecoderSettings
) -> Iterator[None]:
    """The classifier's error would name its own part of the budget, and not the spotter's."""
    try:
        yield
    except BudgetTooSmall as error:
        if fixed.max_operations is None or error.name != "max_operations":
            raise
        least = error.least + operations(streaming_cost(settings, data.n_channels, None))
        subject = f"a window of {settings.window:,} points and a hop of {settings.hop:,}"
        raise BudgetTooSmall.naming(error.name, fixed.max_operations, least, subject) from None


def _trial(data: TrainingData, fixed: FixedParams, classifier: Any, window: int) -> Candidate:
    """The best penalty and bias for one classifier and one window."""
    groups, touching = data.excerpts(window)
    settings, parts = _default_settings(data, fixed, window), []
    classifier = _within_budgets(classifier, fixed, settings, data.n_channels)
    default_penalty = _default_penalty(data, settings.hop)
    is_fixed = (
        fixed.window and fixed.penalty is not None and not (settings.novelty or fixed.must_score)
    )
    for train, test in [] if is_fixed else validation_splits(groups):
        windows, labels = draw_windows(data, train, window, settings.hop, TRIAL_SHARE)
        if data.background in labels:
            with _naming_the_least(data, fixed, settings):
                fitted = fit_classifier(classifier, windows, data.targets[labels])
            parts += ValidationSegment.classify(
                fitted, test, window, settings.hop, bool(settings.novelty)
            )
    if not parts:
        penalty = default_penalty if fixed.penalty is None else fixed.penalty
        settings = replace(settings, transitions=transition_costs(settings, touching, penalty))
        return Candidate(classifier, settings, penalty)
    if settings.novelty:
        scores = [s for part in parts for s in part.novelty_of_events(window, settings.hop)]
        usual = float(np.clip(np.percentile(scores or [DEFAULT_NOVELTY], 95), 1, 1e6))
        settings = replace(settings, novelty=NOVELTY_MARGIN * usual)
    costs = [part.costs(settings) for part in parts]
    plain, own = (
        operations(streaming_cost(settings, data.n_channels, model))
        for model in (None, getattr(fitted, "_model", None))
    )

    @cache
    def decoded(penalty: float, bias: float) -> Candidate:
        tried = replace(settings, transitions=transition_costs(settings, touching, penalty, bias))
        reported = [each.reported(c, tried) for each, c in zip(parts, costs, strict=True)]
        deviation = abs(math.log2(penalty / default_penalty)) + abs(bias) if penalty else 0
        value = soft_f1(parts, reported) - REGULARISATION * deviation
        return Candidate(
            classifier, tried, float(penalty), value, event_f1(parts, reported), plain - own
        )

    if fixed.penalty is not None:
        return decoded(fixed.penalty, 0)
    bias = 0.0
    for _ in range(2):
        _, penalty = max((decoded(each, bias).score, each) for each in PENALTIES)
        _, bias = max((decoded(penalty, each).score, each) for each in BIASES)
    best = decoded(penalty, bias)
    if settings.novelty:
        return best
    # Held-out events are more familiar than a new person's, and what is unfamiliar looks like
    # background. So the bias leans as far towards events as it can without a loss on these.
    most = max(decoded(penalty, each).f1 or 0 for each in BIASES)
    leaning = (decoded(penalty, each) for each in BIASES if each < bias)
    return next((each for each in leaning if each.f1 == most), best)._replace(score=best.score)


def _search_window(
    trial: Callable[[int], Candidate], best: Candidate, fits: Callable[[int], bool]
) -> Candidate:
    """Lengthen the window while the score improves. If it never does, shorten it likewise."""
    start = best.settings.window
    for upward in (True, False):
        for _ in range(MAX_STEPS):
            window, needed = best.settings.window, MIN_IMPROVEMENT
            if upward:
                window = round(window * WINDOW_FACTOR)
            elif window > 2 * LONG_WINDOW:
                window, needed = window // 2, -MIN_IMPROVEMENT
            else:
                window = round(window / WINDOW_FACTOR)
            if not fits(window) or best.score + needed >= 1 - MIN_IMPROVEMENT:
                break
            if (candidate := trial(window)).score <= best.score + needed:
                break
            best = candidate
        if best.settings.window != start:
            break
    return best


def _without_budgets(classifier: Any) -> Any:
    own = {name: None for name in BUDGETS if getattr(classifier, name, None) is not None}
    return clone(classifier).set_params(**own) if own else classifier


def _search(
    data: TrainingData, fixed: FixedParams, classifiers: Classifiers, advance: Callable[[], object]
) -> Candidate:
    """The best candidate. ``advance`` is called after each trial."""

    def trial(classifier: Any, given: FixedParams, window: int) -> Candidate:
        candidate = _trial(data, given, classifier, window)
        advance()
        return candidate

    # A clip will be spliced into surroundings, so its window may be longer than it is.
    most = max(segment.n_points * (1 + 3 * segment.is_clip) for segment in data.segments)
    if (fixed.window or fixed.hop or 0) > most:
        raise ValueError(
            f"a window of {fixed.window or fixed.hop:,} points is longer than the recordings "
            f"allow; give one of at most {most:,}"
        )
    # The decoder needs some of the delay to look ahead.
    most = min(most, fixed.delay or most)
    untestable = all(len(lengths) == 1 for lengths in data.lengths.values())
    usual = min(default_window(data.lengths), most, LONG_WINDOW if untestable else most)
    start = fixed.window or max(fixed.hop or 1, usual, 2)
    classifier, for_sounds = classifiers
    has_rival = for_sounds is not None and start >= AUTO_FRAMES_FROM and not untestable
    if (fixed.window or untestable) and not has_rival:
        return trial(classifier, fixed, start)
    # Fitting to a budget takes several times as long, so all is chosen without one.
    free = replace(fixed, max_bytes=None, max_operations=None, must_score=has_rival)
    best = trial(_without_budgets(classifier), free, start)
    if has_rival:
        # A whole sound must lie in the window, wherever in it the centre is.
        rival = trial(for_sounds, free, fixed.window or min(round(start * WINDOW_FACTOR), most))
        if rival.score > best.score:
            classifier, best = for_sounds, rival
    unbudgeted, least = _without_budgets(classifier), max(MIN_WINDOW, fixed.hop or 1)
    if not fixed.window:
        best = _search_window(partial(trial, unbudgeted, free), best, lambda n: least <= n <= most)
    has_budget = fixed.max_bytes or fixed.max_operations or unbudgeted is not classifier
    if not has_budget:
        return best
    strict = trial(classifier, fixed, best.settings.window)
    if fixed.max_operations and best.reused > 0 >= strict.reused:
        # It has lost its frames for want of time, as it was charged for all those of a window.
        ample = replace(fixed, max_operations=fixed.max_operations + best.reused)
        return trial(classifier, ample, best.settings.window)
    return strict


def search_and_fit(
    data: TrainingData, fixed: FixedParams, classifiers: Classifiers, advance: Callable[[], object]
) -> tuple[Candidate, Any, Array]:
    """The best candidate, and what `fit_on_all` gives for it."""
    with unchecked_profile():
        best = _search(data, fixed, classifiers, advance)
    settings, channels, most = best.settings, data.n_channels, fixed.max_operations
    with _naming_the_least(data, fixed, settings):
        fitted, limits = fit_on_all(data, best.classifier, settings.window, settings.hop)
        if most and hop_operations(settings, channels, fitted._model) > most:
            # It was given the time that reused frames would save, but has not saved it.
            strict = _within_budgets(best.classifier, fixed, settings, channels)
            fitted, limits = fit_on_all(data, strict, settings.window, settings.hop)
    return best, fitted, limits
