"""aeon's base class for detectors of whole series, which its release 1.1 lacks."""

from importlib import metadata

from aeon.base import BaseCollectionEstimator

__all__ = ["BaseCollectionAnomalyDetector"]

try:
    from aeon.anomaly_detection.collection.base import BaseCollectionAnomalyDetector
except ImportError:

    class BaseCollectionAnomalyDetector(BaseCollectionEstimator):  # type: ignore[no-redef]
        def __init__(self) -> None:
            raise ImportError(
                "PrototypeAnomalyDetector needs aeon 1.2 or later, but aeon "
                f"{metadata.version('aeon')} is installed; upgrade aeon to use it"
            )
