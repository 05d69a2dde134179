"""Small models of every kind, and the files that pin their answers.

``python tests/saved_models.py FOLDER`` writes those files, once for each new format.
"""

import json
import pickle
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from machines import pairs_of_tones
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

import aeon_lvq
from aeon_lvq._estimators import KINDS

STORED = Path(__file__).parent / "storage"
FORMAT_1 = STORED / "format_1"
_OTHERS = ("EventSpotter", "PrototypeAnomalyDetector")
# The classifiers and clusterers, and the keys of ``trained_models``.
ESTIMATORS = [name for name in KINDS if name not in _OTHERS]
NAMES = ["elastic", "elastic_shape", "elastic_stream", "glvq", "alvq", "slvq", "generic", "kmeans"]
NAMES += ["neighbor", "selection", "relational", "quantizer", "gas", "map"]


def waves(count, seed, unequal=False):
    """Series of two channels, in three classes."""
    rng = np.random.default_rng(seed)
    y = np.arange(count) % 3
    X = []
    for case, label in enumerate(y):
        times = np.linspace(0, 1, 8 + unequal * (case % 4))
        clean = [np.sin(3 * (label + 1) * times), label * times]
        X.append(np.round(clean + 0.4 * rng.normal(size=(2, len(times))), 2))
    return (X if unequal else np.array(X)), np.array(["jog", "run", "walk"])[y]


def trained_models():
    """By the name of its file: each estimator, and each optional part of the format."""
    X, y = waves(18, 0)
    ragged, numbers = waves(18, 0, unequal=True)[0], np.arange(18) % 3 - 1
    quick = {"max_epochs": 3, "random_state": 0}
    stream = aeon_lvq.ElasticLVQClassifier(random_state=0)
    stream.partial_fit(X[:9], y[:9], classes=["sit"]).partial_fit(X[9:], y[9:])
    return {
        "elastic": aeon_lvq.ElasticLVQClassifier(**quick).fit(X, y),
        "elastic_shape": aeon_lvq.ElasticLVQClassifier(texture=False, **quick).fit(ragged, y),
        "elastic_stream": stream,
        "glvq": aeon_lvq.AsymmetricGLVQClassifier({"jog": 2, "run": 1, "walk": 1}, **quick).fit(
            ragged, y
        ),
        "alvq": aeon_lvq.AsymmetricLVQ1Classifier(init=X[:3], **quick).fit(X, numbers),
        "slvq": aeon_lvq.SymmetricLVQ1Classifier(window=0.3, **quick).fit(X, y == "run"),
        "generic": aeon_lvq.AsymmetricLVQClassifier(
            "lvq1", max_epochs=3, random_state=np.random.RandomState(0)
        ).fit(X, y.astype(object)),
        "kmeans": aeon_lvq.KMeansDBAClassifier(class_weight={0: 3.0}, random_state=0).fit(
            ragged, numbers
        ),
        "neighbor": aeon_lvq.DTWNeighborClassifier().fit(X.astype(np.float32), y),
        "selection": aeon_lvq.PrototypeSelectionClassifier("drop3", class_weight={"run": 2}).fit(
            X.astype(np.float32), y
        ),
        "relational": aeon_lvq.RelationalGLVQClassifier(
            n_landmarks=9, max_iter=3, random_state=0
        ).fit(X, y),
        "quantizer": aeon_lvq.VectorQuantizer(3, **quick).fit(ragged),
        "gas": aeon_lvq.NeuralGas(3, random_state=np.random.default_rng(0)).partial_fit(X),
        "map": aeon_lvq.SelfOrganizingMap((2, 2), **quick).fit(X),
    }


def outputs(model, X):
    """Everything that a model says about ``X``."""
    if hasattr(model, "steps"):
        return {"predict": model.predict(X), "predict_proba": model.predict_proba(X)}
    if hasattr(model, "predict_events"):
        confidences = [event.confidence for event in model.predict_events(X[0])]
        return {"predict": model.predict(X[0]), "confidences": np.array(confidences)}
    if hasattr(model, "threshold_"):
        return {"predict": model.predict(X), "novelty_score": model.novelty_score(X)}
    said = {
        "predict": model.predict(X),
        "predict_proba": model.predict_proba(X),
        "prototype_distances": model.prototype_distances(X),
        "prototype": model.prototypes_[-1],
    }
    if hasattr(model, "novelty_score"):
        said["novelty_score"] = model.novelty_score(X)
        if not hasattr(model, "coefficients_") and len(set(model.prototype_labels_)) > 1:
            said["contributions"] = model.explain(X[0]).rival.contributions
    return said


def stream_on(model, X, new_class=False):
    """Teach the model one more batch, if it can learn from a stream."""
    if not hasattr(model, "partial_fit"):
        return model
    if not hasattr(model, "classes_"):
        return model.partial_fit(X)
    y = np.resize(model.classes_[::-1], len(X))
    if new_class and y.dtype.kind != "b":
        y[0] = "new" if y.dtype.kind in "USO" else 7
    return model.partial_fit(X, y)


class Tagged(aeon_lvq.ElasticLVQClassifier):
    """A user's subclass, with an argument and a fitted attribute of its own."""

    def __init__(self, tag="mine", random_state=None):
        self.tag = tag
        super().__init__(max_epochs=2, random_state=random_state)

    def _fit(self, X, y):
        super()._fit(X, y)
        self.count_ = len(X)


def attract(distances, same_class, epoch):
    return same_class / epoch


def doubled(X):
    return [2 * x for x in X]


def long_waves(count, seed):
    """Series of one channel, long enough for every part of the elastic model."""
    rng = np.random.default_rng(seed)
    y = np.arange(count) % 2
    clean = np.sin(np.outer(y + 2, np.linspace(0, 6, 40)) + rng.random((count, 1)))
    return np.round(clean + rng.normal(size=clean.shape), 2)[:, np.newaxis], y


def only_pickled():
    """What a pickle may hold beside ``trained_models``."""
    X, y = waves(18, 0)
    quick = {"max_epochs": 3, "random_state": 0}
    forced = aeon_lvq.AsymmetricLVQClassifier(attract, **quick).fit(X, y)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        aeon_lvq.save_model(forced, Path(folder, "model.lvq"))
        forceless = aeon_lvq.load_model(Path(folder, "model.lvq"))
    elastic = aeon_lvq.ElasticLVQClassifier(max_length=24, **quick)
    return {
        "elastic_long": elastic.clone().fit(*long_waves(40, 0)),
        "elastic_continued": elastic.clone().fit(*long_waves(12, 0)).partial_fit(*long_waves(4, 1)),
        "function": forced,
        "missing_function": forceless,
        "pipeline": make_pipeline(FunctionTransformer(doubled), elastic.clone()).fit(X, y),
        "subclass": Tagged("theirs", 0).fit(X, y),
    }


def bursts(count, seed):
    """Series in which a class has its own shape anywhere, so that every view has a say."""
    rng = np.random.default_rng(seed)
    y = np.arange(count) % 3
    X = rng.normal(0, 0.5, (count, 1, 48))
    for x, label in zip(X, y, strict=True):
        start = rng.integers(30)
        x[0, start : start + 18] += 2 * np.sin(np.arange(18) * (0.4 + 0.3 * label))
    return np.round(X, 2), np.array([b"low", b"mid", b"high"])[y]


def taps(count, seed):
    """One recording, and its events."""
    x = np.random.default_rng(seed).normal(0, 0.1, (1, 60 * count))
    events = [(60 * k + 20, 60 * k + 36, ("tap", "dip")[k % 2]) for k in range(count)]
    for start, end, label in events:
        x[0, start:end] += np.hanning(16) * (1 if label == "tap" else -1)
    return np.round(x, 2), events


def later_parts():
    """The parts of the format that need longer series, names or a recording."""
    elastic, (X, y) = aeon_lvq.ElasticLVQClassifier(max_epochs=3, random_state=0), bursts(30, 0)
    frames = [pd.DataFrame({"lift": x[0]}) for x in X]
    x, events = taps(12, 0)
    models = {
        "motif": elastic.clone().fit(frames, y),
        "motif_budget": elastic.clone().set_params(max_bytes=1500).fit(X, y),
        "motif_continued": elastic.clone().fit(X, y).partial_fit(*bursts(6, 1)),
        "spotter": aeon_lvq.EventSpotter(classifier=elastic, random_state=0).fit([x], [events]),
    }
    assert len(models["motif"].view_weights_) == 3
    assert "motif" in models["motif_budget"].view_weights_
    return models | parts_of_format_3() | parts_of_format_4()


def parts_of_format_3():
    elastic, (X, y) = aeon_lvq.ElasticLVQClassifier(max_epochs=3, random_state=0), bursts(30, 0)
    detector = aeon_lvq.PrototypeAnomalyDetector(0.1, max_bytes=2000, random_state=0)
    models = {
        "motif_frames": elastic.clone().set_params(frames=True, max_bytes=2500).fit(X, y),
        "motif_quick": elastic.clone().set_params(max_operations=9000).fit(X, y),
        "adapted": elastic.clone().fit(*waves(18, 0)).adapt(waves(2, 1)[0], ["jog", "sit"]),
        "motif_detector": detector.fit(X[y == b"low"]).partial_fit(X[y == b"mid"]),
    }
    assert "frame_shape" in models["motif_frames"].view_weights_
    assert "shape" not in models["motif_quick"].view_weights_
    return models


def parts_of_format_4():
    model = aeon_lvq.ElasticLVQClassifier(views=["shape", "motif"], max_epochs=3, random_state=0)
    assert model.fit(*pairs_of_tones(100, 0))._model.views[1].codebook.landmarks
    return {"motif_landmarks": model}


def questions(name):
    """The series on which a stored model's answers are pinned."""
    if name == "spotter":
        return [taps(3, 2)[0]]
    if name.startswith("motif"):
        return list(bursts(3, 2)[0])
    if name in ("elastic_long", "elastic_continued"):
        return list(long_waves(3, 2)[0])
    return waves(3, 2, unequal=True)[0]


def plain(values):
    if values.dtype.kind == "S":
        return [repr(value) for value in values.tolist()]
    if values.dtype.kind != "f":
        return values.tolist()
    return np.vectorize(lambda value: float(f"{value:.8g}"))(values).tolist()


def write_fixtures(folder):
    """Files, pickles and answers in a new ``folder``."""
    (folder / "pickles").mkdir(parents=True)
    saved, lines = trained_models() | later_parts(), []
    for name, model in (saved | only_pickled()).items():
        if name in saved:
            aeon_lvq.save_model(model, folder / f"{name}.lvq")
        (folder / "pickles" / f"{name}.pkl").write_bytes(pickle.dumps(model, 4))
        X = questions(name)
        said = {key: plain(values) for key, values in outputs(model, X).items()}
        lines.append(f'"{name}": ' + json.dumps({"X": [x.tolist() for x in X], **said}))
    unfitted = [getattr(aeon_lvq, name)(n_jobs=2) for name in ESTIMATORS]
    (folder / "pickles" / "unfitted.pkl").write_bytes(pickle.dumps(unfitted, 4))
    (folder / "pickles" / "expected.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    # Imported by its name, so that the pickles refer to this module and not to __main__.
    import saved_models

    saved_models.write_fixtures(Path(sys.argv[1]))
