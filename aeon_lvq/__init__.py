"""Learning vector quantization under dynamic time warping, for aeon and tslearn."""

import os
from importlib import import_module
from importlib.machinery import PathFinder
from typing import TYPE_CHECKING, Any

from aeon_lvq._moved import register_moved_modules

__version__ = "0.2.0"

if not PathFinder.find_spec("collection", [os.path.join(__path__[0], "_kernels")]):
    raise ImportError(
        f"aeon_lvq was imported from {__path__[0]}, where its extensions are not compiled for this "
        "Python. If that is a clone, it hides any installed copy: start Python in another "
        f"folder, or build in place with 'pip install -e .' in {os.path.dirname(__path__[0])}"
    )

register_moved_modules()

if TYPE_CHECKING:
    from aeon_lvq._registry import register
    from aeon_lvq._versions import show_versions
    from aeon_lvq.classification import (
        AsymmetricGLVQClassifier,
        AsymmetricLVQ1Classifier,
        AsymmetricLVQClassifier,
        DTWNeighborClassifier,
        ElasticLVQClassifier,
        KMeansDBAClassifier,
        PrototypeSelectionClassifier,
        RelationalGLVQClassifier,
        SymmetricLVQ1Classifier,
    )
    from aeon_lvq.clustering import NeuralGas, SelfOrganizingMap, VectorQuantizer
    from aeon_lvq.io import (
        export_arduino,
        export_c,
        load_model,
        read_dataset,
        read_recordings,
        save_model,
    )
    from aeon_lvq.spotting import EventSpotter

__all__ = [
    "AsymmetricGLVQClassifier",
    "AsymmetricLVQ1Classifier",
    "AsymmetricLVQClassifier",
    "DTWNeighborClassifier",
    "ElasticLVQClassifier",
    "EventSpotter",
    "KMeansDBAClassifier",
    "NeuralGas",
    "PrototypeSelectionClassifier",
    "RelationalGLVQClassifier",
    "SelfOrganizingMap",
    "SymmetricLVQ1Classifier",
    "VectorQuantizer",
    "export_arduino",
    "export_c",
    "load_model",
    "read_dataset",
    "read_recordings",
    "register",
    "save_model",
    "show_versions",
]

# Importing aeon takes seconds, so each name is loaded when it is first used.
_HOMES = {
    **{name: "classification" for name in __all__ if name.endswith("Classifier")},
    **dict.fromkeys(["NeuralGas", "SelfOrganizingMap", "VectorQuantizer"], "clustering"),
    **dict.fromkeys(
        [
            "export_arduino",
            "export_c",
            "load_model",
            "read_dataset",
            "read_recordings",
            "save_model",
        ],
        "io",
    ),
    "EventSpotter": "spotting",
    "register": "_registry",
    "show_versions": "_versions",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def _unpickle(kind: Any, version: int, tree: Any) -> Any:
    """Every pickled estimator names this function, so it must stay here."""
    from aeon_lvq._storage.pickles import rebuild

    return rebuild(kind, version, tree)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
