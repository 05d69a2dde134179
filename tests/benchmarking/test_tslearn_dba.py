import numpy as np
import pytest

from aeon_lvq.benchmarking._specification import parse_classifier


def test_centroids_and_predictions_on_two_channels_of_unequal_length():
    pytest.importorskip("tslearn")
    levels = [(0, 4), (2, 6), (10, 0), (12, 0)]
    X = [np.repeat(np.array(level, float)[:, None], 5, axis=1) for level in levels]
    model = parse_classifier("tslearn-dba").build().fit(X, np.array(["a", "a", "b", "b"]))
    np.testing.assert_allclose(model.centroids_[0], [[1, 5]] * 5)
    assert model.predict([X[3][:, :3], X[0]]).tolist() == ["b", "a"]
