"""Making aeon's registry list our estimators."""

from importlib import import_module
from importlib.util import find_spec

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
        host = PACKAGES[kind.role][1]
        # Early releases of aeon have no module for detectors of whole series.
        if host and find_spec(host):
            setattr(import_module(host), kind.name, kind.load())
