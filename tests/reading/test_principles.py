"""No table is changed in silence, and the advice of every message leads to the right read."""

import numpy as np
import pytest
from known_tables import DOUBTFUL_SENSORS, PLAIN_SENSORS, known_table

from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.read import read_series
from aeon_lvq._utils.messages import advice_in

SEEDS = range(12)
TABLES_A_SEED = 25


def tables(seed, sensors):
    return (known_table(np.random.default_rng([seed, k]), sensors) for k in range(TABLES_A_SEED))


def attempt(source, table, **options):
    """Whether the table is read rightly, and what is said about it."""
    try:
        found = read_series(source, ReadOptions(**options))
    except ValueError as error:
        return False, [error]
    is_right = (
        found.metadata.channels == tuple(table.channels)
        and [x.tolist() for x in found.X] == [x.tolist() for x in table.series]
        and (None if found.y is None else found.y.tolist()) == table.labels
        and found.metadata.rate == (table.rate and pytest.approx(table.rate, rel=0.01))
    )
    return is_right, found.report.warnings


def advice_works(table, n_steps=3, **options):
    """Whether a user who knows the table gets there by what the messages suggest."""
    is_right, said = attempt(table.frame, table, **options)
    for suggested in [each for message in said for each in advice_in(message)]:
        values = {k: table.options.get(k) if v is ... else v for k, v in suggested.items()}
        if n_steps and not is_right and options | values != options:
            is_right = advice_works(table, n_steps - 1, **options | values)
    return is_right


@pytest.mark.parametrize("seed", SEEDS)
def test_a_sensor_whose_name_says_nothing_else_is_always_a_channel(seed):
    for table in tables(seed, PLAIN_SENSORS):
        is_right, said = attempt(table.frame, table, layout="long")
        assert is_right, (table.frame, said)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_wrong_guess_is_told_with_advice_that_works(seed):
    for table in tables(seed, PLAIN_SENSORS[:4] + DOUBTFUL_SENSORS):
        assert advice_works(table), (table.frame, attempt(table.frame, table))


@pytest.mark.parametrize("seed", SEEDS[:3])
def test_a_frame_is_read_as_its_file(seed, tmp_path):
    for table in tables(seed, PLAIN_SENSORS + DOUBTFUL_SENSORS):
        table.frame.to_csv(tmp_path / "a.csv", index=False)
        (one, said), (other, also) = (attempt(x, table) for x in (table.frame, tmp_path / "a.csv"))
        assert (one, len(said)) == (other, len(also)), (table.frame, said, also)
