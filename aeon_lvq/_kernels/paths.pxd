from cython cimport floating

from aeon_lvq._kernels.aligner cimport Cell, Path
from aeon_lvq._kernels.sweep cimport Series


cdef inline void _add_matched(
    const Path* path, const floating* x, Py_ssize_t n, Py_ssize_t channels, double* valence, double* warped
) noexcept nogil:
    # Locals, which the sums cannot alias.
    cdef const Cell* cells = path.cells
    cdef Py_ssize_t channel, k, i, length = path.length, m = cells[length - 1].i + 1
    cdef double value
    # One loop for both, so that their chains of additions overlap.
    for k in range(length):
        i, value = cells[k].i, x[cells[k].j]
        valence[i] += 1
        warped[i] += value
    for channel in range(1, channels):
        for k in range(length):
            warped[channel * m + cells[k].i] += x[channel * n + cells[k].j]


cdef inline void add_warped(
    const Path* path, const Series* x, Py_ssize_t channels, double* valence, double* warped
) noexcept nogil:
    """Add the diagonal of V to ``valence`` and Wx to ``warped``. The path is not empty."""
    if x.is_double:
        _add_matched(path, <const double*> x.values, x.length, channels, valence, warped)
    else:
        _add_matched(path, <const float*> x.values, x.length, channels, valence, warped)
