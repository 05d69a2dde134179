"""The manual's examples run, its links lead somewhere, and its reference is complete."""

import json
import re
import runpy
from importlib import import_module
from pathlib import Path

import pytest
from c_programs import needs
from manual import DOCS, WALKS, blocks, follow

ROOT = DOCS.parent
MARKS = {"start": (), "boards": (pytest.mark.slow, needs("cc"))}
PUBLIC_MODULES = ["anomaly_detection", "benchmarking", "classification", "clustering"]
PUBLIC_MODULES += ["distances", "io", "spotting", "visualisation"]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.stem, marks=MARKS.get(page.stem, pytest.mark.slow))
        for page in WALKS
    ],
)
def test_a_walk_runs_and_draws_its_picture(page):
    Path("page.md").write_text(text := follow(page), "utf-8")
    (picture,) = re.findall(r"!\[.*?\]\((.*?)\)", text)
    assert list(Path().rglob(Path(picture).name))
    if page.stem == "boards":
        from_c, _, from_python = blocks(Path("page.md"), "output")[-1].split()
        assert from_c == from_python


def test_the_readmes_example_runs():
    (code,) = blocks(ROOT / "README.md", "python")
    exec(code, {})


@needs("cc")
@pytest.mark.slow
def test_the_demo_gets_pythons_answers_from_c(capsys):
    runpy.run_path(str(ROOT / "examples/demo.py"))["walk"](Path("work"), Path("demo.png"))
    assert "for 24 of 24 recordings" in capsys.readouterr().out
    assert Path("demo.png").exists()


def test_links_lead_to_files():
    for page in [ROOT / "README.md", *DOCS.rglob("*.md")]:
        for target in re.findall(r'(?:\]\(|src=")(?!https?:|#)([^)#"]+)', page.read_text("utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_the_reference_lists_every_public_name():
    listed = re.findall(r"^   (?:\w+\.)?(\w+)$", (DOCS / "api.md").read_text("utf-8"), re.MULTILINE)
    for module in ["aeon_lvq", *(f"aeon_lvq.{name}" for name in PUBLIC_MODULES)]:
        assert not set(import_module(module).__all__) - set(listed)


def test_notebooks_keep_no_outputs_that_could_go_stale():
    for path in DOCS.glob("notebooks/*.ipynb"):
        assert not any(cell.get("outputs") for cell in json.loads(path.read_bytes())["cells"])
