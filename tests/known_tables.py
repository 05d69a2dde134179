"""Random tables in which the role of every column is known."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

# None of these says that it is a clock, a counter or a key, though some contain such a word.
PLAIN_SENSORS = [
    *("ax", "gyro_z", "altimeter", "field_uT_x", "T_out", "T (C)", "T2", "centimeters", "load"),
    *("estimate", "odometer", "pressure", "candidate", "EMG 3", "sentiment", "humidity", "rpm"),
]
# These could name something else, so only their values can tell.
DOUBTFUL_SENSORS = [
    *("T", "rr_ms", "wind_ms", "reaction_time", "time_of_flight", "lifetime", "tempo", "ticks"),
    *("step_count", "count", "sample", "window", "run", "case", "speaker", "target", "activity"),
]
CLOCKS = {
    "time": lambda t: t.round(4),
    "t": lambda t: (t + 3).round(4),
    "Time (s)": lambda t: t.round(4),
    "time_ms": lambda t: (1000 * t + 70).round().astype(int),
    "millis": lambda t: (1000 * t + 90_000).round().astype(int),
    "timestamp": lambda t: (1000 * t).round().astype(int) + 1714558500000,
    "loggingTime": lambda t: (1000 * t).round().astype(int),
    "when": lambda t: pd.Timestamp("2024-03-05 09:00") + pd.to_timedelta(t.round(4), "s"),
}


def signal(rng, n):
    noise = rng.normal(size=n)
    kinds = {
        "noise": noise,
        "counts": rng.integers(0, 900, n),
        "drift": 20 + noise.cumsum() / 10,
        "step": np.repeat(20 + 3 * noise, rng.choice([5, 20]))[:n],
        "rise": rng.uniform(0, 1, n).cumsum(),
        "fall": 900 - rng.uniform(0, 1, n).cumsum(),
        "tally": (rng.random(n) < 0.3).cumsum(),
        "stay": np.full(n, 3.75),
    }
    return kinds[rng.choice(list(kinds))].round(2)


@dataclass
class KnownTable:
    frame: pd.DataFrame
    channels: list[str]
    series: list[np.ndarray]
    labels: list[str] | None
    rate: float | None
    # The right value of each option.
    options: dict


def known_table(rng, sensors):
    n, rate = rng.choice([20, 60, 400]), rng.choice([10, 25, 50])
    names = rng.choice(sensors, rng.integers(1, 4), replace=False).tolist()
    names = rng.permutation([*names, "x"]).tolist()
    clocks = rng.choice(list(CLOCKS), rng.choice([0, 1, 1, 1, 2]), replace=False).tolist()
    n_series = rng.choice([1, 1, 4])
    key = rng.choice(["id", "trial", "case_id"]).item() if n_series > 1 else None
    labels = ["walk", "run", "walk", "sit"][:n_series] if rng.random() < 0.5 else None
    has_counter, starts_again = rng.random() < 0.2, rng.random() < 0.5
    parts = []
    for number in range(n_series):
        points = np.arange(n) + (0 if starts_again else number * n)
        columns = {key: number + 1} if key else {}
        columns |= {"frame": points} if has_counter else {}
        columns |= {name: CLOCKS[name](points / rate) for name in clocks}
        columns |= {name: signal(rng, n) for name in names}
        parts.append(pd.DataFrame(columns | ({"label": labels[number]} if labels else {})))
    frame = pd.concat(parts, ignore_index=True)
    order = rng.choice(["plain", "plain", "newest first", "shuffled"]) if clocks else "plain"
    if order != "plain":
        frame = frame[::-1] if order == "newest first" else frame.sample(frac=1, random_state=0)
    series = [part[names].to_numpy(float).T for part in parts]
    options = {"channels": names, "time_unit": "ms", "layout": "long", "id_column": key or "none"}
    options["time_column"] = clocks[0] if clocks else "none"
    return KnownTable(frame, names, series, labels, rate if clocks else None, options)
