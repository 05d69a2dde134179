"""EventSpotter with its defaults: accuracy, speed and memory.

``--data`` is a folder with ``subject1.csv`` and ``second-person.csv`` in ``streams/gestures``, and
``streams/postures/userNN_runNN.csv``, each with the columns time, the channels and label, and with
``field/spoken-digits.npz``.
"""

import re
import tracemalloc
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from time import process_time
from timeit import timeit
from typing import Any

import numpy as np
from aeon.classification.convolution_based import MiniRocketClassifier
from common import best, command_line, header, once, row
from field_tasks import digit_streams
from scipy.spatial.transform import Rotation
from synthetic_streams import GENERATORS, mixed

from aeon_lvq import EventSpotter, read_recordings
from aeon_lvq.spotting import events_of
from aeon_lvq.spotting._windows import window_batches

SETS = ["gestures", "postures"]
TIMED_WINDOWS = 400


@cache
def split(name: str, data: Path) -> tuple[list[Any], list[Any]]:
    if name == "postures":
        files = sorted(data.glob("streams/postures/user*.csv"))
        first = [file for file in files if int(file.name[4:6]) <= 10]
        return read_recordings(first), read_recordings(files[len(first) :])
    (whole,) = read_recordings(data / "streams/gestures/subject1.csv")
    middle = len(whole.labels) // 2
    middle += int(np.argmax(whole.labels[middle:] == "none"))
    train, test = (
        replace(whole, values=whole.values[:, at], times=whole.times[at], labels=whole.labels[at])
        for at in (slice(middle), slice(middle, None))
    )
    return [train], [test]


@cache
def fitted(name: str, data: Path) -> tuple[EventSpotter, float]:
    spotter, train = EventSpotter(random_state=0), split(name, data)[0]
    return spotter, once(spotter.fit, train)


def shuffled_clips(recordings: list[Any], background: bool) -> tuple[list[Any], list[str]]:
    clips = [
        (each.values[:, start:end], label)
        for each in recordings
        for start, end, label, _ in events_of(each.labels, None if background else "none")
    ]
    order = np.random.default_rng(0).permutation(len(clips))
    return [clips[index][0] for index in order], [clips[index][1] for index in order]


def report(names: tuple[str, str], spotter: EventSpotter, *test: Any) -> None:
    counts = spotter.evaluate(*test)
    totals = (each.total() for each in (counts.found, counts.missed, counts.false_alarms))
    row(*names, f"{100 * counts.f1:.1f}", *totals, spotter.window_, f"{spotter.penalty_:g}")


def accuracy_header(*names: str) -> None:
    header(*names, "F1", "found", "missed", "false alarms", "window", "penalty")


def recordings(data: Path) -> None:
    accuracy_header("data", "trained from")
    for name in SETS:
        report((name, "recordings"), fitted(name, data)[0], split(name, data)[1])


def turned(recording: Any, seed: int) -> Any:
    """With each accelerometer turned by 50 degrees about a random axis, as if worn otherwise."""
    rng, values = np.random.default_rng(seed), recording.values.astype(float)
    for first in (k for k, name in enumerate(recording.channels) if re.fullmatch("acc.*x", name)):
        axis = rng.normal(size=3)
        turn = Rotation.from_rotvec(50 * axis / np.linalg.norm(axis), degrees=True)
        values[first : first + 3] = turn.as_matrix() @ values[first : first + 3]
    return replace(recording, values=values)


def people(data: Path) -> None:
    """What a spotter does for somebody else."""
    accuracy_header("data", "tested on")
    second = read_recordings(data / "streams/gestures/second-person.csv")
    report(("gestures", "a second person"), fitted("gestures", data)[0], second)
    for seed in range(3):
        test = turned(split("gestures", data)[1][0], seed)
        report(("gestures", f"turned sensors {seed}"), fitted("gestures", data)[0], [test])
    train, test = digit_streams(data)
    report(("spoken digits", "unheard speakers"), EventSpotter(random_state=0).fit(*train), *test)


def clips(data: Path, background: bool = True) -> None:
    accuracy_header("data", "trained from")
    for name in SETS:
        train, test = split(name, data)
        spotter = EventSpotter(random_state=0).fit(*shuffled_clips(train, background))
        report((name, "clips" if background else "clips of events alone"), spotter, test)


def novelty(data: Path) -> None:
    clips(data, background=False)


def kinds(_: Path | None) -> None:
    accuracy_header("stream", "events")
    for make, count in GENERATORS.items():
        train, test = (make(np.random.default_rng(k), k * count) for k in (1, 2))
        report((make.__name__, str(make.__doc__)), EventSpotter(random_state=0).fit(*train), *test)


def speed(data: Path) -> None:
    header("data", "fit", "a window", "MiniRocket", "MiniRocket over ours", "a push of one hop")
    for name in SETS:
        (spotter, seconds), test = fitted(name, data), split(name, data)[1][0]
        window, hop = spotter.window_, spotter.hop_
        x = test.values[:, : window + (TIMED_WINDOWS - 1) * hop]
        windows = np.concatenate(list(window_batches(x, window, hop)))
        # Its time does not depend on how many windows it has learned from.
        peer = MiniRocketClassifier(n_kernels=2500, random_state=0)
        peer.fit(windows[::4], test.labels[window // 2 :: 4 * hop][: len(windows[::4])])
        ours, theirs = best(spotter.predict_events, x), best(peer.predict, windows)
        live = best(listen, spotter, x, hop)
        times = [f"{1e6 * each / len(windows):,.0f} µs" for each in (ours, theirs, live)]
        row(name, f"{seconds:.0f} s", *times[:2], f"{theirs / ours:.1f}x", times[2])


def listen(spotter: EventSpotter, x: np.ndarray, chunk: int) -> Any:
    listener = spotter.listen()
    for first in range(0, x.shape[1], chunk):
        listener.push(x[:, first : first + chunk])
    return listener


def scale(_: Path | None) -> None:
    header("points", "processor time", "the listener holds", "its peak")
    x, table = mixed(np.random.default_rng(0), 60)
    spotter = EventSpotter(window=64, penalty=4, random_state=0).fit(x, table)
    streams = [x[:, :16_000], np.tile(x[:, :16_000], 10)]
    # In turns of equal length, so that a busy moment of the machine favours neither.
    work = [partial(spotter.predict_events, each) for each in (streams[:1] * 10, streams[1])]
    turns = [[timeit(each, timer=process_time, number=1) for each in work] for _ in range(3)]
    times = np.min(turns, axis=0) / [10, 1]
    for stream, seconds in zip(streams, times, strict=True):
        tracemalloc.start()
        listener = listen(spotter, stream, 500)
        with_listener, peak = tracemalloc.get_traced_memory()
        del listener
        held = with_listener - tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        sizes = (f"{size / 1000:,.0f} kB" for size in (held, peak))
        row(f"{stream.shape[1]:,}", f"{seconds / times[0]:.1f}x", *sizes)


SECTIONS = {
    each.__name__: each for each in (recordings, people, clips, novelty, kinds, speed, scale)
}

if __name__ == "__main__":
    arguments = command_line(__doc__, SECTIONS)
    if arguments.data is None and set(arguments.only) - {"kinds", "scale"}:
        raise SystemExit("--data is needed for all but --only kinds scale")
    for section in arguments.only:
        SECTIONS[section](arguments.data)
