"""Comparing classifiers over datasets, as in Jain and Schultz (2017)."""

from aeon_lvq.benchmarking._report import write_report
from aeon_lvq.benchmarking._run import run_benchmark
from aeon_lvq.benchmarking._statistics import (
    average_ranks,
    mean_percentage_difference,
    winning_percentage,
)
from aeon_lvq.benchmarking._study import load_results

__all__ = [
    "average_ranks",
    "load_results",
    "mean_percentage_difference",
    "run_benchmark",
    "winning_percentage",
    "write_report",
]
