"""Reading many small files, one long one, and JSON, beside ``pandas.read_csv`` and ``json``.

python benchmarks/reading.py [--only files rows json] [--data FOLDER]

The files are made here, in FOLDER if one is given, where a second run finds them again.
"""

import json
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from common import command_line, extra_memory, header, once, row

from aeon_lvq import read_dataset

N_FILES, FILE_ROWS, N_ROWS = 10_000, 100, 5_000_000
N_JSON_FILES, JSON_ROWS = 100, 5000
LABELS = (",walk", ",run", ",sit")


def value_lines(count: int, decimals: int | None, seed: int = 0) -> list[str]:
    values = np.random.default_rng(seed).normal(size=(count, 3))
    values = values if decimals is None else values.round(decimals)
    return [",".join(map(repr, point)) for point in values.tolist()]


def make_files(folder: Path, timed: bool) -> list[Path]:
    paths = [folder / f"class{k % 10}" / f"take{k}.csv" for k in range(N_FILES)]
    if not paths[-1].exists():
        texts = []
        for seed in range(100):
            lines = value_lines(FILE_ROWS, 4, seed)
            if timed:
                lines = ["time,x,y,z", *(f"{k / 100},{line}" for k, line in enumerate(lines))]
            texts.append("\n".join(lines) + "\n")
        for k, path in enumerate(paths):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(texts[k % len(texts)])
    return paths


def make_long_file(root: Path, decimals: int | None, labelled: bool) -> Path:
    path, part = root / f"rows-{decimals}-{labelled}.csv", root / "unfinished"
    if not path.exists():
        lines = value_lines(50_000, decimals)
        with part.open("w") as file:
            file.write("time,x,y,z" + ",label" * labelled + "\n")
            for number, start in enumerate(range(0, N_ROWS, len(lines))):
                end = LABELS[number % 3] * labelled + "\n"
                file.writelines(f"{k / 100},{line}{end}" for k, line in enumerate(lines, start))
        part.rename(path)
    return path


def compare(name: str, peer: Callable[[], object], ours: Callable[[], object]) -> list[str]:
    theirs, mine = once(peer), once(ours)
    return [name, f"{theirs:.2f} s", f"{mine:.2f} s", f"{mine / theirs:.2f}"]


def read_csv_loop(paths: list[Path], has_header: bool) -> None:
    for path in paths:
        pd.read_csv(path, header=0 if has_header else None)


def many_files(root: Path) -> None:
    header(f"{N_FILES:,} files of {FILE_ROWS} rows", "`read_csv` loop", "`read_dataset`", "ratio")
    for name, timed in [("time, x, y, z", True), ("x, y, z with no header", False)]:
        folder = root / f"files-{timed}"
        paths = make_files(folder, timed)
        # Warm up pandas, and the system's cache of the files.
        read_csv_loop(paths[:100], timed)
        for path in paths:
            path.read_bytes()
        row(*compare(name, partial(read_csv_loop, paths, timed), partial(read_dataset, folder)))


def long_file_row(name: str, path: Path) -> None:
    pd.read_csv(path, nrows=1000)
    path.read_bytes()
    peaks = []
    cells = compare(
        name,
        lambda: pd.read_csv(path),
        lambda: peaks.append(extra_memory(lambda: read_dataset(path))),
    )
    row(*cells, f"{peaks[0] / (8 * 3 * N_ROWS):.2f}")


def one_long_file(root: Path) -> None:
    header(f"{N_ROWS:,} rows", "`read_csv`", "`read_dataset`", "ratio", "peak memory / array")
    long_file_row("time, x, y, z to 4 decimals, label", make_long_file(root, 4, labelled=True))
    long_file_row("time, x, y, z to 17 digits", make_long_file(root, None, labelled=False))


def json_files(root: Path) -> None:
    header(f"{N_JSON_FILES} files of JSON", "`json.load`", "`read_dataset`", "ratio")
    values = np.random.default_rng(0).normal(size=(JSON_ROWS, 3)).round(4)
    frame = pd.DataFrame(values, columns=list("xyz")).assign(time=np.arange(JSON_ROWS) / 100)
    sensors = [{"name": name} for name in "xyz"]
    documents = {
        "a list for each channel": frame.to_dict("list"),
        "a record for each point": frame.to_dict("records"),
        "nested records": [
            {"t": t, "acc": {"x": x, "y": y, "z": z}} for x, y, z, t in frame.values
        ],
        "pandas' default": json.loads(frame.to_json()),
        "Edge Impulse": {
            "payload": {"interval_ms": 10, "sensors": sensors, "values": values.tolist()}
        },
    }
    for number, (name, document) in enumerate(documents.items()):
        paths = [root / f"json{number}" / f"take_{k}.json" for k in range(N_JSON_FILES)]
        paths[0].parent.mkdir(exist_ok=True)
        for path in paths:
            path.write_text(json.dumps(document))
        row(*compare(name, partial(load_json_loop, paths), partial(read_dataset, paths[0].parent)))


def load_json_loop(paths: list[Path]) -> None:
    for path in paths:
        with path.open() as file:
            json.load(file)


if __name__ == "__main__":
    sections = {"files": many_files, "rows": one_long_file, "json": json_files}
    arguments = command_line(__doc__, sections)
    with tempfile.TemporaryDirectory() as scratch:
        root = arguments.data or Path(scratch)
        root.mkdir(parents=True, exist_ok=True)
        for section in arguments.only:
            sections[section](root)
