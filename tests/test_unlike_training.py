"""Input in another unit, or far too short, gets a warning."""

import numpy as np
import pandas as pd
import pytest
from saved_models import STORED

from aeon_lvq import (
    AsymmetricGLVQClassifier,
    DTWNeighborClassifier,
    ElasticLVQClassifier,
    NeuralGas,
    load_model,
)
from aeon_lvq._recordings.metadata import InputMetadata

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
X = np.random.default_rng(0).normal(0, 0.1, (12, 6, 40))
X[:, 2] += 1
X[::2, 0] += np.hanning(40)
y = np.arange(12) % 2
MODELS = [
    ElasticLVQClassifier(max_epochs=1, random_state=0),
    AsymmetricGLVQClassifier(max_epochs=1, random_state=0),
    DTWNeighborClassifier(),
    NeuralGas(2, random_state=0),
]


@pytest.mark.parametrize("model", MODELS, ids=lambda model: type(model).__name__)
def test_every_estimator_warns(model):
    model.fit(X, y).predict(2 * X)
    cases = {
        "about 10 times larger": 9.81 * X,
        "about 10 times smaller": X / 9.81,
        "larger .* in the channels 3, 4, 5": X * np.repeat([1, 57.3], 3)[:, np.newaxis],
        "a series of 3 time points, .* about 40": X[:, :, :3],
    }
    for message, odd in cases.items():
        with pytest.warns(UserWarning, match=message):
            model.predict(odd)
    if hasattr(model, "predict_one"):
        model.predict_one(X[0])
        model.novelty_score(100 * X)
        for odd in (100 * X[0], X[0, :, :3], (X[0] / 100).tolist()):
            with pytest.warns(UserWarning, match="may be wrong"):
                model.predict_one(odd)
    model.fit(1000 * X, y).predict(1000 * X)


@pytest.mark.parametrize("folder", ["format_1", "format_2"])
def test_models_of_earlier_releases_warn_too(folder):
    model = load_model(STORED / folder / "elastic.lvq")
    with pytest.warns(UserWarning, match="times larger"):
        model.predict(1000 * model.prototypes_)


def test_a_frame_at_another_rate():
    model = DTWNeighborClassifier().fit(X, y)
    model._signal = InputMetadata(rate=50.0)
    right, fast = (
        pd.DataFrame(X[0].T, pd.to_timedelta(np.arange(40) / hz, "s")) for hz in (50, 400)
    )
    model.predict([right])
    for predict in (lambda x: model.predict([x]), model.predict_one):
        with pytest.warns(UserWarning, match="400 points a second, but the training data has 50"):
            predict(fast)
