"""Made-up sounds, and a classifier of their frames that tests can share."""

from functools import cache

import numpy as np

from aeon_lvq import ElasticLVQClassifier
from aeon_lvq._recordings.metadata import InputMetadata

RATE = 8000


def chirps(each=6, channels=1, seed=0):
    """Tones that glide between 500 and 3,000 Hz, "down" or "up", of unequal lengths."""
    rng, X = np.random.default_rng(seed), []
    for ends in [(3000, 500), (500, 3000)] * each:
        phases = 2 * np.pi * np.linspace(*ends, rng.integers(1500, 2000)).cumsum() / RATE
        X.append(np.sin(phases) + rng.normal(0, 0.02, (channels, len(phases))))
    return X, np.array(["down", "up"] * each)


@cache
def chirp_classifier(channels=1):
    """Do not change it."""
    model = ElasticLVQClassifier(frames=True, views=["shape"], max_epochs=1, random_state=0)
    model.fit(*chirps(channels=channels))._signal = InputMetadata(rate=float(RATE))
    return model
