"""Reading datasets, and converting them to and from tslearn's layout."""

from aeon_lvq.io._datasets.read import read_dataset
from aeon_lvq.io._tslearn import from_tslearn, to_tslearn

__all__ = ["from_tslearn", "read_dataset", "to_tslearn"]
