import shutil
import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import aeon_lvq


def test_python_started_in_an_unbuilt_clone_is_told_what_to_do(tmp_path):
    compiled = shutil.ignore_patterns(*(f"*{suffix}" for suffix in EXTENSION_SUFFIXES), "*.cpp")
    shutil.copytree(Path(aeon_lvq.__file__).parent, tmp_path / "aeon_lvq", ignore=compiled)
    command = [sys.executable, "-E", "-c", "from aeon_lvq import ElasticLVQClassifier"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr
    assert "not compiled" in said.splitlines()[-1]
    assert "another folder, or build in place with 'pip install -e .'" in said.splitlines()[-1]
