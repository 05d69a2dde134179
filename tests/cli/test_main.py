import re
import subprocess
import sys
from pathlib import Path

import pytest
from benchmarking.toys import TOY, write_dataset
from cli.commands import invoke

import aeon_lvq
from aeon_lvq.cli import main


@pytest.fixture(autouse=True)
def files(_empty_folder):
    write_dataset(Path("data"), "Small")


def test_help_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "aeon_lvq", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"aeon", "numpy", "pandas", "sklearn", "matplotlib"}
    assert "Examples:" in done.stdout


def test_help_lists_each_option_once_under_headings():
    text = invoke("fit --help").stdout.partition("\nOptions:\n")[2]
    sections = re.split(r"\n\n(\S.*):\n", text)
    under = dict(zip(["Options", *sections[1::2]], sections[::2], strict=True))
    assert "--help" in under["Options"]
    assert "--cv-by" in under["Scoring"]
    assert "--board" in under["Size and speed on a device"]
    assert "--penalty" in under["Events in a recording"]
    listed = re.findall(r"^  (?:-\w, )?(--[\w-]+)", text, re.MULTILINE)
    flags = [each.opts[-1] for each in main.commands["fit"].params[1:]]
    assert sorted(listed) == sorted([*flags, "--help"])


def test_version():
    assert aeon_lvq.__version__ in invoke("--version").stdout


def test_benchmark_then_report(tmp_path):
    pytest.importorskip("matplotlib")
    command = f"benchmark --data data --out out --folds 2 --classifiers {TOY}"
    result = invoke(f"{command} --progress")
    assert (result.exit_code, result.stdout) == (0, "out: 2 done, 0 kept from before, 0 failed\n")
    assert "2/2 tasks" in result.stderr
    assert "left" in result.stderr
    result = invoke(f"""{command} --quiet --classifiers 'bad={TOY}(trouble="raise")'""")
    assert (result.exit_code, result.stdout) == (1, "out: 0 done, 2 kept from before, 2 failed\n")
    assert result.stderr == "Error: bad on Small (split 0, 1): RuntimeError: cannot fit\n"
    page = tmp_path / invoke("report out").stdout.strip()
    assert "Small" in page.read_text()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("--nothing", "No such option"),
        ("nothing", "No such command"),
        ("benchmark", "--out"),
        ("benchmark --out out --prototypes 1,x", "whole numbers"),
        ("benchmark --out out --resamples 3", "needs --protocol resamples"),
        ("benchmark --out out --data data --datasets No", "No_TRAIN"),
        ("benchmark --out out --classifiers glvq(", "cannot read"),
        ("report data", "no results"),
        ("report nowhere", "does not exist"),
    ],
)
def test_a_mistake_is_one_line(command, message):
    result = invoke(command)
    assert result.exit_code != 0
    assert result.stdout == ""
    (line,) = result.stderr.splitlines()
    assert message in line


def test_a_warning_is_one_line():
    with open("data/Small/Small_TEST.tsv", "a") as file:
        file.write("1\t1\tNaN" + "\t1" * 6 + "\n")
    result = invoke(f"benchmark --data data --out out --quiet --folds 2 --classifiers {TOY}")
    assert result.exit_code == 0
    (line,) = result.stderr.splitlines()
    assert line.startswith("Warning: ")


def test_a_missing_extra_is_one_line(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = invoke(f"benchmark --data data --out out --quiet --classifiers {TOY} --dask unused")
    (line,) = result.stderr.splitlines()
    assert "pip install '.[dask]'" in line
