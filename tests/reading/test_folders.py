"""Finding files, and labelling them by their folders and names."""

import gzip
import os
import shutil
import sys
import unicodedata
import zipfile
from pathlib import Path

import numpy as np
import pytest
from data_files import assert_same, moves, rows, write

from aeon_lvq import read_dataset, read_recordings
from aeon_lvq._reading import load_file
from aeon_lvq._reading.files import limits
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.read import read_series

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("error")]
A, B = moves(0), moves(1)


def csv_text(x=A, header="x,y,z"):
    return f"{header}\n{rows(x)}"


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        ("punch/0.csv wave/0.csv", "punch wave"),
        ("punch/a.csv punch/b.csv", "punch punch"),
        ("punch/take1.csv punch/take2.csv", "punch punch"),
        ("1/a.csv 2/a.csv", "1 2"),
        ("all/punch_1.csv all/wave_1.csv", "punch wave"),
        ("test/punch/1.csv train/wave/1.csv", "punch wave"),
        ("test/punch_1.csv train/wave_1.csv", "punch wave"),
        ("s01/punch/1.csv s02/wave/1.csv", "punch wave"),
        ("punch/subject1/1.csv wave/subject2/1.csv", "punch wave"),
        ("punch/raw/1.csv wave/raw/1.csv", "punch wave"),
        ("user1/punch.csv user2/wave.csv", "punch wave"),
        ("user1/1.csv user2/1.csv", "user1 user2"),
        ("punch/2024-05-01_10-00-00/Acc.csv wave/2024-05-02_11-00-00/Acc.csv", "punch wave"),
        (
            "a-2024-05-01_10-00-00/Acc.csv a-2024-05-02_10-00-00/Acc.csv b-2024-05-03/Acc.csv",
            "a a b",
        ),
        ("punch1.csv punch2.CSV wave-007.txt", "punch punch wave"),
        ("punch_take3.csv wave.trial-2.csv", "punch wave"),
        ("01_punch.csv 02_wave.csv", "punch wave"),
        ("0_1.csv 0_2.csv 1_1.csv", "0 0 1"),
        ("punch(2).csv punch_copy.csv wave.csv", "punch punch wave"),
        ("punch_20240501_101500.csv wave_2024-05-01T10-15-00Z.csv", "punch wave"),
        ("20240501-101500_punch.csv 1714558500123_wave.csv", "punch wave"),
        ("punch_01.05.2024_10.15.csv wave_10-15-00.csv", "punch wave"),
        ("punch.2f8a1c9k.csv wave.3.csv", "punch wave"),
        ("up_2_20240501.csv up_2_20240502.csv up_3_20240501.csv", "up_2 up_2 up_3"),
        ("fan_1_001.csv fan_2_001.csv", "fan_1 fan_2"),
        ("1.csv 2.csv", None),
        ("only.csv", None),
    ],
)
def test_labels_come_from_folders_or_names(names, labels):
    for name in names.split():
        write(f"data/{name}", csv_text())
    shutil.make_archive("packed", "zip", ".", "data")
    expected = labels and labels.split()
    for path in ("data", "packed.zip"):
        _, y = read_dataset(path)
        assert (y if y is None else y.tolist()) == expected


def test_a_column_comes_before_the_folder_and_a_pattern_before_both():
    write("data/ann/s1-left.csv", "x,y,z,label\n" + rows(A, "punch"))
    write("data/bob/s2-right.csv", "x,y,z,label\n" + rows(B, "wave"))
    assert read_dataset("data")[1].tolist() == ["punch", "wave"]
    assert read_dataset("data", label_pattern=r"-(\w+)$")[1].tolist() == ["left", "right"]
    assert read_dataset("data", label_pattern=r"^(\w+)/")[1].tolist() == ["ann", "bob"]
    assert read_dataset("data", label_column="none")[1] is None
    with pytest.raises(ValueError, match=r"no label in 'data.bob.s2-right.csv'"):
        read_dataset("data", label_pattern="(left)")


def test_a_devices_name_in_every_row_is_no_label():
    for name in ("punch", "wave"):
        write(f"data/{name}/1.csv", "board,x,y,z\n" + rows("nano", A))
    assert read_dataset("data")[1].tolist() == ["punch", "wave"]


def test_several_paths_keep_their_order_and_files_are_in_natural_order():
    write("wave/10.csv", csv_text(B))
    write("wave/2.csv", csv_text(A))
    write("punch/1.csv.gz", gzip.compress(csv_text(B).encode()))
    X, y = read_dataset(["wave", Path("punch")])
    assert_same(X, [A, B, B])
    assert y.tolist() == ["wave", "wave", "punch"]
    assert read_dataset(sorted(Path().glob("*/*")))[1].tolist() == ["punch", "wave", "wave"]


def test_a_label_from_a_mac_is_the_same_class():
    for number, form in enumerate(["NFC", "NFD"]):
        write(f"data/{unicodedata.normalize(form, 'drücken')}_{number}.csv", csv_text())
    assert read_dataset("data")[1].tolist() == ["drücken"] * 2


@pytest.mark.parametrize(
    ("names", "warning"),
    [
        (["Punch/1.csv", "punch/1.csv"], "letter case"),
        (["ann/punch/1.csv", "bob/wave/1.csv"], "nearest to the file.*label_pattern"),
        (["punch/1.csv", "wave/1.csv", "extra.csv"], "extra.csv' lies outside"),
        (["punch/Accelerometer.csv", "punch/Gyroscope.csv"], "different sensors"),
        (["punch/1.csv", "punch/1.txt"], "all of .* were read"),
    ],
)
def test_doubtful_labels_are_warned_of(names, warning):
    with zipfile.ZipFile("data.zip", "w") as archive:
        for name in names:
            archive.writestr(name, csv_text())
    with pytest.warns(UserWarning, match=warning):
        read_dataset("data.zip")


@pytest.mark.parametrize("path", ["data", "data.zip"])
def test_what_is_skipped_is_named(path):
    write("data/punch/1.csv", csv_text())
    junk = {
        "README.txt": "1,2,3\n",
        "punch/.DS_Store": "\0",
        "punch/~$1.xlsx": "\0",
        "__MACOSX/punch/._1.csv": "\0",
        "photo.jpg": "\0",
        "how.txt": "We waved, and then we punched.\n",
        "settings.json": '{"rate": 50}',
        "punch/2.csv": "x,y,z\n",
        "marks.csv": "start,end,label\n1,5,punch\n",
    }
    for name, content in junk.items():
        write(f"data/{name}", content)
    shutil.make_archive("data", "zip", "data")
    found = read_series(path, ReadOptions())
    assert_same(found.X, [A])
    skipped = {name.removeprefix(path)[1:] for name, _ in found.report.skipped}
    assert skipped == {name.removesuffix("/punch/._1.csv") for name in junk}
    with pytest.warns(UserWarning, match=r"skipped .*README.txt \(about the data\).* 1 more"):
        read_dataset(path)


def test_a_folder_of_wide_tables():
    series = moves(channels=6, length=20)
    write("labelled/1.csv", rows(["a", "b", "a"], series[:3].T))
    write("labelled/2.csv", rows(["b", "b", "c"], series[3:].T))
    write("named/a.csv", rows(series[:3].T))
    write("named/b.csv", rows(series[3:].T))
    for folder, labels in [("labelled", "ababbc"), ("named", "aaabbb")]:
        X, y = read_dataset(folder)
        assert_same(X, series[:, None])
        assert "".join(y) == labels


@pytest.mark.skipif(os.name == "nt", reason="links need privileges")
def test_links_end_and_nothing_is_read_twice():
    write("top/data/punch/1.csv", csv_text())
    write("top/other.csv", csv_text())
    write("elsewhere/1.csv", csv_text(B))
    links = {"punch/loop": "..", "up": "..", "again": "punch", "self": "self"}
    for name, target in (links | {"wave": "../../elsewhere"}).items():
        os.symlink(target, f"top/data/{name}")
    os.mkfifo("top/data/pipe.csv")
    found = read_series("top/data", ReadOptions())
    assert_same(found.X, [A, B])
    assert found.y.tolist() == ["punch", "wave"]
    assert len(found.report.skipped) == 5


def test_a_zip_is_not_unpacked_to_disk_and_keeps_to_the_limit(monkeypatch):
    with zipfile.ZipFile("data.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("../punch_1.csv", "wave_1.csv"):
            archive.writestr(name, csv_text() * 20)
    with zipfile.ZipFile("twice.zip", "w") as archive:
        for name in ("a.csv.gz", "b.csv.gz"):
            archive.writestr(name, gzip.compress(csv_text().encode() * 20))
    write("one.csv.gz", gzip.compress(csv_text().encode() * 40))
    assert len(read_dataset("data.zip")[0]) == 40
    assert sorted(os.listdir()) == ["data.zip", "one.csv.gz", "twice.zip"]
    monkeypatch.setattr(limits, "MAX_BYTES", len(csv_text()) * 30)
    for name in os.listdir():
        with pytest.raises(ValueError, match=f"{name}: the file unpacks to .* over the limit"):
            read_dataset(name)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("data.zip", b"PK", "data.zip: not a readable .zip"),
        (
            "data/a.csv.gz",
            gzip.compress(csv_text().encode())[:-20],
            "a.csv.gz: .* cannot be unpacked",
        ),
        ("data/a.md", b"", "data: there is no data file.*a.md"),
    ],
)
def test_bad_containers(name, content, message):
    write(name, content)
    with pytest.raises(ValueError, match=message):
        read_dataset(name.partition("/")[0])


def test_an_error_names_the_file_and_line_among_many():
    for number in range(3):
        write(f"data/a{number}.csv", csv_text() if number != 2 else csv_text() + "1,oops,3\n")
    with pytest.raises(ValueError, match=r"a2.csv: line 32, column 2: 'oops'"):
        read_dataset("data")


def test_channels_are_matched_by_name_between_files():
    write("data/a.csv", csv_text(A))
    write("data/b.csv", csv_text(B[::-1], "Z,Y,X"))
    assert_same(read_dataset("data")[0], [A, B])
    assert_same(read_dataset("data", channels=["z", "x"])[0], [A[[2, 0]], B[[2, 0]]])
    assert [each.channels for each in read_recordings("data")] == [("x", "y", "z")] * 2


def test_files_that_disagree_are_named_with_an_option_that_works():
    for name, header, step in [("a", "x,y,z", 0.02), ("b", "x,y,w", 0.01), ("c", "x,y,z", 0.02)]:
        write(f"data/{name}.csv", f"time,{header}\n" + rows(np.arange(30) * step, A))
    with pytest.raises(ValueError, match=r"b.csv: .*'w'.*a.csv.* channels='x,y'"):
        read_dataset("data")
    with pytest.raises(ValueError, match=r"b.csv: .*100 Hz.*50 Hz; pass rate=50 "):
        read_series("data", ReadOptions(channels="x,y"))
    X, _ = read_dataset("data", channels="x,y", rate=50)
    assert [x.shape for x in X] == [(2, 30), (2, 15), (2, 30)]
    with pytest.warns(UserWarning, match="b.csv: the file differs in its rate"):
        assert [each.rate for each in read_recordings("data", channels="x")] == [50, 100, 50]


def test_one_warning_stands_for_many_files():
    for number in range(5):
        write(f"data/a{number}.csv", csv_text() + "1,,3\n" * (number + 1) + "1,2,3\n")
    (warning,) = read_series("data", ReadOptions()).report.warnings
    assert "interpolated 1 missing value" in warning
    assert warning.endswith("and 3 more)")


def test_a_long_read_shows_its_progress_on_a_terminal(monkeypatch, capsys):
    write("data/a.csv", csv_text())
    read_dataset("data")
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(load_file, "_SECONDS_BEFORE_THE_BAR", 0)
    read_dataset("data")
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    read_dataset("data")
    assert "reading: 100%" in capsys.readouterr().err
