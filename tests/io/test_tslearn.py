import numpy as np
import pytest
from tslearn.utils import to_time_series_dataset

from aeon_lvq.io import from_tslearn, to_tslearn


@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize("lengths", [(5, 5), (5, 2, 7)])
def test_both_directions_agree_with_tslearn(channels, lengths):
    rng = np.random.default_rng(0)
    ours = [rng.normal(size=(channels, length)) for length in lengths]
    theirs = to_time_series_dataset([x.T for x in ours])
    np.testing.assert_array_equal(to_tslearn(ours), theirs, strict=True)
    back = from_tslearn(theirs)
    assert isinstance(back, np.ndarray) == (len(set(lengths)) == 1)
    for x, expected in zip(back, ours, strict=True):
        np.testing.assert_array_equal(x, expected, strict=True)


def test_only_padding_is_removed():
    np.testing.assert_array_equal(from_tslearn([[1, np.nan, 3, np.nan]]), [[[1, np.nan, 3]]])


@pytest.mark.parametrize(
    ("X", "message"), [([[np.nan]], "no values"), ([], "empty"), ([1, 2], "must be")]
)
def test_bad_input(X, message):
    with pytest.raises(ValueError, match=message):
        from_tslearn(X)
