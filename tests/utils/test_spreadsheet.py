import csv
import io

import pytest

from aeon_lvq._utils.spreadsheet import escape_formula, to_csv


@pytest.mark.parametrize(
    "cell", ["=1+1", "+A1", "-1+2", "@SUM(A1)", " =1", "\t1", "\r1", "\n=1", "-inf", "-1\n", "-"]
)
def test_formulas_become_text(cell):
    assert escape_formula(cell) == "'" + cell


@pytest.mark.parametrize("cell", ["-1", "+1", "-1.5e-3", "-.5", "1-nn", "a=b", ""])
def test_numbers_and_plain_text_are_kept(cell):
    assert escape_formula(cell) == cell


def test_a_csv_reader_gets_the_same_cells():
    text = to_csv([["a,b", 'say "x"', "a\r=1", "a\n=1"], [-1, -0.5, None, "=1+1"]])
    assert list(csv.reader(io.StringIO(text, newline=""))) == [
        ["a,b", 'say "x"', "a\r=1", "a\n=1"],
        ["-1", "-0.5", "", "'=1+1"],
    ]
    assert text.endswith("'=1+1\n")
