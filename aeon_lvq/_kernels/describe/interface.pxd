from aeon_lvq._kernels.sweep cimport Series

cdef extern from "describe/interface.h" namespace "lvq" nogil:
    enum: TEXTURE_PARTS, TEXTURE_STATISTICS, SLACK

    cdef cppclass ViewKernels:
        float dot(const float*, const float*, Py_ssize_t)
        float distance(const float*, const float*, const float*, Py_ssize_t)
        void standardise(float*, const float*, const float*, Py_ssize_t, float)
        double centre(Series, Py_ssize_t, double, double, float*, float*)
        void resize(const float*, Py_ssize_t, float*, Py_ssize_t)
        void slopes(const float*, Py_ssize_t, const float*, Py_ssize_t, float*, float*)
        void envelope(const float*, Py_ssize_t, Py_ssize_t, float*, float*, float*)
        float lower_bound(const float*, const float*, const float*, const float*, Py_ssize_t)
        void statistics(float*, Py_ssize_t, int, float*, float*)

    const ViewKernels* baseline_view_kernels()
    const ViewKernels* avx2_view_kernels()
