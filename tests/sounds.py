"""Made-up words: tones that glide in one of three ways, at any pace, pitch and loudness."""

import numpy as np

GLIDES = {"rise": [500, 900, 2000], "fall": [2000, 900, 500], "arch": [500, 2000, 500]}


def word(label, rng, rate=8000):
    count = int(rate * rng.uniform(0.15, 0.25))
    times = np.linspace(0, 1, count)
    hertz = rng.uniform(0.9, 1.1) * np.interp(times, [0, rng.uniform(0.4, 0.6), 1], GLIDES[label])
    return 10 ** rng.uniform(-0.5, 0.5) * np.sin(2 * np.pi * hertz.cumsum() / rate)


def words(count, seed, rate=8000, channels=1):
    """Clips of unequal lengths, with a faintly noisy silence around the word, and their labels."""
    rng, X = np.random.default_rng(seed), []
    y = np.resize(list(GLIDES), count)
    for label in y:
        x = np.pad(word(label, rng, rate), rng.integers(rate // 50, rate // 8, 2))
        X.append(np.array([x * 0.5**c + rng.normal(0, 0.003, len(x)) for c in range(channels)]))
    return X, y


def speech(count, seed):
    """One recording of words at 8 kHz, and its events."""
    rng, parts, events = np.random.default_rng(seed), [], []
    for label in rng.permutation(np.resize(list(GLIDES), count)).tolist():
        parts += [np.zeros(rng.integers(1500, 3000)), word(label, rng)]
        end = sum(map(len, parts))
        events.append((end - len(parts[-1]), end, label))
    x = np.concatenate([*parts, np.zeros(3000)])
    return x[np.newaxis] + rng.normal(0, 0.01, len(x)), events
