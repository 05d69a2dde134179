from cython cimport floating

from aeon_lvq._kernels.aligner cimport Path
from aeon_lvq._kernels.sweep cimport Series


cdef inline void _add_matched(
    const Path* path, const floating* x, Py_ssize_t n, Py_ssize_t channels, double* valence, double* warped
) noexcept nogil:
    cdef Py_ssize_t channel, k, m = path.cells[path.length - 1].i + 1
    # One loop for both, so that their chains of additions overlap.
    for k in range(path.length):
        valence[path.cells[k].i] += 1
        warped[path.cells[k].i] += x[path.cells[k].j]
    for channel in range(1, channels):
        for k in range(path.length):
            warped[channel * m + path.cells[k].i] += x[channel * n + path.cells[k].j]


cdef inline void add_warped(
    const Path* path, const Series* x, Py_ssize_t channels, double* valence, double* warped
) noexcept nogil:
    """Add the diagonal of V to ``valence`` and Wx to ``warped``. The path is not empty."""
    if x.is_double:
        _add_matched(path, <const double*> x.values, x.length, channels, valence, warped)
    else:
        _add_matched(path, <const float*> x.values, x.length, channels, valence, warped)
