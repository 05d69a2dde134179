"""Datasets in; model files and C out; and tslearn's layout."""

from aeon_lvq._export.export import export_arduino, export_c
from aeon_lvq._reading.read import read_dataset, read_recordings
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._storage.files import load_model, save_model
from aeon_lvq._validation.layout import LayoutWarning
from aeon_lvq.io._tslearn import from_tslearn, to_tslearn

__all__ = [
    "LayoutWarning",
    "Recording",
    "export_arduino",
    "export_c",
    "from_tslearn",
    "load_model",
    "read_dataset",
    "read_recordings",
    "save_model",
    "to_tslearn",
]
