from libcpp.vector cimport vector

from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.sweep cimport MAX_LANES, Band, InstructionSet, Pair, Sweeper, Trace


cdef struct Cell:
    int i
    int j


cdef struct Path:
    const Cell* cells  # from (0, 0) to the last cell
    Py_ssize_t length  # 0 if the distance is infinite
    double distance


cdef int simd_level() noexcept nogil
cdef const InstructionSet* instructions() noexcept nogil
cdef int poll() except -1 nogil
cdef int poll_from_sweep() except -1 nogil


cdef class Aligner:
    cdef Sweeper* sweeper
    cdef readonly Py_ssize_t channels
    cdef readonly int lanes
    cdef Band band
    cdef vector[Cell] cells
    cdef Path paths[MAX_LANES]

    cdef int check(self, Collection collection) except -1
    cdef Py_ssize_t radius(self, Py_ssize_t length) noexcept nogil
    cdef int measure(self, const Pair* pairs, Py_ssize_t count, double* out) except -1 nogil
    cdef Py_ssize_t align(self, const Pair* pairs, Py_ssize_t count) except -1 nogil
