import pickle
from collections import Counter

import numpy as np
import pytest
from fuzz_models import fuzz
from saved_models import FORMAT_1, stream_on, waves

from aeon_lvq import load_model
from aeon_lvq._storage.container import HEADER, MAGIC, pack, seal, unpack
from aeon_lvq._storage.values import store_value

GOOD = (FORMAT_1 / "slvq.lvq").read_bytes()


@pytest.fixture
def load(tmp_path):
    path = tmp_path / "bad.lvq"

    def load_bytes(content):
        # A new file each time: truncating one waits for the disk.
        path.unlink(missing_ok=True)
        path.write_bytes(content)
        return load_model(path)

    return load_bytes


def changed(name, place, value):
    """A sealed file with one field replaced by ``value``, or by what that makes of it."""
    tree, version = unpack(FORMAT_1 / f"{name}.lvq")
    node = tree
    *sections, key = place.split(".")
    for section in sections:
        node = node[section]
    node[key] = value(node[key]) if callable(value) else value
    return pack(tree, version)


def test_every_truncation_is_refused(load):
    for size in range(1, len(GOOD)):
        with pytest.raises(ValueError, match=r"bad\.lvq: the file is cut short"):
            load(GOOD[:size])


def test_every_altered_byte_is_refused(load):
    for at in range(len(GOOD)):
        with pytest.raises(ValueError, match="checksum" if at >= HEADER.size else r"bad\.lvq: "):
            load(GOOD[:at] + bytes([GOOD[at] ^ 1]) + GOOD[at + 1 :])


def array(code, shape, data=b""):
    return seal(f'{{"array":"{code}","shape":{shape}}}'.encode(), [data])


BAD_BYTES = {
    "empty": (b"", "not an aeon-lvq model"),
    "table": (b"label,t0,t1\n" * 9, "not an aeon-lvq model"),
    "pickle": (pickle.dumps({"a": 1}), "not an aeon-lvq model"),
    "longer": (GOOD + b"\n", "altered"),
    "newer": (HEADER.pack(MAGIC, 5, 0, 0), "format version 5.*upgrade"),
    "huge": (HEADER.pack(MAGIC, 1, 0, 2**31), "over the limit"),
    "huge JSON": (HEADER.pack(MAGIC, 1, 2**25, 0), "JSON takes.*over the limit"),
    "deep JSON": (seal(b"[" * 100_000, []), "malformed"),
    "not text": (seal(b"\xff", []), "malformed"),
    "no object": (seal(b"[]", []), "must be an object"),
    "spare bytes": (seal(b"{}", [b"abc"]), "belong to no array"),
    "objects": (array("|O", [1], bytes(8)), "unknown type"),
    "big-endian": (array(">f8", [1], bytes(8)), "unknown type"),
    "negative": (array("<f8", [-1]), "impossible shape"),
    "empty but vast": (array("<f8", [0, 2**62]), "impossible shape"),
    "unbacked": (array("<f8", [10**9]), "larger than the rest"),
    "no character": (array("<U1", [1], b"\xff" * 4), "does not have"),
}


@pytest.mark.parametrize("case", BAD_BYTES)
def test_a_bad_container_is_refused(load, case):
    content, message = BAD_BYTES[case]
    with pytest.raises(ValueError, match=message):
        load(content)


@pytest.mark.parametrize(
    ("name", "place", "value", "message"),
    [
        ("glvq", "estimator", "read_dataset", "no estimator 'read_dataset'"),
        ("glvq", "arguments.novel", 1, "has no 'novel'; upgrade"),
        ("glvq", "arguments.n_jobs", 0, "n_jobs must not be 0"),
        ("glvq", "arguments.init", {"code": "1"}, "arguments.init is not"),
        ("glvq", "training_data.channels", 3, "values must have the shape"),
        ("glvq", "state.classes", lambda a: a[::-1], "rising order"),
        ("glvq", "state.codebook.labels", lambda a: a + 1, "between 0 and 2"),
        ("glvq", "state.codebook.lengths", lambda a: a * 0, "lengths must hold"),
        ("glvq", "state.codebook.values", lambda a: a * np.nan, "values must hold"),
        ("glvq", "state.codebook.values", lambda a: a * 1e200, "values must hold"),
        ("glvq", "state.codebook.values", lambda a: a * 1e30, "near the prototypes"),
        ("glvq", "state.codebook.window", -1, "window must lie"),
        ("kmeans", "state.codebook.relevances", lambda a: a * 0, "relevances must hold"),
        ("kmeans", "state.codebook.relevances", np.float32, "relevances must have a type"),
        ("neighbor", "state.codebook.labels", lambda a: a * 0, "a prototype of each class"),
        ("relational", "state.mixtures", np.transpose, "mixtures must have the shape"),
        ("map", "state.columns", 1, "hold all the centres"),
        ("elastic", "state.sharpness", 0, "sharpness must lie"),
        ("elastic", "state.views.length", 9, "prototypes must have the shape"),
        ("elastic", "state.views.adaptive", True, "be empty in an adaptive"),
        ("elastic", "state.views.shape.relevances", np.negative, "relevances must hold"),
        ("elastic", "state.views.texture.lags", 5, "weights must have the shape"),
        ("elastic", "state.views.texture.labels", lambda a: a * 0, "name a class once"),
        ("elastic_stream", "state.views.shape.energy", lambda a: a * 0, "agree with the energy"),
    ],
)
def test_a_bad_field_is_named(load, name, place, value, message):
    with pytest.raises(ValueError, match=message):
        load(changed(name, place, value))


def test_a_random_state_cannot_point_outside_itself(load):
    state = np.random.MT19937(0).state
    state["state"]["pos"] = -(10**6)
    with pytest.raises(ValueError, match=r"arguments\.random_state"):
        load(changed("glvq", "arguments.random_state", {"generator": store_value(state)}))


@pytest.mark.parametrize(
    ("name", "argument", "value"),
    [
        ("slvq", "prototypes_per_class", 2**31),
        ("slvq", "prototypes_per_class", 10**30),
        ("slvq", "prototype_length", 2**31),
        ("slvq", "learning_rate", 10**400),
        ("map", "n_clusters", 2**63),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_vast_argument_stops_training_with_its_name(load, name, argument, value):
    model = load(changed(name, f"arguments.{argument}", value))
    with pytest.raises(ValueError, match=f"{argument} must be"):
        stream_on(model, waves(3, 0)[0])


@pytest.mark.slow
def test_mutated_contents_are_refused_or_work(tmp_path):
    outcomes = Counter(fuzz(seed, tmp_path) for seed in range(600))
    assert outcomes["refused"] > 300
    assert outcomes["used"] > 50
