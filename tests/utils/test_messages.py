import ast
import pickle
import re
import shlex
from dataclasses import fields
from pathlib import Path

import numpy as np

from aeon_lvq import _reading
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._utils.messages import advice, advice_in, as_flags, mention


def test_an_error_carries_its_options_and_leaves_the_users_text_alone():
    error = ValueError(
        mention(cut=np.int64(5))
        + " fails on the cell 'rate=3'; pass "
        + advice(header=False, rate=50.0, time_unit=...)
    )
    for each in (error, pickle.loads(pickle.dumps(error))):
        cause = "fails on the cell 'rate=3'"
        assert str(each) == f"cut=5 {cause}; pass header=False and rate=50 and time_unit"
        assert as_flags(each) == f"--cut 5 {cause}; pass --no-header --rate 50 --time-unit"
        assert advice_in(each) == [{"header": False, "rate": 50, "time_unit": ...}]


def test_a_flag_can_be_pasted_into_a_shell():
    pattern = "{label} $HOME's/{}.csv"
    assert shlex.split(as_flags(advice(path_pattern=pattern))) == ["--path-pattern", pattern]


def test_no_message_of_the_reader_names_an_option_in_plain_text():
    names = [field.name for field in fields(ReadOptions)]
    spelt = re.compile("|".join(rf"\b{name}{'' if '_' in name else '='}" for name in names))
    for path in Path(_reading.__file__).parent.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in set(nodes) - docstrings:
            if isinstance(node, ast.Constant) and " " in str(node.value):
                assert not spelt.search(str(node.value)), f"{path}:{node.lineno}"
