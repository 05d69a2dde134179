from cython cimport floating

from aeon_lvq._kernels.aligner cimport Path
from aeon_lvq._kernels.sweep cimport Series


cdef inline void _add_matched(
    const Path* path, const floating* x, Py_ssize_t n, Py_ssize_t m, Py_ssize_t channels, double* sums
) noexcept nogil:
    cdef Py_ssize_t channel, k
    for channel in range(channels):
        for k in range(path.length):
            sums[channel * m + path.cells[k].i] += x[channel * n + path.cells[k].j]


cdef inline void add_warped(
    const Path* path, const Series* x, Py_ssize_t channels, double* valence, double* warped
) noexcept nogil:
    """Add the diagonal of V to ``valence`` and Wx to ``warped``. The path is not empty."""
    cdef Py_ssize_t k, m = path.cells[path.length - 1].i + 1
    for k in range(path.length):
        valence[path.cells[k].i] += 1
    if x.is_double:
        _add_matched(path, <const double*> x.values, x.length, m, channels, warped)
    else:
        _add_matched(path, <const float*> x.values, x.length, m, channels, warped)
