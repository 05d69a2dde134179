"""Folds and scores, for classifiers and for spotters.

`folds` and `stretches` divide the data, `cross_validation` fits and predicts, and
`series_scores` and `event_scores` compare the predictions with the truth. Nothing here prints.
"""
