"""The elastic model of release 0.1.0, from its files and its pickles, in today's form."""

from typing import Any

from aeon_lvq._learning.elastic import Record
from aeon_lvq._storage.elastic import ELASTIC
from aeon_lvq._validation.fields import Fields, Tree


def upgrade_elastic_state(state: Fields) -> Tree:
    """Format 2's ``state``, from format 1's, which is not checked yet."""
    old = state.section("views")
    length = old.values.get("length")
    views = {
        "shape": {**old.section("shape").values, "length": length, "slopes": True, "weight": 1}
    }
    if old.has("texture"):
        views["texture"] = {**old.section("texture").values, "length": length, "weight": 1.5}
    shared = {name: old.values.get(name) for name in ("offsets", "scales", "adaptive")}
    return {**state.values, **shared, "views": views}


def upgrade_elastic_pickle(classifier: Any) -> None:
    """Replace what that release pickled. A model that has today's form stays as it is."""
    old: Any = classifier._model
    if not isinstance(old, Record):
        return
    old = vars(old)
    lens, texture = vars(old["lens"]), old["texture"]
    as_in_a_file = {
        **lens,
        "adaptive": old["adaptive"],
        "shape": {"scaler": vars(old["scaler"]), **vars(old["shape"])},
        "texture": texture
        and {
            "lags": lens["lags"],
            "scaler": vars(texture.scaler),
            **vars(texture.discriminants),
            **vars(texture.view),
        },
    }
    state = Fields({"sharpness": vars(classifier).pop("_sharpness"), "views": as_in_a_file})
    ELASTIC.restore(classifier, Fields(upgrade_elastic_state(state)))
