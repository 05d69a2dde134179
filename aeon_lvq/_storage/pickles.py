"""Pickles, which hold what was learned as a model file does, and so name no private module.

Arguments, and attributes that users add, are left to pickle itself.
"""

from functools import cache, cached_property
from inspect import Parameter, signature
from typing import Any

import aeon_lvq
from aeon_lvq._estimators import kind_of
from aeon_lvq._storage.container import VERSION, refuse_newer
from aeon_lvq._storage.estimators import estimator_class, restore_learned, store_learned
from aeon_lvq._storage.parts import Tree
from aeon_lvq._storage.upgrades import upgrade, upgrade_attributes
from aeon_lvq._validation.fields import Fields, Invalid


def _family(model: Any) -> type | None:
    """The estimator of ours that ``model`` is, or that its class derives from."""
    kind = kind_of(model)
    return kind.load() if kind else None


def _learned(model: Any, family: type) -> tuple[Tree | None, set[str]]:
    """The tree of what was learned, and the attributes that come back from it."""
    if not getattr(model, "is_fitted", False):
        return None, {"_signal"}
    name = family.__name__
    try:
        tree = {"estimator": name, **store_learned(model, name, lambda nested: nested)}
        restored = vars(rebuild(type(model), VERSION, tree))
    except (Invalid, AttributeError, KeyError, TypeError):
        # A subclass, or an edit by hand, has made a model that the format cannot describe.
        return None, set()
    # Users may have added entries to a dictionary such as ``history_``.
    grown = {
        key
        for key, value in vars(model).items()
        if isinstance(value, dict) and len(value) != len(restored.get(key, value))
    }
    return tree, restored.keys() - grown


def reduce(model: Any) -> tuple[Any, ...]:
    """The answer to ``__reduce_ex__``."""
    family, kind, state = _family(model), type(model), model.__getstate__()
    tree = None
    if family and isinstance(state, dict):
        tree, covered = _learned(model, family)
        state = {
            key: value
            for key, value in state.items()
            if key not in covered and not isinstance(getattr(family, key, None), cached_property)
        }
    return aeon_lvq._unpickle, (kind.__name__ if kind is family else kind, VERSION, tree), state


def rebuild(kind: Any, version: int, tree: Tree | None) -> Any:
    """An estimator, by class or by name, that still lacks its arguments."""
    refuse_newer(version, "pickle")
    if isinstance(kind, str):
        kind = estimator_class(kind)
    model = kind.__new__(kind)
    if tree is not None:
        restore_learned(model, Fields(upgrade(tree, version)), lambda at: at.values["classifier"])
    return model


@cache
def _defaults(family: type) -> dict[str, Any]:
    parameters = signature(family).parameters.values()
    return {each.name: each.default for each in parameters if each.default is not Parameter.empty}


def complete(model: Any, state: dict[str, Any]) -> None:
    """Set the pickled attributes. An argument that is newer than the pickle takes its default."""
    family = _family(model)
    vars(model).update((_defaults(family) if family else {}) | state)
    if family and state.get("is_fitted"):
        upgrade_attributes(model, family.__name__)
