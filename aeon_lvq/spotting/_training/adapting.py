"""Adapting a fitted spotter's classifier and its decoder to one person's events."""

import copy
from dataclasses import replace
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._utils.warning import warn
from aeon_lvq._validation.profile import unchecked_profile
from aeon_lvq.spotting._decoding import DecoderSettings
from aeon_lvq.spotting._training.clips import background_like_edges
from aeon_lvq.spotting._training.data import TrainingData
from aeon_lvq.spotting._training.sampling import draw_windows
from aeon_lvq.spotting._training.search import shortest_events, transition_costs
from aeon_lvq.spotting._training.segments import Excerpt
from aeon_lvq.spotting._training.validation import ValidationSegment, soft_f1

# The share of a fit's windows that are drawn, at most.
WINDOW_SHARE = 0.3
# For the weights of the views, an event is worth so many independent windows.
WINDOWS_PER_EXAMPLE = 4
# Below this on its own examples, a spotter is wrong more often than right.
POOR_F1 = 0.5


def _examples(
    data: TrainingData, excerpts: list[Excerpt], settings: DecoderSettings
) -> TrainingSet:
    """All the windows of one event, or of the pause before it, weigh as one example."""
    windows, labels = draw_windows(data, excerpts, settings.window, settings.hop, WINDOW_SHARE)
    events = np.array([len(data.lengths.get(k, ())) for k in range(len(data.targets))])
    events[data.background] = events.sum()
    return TrainingSet(windows, labels, events[labels] / np.bincount(labels)[labels])


def _score(classifier: Any, excerpts: list[Excerpt], settings: DecoderSettings) -> float:
    parts = ValidationSegment.classify(
        classifier, excerpts, settings.window, settings.hop, bool(settings.novelty)
    )
    return soft_f1(parts, [part.reported(part.costs(settings), settings) for part in parts])


def adapted_classifier(
    classifier: Any, places: Array, data: TrainingData, settings: DecoderSettings
) -> Any:
    """Its class c is ``data.targets[places[c]]`` from now on. ``settings`` are the new ones."""
    groups, _ = data.excerpts(settings.window, background_like_edges)
    excerpts = [each for group in groups for each in group]
    examples, renamed = _examples(data, excerpts, settings), copy.copy(classifier)
    renamed._set_classes(data.targets[places])
    with unchecked_profile():
        candidates = [
            renamed._adapted(examples.series, data.targets[examples.labels], examples.weights)
        ]
        # The decoder needs probabilities as sharp as before, which moved prototypes may not give.
        if hasattr(classifier, "_model"):
            candidates.append(copy.copy(candidates[0]))
            weights = WINDOWS_PER_EXAMPLE * examples.weights
            candidates[1]._model = candidates[0]._model.recalibrated(
                replace(examples, weights=weights)
            )
        scores = [_score(each, excerpts, settings) for each in candidates]
        if len(places) == len(data.targets) and _score(renamed, excerpts, settings) > max(scores):
            warn("the spotter finds these events best as it is, so adapt has left it unchanged")
            return renamed
    if max(scores) < POOR_F1:
        warn(
            "the adapted spotter misses or confuses most of the events that it was shown; "
            "show it whole recordings with more events, or fit a new spotter on them"
        )
    return candidates[int(np.argmax(scores))]


def with_new_classes(
    settings: DecoderSettings, places: Array, data: TrainingData, penalty: float
) -> DecoderSettings:
    """With class c as ``places[c]``. A new class gets the bias that the other events have."""
    count, stays = len(data.targets), settings.transitions.diagonal()
    blank = replace(settings, background=data.background, transitions=np.zeros((count, count)))
    bias = np.delete(stays, settings.background).max()
    transitions = transition_costs(blank, data.excerpts(settings.window)[1], penalty)
    transitions += np.where(np.arange(count) == data.background, stays[settings.background], bias)
    transitions[np.ix_(places, places)] = settings.transitions
    shortest = shortest_events(data, settings.window)
    # A person's events may be briefer than any in training.
    shown = np.isin(places, list(data.lengths))
    shortest[places] = np.where(
        shown, np.minimum(shortest[places], settings.shortest), settings.shortest
    )
    return replace(blank, transitions=transitions, shortest=shortest)
