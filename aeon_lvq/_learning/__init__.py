"""Codebooks, their starts, forces, update rules and training. Knows no aeon."""
