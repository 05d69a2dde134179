from aeon_lvq._kernels.sweep cimport Series

cdef extern from "_elastic/kernels/interface.h" namespace "lvq" nogil:
    enum: PARTS, STATISTICS, SLACK

    cdef cppclass SharedKernels:
        float dot(const float*, const float*, Py_ssize_t)
        float distance(const float*, const float*, const float*, Py_ssize_t)
        void standardise(float*, const float*, const float*, Py_ssize_t, float)
        double centre(Series, Py_ssize_t, double, double, float*, float*)
        void resize(const float*, Py_ssize_t, float*, Py_ssize_t)
        void statistics(float*, Py_ssize_t, int, float*, float*)
        void envelope(const float*, Py_ssize_t, Py_ssize_t, float*, float*, float*)
        float lower_bound(const float*, const float*, const float*, const float*, Py_ssize_t)

    const SharedKernels* shared_kernels(int level)
