"""Where pickles look for the stand-in of a force that a model file could not store."""

from aeon_lvq._storage.values import MissingFunction

__all__ = ["MissingFunction"]
