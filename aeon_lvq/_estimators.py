"""The table of estimators, which the package, storage, export, the registry and the commands read.

Its entries are names, so that nothing here imports aeon. A new estimator is one more line.
"""

from importlib import import_module
from pkgutil import resolve_name
from typing import Any, Literal, NamedTuple

Role = Literal["classifier", "clusterer", "detector", "spotter"]

# The package that exports the estimators of a role, and the module in which aeon lists them.
PACKAGES: dict[Role, tuple[str, str | None]] = {
    "classifier": ("aeon_lvq.classification", "aeon.classification.distance_based"),
    "clusterer": ("aeon_lvq.clustering", "aeon.clustering"),
    "detector": ("aeon_lvq.anomaly_detection", "aeon.anomaly_detection.collection"),
    "spotter": ("aeon_lvq.spotting", None),
}


class Kind(NamedTuple):
    """What an estimator does, how it is stored, and how it is exported to C, if it can be.

    ``stored_as`` names a tuple of `State` in ``_storage``, and ``exported_by`` a function in
    ``_export``. One that is built around a classifier holds that in the attribute ``wraps``.
    """

    name: str
    role: Role
    stored_as: str
    exported_by: str | None = None
    wraps: str | None = None

    def load(self) -> Any:
        """The estimator's class."""
        return getattr(import_module(PACKAGES[self.role][0]), self.name)

    def states(self) -> Any:
        return resolve_name(f"aeon_lvq._storage.{self.stored_as}")

    def exporter(self) -> Any:
        return resolve_name(f"aeon_lvq._export.{self.exported_by}")


KINDS = {
    kind.name: kind
    for kind in [
        Kind("AsymmetricGLVQClassifier", "classifier", "states:LVQ", "models:of_codebook"),
        Kind("AsymmetricLVQ1Classifier", "classifier", "states:LVQ", "models:of_codebook"),
        Kind("AsymmetricLVQClassifier", "classifier", "states:LVQ", "models:of_codebook"),
        Kind("DTWNeighborClassifier", "classifier", "states:PLAIN", "models:of_codebook"),
        Kind("ElasticLVQClassifier", "classifier", "states:ELASTIC", "models:of_elastic"),
        Kind("EventSpotter", "spotter", "spotter:SPOTTER", "models:of_spotter", "classifier_"),
        Kind("KMeansDBAClassifier", "classifier", "states:PLAIN", "models:of_codebook"),
        Kind("NeuralGas", "clusterer", "states:CLUSTERS"),
        Kind("PrototypeAnomalyDetector", "detector", "states:DETECTOR", "models:of_detector"),
        Kind("PrototypeSelectionClassifier", "classifier", "states:SELECTED", "models:of_codebook"),
        Kind("RelationalGLVQClassifier", "classifier", "states:RELATIONAL"),
        Kind("SelfOrganizingMap", "clusterer", "states:MAP"),
        Kind("SymmetricLVQ1Classifier", "classifier", "states:LVQ", "models:of_codebook"),
        Kind("VectorQuantizer", "clusterer", "states:CLUSTERS"),
    ]
}


def is_ours(cls: type) -> bool:
    """Whether this is a class of the table, and no subclass of one."""
    return cls.__name__ in KINDS and cls is KINDS[cls.__name__].load()


def kind_of(model: Any) -> Kind | None:
    """The kind of one of our estimators, or of a subclass of one."""
    return next((KINDS[cls.__name__] for cls in type(model).__mro__ if is_ours(cls)), None)


def role_of(model: Any) -> Role | None:
    kind = kind_of(model)
    return kind.role if kind else None
