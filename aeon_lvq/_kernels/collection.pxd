from aeon_lvq._kernels.sweep cimport Series


cdef class Collection:
    cdef Series* series
    cdef readonly Py_ssize_t size
    cdef readonly Py_ssize_t channels
    cdef readonly Py_ssize_t longest
    cdef readonly Py_ssize_t shortest
    cdef list arrays

    cdef int _add(self, Py_ssize_t index, object array, int dimensions) except -1
    cdef int _weigh(self, Collection weights) except -1


cdef inline double value_at(const Series* series, Py_ssize_t at) noexcept nogil:
    if series.is_double:
        return (<const double*> series.values)[at]
    return (<const float*> series.values)[at]
