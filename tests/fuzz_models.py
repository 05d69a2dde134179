"""A fuzzer of model files' contents.

``python tests/fuzz_models.py SECONDS`` fuzzes for longer than the tests do.
"""

import copy
import json
import sys
import tempfile
import time
import warnings
from collections import Counter
from pathlib import Path

import numpy as np
from saved_models import STORED, outputs, stream_on

import aeon_lvq
from aeon_lvq._storage.container import pack, seal, unpack

NUMBERS = [0, 1, -1, 2, 3, 30, 31, 624, 10**6, 2**31 - 1, 2**31, 2**53, 2**63, 10**30, 10**400]
NUMBERS += [0.0, 0.5, -0.5, 5e-324, 1e-300, 1e-140, 1e-38, 1e-12, 1e-6, 1e4, 1e7, 1e11, 1e12]
NUMBERS += [-1e12, 1e20, 1e38, 1e100, 1e140, 1e165, 1e283, 1e300, 1.7e308]
OTHERS = [None, True, False, "", "glvq", "NeuralGas", "DTWNeighborClassifier", [], {}, [[0]]]
OTHERS += [{"tuple": []}, {"float": "nan"}, {"function": "f"}, {"dict": [[0, 1]]}]
OTHERS += [np.zeros(0), np.array(1), np.array(["a"]), np.ones((2, 2))]


def _places(node):
    keys = node if isinstance(node, dict) else range(min(len(node), 2))
    for key in keys:
        yield node, key
        if isinstance(node[key], dict | list):
            yield from _places(node[key])


def _mutated_array(array, rng):
    if array.ndim == 0 or array.size == 0 or array.dtype.kind in "US":
        return np.atleast_1d(array)[:: rng.choice([-1, 2])]
    choice = rng.integers(9)
    if choice == 0:
        return np.delete(array, -1, rng.integers(array.ndim))
    if choice == 1:
        return np.concatenate([array, array], rng.integers(array.ndim))
    if choice == 2:
        return array.astype(rng.choice(["f2", "f4", "f8", "i4", "i8", "u1", "?"]))
    if choice == 3:
        return rng.permutation(array.ravel()).reshape(array.shape)
    value = rng.choice([float(n) for n in NUMBERS if n < 10**400] + [np.nan, np.inf])
    values = array.astype(float)
    if choice < 6:
        values.flat[rng.integers(array.size)] = value
    else:
        values = values * value if choice < 8 else np.full(array.shape, value)
    return values.astype(np.float32 if array.dtype == np.float16 else array.dtype)


def mutated(tree, version, rng):
    """A sealed file in which up to three fields of ``tree`` are changed."""
    tree = copy.deepcopy(tree)
    for _ in range(rng.choice([1, 1, 2, 3])):
        places = list(_places(tree))
        node, key = places[rng.integers(len(places))]
        chance = rng.random()
        if chance < 0.05:
            del node[key]
        elif chance < 0.1:
            other, name = places[rng.integers(len(places))]
            node[key] = copy.deepcopy(other[name])
        elif isinstance(node[key], np.ndarray) and chance < 0.95:
            with np.errstate(all="ignore"):
                node[key] = _mutated_array(node[key], rng)
        else:
            pool = NUMBERS if isinstance(node[key], int | float) and chance < 0.9 else OTHERS
            node[key] = copy.deepcopy(pool[rng.integers(len(pool))])
    content = pack(tree, version)
    if rng.random() < 0.85:
        return content
    # Change the JSON as text, which reaches the descriptions of the arrays.
    end = 24 + int.from_bytes(content[12:16], "little")
    text = bytearray(content[24:end])
    digits = [at for at, byte in enumerate(text) if chr(byte).isdigit()]
    at = rng.choice(digits) if digits else 0
    text[at : at + 1] = json.dumps((NUMBERS + OTHERS[:9])[rng.integers(len(NUMBERS) + 9)]).encode()
    return seal(bytes(text), [content[end:-32]], version)


def _check_answers(model, X):
    try:
        said = outputs(model, X)
    except ValueError as error:
        if "check its units" not in str(error):
            raise
        return
    for name, values in said.items():
        assert values.dtype.kind != "f" or not np.isnan(values).any(), name
    if hasattr(model, "threshold_"):
        return
    assert np.isfinite(said["prototype_distances"]).all()
    assert np.allclose(said["predict_proba"].sum(axis=1), 1)


def _spot(spotter, rng):
    try:
        with warnings.catch_warnings(action="ignore"):
            events = spotter.predict_events(rng.normal(size=(1, 200)))
    except (ValueError, TypeError) as error:
        return f"not spotted: {str(error)[:28]}"
    assert all(0 <= e.start < e.end <= 200 and 0 <= e.confidence <= 1 for e in events)
    return "used"


def fuzz(seed, folder):
    """Mutate one file; load it and use it. Raises for anything but a clear refusal."""
    rng = np.random.default_rng(seed)
    sources = sorted(STORED.glob("format_*/*.lvq"))
    path = folder / "mutated.lvq"
    path.unlink(missing_ok=True)
    path.write_bytes(mutated(*unpack(sources[rng.integers(len(sources))]), rng))
    try:
        model = aeon_lvq.load_model(path)
    except ValueError as error:
        if not str(error).endswith(("; save it again", "; upgrade aeon-lvq")):
            raise
        return "refused"
    if hasattr(model, "predict_events"):
        return _spot(model, rng)
    X = rng.normal(size=(4, model.metadata_["n_channels"], 9))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        _check_answers(model, X)
        try:
            stream_on(model, X, new_class=seed % 2)
        except (ValueError, TypeError) as error:
            return f"not trained: {str(error)[:28]}"
        _check_answers(model, X)
    return "used"


if __name__ == "__main__":
    tally, seed = Counter(), 0
    with tempfile.TemporaryDirectory() as scratch:
        while time.process_time() < float(sys.argv[1]):
            try:
                tally[fuzz(seed, Path(scratch))] += 1
            except Exception as error:
                print(f"seed {seed}: {error!r}"[:200], flush=True)
            seed += 1
    print(seed, "files", *tally.most_common(), sep="\n")
