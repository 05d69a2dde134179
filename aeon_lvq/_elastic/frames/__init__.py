"""Frames: a sound or a vibration as a short series of spectra, which the views then see."""

from aeon_lvq._elastic.frames.frames import Frames

__all__ = ["Frames"]
