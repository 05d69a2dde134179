"""Deciding what an elastic model holds: which views, on which input, and how much of each."""
