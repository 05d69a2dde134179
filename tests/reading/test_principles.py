"""No table is changed in silence, and the advice of every message leads to the right read."""

import numpy as np
import pandas as pd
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


STEPS, WAVE = np.arange(60), np.sin(np.arange(60) / 3)
DATES = pd.date_range("2024-03-01 10:00", periods=60, freq="h")


def followed(frame):
    """What a frame reads as, once the first advice of its only warning is taken."""
    (warning,) = read_series(frame, ReadOptions()).report.warnings
    found = read_series(frame, ReadOptions(**advice_in(warning)[0]))
    assert not found.report.warnings
    return found


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("person", np.repeat([0, 1, 2, 1, 0, 3], 10)),
        ("case (°C)", np.repeat([31, 32, 33, 34], 15)),
        ("Id", np.repeat([0, -5, -10], 20)),
        ("target", np.repeat([20, 40, 60], 20)),
        ("step_count", STEPS + 100),
        ("uv_index", STEPS),
    ],
)
def test_a_sensor_that_is_named_like_a_key_is_not_dropped_in_silence(name, values):
    found = followed(pd.DataFrame({"time": DATES, name: values, "x": WAVE}))
    assert found.X.tolist() == [[values.tolist(), WAVE.tolist()]]


@pytest.mark.parametrize("digits", ["%Y%m%d%H", "%Y%m%d%H%M", "%Y%m%d%H%M%S"])
def test_dates_that_are_written_as_numbers(digits):
    found = followed(pd.DataFrame({"time": DATES.strftime(digits).astype("i8"), "x": WAVE}))
    assert found.metadata.rate == pytest.approx(1 / 3600)


def test_a_unit_that_is_not_known_is_not_taken_for_seconds():
    for name, rate in {"Time (hr)": 4 / 3600, "time (years)": None, "date": None}.items():
        found = read_series(pd.DataFrame({name: STEPS / 4, "x": WAVE}), ReadOptions())
        assert found.metadata.rate == (rate and pytest.approx(rate))
        assert len(found.report.warnings) == (rate is None)


def test_a_clock_that_runs_on_casts_doubt_on_one_that_starts_again():
    clocks = {"Test_Time(s)": STEPS * 10.0, "Step_Time(s)": STEPS % 20 * 10.0}
    assert followed(pd.DataFrame({**clocks, "x": WAVE})).X.tolist() == [[WAVE.tolist()]]


def test_a_column_that_is_named_like_an_id_is_no_channel_in_silence():
    frame = pd.DataFrame({"trip_id": STEPS // 20, "time": DATES, "speed": WAVE, "label": "a"})
    assert followed(frame).X.tolist() == WAVE.reshape(3, 1, 20).tolist()


def test_half_precision_is_read():
    frame = pd.DataFrame({"time": DATES, "x": WAVE.astype("f2")})
    assert read_series(frame, ReadOptions()).X.tolist() == [[WAVE.astype("f2").tolist()]]
