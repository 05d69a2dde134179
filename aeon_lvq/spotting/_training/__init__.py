"""Fitting a spotter.

`segments` cuts the recordings at their gaps, `clips` gives cut clips some surroundings, and `data`
holds the result. `sampling` draws windows from it and fits a classifier on them. `search` chooses
the window and the penalty by the scores of `validation`. `adapting` fits the result to one person.
"""
