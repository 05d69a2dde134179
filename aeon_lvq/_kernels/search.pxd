from libcpp.vector cimport vector

from aeon_lvq._kernels.aligner cimport Aligner
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.sweep cimport Pair, Series


# The two groups of prototypes that compete for a series.
cdef enum:
    OWN = 0
    OTHER = 1


cdef struct Query:
    Series series
    Py_ssize_t first  # where its codebook starts among the prototypes
    int label  # prototypes with this label are OWN; if negative, all are
    double* distances  # out, for each prototype; infinite if it provably lost
    int nearest[2]  # in: a guess for each group, or -1; out: the winner, or -1
    double least[2]  # in: a likely bound on each guess; out: the winners' distances


cdef class Search:
    cdef Aligner aligner
    cdef Collection prototypes
    cdef const int[::1] labels
    cdef Py_ssize_t size
    cdef bint exhaustive
    cdef vector[Pair] pairs
    cdef vector[double] results
    cdef vector[Py_ssize_t] pair_queries
    cdef vector[int] pair_prototypes

    cdef int run(self, Query* queries, Py_ssize_t count) except -1 nogil
    cdef int _try_guesses(self, Query* queries, Py_ssize_t count) except -1 nogil
    cdef inline int _group(self, const Query* query, int k) noexcept nogil
    cdef int _enqueue(self, Query* queries, Py_ssize_t index, int k, double cutoff) except -1 nogil
    cdef int _measure_queue(self, Query* queries, Py_ssize_t count) except -1 nogil
