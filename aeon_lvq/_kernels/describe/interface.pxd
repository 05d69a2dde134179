from aeon_lvq._kernels.sweep cimport Series

cdef extern from "describe/interface.h" namespace "lvq" nogil:
    enum: TEXTURE_PARTS, TEXTURE_STATISTICS

    cdef struct Lens:
        Py_ssize_t channels
        Py_ssize_t length
        int lags
        const double* offsets
        const double* scales
        const float* slope_filter
        Py_ssize_t slope_radius

    cdef cppclass Describer:
        double describe(const Lens&, Series, float*, float*, float*)
        float dot(const float*, const float*, Py_ssize_t)

    const Describer* baseline_describer()
    const Describer* avx2_describer()
