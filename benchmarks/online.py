"""partial_fit on ECG5000: a shuffled stream against fit, and a stream that drifts."""

import copy

import numpy as np
from common import command_line, header, load, row

import aeon_lvq

KINDS = {
    aeon_lvq.ElasticLVQClassifier: {},
    aeon_lvq.AsymmetricGLVQClassifier: {},
    aeon_lvq.AsymmetricLVQ1Classifier: {"max_epochs": 50},
    aeon_lvq.SymmetricLVQ1Classifier: {"max_epochs": 50},
}


def main() -> None:
    (X, y), (test, truth) = load("ECG5000", command_line(__doc__).data)
    order = np.random.default_rng(0).permutation(len(truth))
    test, truth = test[order], truth[order]
    # Over the 4,500 test beats, each turns into its mirror image in time, and then upside down.
    angles = np.linspace(0, np.pi, len(test))[:, None, None]
    drifted = np.cos(angles) * test + np.sin(angles) * test[:, :, ::-1]
    batches = np.array_split(np.arange(len(test)), len(test) // 32)

    header("classifier", "`fit`", "streamed five times", "drift: frozen", "drift: learning")
    for kind, options in KINDS.items():
        fitted, streamed = kind(random_state=0, **options).fit(X, y), []
        for state in range(3):
            model, rng = kind(random_state=state), np.random.default_rng(state)
            for _ in range(5):
                for batch in np.split(rng.permutation(len(y)), range(32, len(y), 32)):
                    model.partial_fit(X[batch], y[batch])
            streamed.append(model.score(test, truth))

        learner, met = copy.deepcopy(fitted), []
        for batch in batches:
            met.append(
                [np.mean(m.predict(drifted[batch]) == truth[batch]) for m in (fitted, learner)]
            )
            learner.partial_fit(drifted[batch], truth[batch])
        late = np.mean(met[-len(met) // 4 :], axis=0)
        accuracies = [fitted.score(test, truth), np.mean(streamed), *late]
        row(f"`{kind.__name__}`", *(f"{100 * value:.1f}" for value in accuracies))


if __name__ == "__main__":
    main()
