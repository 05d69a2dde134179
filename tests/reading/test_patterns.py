"""Path patterns, groups, and takes that have a file for each sensor."""

import re
import shutil
import zipfile

import numpy as np
import pytest
from data_files import assert_same, moves, rows, write

from aeon_lvq import read_dataset, read_recordings
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.read import read_series
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._utils.messages import advice_in

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("error")]
A, B = moves(0), moves(1)
T = np.arange(30) / 50
PLAIN = "x,y,z\n" + rows(A)


def study(template):
    """Two takes of two moves by three people."""
    for number, person in enumerate(["Ada", "Bo", "Cy"], 1):
        for move in ("lift", "twist"):
            for take in (1, 2):
                write("data/" + template.format(p=person, n=number, m=move, k=take), PLAIN)


@pytest.mark.parametrize("path", ["data", "data.zip", "wrapped.zip"])
def test_a_pattern_gives_labels_and_groups_and_counts_what_it_leaves_out(path):
    study("{p}/{m}_{k}.csv")
    write("data/Ada/old_takes/lift_1.csv", "nonsense")
    shutil.make_archive("data", "zip", "data")
    shutil.make_archive("wrapped", "zip", ".", "data")
    with pytest.warns(UserWarning, match="left out 1 of 13 files.*old_takes"):
        _, y, groups = read_dataset(path, path_pattern="{group}/{label}_{}.csv", return_groups=True)
    assert y.tolist() == ["lift", "lift", "twist", "twist"] * 3
    assert groups.tolist() == np.repeat(["Ada", "Bo", "Cy"], 4).tolist()


def test_a_pattern_keeps_text_as_it_is_and_serves_a_single_file():
    name = write("007/wave_left_12.csv", PLAIN)
    (found,) = read_recordings(name, path_pattern="{group:d}/{label}_{:d}")
    assert (found.group, found.labels[0]) == ("007", "wave_left")


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("{label}.csv", "matches none of the 12 files.*'Bo/twist_1.csv'"),
        ("{person}/{label}.csv", "unknown field {person}"),
        ("{}/{label}{}.csv", "nothing between"),
        ("{group/{label}.csv", "brace"),
        ("{}/{label:zz}.csv", "malformed"),
    ],
)
def test_a_bad_pattern_is_explained(pattern, message):
    study("{p}/{m}_{k}.csv")
    with pytest.raises(ValueError, match=message):
        read_dataset("data", path_pattern=pattern)


@pytest.mark.parametrize(
    "template",
    [
        "{p}/{m}_{k}.csv",
        "{m}_{k}/sub_{n}.csv",
        "wrist_{m}_{p}_{k}.csv",
        "{p}-{m}{k}-2024-03-05_09-10-2{k}.csv",
        "subject{n}_{m}_{k}.csv",
    ],
)
def test_the_first_pattern_that_is_offered_is_right(template):
    study(template)
    with pytest.warns(UserWarning, match="may be wrong") as caught:
        read_dataset("data")
    pattern = re.search("path_pattern='(.*)' gives 2 classes", str(caught[0].message))[1]
    _, y, groups = read_dataset("data", path_pattern=pattern, return_groups=True)
    assert (len(y), set(y), len(set(groups))) == (12, {"lift", "twist"}, 3)


@pytest.mark.parametrize(
    ("template", "groups"),
    [
        ("subject{n}/{m}_{k}.csv", {"subject1", "subject2", "subject3"}),
        ("{m}/P0{n}/{k}.csv", {"P01", "P02", "P03"}),
        ("{m}/user_{n}_{k}.csv", {"user_1", "user_2", "user_3"}),
        ("{m}/{n}{k}.csv", None),
        ("{m}{n}{k}-2024-03-05_09-10-2{k}/Accelerometer.csv", None),
        ("training/{m}.4k2m{n}{k}zt.ingestion-7d9f6c55b8-x{k}wlp.csv", None),
    ],
)
def test_plain_layouts_need_no_pattern(template, groups):
    study(template)
    _, y, found = read_dataset("data", return_groups=True)
    assert (set(y), found if found is None else set(found)) == ({"lift", "twist"}, groups)
    assert read_dataset("data", group_column="none", return_groups=True)[2] is None


def test_a_take_that_was_downloaded_twice_changes_no_label():
    study("{m}{n}{k}-2024-03-05_09-10-2{k}/Accelerometer.csv")
    shutil.copytree("data/lift11-2024-03-05_09-10-21", "data/lift11-2024-03-05_09-10-21 (1)")
    assert set(read_dataset("data")[1]) == {"lift", "twist"}


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("subject,x,y,z,label\n" + rows(7, A, "a") + rows(8, B, "a"), {}),
        ("patient_id,x,y,z,label\n" + rows(7, A, "a") + rows(8, B, "a"), {}),
        ("id,user,time,x,y,z,label\n" + rows(1, 7, T, A, "a") + rows(1, 8, T, B, "a"), {}),
        ("cow,x,y,z,label\n" + rows(7, A, "a") + rows(8, B, "a"), {"group_column": "cow"}),
    ],
)
def test_groups_from_a_column(content, options):
    X, y, groups = read_dataset(write("a.csv", content), return_groups=True, **options)
    assert_same(X, [A, B])
    assert (y.tolist(), groups.tolist()) == (["a", "a"], ["7", "8"])


def test_two_spellings_of_a_group_are_warned_of():
    write("a.csv", "subject,x,y,z\n" + rows("Ann", A) + rows("ann", B))
    with pytest.warns(UserWarning, match="groups 'Ann' and 'ann' differ only"):
        read_dataset("a.csv")


def test_groups_of_series_in_rows_or_in_arrays():
    write("a.csv", "subject,label,t0,t1,t2\nann,a,1,2,3\nbo,b,4,5,6\n")
    np.savez("a.npz", X=[A, B], y=["a", "b"], groups=["ann", "bo"])
    for name in ("a.csv", "a.npz"):
        assert read_dataset(name, return_groups=True)[2].tolist() == ["ann", "bo"]
    with pytest.raises(ValueError, match="no single group"):
        read_dataset("a.npz", group_column="cow")


def sensor(start, end, rate, level):
    """Its one channel is the time, so that a shift shows."""
    times = np.arange(round(start * rate), round(end * rate) + 1) / rate
    return "elapsed (s),epoch (ms),v\n" + rows(
        (times - start).round(3), (1.7e12 + 1000 * times).round().astype(int), level + times
    )


def phone_zips():
    write("data/MANUAL.txt", 'Open the folder "lift", then plot a file\n')
    for number, move in enumerate(["lift", "lift", "twist", "twist"]):
        with zipfile.ZipFile(f"data/{move}{number}-2024-03-05_09-10-2{number}.zip", "w") as packed:
            packed.writestr("Accelerometer.csv", sensor(0.2, 2, 25, number))
            packed.writestr("Gyroscope.csv", sensor(0, 1.5, 50, 10 + number))
            packed.writestr("Annotation.csv", "")
            packed.writestr("meta/device.csv", "property,value\nversion,1.2.0\n")


@pytest.mark.parametrize(
    "pattern", [None, "{label}{:d}-{}.zip/{sensor}.csv", "{label:l}{}/{sensor}"]
)
def test_sensors_are_joined_over_their_shared_span_at_the_fastest_rate(pattern):
    phone_zips()
    found = read_series("data", ReadOptions(path_pattern=pattern))
    assert found.metadata == InputMetadata(("Accelerometer.v", "Gyroscope.v"), 50)
    assert found.y.tolist() == ["lift", "lift", "twist", "twist"]
    times = np.arange(10, 76) / 50
    np.testing.assert_allclose(found.X[3], [3 + times, 13 + times], atol=1e-5)


def test_only_the_sensors_that_are_wanted_are_joined():
    phone_zips()
    model = InputMetadata(("Gyroscope.v",), 50)
    for found in (
        read_series("data", ReadOptions(channels="gyroscope")),
        read_series("data", ReadOptions(), metadata=model, n_channels=1),
    ):
        assert (found.X.shape, found.metadata) == ((4, 1, 76), model)


def test_copies_and_incomplete_takes_are_left_out_and_named():
    for number, name in enumerate(["a_1", "a_2", "b_1"]):
        write(f"data/{name}_acc_25Hz_v1.csv", sensor(0, 1, 25, number))
        write(f"data/{name}_gyro_50Hz_v1.csv", sensor(0, 1, 50, number))
    write("data/a_1_acc_25Hz_v11.csv", sensor(0, 1, 25, 0))
    write("data/b_2_acc_25Hz_v1.csv", sensor(5, 6, 25, 7))
    found = read_series("data", ReadOptions(path_pattern="{label}_{}_{sensor}_{}.csv"))
    assert (found.X.shape, found.y.tolist()) == ((3, 2, 51), ["a", "a", "b"])
    copies, lacking = found.report.warnings
    assert "v11.csv" in copies
    assert "without the sensor 'gyro'" in lacking


def test_sensors_that_share_no_time_are_refused():
    write("data/acc.csv", sensor(0, 1, 25, 0))
    write("data/gyro.csv", sensor(5, 6, 25, 0))
    with pytest.raises(ValueError, match="share no time"):
        read_dataset("data")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("MANUAL.txt", 'How to use this set\nOpen the folder "lift", then plot a file\n'),
        ("people.csv", "code,weight,height\n1,102,188\n2,72,180\n"),
        ("lift/device_info.csv", "property,value\nversion,1.2.0\nbuild,12000\n"),
        ("lift/1.txt", "0.200000\t0.400000\tup\n\\\t5.0\t20.0\n"),
    ],
)
def test_a_side_file_never_ends_a_read(name, content):
    for each in ("lift/1", "lift/2", "twist/1"):
        write(f"data/{each}.csv", PLAIN)
    write(f"data/{name}", content)
    found = read_series("data", ReadOptions())
    assert found.y.tolist() == ["lift", "lift", "twist"]
    assert [each for each, _ in found.report.skipped] == [f"data/{name}"]


def labels_and_groups(path="data", **options):
    _, y, groups = read_dataset(path, return_groups=True, **options)
    return sorted(set(y.tolist())), groups is not None and sorted(set(groups.tolist()))


@pytest.mark.parametrize("column", ["patient", "wearer"])
@pytest.mark.parametrize("template", ["{m}_{n}.csv", "{m}/all.csv", "{m}.csv"])
def test_a_column_of_people_is_no_label_where_the_paths_have_one(column, template):
    for move in ("lift", "twist"):
        parts = [rows(T + k * 0.6, A + k, name) for k, name in enumerate(["Ada", "Bo", "Cy"])]
        for n, text in enumerate(parts if "{n}" in template else ["".join(parts)]):
            write("data/" + template.format(m=move, n=n), f"time,x,y,z,{column}\n{text}")
    X, y, groups = read_dataset("data", return_groups=True)
    assert (y.tolist(), groups.tolist()) == (["lift"] * 3 + ["twist"] * 3, ["Ada", "Bo", "Cy"] * 2)
    assert_same(X, [A, A + 1, A + 2] * 2)


def test_animals_may_be_the_classes_or_the_groups():
    for day in ("monday", "tuesday"):
        write(f"data/{day}.csv", "x,y,z,animal\n" + rows(A, "cow") + rows(B, "goat"))
    with pytest.warns(UserWarning, match="'animal' holds the classes, and not the groups"):
        assert labels_and_groups() == (["cow", "goat"], False)
    assert labels_and_groups(path_pattern="{label}") == (["monday", "tuesday"], ["cow", "goat"])


@pytest.mark.parametrize("signal", [np.arange(30) * 37 % 101, np.repeat([0.0, 1.0], 15)])
def test_a_signal_that_is_named_like_a_group_is_a_channel(signal):
    X, _ = read_dataset(write("a.csv", "time,x,y,z,speaker,label\n" + rows(T, A, signal, "lift")))
    assert_same(X, [np.vstack([A, signal])])


@pytest.mark.parametrize("names", [["P01", "P02", "S01", "S02"], ["people/राम", "people/रीमा"]])
def test_different_people_stay_different_groups(names):
    for name in names:
        for move in ("lift", "twist"):
            write(f"data/{name}/{move}.csv", "x,y,z,label\n" + rows(A, move))
    assert labels_and_groups()[1] == [name.removeprefix("people/") for name in names]


def test_sensors_may_state_their_rates_and_their_names():
    for sensor, rate in {"acc": 50, "gyro": 51}.items():
        write(f"data/{sensor}/lift_{rate}Hz.csv", "time,x,y,z,type\n" + rows(T, A, sensor))
    assert_same([read_recordings("data")[0].values], [np.vstack([A, A])])


def test_people_are_the_classes_where_nothing_else_is():
    for part in ("train", "test"):
        write(f"data/{part}.csv", "x,y,z,speaker\n" + rows(A, "Ada") + rows(B, "Bo"))
    assert labels_and_groups() == (["Ada", "Bo"], False)


@pytest.mark.parametrize(
    ("paths", "pattern"),
    [
        ([f"{p}/{m}_{k}" for p in ("Ada", "Bo") for m in (7, 8) for k in (1, 2)], "{label}_{}"),
        (
            [
                f"{p}/{m}17000001{k}{len(p)}"
                for p in ("Ada", "Bo")
                for m in ("up", "down")
                for k in (1, 2)
            ],
            "{label}{:d}",
        ),
        (["Ada/lift", "Ada/twist", "Ada/rest", "Bo/lift", "Bo/twist"], "{label}"),
    ],
)
def test_a_folder_for_each_person_is_doubted(paths, pattern):
    for path in paths:
        write(f"data/{path}.csv", PLAIN)
    with pytest.warns(UserWarning, match=re.escape(f"'{{group}}/{pattern}.csv'")):
        read_dataset("data")


@pytest.mark.parametrize(
    ("template", "pattern"),
    [("{p}/{m}_{k}.csv", "{group}/{}"), ("{m}/{p}/{k}.csv", "{}/{group}/{}")],
)
def test_a_pattern_of_groups_alone_leaves_the_label_to_the_guess(template, pattern):
    study(template)
    with pytest.warns(UserWarning, match="labels are guessed"):
        assert labels_and_groups(path_pattern=pattern) == (["lift", "twist"], ["Ada", "Bo", "Cy"])


@pytest.mark.parametrize("spellings", [("subject", "subject_"), ("p0", "P")])
def test_one_person_in_two_spellings_is_one_group(spellings):
    for move, word in zip(("lift", "twist"), spellings, strict=True):
        for n in (1, 2):
            write(f"data/{move}/{word}{n}.csv", PLAIN)
    assert labels_and_groups()[1] == [f"{spellings[0]}1", f"{spellings[0]}2"]


def test_people_come_before_sessions_and_machines():
    study("s{k}/P{n}/{m}.csv")
    with pytest.warns(UserWarning, match="such as 'P1', and not 's1'"):
        assert labels_and_groups()[1] == ["P1", "P2", "P3"]
    people = "".join(rows(A, "lift", 7, f"{n}.0") for n in (1, 2))
    write("one.csv", "x,y,z,label,machine,patient\n" + people)
    assert labels_and_groups("one.csv", channels="x,y,z")[1] == ["1.0", "2.0"]
    for n in (1, 2):
        write(f"logs/subject{n}/a.csv", "x,y,z,label,machine\n" + rows(A, "lift", "pi"))
        write(f"whole/P{n}/a.csv", "x,y,z,label\n" + rows(A, "lift") + rows(B, "twist"))
    assert labels_and_groups("logs")[1] == ["subject1", "subject2"]
    assert labels_and_groups("whole")[1] == ["P1", "P2"]


@pytest.mark.parametrize("template", ["{m}_{k}_{s}.csv", "{m}/{k}_{s}.csv"])
@pytest.mark.parametrize(
    "labels", [["accelerate", "accident"], ["ACCENT", "ACCIDENT"], ["fan 30Hz", "fan 50Hz"]]
)
def test_joining_sensors_leaves_the_labels_whole(template, labels):
    for label in labels:
        for k in (1, 2):
            for sensor in ("acc", "gyro"):
                write(
                    "data/" + template.format(m=label, k=k, s=sensor), "time,x,y,z\n" + rows(T, A)
                )
    X, y = read_dataset("data")
    assert (X.shape, y.tolist()) == ((4, 6, 30), np.repeat(labels, 2).tolist())


def test_a_folder_for_each_sensor_may_be_given_by_itself():
    for sensor, x in {"acc": A, "gyro": B}.items():
        write(f"{sensor}/lift/1.csv", "time,x,y,z\n" + rows(T, x))
    X, _ = read_dataset(["acc", "gyro"], path_pattern="{sensor}/{label}/{}.csv")
    assert_same(X, [np.vstack([A, B])])
    with pytest.warns(UserWarning, match="different sensors"):
        read_dataset(["acc", "gyro"], label_column="none")


def test_a_slow_sensor_counts_in_the_unit_of_the_fast_one():
    write("take/acc.csv", "time,x,y,z\n" + rows(20 * np.arange(1000), moves(0, 1000)))
    write("take/barometer.csv", "time,p\n" + rows(2000 * np.arange(11), np.arange(11) + 0.5))
    with pytest.warns(UserWarning, match="time_unit"):
        (found,) = read_recordings("take")
    assert (found.rate, found.values.shape) == (50, (4, 1000))
    np.testing.assert_allclose(found.values[3], found.times / 2 + 0.5, atol=1e-6)


@pytest.mark.parametrize(
    ("column", "others"), [("subject", ["a", "c"]), ("label", ["b", "a"])], ids=["people", "order"]
)
def test_sensors_of_different_recordings_are_not_joined(column, others):
    for sensor, names in {"acc": ["a", "b"], "gyro": others}.items():
        write(
            f"take/{sensor}.csv", f"time,x,y,z,{column}\n" + "".join(rows(T, A, n) for n in names)
        )
    with pytest.raises(ValueError, match="do not hold the same recordings in the same order"):
        read_recordings("take")


def test_lone_files_that_are_joined_despite_their_names_are_told():
    for name in ("lift_1_acc", "lift_2_gyro"):
        write(f"data/{name}.csv", "time,x,y,z\n" + rows(T, A))
    with pytest.warns(UserWarning, match="differ in more than the sensor"):
        read_dataset("data", path_pattern="{label}_{}_{sensor}.csv")


@pytest.mark.parametrize("first", [" (0)", ""])
def test_no_offered_pattern_makes_each_file_a_group(first):
    for move in ("1 lift", "2 twist"):
        for wearer in ("310k", "320k", "330k"):
            for piece in (first, " (1)", " (2)"):
                write(f"data/{move}/{wearer}{piece}.csv", PLAIN)
    for warning in read_series("data", ReadOptions()).report.warnings:
        for options in advice_in(warning):
            groups = read_series("data", ReadOptions(**options)).groups
            assert groups is None or len(set(groups)) <= 3
