"""From data to a model and its score: `Dataset`, `fit_dataset` and `cross_validate`.

The commands parse their options, call these, and print.
"""
