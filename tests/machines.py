"""Made-up machines that hum at one of two speeds, and people who each move in their own way."""

import numpy as np


def humming(count, seed, pitch=1.0, level=0.0, length=64):
    """Three channels. The speed changes every ten series."""
    rng, times = np.random.default_rng(seed), np.arange(length)
    speeds = pitch * np.where(np.arange(count) // 10 % 2, 0.3, 0.9)[:, np.newaxis, np.newaxis]
    phases = rng.uniform(0, 0.5, (count, 1, 1)) + np.arange(3)[:, np.newaxis]
    return level + np.sin(speeds * times + phases) + rng.normal(0, 0.1, (count, 3, length))


def noisy_humming():
    """One speed, with so much noise that its first series seem to be of different modes."""
    X = humming(100, 1, pitch=1.5)[np.arange(100) // 10 % 2 == 0]
    return X + np.random.default_rng(2).normal(0, 0.15, X.shape)


def knocking(X, channel=1, moment=40):
    faulty = X.copy()
    faulty[:, channel, moment - 1 : moment + 2] += [2, -3, 2]
    return faulty


def pairs_of_tones(count, seed, length=48):
    """Two tones, each loud or quiet. Class 1 has one of each, which no flat boundary can tell."""
    rng, times = np.random.default_rng(seed), np.arange(length)
    is_loud = rng.integers(2, size=(2, count))
    phases = rng.uniform(0, 7, (2, count, 1))
    tones = np.sin(np.array([0.3, 1.7])[:, np.newaxis, np.newaxis] * times + phases)
    X = ((1 + 0.5 * is_loud[:, :, np.newaxis]) * tones).sum(axis=0)
    return (X + rng.normal(0, 0.2, X.shape))[:, np.newaxis], is_loud[0] ^ is_loud[1]


def gestures(count, seed, style=0.0, classes=4):
    """A class is a frequency. A ``style`` of 1 is a person whose each class looks like the next."""
    rng, y = np.random.default_rng(seed), np.arange(count) % classes
    speeds = 0.25 + 0.12 * (y + style + rng.normal(0, 0.1, count))
    waves = np.sin(speeds[:, np.newaxis, np.newaxis] * np.arange(40) + np.arange(2)[:, np.newaxis])
    return waves + rng.normal(0, 0.2, waves.shape), y
