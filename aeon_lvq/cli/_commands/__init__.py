"""One module for each command.

``--help`` loads them all, so they import NumPy and the library only inside functions.
The parts of a command, such as `fit_series` and `spot_live`, are loaded only when they are needed.
"""
