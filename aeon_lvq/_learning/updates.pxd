from libcpp.vector cimport vector

from aeon_lvq._kernels.aligner cimport Path
from aeon_lvq._kernels.sweep cimport Series


cdef struct Move:
    Py_ssize_t index  # of the prototype, among those of all candidates
    double* prototype
    Py_ssize_t length
    Py_ssize_t channels
    const Series* x
    const Path* path
    double force  # times the sample's weight
    int candidate


cdef class Update:
    cdef public double[::1] rates  # the learning rate of each candidate
    cdef vector[double] scratch

    cdef int apply(self, const Move* move) except -1 nogil
    cdef int end_batch(self, Py_ssize_t batch_size) except -1 nogil
