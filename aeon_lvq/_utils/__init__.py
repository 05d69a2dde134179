"""Helpers that know nothing of time series."""
