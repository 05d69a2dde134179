import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from aeon import datasets

from aeon_lvq.io import read_dataset

SHIPPED = Path(datasets.__file__).parent / "data"
LOADERS = {
    ".ts": datasets.load_from_ts_file,
    ".tsv": datasets.load_from_tsv_file,
    ".arff": datasets.load_from_arff_file,
}


@pytest.mark.parametrize(
    "name",
    [
        *(f"GunPoint_TRAIN{suffix}" for suffix in LOADERS),
        *(f"ArrowHead_TRAIN{suffix}" for suffix in LOADERS),
        "BasicMotions_TRAIN.ts",
        "BasicMotions_TRAIN.arff",
        "JapaneseVowels_TRAIN.ts",
        "PickupGestureWiimoteZ_TRAIN.ts",
    ],
)
def test_agrees_with_aeon(name):
    path = SHIPPED / name.split("_")[0] / name
    X, y = read_dataset(path)
    expected_X, expected_y = LOADERS[path.suffix](str(path))
    assert type(X) is type(expected_X)
    for x, expected in zip(X, expected_X, strict=True):
        np.testing.assert_allclose(x, expected, rtol=1e-12)
    assert [label.lower() for label in y] == [str(label).lower() for label in expected_y]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.ts", "\ufeff@classLabel true Banana 01A\n@data\n1,-2:Banana\n3,4:01A\n\n"),
        (
            "a.ts",
            "@timeStamps true\n@classLabel true Banana 01A\n@data\n"
            "(2024-01-01 10:00:01,-2),(2024-01-01 10:00:00,1):Banana\n(0,3),(1,4):01A\n",
        ),
        (
            "a.arff",
            "@ATTRIBUTE 'a b' REAL\n@attribute c real\n@attribute k {Banana,01A}\n@data\n"
            "% note\n1,-2,'Banana' % note\n3, 4, \"01A\"\n",
        ),
    ],
)
def test_what_aeon_misreads(tmp_path, name, content):
    (tmp_path / name).write_text(content, encoding="utf-8")
    X, y = read_dataset(tmp_path / name)
    assert (X.tolist(), y.tolist()) == ([[[1, -2]], [[3, 4]]], ["Banana", "01A"])


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.ts", "1,2:a\n", "starts with a header"),
        ("a.ts", "@classLabel true a\n@data\n1,2:a\n1,2", "line 4 has no ':label'"),
        ("a.ts", "@classLabel true a\n@data\n1,2:3,4\n", "not among"),
        ("a.ts", "@classLabel false\n@data\n1,2:3,x\n", "line 3, channel 1, column 2"),
        ("a.ts", "@dimensions 2\n@classLabel false\n@data\n1,2\n", "header declares"),
        ("a.arff", "@attribute a real\n@data\n{0 1}\n", "sparse"),
        ("a.arff", "@attribute a real\n@data\n1,2\n", "line 3 has 2 values"),
        ("a.doc", "{}", "extension"),
    ],
)
def test_faults_are_named(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(ValueError, match=message):
        read_dataset(tmp_path / name)


def test_reading_imports_neither_aeon_nor_pandas():
    code = (
        "import sys, aeon_lvq; aeon_lvq.read_dataset(sys.argv[1]); "
        "assert not {'aeon', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, SHIPPED / "GunPoint/GunPoint_TRAIN.ts"], check=True)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.ts", "@targetLabel true\n@data\n1,2:0.37\n", "regression"),
        (
            "a.arff",
            "@attribute a real\n@attribute c {'walk', run}\n@data\n1,walk\n2,wlak\n",
            "'wlak' .* line 5",
        ),
    ],
)
def test_doubtful_labels_are_warned_of(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.warns(UserWarning, match=message):
        read_dataset(tmp_path / name)
