"""A fitted estimator as a tree: its name, its arguments and what it has learned."""

from collections.abc import Callable
from inspect import signature
from typing import Any

import aeon_lvq
from aeon_lvq._estimators import KINDS, is_ours
from aeon_lvq._storage.parts import (
    Tree,
    restore_signal,
    restore_training_data,
    store_signal,
    store_training_data,
)
from aeon_lvq._storage.values import restore_value, store_value
from aeon_lvq._validation.arguments import check_n_jobs
from aeon_lvq._validation.fields import Fields, Invalid


def _store_argument(value: Any) -> Any:
    if is_ours(type(value)):
        return {"estimator": type(value).__name__, "arguments": store_arguments(value)}
    return store_value(value)


def store_arguments(model: Any) -> Tree:
    """Raises ``TypeError`` for an estimator that cannot be saved, even before it is fitted."""
    if not is_ours(type(model)):
        raise TypeError(
            f"a model file holds one of aeon-lvq's own estimators, not a {type(model).__name__}; "
            "use pickle for subclasses, pipelines and other libraries' models"
        )
    arguments = {}
    for argument, value in model.get_params(deep=False).items():
        try:
            arguments[argument] = _store_argument(value)
        except TypeError as error:
            raise TypeError(f"{argument}: {error}; use numbers, text, lists or arrays") from None
    return arguments


def store_learned(model: Any, name: str, store_nested: Callable[[Any], Any]) -> Tree:
    """What ``model`` has learned as an estimator of the class ``name``."""
    kind = KINDS[name]
    return {
        **(
            {"classifier": store_nested(getattr(model, kind.wraps))}
            if kind.wraps
            else {"training_data": store_training_data(model.metadata_)}
        ),
        "signal": store_signal(model._signal),
        "state": {key: v for state in kind.states() for key, v in state.store(model).items()},
    }


def store_model(model: Any) -> Tree:
    arguments, name = store_arguments(model), type(model).__name__
    model._check_is_fitted()
    return {
        "estimator": name,
        "written_by": aeon_lvq.__version__,
        "arguments": arguments,
        "fit_time_ms": getattr(model, "fit_time_millis_", None),
        **store_learned(model, name, store_model),
    }


def estimator_class(name: str) -> Any:
    if name not in KINDS:
        raise ValueError(f"this release has no estimator {name[:50]!r}; upgrade aeon-lvq")
    return KINDS[name].load()


def _nested(fields: Fields, name: str) -> Fields:
    """A classifier within another estimator. It can hold none itself, so nesting ends here."""
    nested = fields.section(name)
    nested.require(nested.text("estimator").endswith("Classifier"), "estimator", "be a classifier")
    return nested


def _construct(fields: Fields) -> Any:
    name = fields.text("estimator")
    kind, stored = estimator_class(name), fields.section("arguments")
    for unknown in stored.values.keys() - signature(kind).parameters.keys():
        raise ValueError(f"this release's {name} has no {unknown[:50]!r}; upgrade aeon-lvq")
    arguments = {}
    for key, node in stored.values.items():
        if KINDS[name].wraps and isinstance(node, dict) and "estimator" in node:
            arguments[key] = _construct(_nested(stored, key))
        else:
            arguments[key] = restore_value(node, f"{stored.place}{key}")
    return kind(**arguments)


def restore_learned(model: Any, fields: Fields, restore_nested: Callable[[Fields], Any]) -> None:
    kind = KINDS[fields.text("estimator")]
    if kind.wraps:
        inner = restore_nested(fields)
        setattr(model, kind.wraps, inner)
    else:
        inner = model
        model.metadata_ = restore_training_data(fields.section("training_data"))
    model._signal = restore_signal(fields.section("signal"), inner.metadata_["n_channels"])
    for state in kind.states():
        state.restore(model, fields.section("state"))
    model.is_fitted = True


def _restore(fields: Fields) -> Any:
    model = _construct(fields)
    try:
        # Predicting uses this argument. Training checks the others, as for any model.
        n_jobs = check_n_jobs(getattr(model, "n_jobs", 1))
    except (ValueError, TypeError) as error:
        raise Invalid(str(error)) from None
    if not KINDS[fields.text("estimator")].wraps:
        model._n_jobs = n_jobs
    if fields.has("fit_time_ms"):
        model.fit_time_millis_ = fields.integer("fit_time_ms", -(2**53))
    restore_learned(model, fields, lambda outer: _restore(_nested(outer, "classifier")))
    return model


def restore_model(tree: Any) -> Any:
    return _restore(Fields(tree))
