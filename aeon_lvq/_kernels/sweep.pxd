from libc.stdint cimport int32_t, uint32_t
from libcpp cimport bool as cpp_bool

cdef extern from "_kernels/simd/interface.h" namespace "lvq" nogil:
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

    cdef struct Band:
        double window
        double slope

    Py_ssize_t band_radius(Band, Py_ssize_t, Py_ssize_t)

    cdef struct Metric:
        Py_ssize_t channels
        Band band
        double penalty

    cdef struct Trace:
        const uint32_t* words
        const Py_ssize_t* origins
        Py_ssize_t cells
        int strip_shift
        int words_per_vector
        int words_per_lane
        cpp_bool one_pair
        void (*walk)(const Trace&, int, int32_t**) noexcept nogil

    cdef struct Turns:
        const Series* series
        Py_ssize_t count

    cdef struct Table:
        double* cells
        Py_ssize_t row_step
        Py_ssize_t column_step

    ctypedef int (*Poll)() except -1

    cdef cppclass Sweeper:
        int lanes()
        Py_ssize_t run(const Pair*, Py_ssize_t, double*, Trace*) except +
        void fill(const Pair&, Table) except +
        void invalidate()
        cpp_bool run_in_turns(const Pair*, Turns, double*) except +

    cdef cppclass Scanner:
        Py_ssize_t overlap()
        double advance(Series, double*) except +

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
        Scanner* new_scanner(Series, Py_ssize_t, cpp_bool, Poll) except +
        Bounds bounds(Series, const Envelope&)

    const InstructionSet* dtw_kernels(int level)
