"""Telling a machine's faults from its normal running, which is all that there is to learn from."""

from aeon_lvq.anomaly_detection._detector import PrototypeAnomalyDetector
from aeon_lvq.anomaly_detection._explanation import AnomalyExplanation

__all__ = ["AnomalyExplanation", "PrototypeAnomalyDetector"]
