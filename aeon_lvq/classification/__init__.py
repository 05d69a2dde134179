"""Nearest-prototype classifiers, as aeon estimators."""

from aeon_lvq.classification._elastic import ElasticLVQClassifier
from aeon_lvq.classification._explanation import Explanation, Match, Motif, Spectrogram
from aeon_lvq.classification._generic import AsymmetricLVQClassifier
from aeon_lvq.classification._glvq import AsymmetricGLVQClassifier
from aeon_lvq.classification._kmeans import KMeansDBAClassifier
from aeon_lvq.classification._lvq1 import (
    AsymmetricLVQ1Classifier,
    SymmetricLVQ1Classifier,
)
from aeon_lvq.classification._neighbor import DTWNeighborClassifier
from aeon_lvq.classification._relational import RelationalGLVQClassifier
from aeon_lvq.classification._selection import PrototypeSelectionClassifier

__all__ = [
    "AsymmetricGLVQClassifier",
    "AsymmetricLVQ1Classifier",
    "AsymmetricLVQClassifier",
    "DTWNeighborClassifier",
    "ElasticLVQClassifier",
    "Explanation",
    "KMeansDBAClassifier",
    "Match",
    "Motif",
    "PrototypeSelectionClassifier",
    "RelationalGLVQClassifier",
    "Spectrogram",
    "SymmetricLVQ1Classifier",
]
