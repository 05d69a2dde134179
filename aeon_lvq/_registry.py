"""Making aeon's registry list our estimators."""

from importlib import import_module

from aeon_lvq._estimators import KINDS, PACKAGES


def register() -> None:
    """Make aeon's ``all_estimators`` list this package's estimators, in this process.

    aeon has no entry points, so the classes become attributes of its modules. Calling
    this again does nothing more.

    Examples
    --------
    >>> from aeon.utils.discovery import all_estimators
    >>> register()
    >>> "AsymmetricGLVQClassifier" in dict(all_estimators("classifier"))
    True
    """
    for kind in KINDS.values():
        if host := PACKAGES[kind.role][1]:
            setattr(import_module(host), kind.name, kind.load())
