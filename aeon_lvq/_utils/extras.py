"""Importing the packages that only an extra installs."""

from importlib import import_module
from types import ModuleType


def require(module: str, extra: str) -> ModuleType:
    """Import ``module``, or say in one line which extra brings it."""
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise ImportError(
            f"{error.name or module} is not installed; in a clone of aeon-lvq, run: "
            f"pip install '.[{extra}]'"
        ) from None
