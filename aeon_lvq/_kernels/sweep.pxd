from libc.stdint cimport uint32_t
from libcpp cimport bool as cpp_bool

cdef extern from "simd/interface.h" namespace "lvq" nogil:
    enum: MAX_LANES

    cdef struct Series:
        const void* values
        const void* relevance
        Py_ssize_t length
        cpp_bool is_double

    cdef struct Pair:
        Series rows
        Series columns
        double cutoff

    cdef struct Metric:
        Py_ssize_t channels
        double window
        double penalty

    cdef struct Trace:
        const uint32_t* words
        const Py_ssize_t* origins
        Py_ssize_t cells
        int strip_shift
        int words_per_vector
        int words_per_lane
        cpp_bool one_pair

    ctypedef int (*Poll)() except -1

    cdef cppclass Sweeper:
        int lanes()
        Py_ssize_t run(const Pair*, Py_ssize_t, double*, Trace*) except +
        void forget()

    cdef struct Envelope:
        const double* values
        const double* floor
        const double* ceiling
        Py_ssize_t size

    cdef struct Bounds:
        double lower
        double upper

    cdef cppclass InstructionSet:
        const char* name
        Sweeper* new_sweeper(Metric, cpp_bool, Poll) except +
        Bounds bounds(Series, const Envelope&)

    const InstructionSet* baseline_instructions()
    const InstructionSet* avx2_instructions()
