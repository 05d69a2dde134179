import numpy as np
import oracles
import pytest
from sklearn.metrics import adjusted_rand_score

from aeon_lvq import NeuralGas, SelfOrganizingMap, VectorQuantizer
from aeon_lvq.averaging import dba

every = pytest.mark.parametrize("kind", [VectorQuantizer, NeuralGas, SelfOrganizingMap])


@every
@pytest.mark.parametrize(("channels", "unequal"), [(1, False), (2, True)])
def test_clusters_are_found_and_inertia_is_their_summed_distance(kind, channels, unequal):
    X, y = oracles.bumps(30, channels=channels, unequal=unequal)
    model = kind(3, random_state=0).fit(X)
    assert adjusted_rand_score(y, model.labels_) == 1
    distances = np.array([[oracles.dtw(p, x)[0] for p in model.cluster_centers_] for x in X])
    assert model.inertia_ == pytest.approx(distances.min(axis=1).sum())
    np.testing.assert_array_equal(model.labels_, distances.argmin(axis=1))
    assert model.predict_proba(X[:1]).shape == (1, 3)
    threaded = kind(3, random_state=0, n_jobs=2).fit(X)
    assert threaded.inertia_ == model.inertia_
    scaled = kind(3, random_state=0).fit([1e4 * x for x in X])
    assert scaled.inertia_ == pytest.approx(1e8 * model.inertia_)


@pytest.mark.parametrize(
    ("model", "force"),
    [
        (VectorQuantizer(4), lambda d: np.arange(4) == d.argmin()),
        (NeuralGas(4), lambda d: np.exp(-d.argsort().argsort() / 0.8)),
        (
            SelfOrganizingMap((2, 2)),
            lambda d: np.exp(-np.array([bin(k ^ d.argmin()).count("1") for k in range(4)]) / 1.28),
        ),
    ],
)
def test_one_step_is_the_capped_asymmetric_rule(model, force):
    from aeon_lvq._learning.quantizing import Annealing, Neighbourhood

    X, _ = oracles.bumps(5, noise=0.5)
    centres, x = list(X[:4].copy()), X[4]
    neighbourhood = Neighbourhood(model._neighbourhood().force, 0.8, 0.8)
    Annealing(centres, X[4:], None, neighbourhood, 0.6).epoch(0, np.random.default_rng(0))
    forces = force(np.array([oracles.dtw(p, x)[0] for p in X[:4]]))
    for p, moved, f in zip(X[:4], centres, forces, strict=True):
        valence = np.bincount(oracles.dtw(p, x)[1][:, 0])
        step = np.minimum(0.6 * f, 1 / valence)
        np.testing.assert_allclose(moved, p - step * oracles.half_gradient(p, x))


@every
@pytest.mark.parametrize("init", ["k-means++", "random"])
@pytest.mark.parametrize("seed", range(4))
def test_repeated_series_leave_no_dead_centre(kind, init, seed):
    X = np.repeat(oracles.bumps(5)[0], [30, 1, 1, 8, 2], axis=0)
    assert len(set(kind(5, init=init, random_state=seed).fit_predict(X))) == 5
    crowded = kind(8, init=init, random_state=seed).fit(X)
    assert np.isfinite(crowded.cluster_centers_).all()
    assert len(set(crowded.labels_)) == 5


def test_a_map_orders_its_centres():
    X = np.linspace(0, 1, 100)[:, None] * np.sin(np.linspace(0, np.pi, 20))
    heights = SelfOrganizingMap(6, random_state=0).fit(X).cluster_centers_.max(axis=(1, 2))
    assert abs(np.sign(np.diff(heights)).sum()) == 5


@every
def test_a_stream_of_single_series_comes_close_to_fit(kind):
    X, y = oracles.bumps(450)
    model = kind(3, random_state=0)
    for x in X:
        model.partial_fit([x])
    assert adjusted_rand_score(y, model.predict(X)) > 0.95
    inertia = model.prototype_distances(X).min(axis=1).sum()
    assert inertia < 1.3 * kind(3, random_state=0, max_epochs=5).fit(X).inertia_


@every
@pytest.mark.parametrize(
    "options",
    [
        {"n_clusters": 25},
        {"n_clusters": (1, 2, 3)},
        {"init": "best"},
        {"init": np.ones((2, 5))},
        {"learning_rate": 0},
    ],
)
def test_bad_arguments_are_named(kind, options):
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        kind(**options).fit(oracles.bumps()[0])


@every
def test_a_stream_of_repeats_leaves_no_dead_centre(kind):
    X = np.repeat(oracles.bumps(4)[0], 3, axis=0)
    model = kind(4, random_state=0).partial_fit(np.zeros((4, 20)))
    for _ in range(40):
        model.partial_fit(X)
    assert len(set(model.predict(X))) == 4


def test_transform_and_score_are_the_distances_and_minus_the_inertia():
    (X, _), (new, _) = oracles.bumps(), oracles.bumps(5, unequal=True, seed=1)
    model = NeuralGas(3, random_state=0)
    assert model.fit_transform(X).min(axis=1).sum() == pytest.approx(model.inertia_)
    truth = np.array([[oracles.dtw(x, c)[0] for c in model.cluster_centers_] for x in new])
    np.testing.assert_allclose(model.transform(new), truth)
    assert model.score(new) == pytest.approx(-truth.min(axis=1).sum())


def test_the_gas_ends_where_another_step_of_k_means_gains_little():
    X, _ = oracles.bumps(60, noise=0.5)
    model = NeuralGas(3, random_state=0).fit(X)
    inertia = 0
    for cluster, centre in enumerate(model.cluster_centers_):
        members = X[model.labels_ == cluster]
        average = dba(members, init=centre, max_iter=1)
        inertia += sum(oracles.dtw(average, x)[0] for x in members)
    assert 0.995 * model.inertia_ < inertia <= model.inertia_ * (1 + 1e-9)
