"""Files that users may hold. Never write them again: a new format gets a new folder."""

import hashlib
import json
import struct

import numpy as np
import pytest
from saved_models import FORMAT_1, outputs, stream_on

from aeon_lvq import load_model

EXPECTED = json.loads((FORMAT_1 / "expected.json").read_text())
X = [np.array(x) for x in EXPECTED.pop("X")]


@pytest.mark.parametrize("name", EXPECTED)
def test_a_file_of_format_1_answers_as_it_did(name):
    model = load_model(FORMAT_1 / f"{name}.lvq")
    said = outputs(model, X)
    assert repr(said["predict"].tolist()) == repr(EXPECTED[name]["predict"])
    for key in EXPECTED[name].keys() - {"predict"}:
        # The elastic views are float32, and round differently with each instruction set.
        tolerance = 1e-3 if name.startswith("elastic") else 1e-6
        np.testing.assert_allclose(said[key], EXPECTED[name][key], tolerance, 1e-7, err_msg=key)
    assert np.isfinite(stream_on(model, X).predict_proba(X)).all()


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
