"""Recordings, clocks, labels and events, as data frames, files and live rows all share them."""
