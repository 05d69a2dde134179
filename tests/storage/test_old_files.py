"""Files that users may hold. Never write them again: a new format gets a new folder."""

import hashlib
import json
import pickle
import struct

import numpy as np
import pytest
from saved_models import FORMAT_1, STORED, attract, outputs, plain, questions, stream_on, waves

from aeon_lvq import load_model, save_model

EXPECTED = json.loads((FORMAT_1 / "expected.json").read_text())
X = [np.array(x) for x in EXPECTED.pop("X")]
FORMATS = sorted(STORED.glob("format_*"))
ANSWERS = {at: json.loads((at / "pickles" / "expected.json").read_text()) for at in FORMATS}


def assert_answers(model, X, expected):
    said = outputs(model, X)
    assert repr(plain(said["predict"])) == repr(expected["predict"])
    # The elastic views are float32, and round differently with each instruction set.
    tolerance = (
        1e-3 if any(hasattr(model, name) for name in ("frames", "steps", "listen")) else 1e-6
    )
    for key in expected.keys() - {"predict", "X"}:
        np.testing.assert_allclose(said[key], expected[key], tolerance, 1e-7, err_msg=key)


def unpickled(folder, name):
    return pickle.loads((folder / "pickles" / f"{name}.pkl").read_bytes())


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_of_format_1_answers_as_it_did(name, tmp_path):
    model = load_model(FORMAT_1 / f"{name}.lvq")
    save_model(model, tmp_path / "again.lvq")
    for each in (model, load_model(tmp_path / "again.lvq")):
        assert_answers(each, X, EXPECTED[name])
    assert np.isfinite(stream_on(model, X).predict_proba(X)).all()


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.InconsistentVersionWarning")
@pytest.mark.parametrize(
    ("folder", "name"),
    [pytest.param(at, name, id=f"{at.name}-{name}") for at in FORMATS for name in ANSWERS[at]],
)
def test_a_stored_model_answers_as_it_did(folder, name):
    expected, model = ANSWERS[folder][name], unpickled(folder, name)
    series = [np.array(x) for x in expected["X"]]
    again = pickle.dumps(model)
    assert b"aeon_lvq._" not in again
    models = [model, pickle.loads(again)]
    # The files of format 1 have answers of their own.
    if folder != FORMAT_1 and (folder / f"{name}.lvq").exists():
        models.append(load_model(folder / f"{name}.lvq"))
    for each in models:
        assert_answers(each, series, expected)
    if name == "missing_function":
        with pytest.raises(ValueError, match=r"'attract'.*model\.force"):
            stream_on(model, series)
        model.force = attract
    if name == "motif_detector":
        assert np.isfinite(stream_on(model, series).novelty_score(series)).all()
    elif name not in ("spotter", "motif_budget", "motif_frames", "motif_quick"):
        assert np.isfinite(stream_on(model, series).predict_proba(series)).all()


@pytest.mark.parametrize("folder", FORMATS, ids=lambda folder: folder.name)
def test_pickles_keep_their_arguments_and_gain_the_newer_ones(folder):
    for model in unpickled(folder, "unfitted"):
        expected = type(model)(n_jobs=2).get_params()
        if folder == FORMAT_1 and "texture" in expected:
            # The default of that release.
            expected["prototypes_per_class"] = 3
        assert model.get_params() == expected
        assert not model.is_fitted
    model = unpickled(folder, "subclass")
    assert (model.tag, model.count_) == ("theirs", 18)
    assert unpickled(folder, "elastic").fit(*waves(9, 0)).is_fitted


@pytest.mark.parametrize("folder", ["format_2", "format_3"])
def test_a_model_whose_classes_were_edited_before_it_was_pickled(folder):
    X = questions("motif")
    for model, probabilities, labels in unpickled(STORED / folder, "edited").values():
        for each in (model, pickle.loads(pickle.dumps(model))):
            assert each.predict(X).tolist() == labels
            np.testing.assert_allclose(each.predict_proba(X), probabilities, 1e-3, 1e-7)


def test_the_manual_is_enough_to_read_a_file():
    content = (FORMAT_1 / "neighbor.lvq").read_bytes()
    magic, version, json_size, arrays_size = struct.unpack_from("<8sIIQ", content)
    assert (magic, version) == (b"\x89LVQ\r\n\x1a\n", 1)
    assert content[24 + json_size + arrays_size :] == hashlib.sha256(content[:-32]).digest()
    at = 24 + json_size

    def fetch(node):
        nonlocal at
        if "array" not in node:
            return node
        array = np.ndarray(node["shape"], node["array"], content, at)
        at += array.nbytes
        return array

    state = json.loads(content[24 : 24 + json_size], object_hook=fetch)["state"]
    assert state["classes"].tolist() == ["jog", "run", "walk"]
    last = state["codebook"]["values"].reshape(18, 2, 8)[-1]
    np.testing.assert_allclose(last, EXPECTED["neighbor"]["prototype"], 1e-6)
