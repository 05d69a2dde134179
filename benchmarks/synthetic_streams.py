"""Synthetic recordings of other kinds than body movements, each with its table of events."""

from collections.abc import Callable

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import lfilter

Stream = tuple[np.ndarray, list[tuple[int, int, str]]]
Random = np.random.Generator


def noise(rng: Random, shape: tuple[int, ...], autocorrelation: float) -> np.ndarray:
    return np.sqrt(1 - autocorrelation**2) * lfilter(
        [1], [1, -autocorrelation], rng.normal(size=shape)
    )


def shapes(seed: int, count: int, channels: int) -> np.ndarray:
    smooth = gaussian_filter1d(np.random.default_rng(seed).normal(size=(count, channels, 64)), 6)
    smooth *= np.sin(np.linspace(0, np.pi, 64)) ** 0.5
    return smooth / np.sqrt((smooth**2).mean(axis=(1, 2), keepdims=True))


def distort(rng: Random, shape: np.ndarray, length: int) -> np.ndarray:
    """Warped, scaled, and up to a quarter longer or shorter."""
    times = np.linspace(0, 1, int(length * rng.uniform(0.75, 1.25)))
    times += rng.uniform(-0.08, 0.08) * np.sin(np.pi * times)
    rows = [np.interp(times, np.linspace(0, 1, len(row)), row) for row in shape]
    return rng.uniform(0.7, 1.3) * np.array(rows)


def join_events(
    rng: Random,
    events: list[tuple[np.ndarray, str]],
    pause: Callable[[], float],
    noise_scale: float,
) -> Stream:
    parts, table, point = [], [], 0
    for values, label in events:
        parts += [np.zeros((len(values), int(pause()))), values]
        point += parts[-2].shape[1] + values.shape[1]
        table.append((point - values.shape[1], point, label))
    x = np.hstack(parts)
    return x + noise_scale * noise(rng, x.shape, 0.5), table


def taps(rng: Random, count: int) -> Stream:
    """16 points long and 2 to 11 apart; 5 classes, 3 channels"""
    kinds = shapes(1, 5, 3)
    events = [(distort(rng, kinds[k], 16), f"tap {k}") for k in rng.integers(5, size=count)]
    return join_events(rng, events, lambda: rng.integers(2, 12), 0.5)


def spikes(rng: Random, count: int) -> Stream:
    """2 to 5 points long, on a drifting level; 3 classes, 1 channel"""
    kinds = [np.array([values]) for values in ([2, 5, 2], [-2, -5, -1, 2, 1], [4, -4])]
    events = [(kinds[k] * rng.uniform(0.7, 1.3), f"spike {k}") for k in rng.integers(3, size=count)]
    x, table = join_events(rng, events, lambda: 10 + rng.exponential(120), 0.5)
    return x + noise(rng, x.shape, 0.995), table


def states(rng: Random, count: int) -> Stream:
    """600 to 4,000 points of a hum or a knock, half of them touching; 3 classes, 1 channel"""
    events = []
    for k in rng.integers(1, 3, count).cumsum() % 3:
        t = np.arange(rng.integers(600, 4000))[np.newaxis] * rng.uniform(0.95, 1.05)
        values = [0.7 * np.sin(0.3 * t), 0.7 * np.sin(0.4 * t), 3.0 * (t % 23 < 1)][k]
        events.append((values, f"state {k}"))
    return join_events(rng, events, lambda: rng.integers(300, 2000) * rng.integers(2), 0.7)


def rare(rng: Random, count: int) -> Stream:
    """1% of the time, among 8 times as many other movements; 2 classes, 2 channels"""
    kinds = shapes(2, 2, 2)
    events = [(distort(rng, kinds[k % 2], 64), f"fall {k % 2}") for k in range(count)]
    events += [(distort(rng, x, 64), "none") for x in shapes(rng.integers(3, 2**31), 8 * count, 2)]
    events = [events[index] for index in rng.permutation(len(events))]
    return join_events(rng, events, lambda: 30 + rng.exponential(600), 0.3)


def beats(rng: Random, count: int) -> Stream:
    """like heartbeats, each touching the next, with no background; 3 classes, 1 channel"""

    def peak(at: float, width: float) -> np.ndarray:
        return np.exp(-0.5 * ((np.linspace(0, 1, 100)[np.newaxis] - at) / width) ** 2)

    plain = peak(0.4, 0.015) - 0.2 * peak(0.44, 0.015) + 0.3 * peak(0.7, 0.06)
    kinds = [plain + 0.2 * peak(0.2, 0.04), 0.8 * peak(0.4, 0.05) - 0.4 * peak(0.65, 0.08), plain]
    chosen = rng.choice(3, count, p=[0.7, 0.15, 0.15])
    return join_events(rng, [(distort(rng, kinds[k], 84), f"beat {k}") for k in chosen], int, 0.04)


def mixed(rng: Random, count: int) -> Stream:
    """15, 40, 120 and 400 points long; 4 classes, 2 channels"""
    kinds, lengths = shapes(3, 4, 2), [15, 40, 120, 400]
    events = [
        (distort(rng, kinds[k], lengths[k]), f"move {k}") for k in rng.integers(4, size=count)
    ]
    return join_events(rng, events, lambda: rng.integers(20, 300), 0.45)


# With the number of events to train on. Twice as many are tested.
GENERATORS = {taps: 150, spikes: 120, states: 24, rare: 16, beats: 150, mixed: 60}
