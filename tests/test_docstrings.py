"""Every public class has a whole docstring, by numpydoc's validation."""

import inspect
from importlib import import_module

import pytest
from numpydoc.validate import validate
from sklearn.base import BaseEstimator

MODULES = ["", ".classification", ".clustering", ".anomaly_detection", ".spotting", ".io"]
PUBLIC = {
    getattr(module, name)
    for module in (import_module(f"aeon_lvq{name}") for name in MODULES)
    for name in module.__all__
}
CLASSES = sorted(filter(inspect.isclass, PUBLIC), key=lambda each: each.__name__)
# Our summaries start on the line of the quotes, and one line may say enough.
OTHER_STYLE = {"GL01", "ES01"}
# Only a spotter makes a listener, so its constructor is private.
EXCUSED = {("Listener", "PR01")}


@pytest.mark.parametrize("public", CLASSES, ids=lambda each: each.__name__)
def test_a_public_class_has_its_parameters_see_also_and_an_example(public):
    errors = validate(f"{public.__module__}.{public.__qualname__}")["errors"]
    assert not [
        (code, text)
        for code, text in errors
        if code not in OTHER_STYLE and (public.__name__, code) not in EXCUSED
    ]
    if issubclass(public, BaseEstimator):
        assert "\nReferences\n----------\n" in inspect.getdoc(public)
