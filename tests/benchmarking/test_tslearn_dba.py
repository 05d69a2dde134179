import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

CHECK = """
import numpy as np
from aeon_lvq.benchmarking._specification import parse_classifier

levels = [(0, 4), (2, 6), (10, 0), (12, 0)]
X = [np.repeat(np.array(level, float)[:, None], 5, axis=1) for level in levels]
model = parse_classifier("tslearn-dba").build().fit(X, np.array(["a", "a", "b", "b"]))
np.testing.assert_allclose(model.centroids_[0], [[1, 5]] * 5)
print(*model.predict([X[3][:, :3], X[0]]))
"""


@pytest.mark.skipif(not find_spec("tslearn"), reason="needs tslearn")
@pytest.mark.slow
def test_centroids_and_predictions_on_two_channels_of_unequal_length():
    # In a process of its own, to spare the long compilation of tslearn's kernels.
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    assert subprocess.check_output([sys.executable, "-c", CHECK], env=environment).split() == [
        b"b",
        b"a",
    ]
