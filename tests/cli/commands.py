"""Running the commands, on recordings made up here."""

import csv
import io
from pathlib import Path

import numpy as np
import pandas as pd
from click.testing import CliRunner

from aeon_lvq.cli import main


def invoke(command, **options):
    return CliRunner().invoke(
        main, command, prog_name="aeon-lvq", catch_exceptions=False, **options
    )


def output(command, **options):
    result = invoke(command, **options)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def rows(command, **options):
    return list(csv.DictReader(io.StringIO(output(command, **options))))


def error_line(command):
    """The one line that a mistake prints. It changes no file."""

    def files():
        return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    before, result = files(), invoke(command)
    assert (result.exit_code != 0, result.stdout) == (True, "")
    assert files() == before
    (line,) = result.stderr.splitlines()
    return line


def save(name, x, channels="xyz", rate=50, **columns):
    """One recording, with a row a time point."""
    table = pd.DataFrame(x.T.round(3), columns=list(channels)).assign(**columns)
    if rate:
        table.insert(0, "time", np.arange(len(table)) / rate)
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    table.to_csv(name, index=False)


def gesture(label, seed=0, length=20):
    """Three channels. A punch moves the first, and a wave the last."""
    x = np.random.default_rng(seed).normal(0, 0.2, (3, length))
    x[{"punch": 0, "wave": 2}[label]] += 2 * np.hanning(length)
    return x


def save_gestures(folder, each=3):
    for k in range(each):
        for label in ("punch", "wave"):
            save(f"{folder}/{label}/take{k}.csv", gesture(label, k))
