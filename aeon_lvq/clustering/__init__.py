"""Clusterers that learn their centres by the asymmetric rule, as aeon estimators."""

from aeon_lvq.clustering._gas import NeuralGas
from aeon_lvq.clustering._map import SelfOrganizingMap
from aeon_lvq.clustering._quantizer import VectorQuantizer

__all__ = ["NeuralGas", "SelfOrganizingMap", "VectorQuantizer"]
