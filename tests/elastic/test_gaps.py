"""NaN in the input of the elastic estimators, against series that pandas has filled."""

import numpy as np
import oracles
import pandas as pd
import pytest

from aeon_lvq import ElasticLVQClassifier, PrototypeAnomalyDetector

KINDS = {
    "classifier": lambda: ElasticLVQClassifier(max_epochs=1, random_state=0),
    "detector": lambda: PrototypeAnomalyDetector(0.2, random_state=0),
}
every = pytest.mark.parametrize("kind", KINDS)


def with_gaps(seed):
    """An array with gaps and padding, the series that it stands for, and their labels."""
    X, y = oracles.bumps(24, 30, 2, seed=seed)
    X[np.random.default_rng(seed).random(X.shape) < 0.1] = np.nan
    lengths = 24 + np.arange(24) % 7
    meant = []
    for x, length in zip(X, lengths, strict=True):
        x[0, length - 1], x[:, length:] = 0.5, np.nan
        frame = pd.DataFrame(x[:, :length].T).interpolate(limit_direction="both")
        meant.append(frame.to_numpy().T)
    return X, meant, y


@every
@pytest.mark.parametrize(
    "form", [np.array, list, lambda X: [pd.DataFrame(x.T, columns=["u", "v"]) for x in X]]
)
def test_gaps_are_interpolated_and_padding_is_cut_off(kind, form):
    (X, meant, y), (test, meant_test, _) = with_gaps(0), with_gaps(1)
    y, given = y * (kind == "classifier"), form(X)
    ours, filled = KINDS[kind]().fit(given, y), KINDS[kind]().fit(meant, y)
    np.testing.assert_array_equal(np.isnan(np.array(given)).sum(), np.isnan(X).sum())
    np.testing.assert_allclose(ours.prototypes_, filled.prototypes_, atol=1e-5)
    for model in (ours, filled):
        model.partial_fit(*((form(X), y) if model is ours else (meant, y)))
    np.testing.assert_allclose(
        ours.novelty_score(form(test)), filled.novelty_score(meant_test), 1e-4
    )
    np.testing.assert_allclose(ours.explain(test[0]).series, meant_test[0])
    assert ours.get_tag("capability:missing_values")


def test_one_series_and_a_persons_examples_may_have_gaps():
    X, meant, y = with_gaps(0)
    model = KINDS["classifier"]().fit(meant, y)
    assert [model.predict_one(x) for x in X] == model.predict(meant).tolist()
    np.testing.assert_allclose(
        model.adapt(X, y).predict_proba(X), model.adapt(meant, y).predict_proba(meant), atol=1e-5
    )
    X[0, :, 2:] = np.nan
    X[0, :, :2] = 1
    with pytest.warns(UserWarning, match="a series of 2 time points"):
        model.predict_one(X[0])


@every
@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (np.s_[3, 1], np.nan, "channel 1 of case 3 of X has no values"),
        (np.s_[3], np.nan, "case 3 of X has no values"),
        (np.s_[3, 0, 7], np.inf, "case 3 of X has an infinite value at channel 0, time point 7"),
    ],
)
def test_what_cannot_be_filled_is_named(kind, place, value, message):
    X, _, y = with_gaps(0)
    y = y * (kind == "classifier")
    fitted = KINDS[kind]().fit(X, y)
    X[place] = value
    for call in (fitted.predict, lambda X: KINDS[kind]().fit(X, y)):
        with pytest.raises(ValueError, match=message):
            call(X)
