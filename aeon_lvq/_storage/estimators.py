"""A fitted estimator as a tree: its name, its arguments and what it has learned."""

from inspect import signature
from typing import Any

import aeon_lvq
from aeon_lvq._storage.container import Invalid
from aeon_lvq._storage.fields import Fields
from aeon_lvq._storage.parts import Tree, restore_training_data, store_training_data
from aeon_lvq._storage.states import STATES
from aeon_lvq._storage.values import restore_value, store_value


def store_arguments(model: Any) -> Tree:
    """Raises ``TypeError`` for an estimator that cannot be saved, even before it is fitted."""
    name = type(model).__name__
    if name not in STATES or type(model) is not getattr(aeon_lvq, name):
        raise TypeError(
            f"a model file holds one of aeon-lvq's own estimators, not a {name}; "
            "use pickle for subclasses, pipelines and other libraries' models"
        )
    arguments = {}
    for argument, value in model.get_params(deep=False).items():
        try:
            arguments[argument] = store_value(value)
        except TypeError as error:
            raise TypeError(f"{argument}: {error}; use numbers, text, lists or arrays") from None
    return arguments


def store_model(model: Any) -> Tree:
    arguments, name = store_arguments(model), type(model).__name__
    model._check_is_fitted()
    return {
        "estimator": name,
        "written_by": aeon_lvq.__version__,
        "arguments": arguments,
        "training_data": store_training_data(model.metadata_),
        "fit_time_ms": getattr(model, "fit_time_millis_", None),
        "state": {key: v for state in STATES[name] for key, v in state.store(model).items()},
    }


def restore_model(tree: Any) -> Any:
    fields = Fields(tree)
    name = fields.text("estimator")
    if name not in STATES:
        raise ValueError(f"this release has no estimator {name[:50]!r}; upgrade aeon-lvq")
    kind, stored = getattr(aeon_lvq, name), fields.section("arguments").values
    for unknown in stored.keys() - signature(kind).parameters.keys():
        raise ValueError(f"this release's {name} has no {unknown[:50]!r}; upgrade aeon-lvq")
    model = kind(**{key: restore_value(node, f"arguments.{key}") for key, node in stored.items()})
    try:
        # Predicting uses this argument. Training checks the others, as for any model.
        model._set_threads()
    except (ValueError, TypeError) as error:
        raise Invalid(str(error)) from None
    model.metadata_ = restore_training_data(fields.section("training_data"))
    if fields.has("fit_time_ms"):
        model.fit_time_millis_ = fields.integer("fit_time_ms", -(2**53))
    for state in STATES[name]:
        state.restore(model, fields.section("state"))
    model.is_fitted = True
    return model
