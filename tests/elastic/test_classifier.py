import numpy as np
import oracles
import pytest
from aeon.datasets import load_basic_motions, load_gunpoint, load_japanese_vowels
from sklearn.metrics import log_loss

from aeon_lvq import DTWNeighborClassifier, ElasticLVQClassifier


@pytest.mark.parametrize(
    ("load", "least"), [(load_basic_motions, 0.975), (load_japanese_vowels, 0.95)]
)
def test_real_multivariate_data(load, least):
    assert ElasticLVQClassifier(random_state=0).fit(*load("train")).score(*load("test")) >= least


@pytest.mark.parametrize("texture", [True, False])
def test_channels_in_any_units_and_prototypes_in_those_units(texture):
    X, y = oracles.bumps(45, 30, 3)
    X[:, 1] = 0
    units, offsets = np.array([[1e-6], [1], [1e5]]), np.array([[0], [0.1], [1e12]])
    plain = ElasticLVQClassifier(texture=texture, random_state=0).fit(X, y)
    model = plain.clone().fit(X * units + offsets, y)
    assert model.score(X * units + offsets, y) == 1
    np.testing.assert_allclose((model.prototypes_ - offsets) / units, plain.prototypes_, atol=0.15)
    np.testing.assert_allclose(
        plain.prototypes_[plain.prototype_labels_ == 2, 0].max(axis=1), 3, atol=0.8
    )
    with pytest.raises(ValueError, match="check its units"):
        plain.predict(X * 1e30)


def test_a_class_that_lies_in_how_channels_go_together():
    rng, y = np.random.default_rng(0), np.arange(200) % 2
    X = rng.normal(size=(200, 4, 60))
    X[:, 3] = 0.8 * X[:, 3] + np.where(y, 0.6, -0.6)[:, None] * X[:, 0]
    model = ElasticLVQClassifier(random_state=0).fit(X[:100], y[:100])
    assert model.explain(X[100]).deciding_view == "covariance"
    assert model.score(X[100:], y[100:]) == 1


def test_a_view_that_has_only_memorised_gets_no_more_weight_than_one_that_works():
    # With far more features than series, the texture's ridge scores once leaked the labels.
    rng, y = np.random.default_rng(0), np.arange(339) % 13
    X = rng.normal(size=(339, 3, 64))
    X[:, 1] += np.cos(y / 4)[:, None] * X[:, 0] + np.sin(y / 4)[:, None] * X[:, 2]
    weights = ElasticLVQClassifier(random_state=0).fit(X[:39], y[:39]).view_weights_
    assert weights["covariance"] > 2 * weights.get("texture", 0)


def test_relevance_finds_where_the_classes_differ():
    rng = np.random.default_rng(0)
    X, y = rng.normal(size=(400, 2, 40)), np.arange(400) % 2
    X[y == 1, 0, 10:15] += 2
    relevances = (
        ElasticLVQClassifier(1, window=0, random_state=0).fit(X, y).relevances_.mean(axis=0)
    )
    assert relevances[0, 10:15].mean() > 1.3 * max(relevances[0, 25:].mean(), relevances[1].mean())


def test_tiny_differences_on_a_common_shape_survive_storage():
    rng = np.random.default_rng(0)
    y = np.arange(80) % 2
    X = np.sin(np.arange(50) / 4) + 2e-5 * (rng.normal(size=(80, 50)) + 4 * y[:, None])
    model = ElasticLVQClassifier(texture=False, random_state=0).fit(X[:40], y[:40])
    assert model.score(X[40:], y[40:]) > 0.9


def test_labels_that_are_noise_get_humble_probabilities():
    rng = np.random.default_rng(0)
    X, y = rng.normal(size=(900, 30)), rng.integers(0, 2, 900)
    model = ElasticLVQClassifier(random_state=0).fit(X[:600], y[:600])
    assert log_loss(y[600:], model.predict_proba(X[600:])) < np.log(2) + 0.03


def anywhere(n, length=120, classes=3, seed=0):
    """A short rise, fall or tent in noise, at any place."""
    rng, y = np.random.default_rng(seed), np.arange(n) % classes
    ramp = np.linspace(0, 4, 16)
    shapes = [ramp, ramp[::-1], 2 * np.minimum(ramp, ramp[::-1])]
    X, starts = 0.3 * rng.normal(size=(n, 1, length)), rng.integers(length - 16, size=n)
    for x, label, start in zip(X, y, starts, strict=True):
        x[0, start : start + 16] += shapes[label]
    return X, y, starts


@pytest.fixture(scope="module")
def three_views():
    return ElasticLVQClassifier(views=["shape", "texture", "motif"], random_state=0).fit(
        *anywhere(24)[:2]
    )


def test_the_motif_view_finds_an_event_anywhere(three_views):
    test, weights = anywhere(150, seed=1)[:2], three_views.view_weights_
    assert max(weights, key=weights.get) == "motif"
    assert sum(weights.values()) == pytest.approx(1)
    assert three_views.score(*test) > 0.97
    alone = ElasticLVQClassifier(texture=False, random_state=0).fit(*anywhere(24)[:2])
    assert alone.view_weights_ == {"shape": 1}
    assert alone.score(*test) < three_views.score(*test)


def test_a_view_that_does_not_pay_is_left_out():
    # Only the place of a spike within the first third tells the classes apart.
    rng, y = np.random.default_rng(0), np.arange(600) % 2
    X = rng.normal(size=(600, 1, 60))
    X[np.arange(600), 0, 10 + y] += 3
    X[np.arange(600), 0, 11 - y] -= 0.1
    model = ElasticLVQClassifier(window=0, random_state=0).fit(X, y)
    assert "motif" not in model.view_weights_
    assert model.score(X, y) > 0.95
    assert "motif" in model.set_params(views=["shape", "motif"]).fit(X, y).view_weights_


@pytest.mark.parametrize("views", ["motif", ["texture"], ["shape", "colour"], 3])
def test_bad_views_are_named(views):
    with pytest.raises(ValueError, match="views must"):
        ElasticLVQClassifier(views=views).fit(*oracles.bumps())


def test_an_explanation_adds_up_and_shows_where_the_event_lies(three_views):
    X, _, starts = anywhere(12, seed=2)
    found = []
    for x, start, chances in zip(X, starts, three_views.predict_proba(X), strict=True):
        why = three_views.explain(x)
        assert why.winner.label == chances.argmax()
        for match in (why.winner, why.rival):
            assert list(match.views) == list(three_views.view_weights_)
            assert sum(match.views.values()) == pytest.approx(np.log(match.distance))
            assert match.contributions.sum() == pytest.approx(match.distance)
        assert why.margins[why.deciding_view] == max(why.margins.values())
        first = next(motif for motif in why.motifs if motif.present)
        assert len(first.values) == first.end - first.start
        found.append(first.start < start + 16 and start < first.end)
    assert np.mean(found) > 0.9


def test_a_motifs_share_is_what_removing_it_costs(three_views):
    x = anywhere(1, seed=3)[0][0]
    why, model = three_views.explain(x), three_views._model
    place = list(three_views.view_weights_).index("motif")
    view, pair = model.views[place], [why.winner.label, why.rival.label]
    numbers = view.scaler.transform(model.channel_scaler.extract(view.extractor, [x]), view.limit)
    near, far = view.codebook.distances(numbers)[0, pair]
    numbers[:, : 3 * view.floors.size * len(view.motifs)] = 0
    without = np.diff(view.codebook.distances(numbers)[0, pair])[0]
    margin = model.weights[place] * np.log((view.unit + far) / (view.unit + near))
    expected = margin * (1 - without / (far - near))
    assert sum(motif.share for motif in why.motifs) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("options", [{}, {"texture": False}, {"window": None}, {"window": 0}])
def test_bounds_never_change_the_winner(options):
    X, y = oracles.bumps(150, 30, 2, classes=5, unequal=True, noise=4)
    model = ElasticLVQClassifier(max_epochs=2, random_state=0, **options).fit(X[:75], y[:75])
    exhaustive = model.prototype_labels_[model.prototype_distances(X).argmin(axis=1)]
    np.testing.assert_array_equal(model.predict(X), exhaustive)
    np.testing.assert_array_equal([model.predict_one(x) for x in X], exhaustive)


def test_a_class_of_one_series_is_found():
    X, y = oracles.bumps(62, 40, noise=1.5)
    test, truth = oracles.bumps(300, 40, noise=1.5, seed=1)
    recalls = []
    for only in np.flatnonzero(y == 1)[:4]:
        chosen = [*np.flatnonzero(y != 1), only]
        models = ElasticLVQClassifier(random_state=0), DTWNeighborClassifier()
        recalls.append(
            [m.fit(X[chosen], y[chosen]).score(test[truth == 1], truth[truth == 1]) for m in models]
        )
    ours, neighbours = np.mean(recalls, axis=0)
    assert ours > neighbours


def test_a_rare_class_does_not_vanish():
    y, truth, rng = np.repeat([0, 1], [2000, 5]), np.repeat([0, 1], 100), np.random.default_rng(0)
    model = ElasticLVQClassifier(random_state=0).fit(rng.normal(size=(2005, 40)) + y[:, None], y)
    right = model.predict(rng.normal(size=(200, 40)) + truth[:, None]) == truth
    assert right[:100].mean() >= 0.97
    assert right[100:].mean() >= 0.7


@pytest.mark.slow
def test_more_classes_than_the_folds_and_the_tables_hold_in_full():
    rng, y = np.random.default_rng(0), np.arange(2100) % 700
    centres = rng.normal(size=(700, 1, 10))
    X, test = centres[y] + 0.02 * rng.normal(size=(2, 2100, 1, 10))
    model = ElasticLVQClassifier(window=0, max_epochs=0, random_state=0).fit(X, y)
    assert model.score(test[:200], y[:200]) > 0.95
    assert model.n_bytes_ < 700 * 1500


def test_large_classes_get_more_prototypes():
    X, y = oracles.bumps(504, 8)[0], np.repeat(np.arange(4), [4, 20, 80, 400])
    model = ElasticLVQClassifier(max_epochs=0, random_state=0).fit(X, y)
    assert np.bincount(model.prototype_labels_).tolist() == [1, 3, 4, 16]
    assert (
        np.bincount(model.set_params(prototypes_per_class=2).fit(X, y).prototype_labels_).max() == 2
    )


def test_a_prototype_copies_no_outlier_and_stays_in_its_class():
    # One series of this class has a glitch that falls to 0.07.
    X, y = load_japanese_vowels("train")
    model = ElasticLVQClassifier(random_state=0).fit(X, y)
    assert model.prototypes_[model.prototype_labels_ == "1", 0].min() > 0.6
    for prototype, label in zip(model.prototypes_, model.prototype_labels_, strict=True):
        values = np.hstack([x for x, own in zip(X, y, strict=True) if own == label]).T
        assert (values.min(axis=0) - 0.02 < prototype.T).all()
        assert (values.max(axis=0) + 0.02 > prototype.T).all()


def test_training_grows_no_spike():
    X, y = load_gunpoint("train")
    model = ElasticLVQClassifier(random_state=0).fit(X, y)
    assert abs(np.diff(model.prototypes_, 2)).max() < 1


def test_the_motif_view_learns_from_a_stream_and_takes_a_late_class():
    (X, y, _), test = anywhere(90), anywhere(90, seed=1)[:2]
    options = {"views": ["shape", "motif"], "random_state": 0}
    scratch, late = ElasticLVQClassifier(**options), ElasticLVQClassifier(**options)
    late.fit(X[y > 0][:12], y[y > 0][:12])
    for part in np.split(np.arange(90), 10):
        scratch.partial_fit(X[part], y[part])
        late.partial_fit(X[part], y[part])
    assert min(scratch.score(*test), late.score(*test)) > 0.95


def test_the_biases_of_a_fit_fade_in_a_stream():
    X, y = oracles.bumps(300, 12, noise=2)
    model = ElasticLVQClassifier(max_epochs=1, random_state=0).fit(X[:100], y[:100])
    before = model._model.biases
    assert before.any()
    np.testing.assert_allclose(model.partial_fit(X, y)._model.biases, before / 4, 1e-2)


def test_a_few_series_of_a_new_class_leave_the_old_classes_alone():
    X, y = oracles.bumps(150, 40)
    model = ElasticLVQClassifier(random_state=0).fit(X[y > 0], y[y > 0])
    assert (
        model.partial_fit(X[y == 0][:5], y[y == 0][:5]).score(*oracles.bumps(90, 40, seed=1)) > 0.97
    )
