"""Choosing the window and the penalty on held-out stretches, and training for them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from sklearn.base import clone

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.series import MAX_MAGNITUDE
from aeon_lvq.spotting._decoding import COST_UNIT, MAX_TRANSITION, DecoderSettings, check_delay
from aeon_lvq.spotting._holdout import Passage, event_f1, merit, splits
from aeon_lvq.spotting._training import Material, draw_windows, train

LEAST_WINDOW = 8
# Longer windows are halved towards this while that does no harm, so that events come sooner.
LONG_WINDOW = 256
STEP = 1.5
MOST_STEPS = 5
# What a step to another window must add to the merit.
WORTHWHILE = 0.01
# A faster classifier is taken only with this merit, which leaves a slower one nothing to gain.
FLAWLESS = 0.97
# Trials train on this share of the windows.
TRIAL_EFFORT = 0.3

PENALTIES = (0.5, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32)
# Long events can pay more: the usual penalty is 1 for this many windows of the median event.
WINDOWS_PER_PENALTY = 3
USUAL_PENALTIES = (2, 12)
# A cost for each window of an event; below 0, for each of background. Classes are drawn
# about equally often, so their probabilities do not know how rare events are.
BIASES = (-2, -1, -0.5, 0, 0.5, 1, 2, 3)
# The merit that a doubling of the penalty, or a unit of bias, must earn.
RELUCTANCE = 0.004
# One class straight after another costs this many penalties, unless it occurred in training.
UNSEEN_CHANGE = 3
MAX_PENALTY = MAX_TRANSITION // (COST_UNIT * UNSEEN_CHANGE)

# A window is rejected at this many times the novelty score of nearly all held-out events.
NOVELTY_MARGIN = 1.25
USUAL_NOVELTY = 3.0


@dataclass(frozen=True)
class Wishes:
    """What the user has fixed; None is left to choose."""

    window: int | None
    hop: int | None
    penalty: float | None
    delay: int | None


class Choice(NamedTuple):
    """``classifier`` is not fitted. ``merit`` and ``f1`` are from held-out stretches, if any."""

    classifier: Any
    settings: DecoderSettings
    penalty: float
    merit: float = 0.0
    f1: float | None = None


def usual_window(lengths: dict[int, list[int]]) -> int:
    """Half as much again as a short class's events, or less if the classes have few points."""
    quartile = np.percentile([np.median(each) for each in lengths.values()], 25)
    third = np.median([sum(each) for each in lengths.values()]) / 3
    return max(LEAST_WINDOW, int(min(1.5 * quartile, third)))


def _hop(material: Material, wishes: Wishes, window: int) -> int:
    """An eighth of the window, or less so that the briefest class spans several."""
    briefest = min(np.median(each) for each in material.lengths.values())
    return wishes.hop or max(1, window // 32, min(window // 8, int(briefest // 4)))


def _usual_penalty(material: Material, hop: int) -> float:
    windows = np.median(np.concatenate(list(material.lengths.values()))) / hop
    return float(np.clip(round(windows / WINDOWS_PER_PENALTY), *USUAL_PENALTIES))


def _transitions(
    settings: DecoderSettings, touching: set[tuple[int, int]], penalty: float, bias: float = 0.0
) -> Array:
    changes = np.full(settings.transitions.shape, float(UNSEEN_CHANGE))
    changes[settings.background] = changes[:, settings.background] = 1
    for pair in touching:
        changes[pair] = 1
    np.fill_diagonal(changes, 0)
    biases = np.where(np.arange(len(changes)) == settings.background, max(-bias, 0), max(bias, 0))
    return np.round(COST_UNIT * (penalty * changes + biases)).astype(np.uint16)


def _default_settings(material: Material, wishes: Wishes, window: int) -> DecoderSettings:
    """With no transitions yet."""
    count, hop = len(material.targets), _hop(material, wishes, window)
    shortest = np.zeros(count, np.int64)
    for label, lengths in material.lengths.items():
        # Under half an event's length cannot match it. But a state may be briefer than any seen.
        shortest[label] = min(np.percentile(lengths, 5) / 2, 1.5 * window)
    return DecoderSettings(
        window,
        hop,
        check_delay(wishes.delay, window, hop),
        material.background,
        np.zeros((count, count), np.uint16),
        shortest,
        None if material.backgrounds else USUAL_NOVELTY,
    )


def _trial(material: Material, wishes: Wishes, classifier: Any, window: int) -> Choice:
    """The best decoding for one classifier and window."""
    groups, touching = material.excerpts(window)
    settings, passages = _default_settings(material, wishes, window), []
    usual_penalty = _usual_penalty(material, settings.hop)
    settled = wishes.window and wishes.penalty is not None and not settings.novelty
    for seen, unseen in [] if settled else splits(groups):
        windows, labels = draw_windows(material, seen, window, settings.hop, TRIAL_EFFORT)
        if material.background in labels:
            fitted = train(classifier, windows, material.targets[labels])
            passages += Passage.seen_by(
                fitted, unseen, window, settings.hop, bool(settings.novelty)
            )
    if not passages:
        penalty = usual_penalty if wishes.penalty is None else wishes.penalty
        settings = replace(settings, transitions=_transitions(settings, touching, penalty))
        return Choice(classifier, settings, penalty)
    if settings.novelty:
        scores = [
            s for passage in passages for s in passage.novelty_of_events(window, settings.hop)
        ]
        usual = float(np.clip(np.percentile(scores or [USUAL_NOVELTY], 95), 1, 1e6))
        settings = replace(settings, novelty=NOVELTY_MARGIN * usual)
    costs = [passage.costs(settings) for passage in passages]

    @cache
    def decoded(penalty: float, bias: float) -> Choice:
        candidate = replace(settings, transitions=_transitions(settings, touching, penalty, bias))
        reported = [each.reported(c, candidate) for each, c in zip(passages, costs, strict=True)]
        unusual = abs(math.log2(penalty / usual_penalty)) + abs(bias) if penalty else 0
        value = merit(passages, reported) - RELUCTANCE * unusual
        return Choice(classifier, candidate, float(penalty), value, event_f1(passages, reported))

    if wishes.penalty is not None:
        return decoded(wishes.penalty, 0)
    bias = 0.0
    for _ in range(2):
        _, penalty = max((decoded(each, bias).merit, each) for each in PENALTIES)
        _, bias = max((decoded(penalty, each).merit, each) for each in BIASES)
    return decoded(penalty, bias)


def _climb(trial: Callable[[int], Choice], start: int, fits: Callable[[int], bool]) -> Choice:
    """Lengthen the window while that is worthwhile; if it never is, shorten it likewise."""
    best = trial(start)
    for upward in (True, False):
        for _ in range(MOST_STEPS):
            window, needed = best.settings.window, WORTHWHILE
            if upward:
                window = round(window * STEP)
            elif window > 2 * LONG_WINDOW:
                window, needed = window // 2, -WORTHWHILE
            else:
                window = round(window / STEP)
            if not fits(window) or best.merit + needed >= 1 - WORTHWHILE:
                break
            if (choice := trial(window)).merit <= best.merit + needed:
                break
            best = choice
        if best.settings.window != start:
            break
    return best


def choose(
    material: Material, wishes: Wishes, classifiers: Sequence[Any], advance: Callable[[], object]
) -> Choice:
    """The last of the ``classifiers``, unless an earlier one is flawless at the first try."""

    def trial(window: int, classifier: Any = classifiers[-1]) -> Choice:
        choice = _trial(material, wishes, classifier, window)
        advance()
        return choice

    # A clip will be given context.
    most = max(stretch.n_points * (1 + 3 * stretch.is_clip) for stretch in material.stretches)
    if (wishes.window or wishes.hop or 0) > most:
        raise ValueError(
            f"a window of {wishes.window or wishes.hop:,} points is longer than the recordings "
            f"allow; give one of at most {most:,}"
        )
    # The decoder needs some of the delay to look ahead.
    most = min(most, wishes.delay or most)
    untestable = all(len(lengths) == 1 for lengths in material.lengths.values())
    usual = min(usual_window(material.lengths), most, LONG_WINDOW if untestable else most)
    start = wishes.window or max(wishes.hop or 1, usual, 2)
    for faster in classifiers[:-1]:
        if (choice := trial(start, faster)).merit >= FLAWLESS and start <= 2 * LONG_WINDOW:
            return choice
    if wishes.window or untestable:
        return trial(start)
    least = max(LEAST_WINDOW, wishes.hop or 1)
    # Fitting to a budget takes several times as long, so the window is chosen without it.
    budgeted = getattr(classifiers[-1], "max_bytes", None) is not None
    scout = clone(classifiers[-1]).set_params(max_bytes=None) if budgeted else classifiers[-1]
    choice = _climb(partial(trial, classifier=scout), start, lambda window: least <= window <= most)
    return trial(choice.settings.window) if budgeted else choice


def _limits(windows: Array) -> Array:
    """The range of each channel, far inside which a classifier's arithmetic is safe."""
    means = windows.mean(axis=2)
    level, between = means.mean(axis=0), means.std(axis=0)
    reach = np.maximum(1e8 * np.sqrt(windows.var(axis=2).mean(axis=0)), 500 * between)
    reach[np.ptp(windows, axis=(0, 2)) == 0] = np.inf
    return np.clip([level - reach, level + reach], -MAX_MAGNITUDE, MAX_MAGNITUDE)


def train_for(material: Material, choice: Choice) -> tuple[Any, Array]:
    """The classifier from all the material, and the limits of the values that it takes."""
    settings = choice.settings
    excerpts = [each for group in material.excerpts(settings.window)[0] for each in group]
    windows, labels = draw_windows(material, excerpts, settings.window, settings.hop, 1)
    return train(choice.classifier, windows, material.targets[labels]), _limits(windows)
