"""One module for each command.

``--help`` loads them all, so they import NumPy and the library only inside functions.
`fit_series`, `fit_spotter` and `spot_live` are loaded only when they are needed.
"""
