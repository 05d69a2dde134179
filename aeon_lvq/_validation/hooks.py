"""Checking that aeon still calls the private methods that our estimators replace."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np


class _Reached(BaseException):
    """Ends a probe's call. It is no Exception, so that aeon's handlers do not catch it."""


def _reaches(base: type, method: str, hook: str) -> bool:
    """Whether calling the public ``method`` of ``base`` calls its private method ``hook``."""

    def stop(*arguments: Any, **options: Any) -> None:
        raise _Reached

    def construct(self: Any) -> None:
        base.__init__(self)  # type: ignore[misc]
        self.is_fitted = True

    def ignore(*arguments: Any, **options: Any) -> None:
        pass

    members: dict[str, Any] = {
        "__init__": construct,
        "_fit": ignore,
        "_predict": ignore,
        hook: stop,
    }
    members["_tags"] = {"fit_is_empty": False}
    X, y = np.arange(8.0).reshape(2, 1, 4), np.arange(2)
    try:
        with suppress(Exception):
            probe = type("Probe", (base,), members)()
            getattr(probe, method)(*([X] if method.startswith("predict") else [X, y]))
    except _Reached:
        return True
    return False


def reaches_hooks(base: type, hooks: Mapping[str, tuple[str, ...]]) -> bool:
    """Whether each private method of ``base`` is called by the public ones listed for it."""
    return all(
        _reaches(base, method, hook) for hook, methods in hooks.items() for method in methods
    )
