"""Adapting a fitted spotter's classifier and its decoder to one person's events."""

import copy
from dataclasses import replace
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.profile import unchecked_profile
from aeon_lvq.spotting._decoding import DecoderSettings
from aeon_lvq.spotting._training.clips import background_like_edges
from aeon_lvq.spotting._training.data import TrainingData
from aeon_lvq.spotting._training.sampling import draw_windows
from aeon_lvq.spotting._training.search import shortest_events, transition_costs

# The share of a fit's windows that are drawn, at most.
WINDOW_SHARE = 0.3


def adapted_classifier(
    classifier: Any, places: Array, data: TrainingData, settings: DecoderSettings
) -> Any:
    """Its class c is ``data.targets[places[c]]`` from now on."""
    groups, _ = data.excerpts(settings.window, background_like_edges)
    excerpts = [each for group in groups for each in group]
    windows, labels = draw_windows(data, excerpts, settings.window, settings.hop, WINDOW_SHARE)
    # Clips alone are surrounded by made-up background, which is not this person's.
    is_real = (labels != data.background) | bool(data.backgrounds)
    renamed = copy.copy(classifier)
    renamed._set_classes(data.targets[places])
    # All the windows of one event, or of the pause before it, are one example.
    events = np.array([len(data.lengths.get(k, ())) for k in range(len(data.targets))])
    events[data.background] = events.sum()
    labels = labels[is_real]
    weights = events[labels] / np.bincount(labels)[labels]
    with unchecked_profile():
        return renamed._adapted(windows[is_real], data.targets[labels], weights)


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
