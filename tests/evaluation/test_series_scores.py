import numpy as np
import pytest

from aeon_lvq._evaluation.series_scores import score_classes


def score(n_common_right, n_rare_right):
    """Of 90 common series and 10 rare ones."""
    answers = [n_common_right, 90 - n_common_right + n_rare_right, 10 - n_rare_right]
    y, predictions = (
        np.repeat(["common", "rare"], [90, 10]),
        np.repeat(["common", "rare", "common"], answers),
    )
    return score_classes(y, predictions, np.unique(y))


def test_a_score_stands_beside_what_it_must_beat():
    found = score(81, 5)
    assert (found.accuracy, found.balanced_accuracy, found.largest_share) == (0.86, 0.7, 0.9)


@pytest.mark.parametrize(
    ("right", "doubt"),
    [
        ((90, 0), "no better than chance"),
        ((45, 6), "no better than chance"),
        ((81, 9), "largest class"),
    ],
)
def test_a_model_that_is_no_better_is_doubted(right, doubt):
    assert doubt in score(*right).doubt()


def test_a_good_model_is_not():
    assert score(89, 9).doubt() is None
