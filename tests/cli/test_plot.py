import sys
from pathlib import Path

import numpy as np
import pytest
from cli.commands import invoke
from visualisation.drawn import walks

from aeon_lvq import AsymmetricGLVQClassifier, SelfOrganizingMap, save_model

pytest.importorskip("matplotlib")


@pytest.fixture(autouse=True)
def files(_empty_folder):
    X, y = walks([1, 2])
    save_model(AsymmetricGLVQClassifier(max_epochs=2, random_state=0).fit(X, y), "glvq")
    save_model(SelfOrganizingMap(2, max_epochs=2, random_state=0).fit(X), "som")
    np.savetxt("data.csv", np.column_stack([y, X[:, 0]]), fmt="%g", delimiter=",")
    np.save("unlabelled.npy", X)


def plot(arguments):
    return invoke(f"plot {arguments}")


@pytest.mark.parametrize(
    ("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")]
)
def test_the_extension_chooses_the_format(name, start):
    result = plot(f"glvq -o {name}")
    assert (result.exit_code, result.output) == (0, "")
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "shown", "absent"),
    [
        ("glvq data.csv --label-column first", "3 series", "predicted"),
        ("glvq unlabelled.npy", "3 series, as predicted", "cluster"),
        ("glvq --class 2 --channel 0", "class 2", "class 1"),
        ("glvq --kind history", "training error", "class 1"),
        ("glvq unlabelled.npy --explain 0", "Predicted: class 1", "rival: class 1"),
        ("glvq unlabelled.npy --explain 5", "Predicted: class 2", "rival: class 2"),
        ("som data.csv --label-column first", "2 (3/3)", "cluster"),
        ("som --kind prototypes", "cluster 1", "#1"),
        ("som --class 1", "cluster 1", "cluster 0"),
    ],
)
def test_what_is_drawn(arguments, shown, absent):
    assert plot(f"{arguments} -o out.svg").exit_code == 0
    # matplotlib keeps each text of an SVG in a comment.
    picture = Path("out.svg").read_text()
    assert shown in picture
    assert absent not in picture


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("glvq -o out.bmp", ".png, .svg or .pdf"),
        ("glvq -o nowhere/out.png", "No such file"),
        ("data.csv", "data.csv"),
        ("glvq --explain 0", "needs DATA"),
        ("glvq unlabelled.npy --explain 6", "from 0 to 5"),
        ("som unlabelled.npy --explain 0", "nothing to explain"),
        ("glvq --kind map", "only a SelfOrganizingMap"),
        ("glvq data.csv --kind history", "DATA has no use"),
        ("glvq --class 3", "no class '3'"),
        ("glvq --channel 1", "no channel 1"),
    ],
)
def test_a_mistake_is_one_line_and_keeps_the_old_picture(arguments, message):
    Path("out.png").write_text("old")
    result = plot(f"-o out.png {arguments}")
    assert result.exit_code != 0
    (line,) = result.stderr.splitlines()
    assert message in line
    assert Path("out.png").read_text() == "old"


def test_without_matplotlib_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    (line,) = plot("glvq -o out.png").stderr.splitlines()
    assert "[plot]" in line
