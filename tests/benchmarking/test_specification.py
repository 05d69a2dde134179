import pytest

import aeon_lvq
from aeon_lvq.benchmarking._specification import Specification, parse_classifier, parse_classifiers


def test_commas_inside_arguments_do_not_split_the_list():
    text = "1-nn, a b = glvq(sigma=(1, 5), init=medoid, x='),(', y={'a': -1}),m.n:C(z=false),"
    assert parse_classifiers(text) == [
        Specification("1-nn", "1-nn"),
        Specification(
            "a b", "glvq", {"sigma": (1, 5), "init": "medoid", "x": "),(", "y": {"a": -1}}
        ),
        Specification("C", "m.n:C", {"z": False}),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("glvq(5)", "cannot read"),
        ("glvq(a=1", "cannot read"),
        ("glvq(**a)", "cannot read"),
        ("glvq(a=1)(b=2)", "cannot read"),
        ("glvq(a=1, a=2)", "twice"),
        ("glvq(a=print(1))", "not a number"),
        ("glvq(epochs=1)", "its arguments are.*max_epochs"),
        ("glqv", "did you mean glvq"),
        ("no_such_module:C", "PYTHONPATH"),
        ("os:getcwd", "not a class"),
        ("fractions:Fraction", "not a classifier"),
    ],
)
def test_mistakes_are_explained(text, message):
    with pytest.raises((ValueError, TypeError), match=message):
        parse_classifiers(text)[0].build()


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("1-nn", "DTWNeighborClassifier"),
        ("rglvq", "RelationalGLVQClassifier"),
        ("kmeans", "KMeansDBAClassifier"),
        ("slvq", "SymmetricLVQ1Classifier"),
        ("alvq", "AsymmetricLVQ1Classifier"),
        ("glvq", "AsymmetricGLVQClassifier"),
        ("KMeansDBAClassifier", "KMeansDBAClassifier"),
    ],
)
def test_our_names(name, kind):
    assert type(parse_classifier(name).build()) is getattr(aeon_lvq, kind)


def test_aeon_classifier_by_name():
    model = parse_classifier("KNeighborsTimeSeriesClassifier(n_neighbors=3)").build()
    assert type(model).__module__.startswith("aeon.")
    assert model.n_neighbors == 3
