"""The parts of the scripts in ``benchmarks`` on which their figures rest."""

import numpy as np
import oracles
import pandas as pd
import pytest
from common import worst_loss
from flaws import FLAWS, Split
from suites import fingerprint


@pytest.mark.parametrize("name", ["a.py", "a.pyx", "kernels/a.h", "a.so"])
def test_a_change_to_any_file_empties_the_cache(tmp_path, name):
    (tmp_path / "kernels").mkdir()
    (tmp_path / name).write_text("1")
    before = fingerprint(tmp_path.rglob("*"))
    assert fingerprint(tmp_path.rglob("*")) == before
    (tmp_path / name).write_text("2")
    assert fingerprint(tmp_path.rglob("*")) != before


@pytest.mark.parametrize("name", [name for name in FLAWS if name != "clean"])
def test_a_flaw_changes_a_copy_and_keeps_a_label_for_each_series(name):
    def clean():
        return Split(*oracles.bumps(60), *oracles.bumps(60, seed=1))

    given = clean()
    flawed = FLAWS[name](given, np.random.default_rng(0))
    assert all(map(np.array_equal, given, clean()))
    assert not all(map(np.array_equal, given, flawed))
    assert (len(flawed.X), len(flawed.X_test)) == (len(flawed.y), len(flawed.y_test))


def test_the_worst_loss_is_named():
    assert worst_loss(pd.Series({"a": 90, "b": 70}), pd.Series({"b": 74.5, "a": 91})) == "4.5 on b"
