"""Padding clips with background, because a spotter finds nothing in less than its window."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.events import AnnotatedRecording


def has_event_clips(data: Sequence[AnnotatedRecording]) -> bool:
    return any(each.is_clip and each.events for each in data)


def _with_values(clip: AnnotatedRecording, values: Array, offset: int = 0) -> AnnotatedRecording:
    recording = replace(clip.recording, values=values, times=None, labels=None)
    events = [(start + offset, end + offset, label) for start, end, label in clip.events]
    return AnnotatedRecording(recording, events)


def _padded(clip: AnnotatedRecording, padding: Array | None, window: int) -> AnnotatedRecording:
    """The clip between the two pieces of ``padding`` that join it best, or its edge values."""
    x = clip.recording.values
    if padding is None:
        return _with_values(clip, np.pad(x, ((0, 0), (window, window)), "edge"), window)
    before = padding[((padding[:, :, -1] - x[:, 0]) ** 2).sum(axis=1).argmin()]
    after = padding[((padding[:, :, 0] - x[:, -1]) ** 2).sum(axis=1).argmin()]
    return _with_values(clip, np.hstack([before, x, after]), window)


def pad_clips(data: Sequence[AnnotatedRecording], window: int) -> list[AnnotatedRecording]:
    """The data, with a window of background on each side of each clip of an event.

    The background comes from the clips that have no event. The short ones among those are joined.
    """
    if not has_event_clips(data):
        return list(data)
    quiet = [each for each in data if each.is_clip and not each.events]
    backgrounds = [clip for clip in quiet if clip.n_points >= window]
    short = [clip.recording.values for clip in quiet if clip.n_points < window]
    if sum(x.shape[1] for x in short) >= window:
        backgrounds.append(_with_values(quiet[0], np.hstack(short)))
    pieces = [
        each.recording.values[:, start : start + window]
        for each in backgrounds
        for start in range(0, each.n_points - window + 1, window)
    ]
    pieces = [piece for piece in pieces if not np.isnan(piece).any()]
    padding = np.array(pieces) if pieces else None
    padded = [_padded(each, padding, window) for each in data if each.is_clip and each.events]
    return [each for each in data if not each.is_clip] + backgrounds + padded
