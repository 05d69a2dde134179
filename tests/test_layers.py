"""Imports point one way, and the light entry points stay light."""

import re
import subprocess
import sys
from pathlib import Path

import aeon_lvq

LAYERS = [
    "_moved",
    "_estimators",
    "_utils",
    "_kernels",
    "_recordings",
    "_reading",
    "_validation",
    "_evaluation",
    "_device",
    "distances",
    "averaging",
    "_learning",
    "_base",
    "_elastic",
    "classification",
    "clustering",
    "anomaly_detection",
    "spotting",
    "_storage",
    "_export",
    "io",
    "_workflow",
    "benchmarking",
    "visualisation",
    "cli",
    "_registry",
    "_versions",
    "__main__",
    "__init__",
]
ROOT = Path(aeon_lvq.__file__).parent


def test_each_layer_imports_only_those_before_it():
    sources = [path for path in ROOT.rglob("*") if path.suffix in (".py", ".pyx", ".pxd", ".pyi")]
    assert len(sources) > 50
    for path in sources:
        rank = LAYERS.index(path.relative_to(ROOT).parts[0].partition(".")[0])
        text = path.read_text(encoding="utf-8")
        for layer in re.findall(r"^\s*(?:from|import) aeon_lvq\.(\w+)", text, re.MULTILINE):
            assert LAYERS.index(layer) <= rank, f"{path} imports {layer}"
        if rank <= LAYERS.index("_elastic"):
            assert not re.search(r"^\s*(from|import) aeon\b", text, re.MULTILINE), path


def test_the_light_modules_do_not_import_aeon():
    modules = "aeon_lvq.distances, aeon_lvq.averaging, aeon_lvq.io, aeon_lvq.cli"
    code = (
        f"import sys, {modules}; print(sorted({{'aeon', 'sklearn', 'pandas'}} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
