import numpy as np
import pytest

from aeon_lvq._reading.files import limits
from aeon_lvq.io import read_dataset


def test_npy_padding(tmp_path):
    np.save(tmp_path / "a.npy", np.array([[1, 2, np.nan], [3, 4, 5]], ">f4"))
    X, y = read_dataset(tmp_path / "a.npy")
    assert ([x.tolist() for x in X], X[0].dtype, y) == ([[[1, 2]], [[3, 4, 5]]], float, None)


def test_npz_keeps_the_labels_type(tmp_path):
    np.savez(tmp_path / "a.npz", X=np.arange(12).reshape(2, 2, 3), y=np.int8([7, -1]))
    X, y = read_dataset(tmp_path / "a.npz")
    np.testing.assert_array_equal(X, np.arange(12.0).reshape(2, 2, 3), strict=True)
    np.testing.assert_array_equal(y, np.int8([7, -1]), strict=True)


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"X": np.ones((2, 3)), "y": np.array(["a", None])}, "Python objects"),
        ({"X": np.ones((2, 3)), "y": [1]}, "2 series"),
        ({"X": np.ones((2, 3)), "kind": [1, 2]}, "label_column"),
        ({"X": np.ones((2, 30, 1))}, "tslearn"),
        ({"X": [[1, np.inf]]}, "infinite"),
    ],
)
def test_faults_are_named(tmp_path, arrays, message):
    np.savez(tmp_path / "a.npz", **arrays)
    with pytest.raises(ValueError, match=message):
        read_dataset(tmp_path / "a.npz")


def test_a_header_that_claims_too_much_allocates_nothing(tmp_path):
    with (tmp_path / "a.npy").open("wb") as file:
        header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6)}
        np.lib.format.write_array_header_1_0(file, header)
    with pytest.raises(ValueError, match="too short"):
        read_dataset(tmp_path / "a.npy")


@pytest.mark.parametrize(
    ("name", "message"), [("a.npz", "unpacks to"), ("a.xlsx", "unpacks to"), ("a.csv", "has")]
)
def test_size_limit(tmp_path, monkeypatch, name, message):
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    with (tmp_path / name).open("wb") as file:
        (np.save if name == "a.csv" else np.savez_compressed)(file, np.zeros(10_000))
    with pytest.raises(ValueError, match=f"the file {message} .* over the limit"):
        read_dataset(tmp_path / name)
