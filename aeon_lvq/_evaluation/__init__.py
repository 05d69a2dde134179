"""Folds and scores, for classifiers, detectors and spotters.

`folds` and `stretches` divide the data, `cross_validation` fits and predicts, and
`series_scores`, `alarm_scores` and `event_scores` compare the predictions with the truth.
`adaptation` measures what a few examples of a held-out group gain. Nothing here prints.
"""
