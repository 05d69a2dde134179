"""Filling gaps, assigning labels, and making channels and rates agree."""
