"""The elastic model of earlier releases, from their files and their pickles, in today's form."""

from typing import Any

from aeon_lvq._elastic.codebooks.modes import MODE_LIMIT
from aeon_lvq._learning.elastic import Record
from aeon_lvq._storage.states import restore_elastic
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


def _state_of_0_1_0(old: dict[str, Any], sharpness: float) -> Tree:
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
    return upgrade_elastic_state(Fields({"sharpness": sharpness, "views": as_in_a_file}))


def _view_of_0_2_0(view: Any) -> Tree:
    tree = dict(vars(view))
    for merged in tree.keys() & {"book", "classes", "discriminants"}:
        tree |= vars(tree.pop(merged))
    for section in ("scaler", "sketch"):
        tree[section] = tree.get(section) and vars(tree[section])
    if "per_channel" in tree:
        tree |= {"slopes": tree["per_channel"] == 3, "length": tree["prototypes"].shape[2]}
    if tree.get("kept") is not None:
        tree["kept"] = tree["kept"].astype("u4")
    return tree


def _state_of_0_2_0(old: dict[str, Any]) -> Tree:
    views = {
        view.name: {**_view_of_0_2_0(view), "weight": weight}
        for view, weight in zip(old["views"], old["weights"], strict=True)
    }
    return {**old, **vars(old["lens"]), "views": views}


def upgrade_elastic_pickle(classifier: Any) -> None:
    """Replace a model whose parts were pickled as objects. Today's form stays as it is."""
    old = vars(classifier._model)
    if isinstance(classifier._model, Record):
        restore_elastic(
            classifier, Fields(_state_of_0_1_0(old, vars(classifier).pop("_sharpness")))
        )
    elif "lens" in old:
        restore_elastic(classifier, Fields(_state_of_0_2_0(old)))


def upgrade_detector_pickle(detector: Any) -> None:
    """The views of release 0.3.0, if they were pickled as objects, did not hold their limit."""
    for view in detector._model.vector_views:
        vars(view).setdefault("limit", MODE_LIMIT)
