"""An elastic model of one class, normal running, for the anomaly detector.

`planning` shares out the budgets among the views, `fitting` finds their modes and weighs them on
held-out series, and `learned` has the modes that are added later, in Python or on a device.
"""
