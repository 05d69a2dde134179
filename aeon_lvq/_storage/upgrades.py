"""The one place where what earlier releases stored is turned into today's form."""

from typing import Any

from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._storage.elastic_upgrades import (
    upgrade_detector_pickle,
    upgrade_elastic_pickle,
    upgrade_elastic_state,
)
from aeon_lvq._storage.parts import Tree
from aeon_lvq._validation.fields import Fields


def _from_format_1(fields: Fields) -> Tree:
    tree = {**fields.values, "signal": {}}
    if fields.text("estimator") == "ElasticLVQClassifier":
        tree["state"] = upgrade_elastic_state(fields.section("state"))
    return tree


def upgrade(tree: Any, version: int) -> Any:
    """A file's or a pickle's tree, as the current format has it."""
    return _from_format_1(Fields(tree)) if version == 1 else tree


def upgrade_attributes(model: Any, name: str) -> None:
    """For a fitted model whose attributes were pickled as they were, as by release 0.1.0."""
    vars(model).setdefault("_signal", InputMetadata())
    if "_young" in vars(model):
        model._warming_up = vars(model).pop("_young")
    if name == "ElasticLVQClassifier":
        upgrade_elastic_pickle(model)
    if name == "PrototypeAnomalyDetector":
        upgrade_detector_pickle(model)
