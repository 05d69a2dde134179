import numpy as np
import openpyxl
import pytest

from aeon_lvq.io import read_dataset

VALUES = [[[0.5, 1234.25, -2.5]], [[1.5, 2.25, 3.75]]]
WIDE = "label,t0,t1,t2\nCafé,0.5,1234.25,-2.5\n007,1.5,2.25,3.75\n"
BODY = WIDE.partition("\n")[2]
BARE = "0.5,1234.25,-2.5\n1.5,2.25,3.75\n"


@pytest.fixture
def read(tmp_path):
    def read(content, name="data.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        X, y = read_dataset(path, **options)
        return [x.tolist() for x in X], None if y is None else y.tolist()

    return read


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "content",
    [
        WIDE,
        BODY,
        *(WIDE.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        *(WIDE.replace("\n", end) for end in ("\r\n", "\r", ",\n", "\n\n,,,\n")),
        *(WIDE.replace(",", separator) for separator in ("\t", "   ", " , ", "|")),
        WIDE.replace(",", ";").replace(".", ",").replace("1234", "1.234"),
        WIDE.replace("1234.25", '"1,234.25"').replace("-", "\u2212"),
        WIDE.replace("label", "CLASS").replace("007", '"007" '),
        WIDE.replace("label", "species"),
        "Export of 2024, line 3\nRate,100\n\n" + WIDE,
        "sep=,\n" + WIDE,
        "label,0,1,2\n" + BODY,
        "0,1,2,kind\n0.5,1234.25,-2.5,Café\n1.5,2.25,3.75,007\n",
        ",0,1,2,label\n0,0.5,1234.25,-2.5,Café\n1,1.5,2.25,3.75,007\n",
        "0.5,1234.25,-2.5,Café\n1.5,2.25,3.75,007\n",
        "ID,Time (s),x,Label\n10,9,2.25,007\n2,10,-2.5,Café\n10,0,1.5,007\n"
        "2,0,0.5,Café\n2,9,1234.25,Café\n10,10,3.75,007\n",
    ],
)
def test_every_way_of_saving_gives_the_same_arrays(read, content):
    assert read(content) == (VALUES, ["Café", "007"])


@pytest.mark.parametrize(
    "content",
    [
        BARE,
        "0,1,2\n" + BARE,
        "t0,t1,t2\n" + BARE,
        ",0,1,2\n0,0.5,1234.25,-2.5\n1,1.5,2.25,3.75\n",
        "label,a,b,c\n,0.5,1234.25,-2.5\n?,1.5,2.25,3.75\n",
    ],
)
def test_no_labels(read, content):
    assert read(content) == (VALUES, None)


@pytest.mark.parametrize(
    ("content", "options", "first"),
    [
        ("1,5,3\n2,9,4\n", {"label_column": "first"}, [[5, 3]]),
        ("1,5,3\n2,9,4\n", {"label_column": "none"}, [[1, 5, 3]]),
        ("0,1.5,3.5\n0,2.5,4.5\n", {"label_column": "none"}, [[0, 1.5, 3.5]]),
        ("0.5,1.5,1\n2.5,4.5,2\n", {"label_column": "last"}, [[0.5, 1.5]]),
        ("0,0.1,0.2\n3.5,1.5,2.5\n", {"header": True}, [[3.5, 1.5, 2.5]]),
        ("a,1\nb,1,7,3,4\nc,1,5,3,4\n", {"header": False}, [[1]]),
        ("a;1,234;2\nb;3;4\n", {"decimal": ","}, [[1.234, 2]]),
        ("a;1.234;2\nb;3;4\n", {"decimal": ","}, [[1234, 2]]),
        ("label,age,t0,t1\na,40,1,2\n", {"ignore_columns": "AGE"}, [[1, 2]]),
        ("date,t0,t1\n0,5,1\n1,6,2\n", {"id_column": "none"}, [[5, 6], [1, 2]]),
        ("id,t,x\n1,0,5\n1,0,6\n", {"time_column": "none"}, [[5, 6]]),
        ("id,t,x,k\n1,0,5,1\n1,1,6,1\n2,0,7,2\n", {"label_column": "k"}, [[5, 6]]),
        ("id,t,x\n1,01/02/2024,5\n1,02/01/2024,6\n", {"time_format": "%d/%m/%Y"}, [[6, 5]]),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(read, content, options, first):
    with pytest.raises(ValueError, match=next(iter(options))):
        read(content)
    assert read(content, **options)[0][0] == first


@pytest.mark.parametrize(
    ("early", "late"),
    [
        ("1700000000000000001", "1700000000000000002"),
        ("2024-01-01T12:00+02:00", "2024-01-01T11:00Z"),
        ("31.01.2024 9:00", "01.02.2024 8:00"),
        ("1/2/2024 12:30 AM", "1/2/2024 1:00 AM"),
        ("9:59:59.5", "10:00:00"),
    ],
)
def test_rows_are_sorted_by_time(read, early, late):
    assert read(f"id,time,x\na,{late},2\na,{early},1\n") == ([[[1, 2]]], None)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("label,t0,t1\n", "no series"),
        ("a,0.5,oops,1.5\nb,1,2,3\n", "line 1, column 3: 'oops'"),
        (WIDE.replace("2.25", "inf"), "line 3, column 3"),
        (WIDE.replace("2.25", "2_25"), "line 3, column 3"),
        (WIDE.replace("2.25", "2,25"), "line 3 has 5 cells"),
        (WIDE.replace("007", '"007'), "line 3 cannot be split"),
        (WIDE.replace("007", ""), "line 3 has no label"),
        ("a;0,5;1.5\n", "line 1, column 3.*decimal mark"),
        ("label,x0,x1,z0,z1\na,1,2,3,4\n", "long layout"),
        ("label,t2,t1,t0\na,1,2,3\n", "out of order"),
        (WIDE + "Total,2,1236.5,1.25\n", "line 4 looks like a row of totals"),
        (WIDE.encode() + b"\xeb,1,2,3\n", "line 4 is not utf-8"),
        ("acc_x,acc_y,acc_z,label\n0.5,0.1,0.3,a\n", "layout='long'"),
        ("who,frame,v,label\n1,0,.5,a\n1,1,.6,a\n2,0,.7,b\n2,1,.8,b\n", "layout='long'"),
        ("".join(f"{i // 8},{i}.5,{i % 3}\n" for i in range(16)), "layout='long'"),
        ("label,t1,t10,t2\na,1,2,3\n", "out of order"),
        ("id,t,x,label\n1,0,1,a\n1,1,2,b\n", "several labels"),
    ],
)
def test_faults_are_named(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_tabs_keep_empty_cells_and_spaces_in_labels(read):
    with pytest.warns(UserWarning, match="1 missing value"):
        assert read("a\t1\t\t3\nb\t4\t9\t6\n")[0] == [[[1, 2, 3]], [[4, 9, 6]]]
    assert read("run 1\t0.5\t3\nrun 2\t4\t9\n") == ([[[0.5, 3]], [[4, 9]]], ["run 1", "run 2"])


def test_code_pages(read):
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert read(WIDE.encode("cp1252")) == (VALUES, ["Café", "007"])
    assert read("шаг,1,2\n".encode("cp1251"), encoding="cp1251")[1] == ["шаг"]


def test_the_archives_tables_have_the_label_first(read):
    assert read("1\t5\t3\n2\t9\t4\n", "A_TRAIN.tsv") == ([[[5, 3]], [[9, 4]]], ["1", "2"])


@pytest.mark.filterwarnings("error")
def test_padding_and_ragged_rows_give_unequal_lengths(read):
    assert read("a,1,5,NaN\nA,3\nb,4,9,6\n") == ([[[1, 5]], [[3]], [[4, 9, 6]]], ["a", "A", "b"])


def test_gaps(read):
    content = "a,1,,?,7\nb,NA,5,2,3\n"
    with pytest.warns(UserWarning, match="3 missing values in 2 series"):
        assert read(content)[0] == [[[1, 3, 5, 7]], [[5, 5, 2, 3]]]
    with pytest.raises(ValueError, match="line 1 has a missing value at time point 1"):
        read(content, missing="error")


def test_workbooks(tmp_path):
    path, book = tmp_path / "data.xlsx", openpyxl.Workbook()
    for row in (["Title"], [], ["Label", 0, 1], ["a", 0.5, 1.125], [7, 2, 3]):
        book.active.append(row)
    book.active["A5"].number_format = "000"
    book.create_sheet("Notes").append(["Taken at rest"])
    book.save(path)
    X, y = read_dataset(path)
    np.testing.assert_array_equal(X, [[[0.5, 1.125]], [[2, 3]]])
    assert y.tolist() == ["a", "007"]
    book.create_sheet("More").append(["a", 1, 2, "=B1+C1"])
    book.save(path)
    with pytest.raises(ValueError, match="pass one as sheet"):
        read_dataset(path)
    with pytest.raises(ValueError, match="formula in cell D1"):
        read_dataset(path, sheet="more")


def test_a_label_that_never_changes_may_be_a_first_value(read):
    content = "100,100.5,99.25\n100,98.5,97.75\n100,101.5,102.5\n"
    with pytest.warns(UserWarning, match="always 100.*label_column='none'"):
        assert read(content)[1] == ["100"] * 3
    assert read(content, label_column="none")[0][0] == [[100, 100.5, 99.25]]


def test_many_short_series_are_kept_with_a_warning(read):
    values = np.random.default_rng(0).normal(size=(100, 8)).cumsum(axis=1)
    with pytest.warns(UserWarning, match="series of 8 points.*layout='long'"):
        X, _ = read("\n".join(",".join(map(str, row)) for row in values))
    assert values[:, None].tolist() == X


@pytest.mark.parametrize(
    ("written", "labels", "warning"),
    [
        (["1.000000000000000000e+00", "-1.0e+01", "1"], ["1", "-10", "1"], None),
        (["1.0", "1.10", "1.1", "1e3", "01"], ["1.0", "1.10", "1.1", "1e3", "01"], None),
        (["e\u0301", "\u00e9"], ["\u00e9"] * 2, None),
        (["1.0", "1", "2.0"], ["1", "1", "2.0"], "whole numbers"),
        ([f"{k}.5" for k in range(12)], [f"{k}.5" for k in range(12)], "regression"),
    ],
)
def test_spellings_of_labels(read, recwarn, written, labels, warning):
    assert read("label,t0,t1\n" + "".join(f"{label},1,2\n" for label in written))[1] == labels
    assert [warning in str(each.message) for each in recwarn] == ([True] if warning else [])
