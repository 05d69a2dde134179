"""What every classifier promises."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import oracles
import pytest
from sklearn.model_selection import GridSearchCV, cross_val_score

import aeon_lvq

MAKERS = {
    "elastic": partial(aeon_lvq.ElasticLVQClassifier, max_epochs=10, random_state=0),
    "glvq": partial(aeon_lvq.AsymmetricGLVQClassifier, max_epochs=5, random_state=0),
    "alvq": partial(aeon_lvq.AsymmetricLVQ1Classifier, max_epochs=5, random_state=0),
    "slvq": partial(aeon_lvq.SymmetricLVQ1Classifier, max_epochs=5, random_state=0),
    "generic": partial(aeon_lvq.AsymmetricLVQClassifier, max_epochs=5, random_state=0),
    "rglvq": partial(aeon_lvq.RelationalGLVQClassifier, max_iter=5, random_state=0),
    "nystrom": partial(
        aeon_lvq.RelationalGLVQClassifier, max_iter=5, n_landmarks=20, random_state=0
    ),
    "kmeans": partial(aeon_lvq.KMeansDBAClassifier, random_state=0),
    "medoids": partial(
        aeon_lvq.PrototypeSelectionClassifier, prototypes_per_class=2, random_state=0
    ),
    "drop3": partial(aeon_lvq.PrototypeSelectionClassifier, "drop3"),
    "1-nn": aeon_lvq.DTWNeighborClassifier,
}


def only(*names):
    return pytest.mark.parametrize("make", [MAKERS[name] for name in names], ids=names)


def all_but(*names):
    return only(*(name for name in MAKERS if name not in names))


every = all_but()


@every
@pytest.mark.parametrize(("channels", "unequal"), [(1, False), (3, True)])
def test_all_ways_of_asking_agree(make, channels, unequal):
    model = make().fit(*oracles.bumps(36, 40, channels, unequal=unequal))
    X, y = oracles.bumps(21, 40, channels, unequal=unequal, seed=1)
    predicted, chances = model.predict(X), model.predict_proba(X)
    assert (predicted == y).mean() > 0.9
    assert model.score(X[:1], y[:1]) == (predicted[0] == y[0])
    np.testing.assert_allclose(chances.sum(axis=1), 1)
    assert len(np.unique(chances)) > 20
    np.testing.assert_array_equal(chances.argmax(axis=1), predicted)
    distances = model.prototype_distances(X)
    assert distances.shape == (21, len(model.prototypes_))
    np.testing.assert_array_equal(model.prototype_labels_[distances.argmin(axis=1)], predicted)
    for case, x in enumerate(X):
        assert model.predict_one(x) == predicted[case]
        np.testing.assert_array_equal(model.predict_proba([x])[0], chances[case])
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(model)).predict_proba(X), chances)
    with ThreadPoolExecutor(4) as pool:
        for answer in pool.map(model.predict_proba, [X] * 8):
            np.testing.assert_array_equal(answer, chances)


@every
def test_threads_and_units_change_nothing(make):
    X, y = oracles.bumps(60, noise=1.5)
    test, _ = oracles.bumps(90, noise=1.5, seed=1)
    model = make().fit(X, y)
    threaded = make(n_jobs=3).fit(X, y)
    np.testing.assert_array_equal(
        threaded.prototype_distances(test), model.prototype_distances(test)
    )
    for scale, offset in [(1e-4, 0), (1e4, 0), (1, 1e6), (1e-60, 0), (1e60, 0)]:
        scaled = make().fit(X * scale + offset, y)
        np.testing.assert_array_equal(scaled.predict(test * scale + offset), model.predict(test))


@every
def test_scikit_learn_and_aeon_tools(make):
    from aeon.classification.compose import ClassifierPipeline
    from aeon.transformations.collection import Centerer

    X, y = oracles.bumps(36)
    assert cross_val_score(make(), X, y, cv=2).mean() > 0.85
    assert GridSearchCV(make(), {"window": [0.2, 0.5]}, cv=2).fit(X, y).score(X, y) > 0.85
    assert ClassifierPipeline(Centerer(), make()).fit(X, y).score(X, y) > 0.85


@every
@pytest.mark.parametrize(
    "labels",
    [
        np.array(["b", "A"]),
        np.array([7, -1], "i1"),
        np.array([True, False]),
        np.array(["x", "y"], object),
    ],
)
def test_labels_keep_their_type(make, labels):
    X, y = oracles.bumps(classes=2)
    predicted = make().fit(X, labels[y]).predict(X)
    assert predicted.dtype == labels.dtype
    np.testing.assert_array_equal(predicted, labels[y])


@only("elastic", "glvq")
def test_fit_predict_takes_a_generator(make):
    X, y = oracles.bumps()
    a, b = (make(random_state=np.random.default_rng(0)) for _ in range(2))
    np.testing.assert_array_equal(
        a.fit_predict(X, y, cv_size=2), b.fit_predict_proba(X, y, cv_size=2).argmax(axis=1)
    )
    np.testing.assert_array_equal(a.predict_proba(X), b.predict_proba(X))


@only("glvq")
def test_numpys_newer_types(make):
    X, y = oracles.bumps()
    model = make(sigma=np.array(2.0)).fit(X, y.astype(np.dtypes.StringDType()))
    assert (model.sigma_, model.classes_.tolist()) == (2, ["0", "1", "2"])


@every
def test_any_numeric_array_works_and_is_left_alone(make):
    X, y = oracles.bumps()
    X = np.round(20 * X)
    truth = make().fit(X, y).predict_proba(X)
    frozen = X.copy()
    frozen.flags.writeable = False
    for form in (X.astype(int), X.astype("f4"), frozen, np.asfortranarray(X), X[:, 0].copy()):
        model = make().fit(form, y)
        np.testing.assert_allclose(model.predict_proba(form), truth, atol=1e-5)
        np.testing.assert_array_equal(form.reshape(X.shape), X)
        if form.flags.writeable:
            form[:] = 0
        np.testing.assert_allclose(model.predict_proba(X), truth, atol=1e-5)


@every
@pytest.mark.parametrize(
    ("X", "y"),
    [
        (np.full((6, 2, 9), 0.1), [0, 1] * 3),
        (np.tile([[0, 1, 5, 2], [3, 1, 0, 0]], (6, 1)), [1, 0, 0, 1] * 3),
        (oracles.bumps(7)[0], [0] * 6 + [1]),
        ([[1.0], [2.0]], [1, 0]),
        ([[1, 2], [2], [5, 1, 1]], [0, 1, 1]),
    ],
    ids=["constant", "duplicates", "lone series", "length 1", "very short"],
)
def test_degenerate_data_gives_a_finite_model(make, X, y):
    model = make()
    if "prototypes_per_class" in model.get_params():
        model.set_params(prototypes_per_class=4)
    model.fit(X, y)
    assert all(np.isfinite(p).all() for p in model.prototypes_)
    assert np.isfinite(model.novelty_score(X)).all()
    chances = model.predict_proba(X)
    np.testing.assert_allclose(chances.sum(axis=1), 1)
    np.testing.assert_array_equal(chances.argmax(axis=1), model.predict(X))


@every
def test_bad_input_names_its_cause(make):
    X, y = oracles.bumps()
    fitted = make().fit(X, y)
    refused = [(-np.inf, "case 5 of X .*infinite")]
    if not fitted.get_tag("capability:missing_values"):
        refused.append((np.nan, "case 5 of X .*NaN.*aeon's SimpleImputer"))
    for value, message in refused:
        bad = X.copy()
        bad[5, 0, 2] = value
        for call in (partial(make().fit, y=y), fitted.predict, fitted.prototype_distances):
            with pytest.raises(ValueError, match=message):
                call(bad)
    for bad, message in [(X[:0], "empty"), ([], "empty"), (X.transpose(0, 2, 1), "tslearn")]:
        for call in (partial(make().fit, y=y), fitted.predict):
            with pytest.raises(ValueError, match=message):
                call(bad)
    with pytest.raises(ValueError, match="2 channels, but the training data has 1"):
        fitted.predict_one(np.ones((2, 20)))
    with pytest.raises(ValueError, match="24 series, but y has 1 labels"):
        fitted.score(X, y[:1], metric=lambda truth, predicted: np.mean(truth == predicted))
    for labels, message in [
        (y + 0.5, "whole numbers"),
        ([None] * 24, "no usable"),
        (y[1:], "Mismatch"),
    ]:
        with pytest.raises(ValueError, match=message):
            make().fit(X, labels)


@every
def test_bad_arguments_are_named(make):
    bad = {
        "prototypes_per_class": [0, 1.5, {0: 1}, {0: 1, 1: 1, 2: 1, 9: 1}],
        "prototype_length": [0, (5, 6)],
        "window": [-0.1, 3, "wide"],
        "method": ["pam", None],
        "init": ["best", np.ones((2, 1, 5))],
        "sigma": [0, (), np.inf],
        "learning_rate": [-1, "fast"],
        "max_epochs": [-1, 2.5],
        "max_iter": [-1],
        "max_length": [0],
        "n_landmarks": [0],
        "texture": ["no"],
        "early_stopping": ["no"],
        "class_weight": ["even", {0: -1}, {"0": 1}, {0: 0, 1: 0, 2: 0}],
        "random_state": ["seed", -1],
        "n_jobs": [0, 1.5],
        "verbose": ["yes"],
    }
    for name in bad.keys() & make().get_params().keys():
        for value in bad[name]:
            with pytest.raises((ValueError, TypeError), match=name):
                make(**{name: value}).fit(*oracles.bumps())


@all_but("1-nn")
def test_class_weight_favours_its_class_and_verbose_shows_a_bar(make, capsys):
    X, y = oracles.bumps(120, classes=2, noise=3)
    test, _ = oracles.bumps(200, classes=2, noise=3, seed=1)
    shares = [make(class_weight={label: 0.05}).fit(X, y).predict(test).mean() for label in (0, 1)]
    assert shares[0] > shares[1] + 0.1
    assert capsys.readouterr().err == ""
    make(verbose=True, class_weight="balanced").fit(X, y)
    assert "100%" in capsys.readouterr().err


@only("glvq", "alvq", "slvq", "generic", "kmeans")
def test_prototypes_by_label_and_of_different_lengths(make):
    X, y = oracles.bumps(classes=2)
    options = {
        "prototypes_per_class": {"a": 2, "b": 1},
        "prototype_length": {"a": (8, 30), "b": 12},
    }
    model = make(**options).fit(X, np.array(["a", "b"])[y])
    assert model.prototype_labels_.tolist() == ["a", "a", "b"]
    assert [p.shape for p in model.prototypes_] == [(1, 8), (1, 30), (1, 12)]
    truth = [oracles.dtw(p, X[0])[0] for p in model.prototypes_]
    np.testing.assert_allclose(model.prototype_distances(X[:1])[0], truth)


@only("glvq")
def test_given_prototypes_are_the_start(make):
    X, y = oracles.bumps(classes=2)
    for init in (X[:2], {1: [X[1]], 0: [X[0]]}):
        np.testing.assert_allclose(make(init=init, max_epochs=0).fit(X, y).prototypes_, X[:2])


@all_but("rglvq", "nystrom")
@pytest.mark.parametrize("length", [25, 300])
def test_an_explanation_sums_to_the_deciding_distances(make, length):
    X, y = oracles.bumps(30, length, 2, unequal=True)
    model = make().fit(X[1:], y[1:])
    why, distances = model.explain(X[0]), model.prototype_distances(X[:1])[0]
    assert why.winner.label == model.predict_one(X[0]) != why.rival.label
    assert why.winner.distance == distances.min()
    assert why.rival.distance == distances[model.prototype_labels_ != why.winner.label].min()
    for match in (why.winner, why.rival):
        assert match.contributions.shape == (X[0].shape[1],)
        assert match.contributions.sum() == pytest.approx(match.distance, rel=1e-5)
        assert match.path[-1, 0] == match.prototype.shape[1] - 1
        if match.views:
            assert sum(match.views.values()) == pytest.approx(np.log(match.distance), abs=1e-5)


@all_but("rglvq", "nystrom")
def test_one_novelty_threshold_serves_tight_and_loose_classes(make):
    def sample(seed):
        X, y = oracles.bumps(90, 40, noise=0, seed=seed)
        return X + np.array([0.1, 0.3, 0.1])[y, None, None] * np.random.default_rng(seed).normal(
            size=X.shape
        ), y

    (X, y), (test, kinds) = sample(0), sample(1)
    scores = make().fit(X[y < 2], y[y < 2]).novelty_score(test)
    tight, loose, unknown = (np.median(scores[kinds == kind]) for kind in range(3))
    assert 0.5 < tight / loose < 2
    assert unknown > 2 * max(tight, loose)
