"""Compiled DTW: the SIMD sweep and the loops around it. Knows arrays, nothing else."""
