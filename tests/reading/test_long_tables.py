"""Tables as researchers keep them: melted, with several ids, with labels apart, and in frames."""

import numpy as np
import pandas as pd
import pytest
from data_files import assert_same, moves, rows, write

from aeon_lvq import DTWNeighborClassifier, read_dataset, read_recordings
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.read import read_series
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._utils.messages import advice_in
from aeon_lvq.io import LayoutWarning

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("error")]

X = np.array([moves(seed, 200, 2) for seed in range(4)])
Y = ["good", "good", "worn", "worn"]
T = np.arange(200) / 50
LONG = pd.concat(
    pd.DataFrame({"id": case + 1, "time": T, "load": x[0], "flow": x[1], "label": label})
    for case, (x, label) in enumerate(zip(X, Y, strict=True))
).reset_index(drop=True)
LABELS = LONG[["id", "label"]].drop_duplicates()
UNLABELLED = LONG.drop(columns="label")


def melted(name="kind", value="value", frame=LONG):
    keys = [column for column in frame if column not in ("load", "flow")]
    return frame.melt(keys, var_name=name, value_name=value)


def saved(frame, name="a.csv", **options):
    return write(name, frame.to_csv(index=False, **options))


def assert_reads(source, labels=Y, **options):
    found, y = read_dataset(source, **options)
    assert_same(found, X)
    assert (y if y is None else y.tolist()) == labels


@pytest.mark.parametrize("source", [saved, lambda frame: frame])
@pytest.mark.parametrize(
    "frame",
    [
        melted(),
        melted("variable"),
        melted("sensor", "reading"),
        melted("channel", "volts"),
        melted().sort_values(["id", "time"], kind="stable"),
        melted().sort_values("time", kind="stable"),
        melted("what", "v").sort_values(["id", "time"], kind="stable").rename(columns={"v": "val"}),
        melted().assign(unit=lambda each: each.kind.map({"load": "N", "flow": "l/s"})),
        melted("dim_id").replace({"load": 0, "flow": 1}),
        melted().drop(columns="time"),
    ],
)
def test_a_melted_table_has_a_channel_for_each_kind(frame, source):
    assert_reads(source(frame))


def test_the_channels_of_a_melted_table_have_names():
    assert read_recordings(melted())[0].channels == ("load", "flow")
    assert_same(read_dataset(melted(), channels="flow")[0], X[:, 1:])
    model = InputMetadata(("flow", "load"), 50)
    assert_same(read_series(melted(), ReadOptions(), metadata=model, n_channels=2).X, X[:, ::-1])
    with pytest.raises(ValueError, match="'heat' names no column"):
        read_dataset(LONG, channels="heat")


def test_a_column_that_may_name_channels_is_settled_by_its_option():
    frame = melted("side", "force", UNLABELLED)
    with pytest.warns(UserWarning, match="channel_column='side'"):
        assert read_dataset(frame)[0].shape == (8, 1, 200)
    assert_reads(frame, None, channel_column="side")
    assert read_dataset(melted(), channel_column="none")[0].shape == (8, 1, 200)


def test_classes_that_share_a_clock_are_no_channels():
    frame = melted("type", frame=UNLABELLED[:200]).drop(columns="id")[["time", "value", "type"]]
    with pytest.warns(UserWarning, match="channel_column='type'.*label_column='type'"):
        assert read_dataset(frame)[1].tolist() == ["load", "flow"]
    assert read_dataset(frame, label_column="type")[1].tolist() == ["load", "flow"]


def test_rows_that_a_melted_table_lacks_are_missing_values():
    with pytest.warns(UserWarning, match="interpolated 2 missing values"):
        found, _ = read_dataset(melted().drop([5, 807]))
    assert found[0, 0, 5] == pytest.approx(X[0, 0, [4, 6]].mean())
    assert found[0, 1, 7] == pytest.approx(X[0, 1, [6, 8]].mean())
    with pytest.raises(ValueError, match=r"lacks the channel 'flow'.*channels='load'"):
        read_dataset(melted()[:-200])


def test_sensors_that_share_the_columns_and_have_times_of_their_own():
    parts = [
        pd.DataFrame({"time": times, "sensor": name, "x": times, "y": -times})
        for name, times in {"acc": T, "gyro": T[::2] + 0.005}.items()
    ]
    frame = pd.concat([*parts, parts[1].assign(sensor="mag", time=T[::2] + 0.01)])
    with pytest.warns(UserWarning, match="times of their own"):
        (found,) = read_recordings(frame.sort_values("time"), channels="acc,gyro,mag")
    assert found.channels[:4] == ("acc.x", "acc.y", "gyro.x", "gyro.y")
    np.testing.assert_allclose(found.values[2, 1:-1], T[1:-1])


@pytest.mark.parametrize("ids", ["subject,label", ["subject", "label"], None])
def test_several_columns_may_name_a_series(ids):
    frame = LONG.assign(id=LONG.id % 2).rename(columns={"id": "subject"}).sort_values("time")
    if ids is None:
        with pytest.raises(ValueError, match="line") as caught:
            read_dataset(frame)
        ids = next(
            each["id_column"] for each in advice_in(caught.value) if ... not in each.values()
        )
    found, y, groups = read_dataset(frame, id_column=ids, return_groups=True)
    assert_same(found, X[[1, 3, 0, 2]])
    assert (y.tolist(), groups.tolist()) == (["good", "worn"] * 2, ["0", "0", "1", "1"])


def test_a_trial_within_an_id_is_a_recording():
    assert_reads(LONG.assign(trial=(LONG.id + 1) % 2 + 1, id=(LONG.id + 1) // 2))


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("y_train.csv", LABELS),
        ("labels.csv", LABELS[::-1]),
        ("outcomes.csv", LABELS.assign(remark="fine")),
        ("targets.csv", LABELS.set_axis(["series_id", "state"], axis=1).assign(batch=[3, 4, 5, 6])),
        ("y.csv", LABELS.astype({"id": float})),
    ],
)
def test_labels_in_a_second_table_are_joined_by_id(name, labels):
    paths = [saved(UNLABELLED, "data/X_train.csv"), saved(labels, f"data/{name}")]
    assert_reads("data")
    assert_reads(paths, label_column=labels.columns[1])
    assert_reads("data", None, label_column="none")


def test_each_part_of_a_set_has_its_own_table_of_labels():
    for part, first in {"test": 1, "train": 3}.items():
        for name, frame in {"X": UNLABELLED, "y": LABELS}.items():
            own = frame[frame.id.isin([first, first + 1])]
            saved(own.assign(id=own.id - first), f"data/{name}_{part}.csv")
    assert_reads("data")


def test_a_table_of_labels_may_name_files_and_people():
    for case, x in enumerate(X):
        write(f"data/takes/r{case}.csv", "time,load,flow\n" + rows(T, x))
    table = pd.DataFrame(
        {"file": [f"r{k}.csv" for k in range(4)], "label": Y, "subject": [7, 8] * 2}
    )
    saved(table, "data/index.csv")
    assert_reads("data")
    assert read_dataset("data", return_groups=True)[2].tolist() == ["7", "8", "7", "8"]
    saved(table[:3], "data/index.csv")
    with pytest.raises(ValueError, match=r"gives no label to .*r3\.csv"):
        read_dataset("data")


def test_an_empty_column_of_labels_can_give_way_to_the_paths():
    for name, label in {"rowing": "row", "lying": ""}.items():
        write(f"data/{name}.csv", "time,x,label\n" + rows(T, X[0, 0], label))
    with pytest.raises(ValueError, match="no label, though others do") as caught:
        read_dataset("data")
    assert read_dataset("data", **advice_in(caught.value)[0])[1].tolist() == ["lying", "rowing"]


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize(
    "names",
    [np.arange(800) + 1, 2 * np.arange(800), np.arange(800).astype(str).astype(object) + "r"],
)
def test_the_names_that_r_gives_its_rows(names, separator):
    assert_reads(
        write("a.txt", LONG.set_index(names).to_csv(sep=separator, index_label=False, quoting=2))
    )


def test_the_names_that_r_gives_the_rows_of_a_wide_table():
    frame = pd.DataFrame(X[:, 0], list("abcd")).add_prefix("V").assign(label=Y)
    found, y = read_dataset(write("a.csv", frame.to_csv(index_label=False)))
    assert_same(found, X[:, :1])
    assert y.tolist() == Y


@pytest.mark.parametrize(
    "frames",
    [
        LONG,
        LONG.sample(frac=1, random_state=0),
        LONG.set_index(["id", "time"]),
        LONG.set_index(["id", "time"]).rename_axis([None, None]),
        LONG.convert_dtypes().astype({"label": "category"}),
        LONG.assign(time=pd.to_timedelta((LONG.time * 1000).round(), "ms")),
        LONG.drop(columns="time").set_index(
            pd.to_datetime((LONG.time * 1000).round().values, unit="ms")
        ),
        LONG.groupby(["id", "label"]).agg(list).reset_index(),
        [frame for _, frame in LONG.groupby("id")],
        [UNLABELLED, LABELS],
    ],
)
def test_data_frames(frames):
    assert_reads(frames)
    assert {(each.channels, each.rate) for each in read_recordings(frames)} == {
        (("load", "flow"), 50)
    }


def test_a_wide_frame_and_a_bad_one():
    found, y = read_dataset(pd.DataFrame(X[:, 0]).assign(label=Y))
    assert_same(found, X[:, :1])
    assert y.tolist() == Y
    with pytest.raises(ValueError, match="the data frame: line 4, column 3: 'inf'"):
        read_dataset(LONG.assign(load=LONG.load.mask(LONG.index == 3, np.inf)))
    with pytest.raises(ValueError, match="empty"):
        read_dataset(LONG[:0])


def test_the_keys_in_a_list_of_frames_are_no_channels_of_an_estimator():
    frames = [frame.drop(columns="label").set_index("time") for _, frame in LONG.groupby("id")]
    with pytest.warns(LayoutWarning, match="'id' of X names each series"):
        model = DTWNeighborClassifier().fit(frames, Y)
    np.testing.assert_array_equal(model.prototypes_, X)
    assert model.predict(frames).tolist() == Y


def test_a_sensor_that_starts_late_is_not_dropped_in_silence():
    frame = pd.DataFrame({"time": np.arange(800) / 50, "x": LONG.load, "pulse": 60 + LONG.id})
    frame.loc[:349, "pulse"] = np.nan
    with pytest.warns(UserWarning, match="'pulse'.* left out.*channels='x,pulse'"):
        assert read_dataset(saved(frame))[1] is None


def test_a_name_in_two_unicode_forms_is_one_group():
    frame = LONG[:200].drop(columns="id").assign(subject=["Rene\u0301"] + ["Ren\u00e9"] * 199)
    assert_same(read_dataset(frame)[0], X[:1])


def test_words_around_each_row_make_no_table_of_events():
    write("data/up_1.txt", rows("START", (100 * X[0]).astype(int), "END", separator=" "))
    assert read_dataset("data", header=False, ignore_columns=["1", "4"], layout="long")[
        0
    ].shape == (1, 2, 200)


def test_a_row_of_totals_neither_unmelts_a_table_nor_passes_as_a_series():
    total = pd.DataFrame({"id": ["Total"], "time": 99.0})
    with pytest.raises(ValueError, match=r"line 1601, .* names no channel"):
        read_recordings(pd.concat([melted(), total.assign(value=1.0)], ignore_index=True))
    with pytest.warns(UserWarning, match="line 801 is a recording of a single row"):
        read_recordings(pd.concat([LONG, total.assign(load=1.0, flow=1.0)], ignore_index=True))


def test_a_melted_wide_table_is_not_transposed():
    wide = pd.DataFrame(X[:, 0, :12]).add_prefix("t").assign(id=range(4), label=Y)
    with pytest.warns(UserWarning, match="numbers the time points"):
        found, y = read_dataset(wide.melt(["id", "label"]))
    assert (found.tolist(), y.tolist()) == (X[:, :1, :12].tolist(), Y)


def test_values_at_the_same_dates_are_channels():
    dates = pd.date_range("2024-03-01", periods=200, freq="s")
    fields = zip(["temp", "hum"], X[0], strict=True)
    frame = pd.concat(pd.DataFrame({"_time": dates, "_value": x, "_field": k}) for k, x in fields)
    with pytest.warns(UserWarning, match="says which channel a row holds"):
        assert read_dataset(frame)[0].tolist() == X[:1].tolist()


@pytest.mark.parametrize("columns", [{"label": Y, "age": [31, 44, 52, 29]}, {"surface": Y}])
def test_a_frame_of_labels_may_say_more(columns):
    labels = pd.DataFrame({"id": [1, 2, 3, 4], "lab_id": [7, 7, 8, 8], **columns})
    assert read_dataset([UNLABELLED, labels])[1].tolist() == Y
