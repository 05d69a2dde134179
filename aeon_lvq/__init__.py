"""Learning vector quantization under dynamic time warping, for aeon and tslearn."""

import os
from importlib import import_module
from importlib.machinery import PathFinder
from typing import TYPE_CHECKING, Any

from aeon_lvq._estimators import KINDS as _KINDS
from aeon_lvq._moved import register_moved_modules

__version__ = "0.4.0"

if not PathFinder.find_spec("collection", [os.path.join(__path__[0], "_kernels")]):
    raise ImportError(
        f"aeon_lvq was imported from {__path__[0]}, where its extensions are not compiled for this "
        "Python. If that is a clone, it hides any installed copy: start Python in another "
        f"folder, or build in place with 'pip install -e .' in {os.path.dirname(__path__[0])}"
    )

register_moved_modules()

if TYPE_CHECKING:
    from aeon_lvq._registry import register as register
    from aeon_lvq._versions import show_versions as show_versions
    from aeon_lvq._workflow.dataset import Dataset as Dataset
    from aeon_lvq._workflow.fitting import fit_dataset as fit_dataset
    from aeon_lvq._workflow.report import Report as Report
    from aeon_lvq._workflow.validation import cross_validate as cross_validate
    from aeon_lvq.anomaly_detection import *  # noqa: F403
    from aeon_lvq.classification import *  # noqa: F403
    from aeon_lvq.clustering import *  # noqa: F403
    from aeon_lvq.io import *  # noqa: F403
    from aeon_lvq.spotting import *  # noqa: F403

# Importing aeon takes seconds, so each name is loaded when it is first used.
_OTHER_NAMES = {
    "Dataset": "_workflow.dataset",
    "cross_validate": "_workflow.validation",
    "fit_dataset": "_workflow.fitting",
    "Report": "_workflow.report",
    "export_arduino": "io",
    "export_c": "io",
    "load_model": "io",
    "read_dataset": "io",
    "read_recordings": "io",
    "register": "_registry",
    "save_model": "io",
    "show_versions": "_versions",
}

if not TYPE_CHECKING:
    __all__ = [*_KINDS, *_OTHER_NAMES]


def __getattr__(name: str) -> Any:
    if name in _KINDS:
        return _KINDS[name].load()
    if name in _OTHER_NAMES:
        return getattr(import_module(f"{__name__}.{_OTHER_NAMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def _unpickle(kind: Any, version: int, tree: Any) -> Any:
    """Every pickled estimator names this function, so it must stay here."""
    from aeon_lvq._storage.pickles import rebuild

    return rebuild(kind, version, tree)


def __dir__() -> list[str]:
    return sorted({*globals(), *_KINDS, *_OTHER_NAMES})
