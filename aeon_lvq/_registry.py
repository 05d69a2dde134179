"""Making aeon's registry list our estimators."""

from importlib import import_module

_HOSTS = {
    "aeon_lvq.classification": "aeon.classification.distance_based",
    "aeon_lvq.clustering": "aeon.clustering",
}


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
    from aeon.base import BaseAeonEstimator

    for ours, theirs in _HOSTS.items():
        source, host = import_module(ours), import_module(theirs)
        for name in source.__all__:
            if issubclass(member := getattr(source, name), BaseAeonEstimator):
                setattr(host, name, member)
