"""An elastic model of one class, normal running, for the anomaly detector.

`sizing` cuts the views down to a budget, `fitting` finds their modes and weighs them on held-out
series, and `learned` has the modes that are added later, in Python or on a device.
"""
