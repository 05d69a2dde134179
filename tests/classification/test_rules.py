"""Training against the rules written out in NumPy, and the figures worked by hand."""

import numpy as np
import oracles
import pytest

from aeon_lvq import (
    AsymmetricGLVQClassifier,
    AsymmetricLVQ1Classifier,
    AsymmetricLVQClassifier,
    KMeansDBAClassifier,
    SymmetricLVQ1Classifier,
)
from aeon_lvq._learning.rules import Candidate, Rule
from aeon_lvq._learning.training import CandidateResult, CandidateTrainer, TrainingSet
from aeon_lvq._learning.updates import SymmetricUpdate


def glvq_force(distances, same_class, epoch, sigma=1.0):
    own = np.where(same_class, distances, np.inf).argmin()
    other = np.where(same_class, np.inf, distances).argmin()
    total = distances[own] + distances[other]
    h = 1 / (1 + np.exp(-sigma * epoch * (distances[own] - distances[other]) / total))
    forces = np.zeros(len(distances))
    forces[own] = h * (1 - h) * distances[other] / total**2
    forces[other] = -h * (1 - h) * distances[own] / total**2
    return forces


def lvq1_force(distances, same_class, epoch):
    return (np.arange(len(distances)) == distances.argmin()) * np.where(same_class, 1, -1)


def make_trainer(rule, start, prototype_labels, X, y, window=None, weights=None):
    weights = np.ones(len(y)) if weights is None else weights
    data = TrainingSet(X, np.array(y, np.intc), weights)
    labels = np.array(prototype_labels, np.intc)
    return CandidateTrainer(rule, rule.candidates(), start, labels, data, window)


@pytest.mark.parametrize(
    ("rule", "p", "q"),
    [
        (Rule("lvq1", [0.1]), [1, 4.4, 2.9], [4, 2, 0]),
        (Rule("lvq1", [0.1], update=SymmetricUpdate), [0.9, 4.1, 2.9], [4, 2, 0]),
        (Rule("glvq", [1.0]), [1, 4.014648, 2.996338], [4.0028, 2, -0.0028]),
    ],
)
def test_the_worked_example(rule, p, q):
    x = np.array([[[0.0, 2, 5, 7, 2]]])
    trainer = make_trainer(rule, np.array([[[1.0, 4, 3]], [[4, 2, 0]]]), [0, 1], x, [0])
    trainer.present(np.array([0]), [0], 1)
    np.testing.assert_allclose(trainer.codebooks[0], [[p], [q]], atol=1e-6)


@pytest.mark.parametrize("force", ["glvq", "lvq1"])
@pytest.mark.parametrize(("window", "unequal"), [(None, False), (0.2, True)])
def test_candidates_in_lockstep_follow_the_generic_rule(force, window, unequal):
    X, y = oracles.bumps(9, 12, 2, unequal=unequal, noise=0.8)
    start, owners = oracles.bumps(6, 12, 2, unequal=unequal, noise=0.8, seed=1)
    weights = np.linspace(0.5, 1.5, 9)
    rule = Rule(force, [0.01, 0.05, 0.1], [0.5, 1.0, 3.0])
    trainer = make_trainer(rule, start, owners, X, y, window, weights)
    for epoch in (1, 2):
        trainer.present(np.arange(9), range(9), epoch)
        trainer.evaluate(range(9))

    for index in (0, 4, 8):
        sigma, rate = rule.candidates()[index]
        codebook = [p.copy() for p in start]
        for epoch in (1, 2):
            for x, label, weight in zip(X, y, weights, strict=True):
                d = np.array([oracles.dtw(p, x, window)[0] for p in codebook])
                same = owners == label
                forces = (
                    glvq_force(d, same, epoch, sigma)
                    if force == "glvq"
                    else lvq1_force(d, same, epoch)
                )
                for p, f in zip(codebook, forces, strict=True):
                    p -= rate * weight * f * oracles.half_gradient(p, x, window)
        for ours, theirs in zip(trainer.codebooks[index], codebook, strict=True):
            np.testing.assert_allclose(ours, theirs, atol=1e-6)


def test_without_warping_fit_is_euclidean_glvq(monkeypatch):
    X, y = oracles.bumps(30, 10, noise=1.5)
    X = 7 * X + 100
    orders, present = [], CandidateTrainer.present

    def spy(self, order, live, epoch):
        orders.append(order)
        present(self, order, live, epoch)

    monkeypatch.setattr(CandidateTrainer, "present", spy)
    model = AsymmetricGLVQClassifier(window=0, sigma=1.0, max_epochs=15, random_state=0).fit(X, y)

    codebook = np.stack([X[y == label].mean(axis=0) for label in range(3)])
    assert model.best_epoch_ > 3
    for epoch, order in enumerate(orders[: model.best_epoch_], start=1):
        for x, label in zip(X[order], y[order], strict=True):
            d = ((codebook - x) ** 2).sum(axis=(1, 2))
            forces = glvq_force(d, np.arange(3) == label, epoch)
            codebook -= X.var() * forces[:, None, None] * (codebook - x)
    np.testing.assert_allclose(model.prototypes_, codebook, atol=1e-4)


@pytest.mark.parametrize(
    ("force", "compiled"),
    [
        (glvq_force, AsymmetricGLVQClassifier(sigma=1.0)),
        ("glvq", AsymmetricGLVQClassifier(sigma=1.0)),
        ("lvq1", AsymmetricLVQ1Classifier(learning_rate=0.02)),
    ],
)
def test_the_generic_scheme_equals_the_named_classifier(force, compiled):
    X, y = oracles.bumps(30, noise=1.5)
    shared = {"prototypes_per_class": 2, "max_epochs": 8, "random_state": 3}
    generic = AsymmetricLVQClassifier(
        force, sigma=1.0, learning_rate=compiled.learning_rate, **shared
    )
    generic.fit(X, y)
    compiled.set_params(**shared).fit(X, y)
    assert compiled.best_epoch_ > 0
    np.testing.assert_allclose(generic.prototypes_, compiled.prototypes_, atol=1e-9)


@pytest.mark.parametrize(
    ("force", "message"),
    [
        (lambda d, same, t: np.ones(len(d)), "wrong sign"),
        (lambda d, same, t: -1.0 * same, "wrong sign"),
        (lambda d, same, t: d * np.nan, "finite"),
        (lambda d, same, t: 1.0, "3 numbers"),
        ("lvq3", "force must be"),
        (np.ones(3), "force must be"),
    ],
)
def test_a_bad_force_is_refused(force, message):
    with pytest.raises(ValueError, match=message):
        AsymmetricLVQClassifier(force, n_jobs=2).fit(*oracles.bumps())


@pytest.mark.parametrize(
    "kind", [AsymmetricGLVQClassifier, AsymmetricLVQ1Classifier, SymmetricLVQ1Classifier]
)
def test_the_best_codebook_of_the_best_candidate_is_kept(kind):
    X, y = oracles.bumps(60, noise=2)
    model = kind(max_epochs=12, learning_rate=(0.001, 0.05, 0.5), random_state=0).fit(X, y)
    error = 1 - model.score(X, y)
    assert error == pytest.approx(model.history_["error"].min())
    assert error == pytest.approx(model.history_["error"][model.best_epoch_])
    alone = [
        1 - model.clone().set_params(learning_rate=rate).fit(X, y).score(X, y)
        for rate in model.learning_rate
    ]
    assert error == pytest.approx(min(alone))


def test_a_diverging_candidate_leaves_the_dba_start():
    X, y = oracles.bumps(60, noise=2)
    model = AsymmetricLVQ1Classifier(learning_rate=1e30, random_state=0).fit(X, y)
    np.testing.assert_allclose(
        model.prototypes_, KMeansDBAClassifier().fit(X, y).prototypes_, atol=1e-5
    )


def test_patience_grows_with_the_last_gain():
    outcome = CandidateResult(Candidate(1, 1), score=(0.1, 0), last_gain=300)
    assert not outcome.is_stale(599)
    assert outcome.is_stale(600)
    X, y = oracles.bumps()
    for stopping, epochs in [(True, 20), (False, 40)]:
        model = AsymmetricGLVQClassifier(max_epochs=40, early_stopping=stopping).fit(X, y)
        assert len(model.history_["cost"]) == epochs + 1


@pytest.mark.parametrize("glitch", [-9999, 1e100])
def test_a_glitch_does_not_enlarge_a_streams_later_steps(glitch):
    X, y = oracles.bumps(30)
    model = AsymmetricGLVQClassifier(max_epochs=5, random_state=0).fit(X, y)
    before, bad = model.prototypes_, X[0].copy()
    bad[0, 5] = glitch
    model.partial_fit(bad, y[0]).partial_fit(X, y)
    assert np.abs(model.prototypes_ - before).max() < 0.5


def test_a_stream_uses_each_given_start_when_its_class_comes():
    X, _ = oracles.bumps()
    model = AsymmetricLVQClassifier(glvq_force, init={0: [X[3]], 1: [X[4]]}, learning_rate=1e-9)
    model.partial_fit(X[0], 0).partial_fit(X[1:3], [1, 2])
    np.testing.assert_allclose(model.prototypes_, X[[3, 4, 2]], atol=1e-5)
