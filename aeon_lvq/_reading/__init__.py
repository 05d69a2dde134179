"""Reading data, as a line that it walks once.

``paths`` finds the files; ``formats`` and ``tables`` turn each into takes; ``naming`` and
``matching`` give those their labels and one set of channels; ``series`` resamples and cuts them.
"""
