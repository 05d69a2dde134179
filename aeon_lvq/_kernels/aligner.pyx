# distutils: sources = aeon_lvq/_kernels/simd/dtw.cpp aeon_lvq/_kernels/simd/band.cpp
"""Distances and warping paths for lists of pairs, on the best instruction set."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint32_t

import os

from aeon_lvq._kernels.sweep cimport Metric, band_radius, dtw_kernels

from aeon_lvq._utils.threads import stop_if_cancelled


cdef extern from "_kernels/simd/processor.h" namespace "lvq":
    int processor_level()

cdef extern from "_kernels/simd/shutdown.h" namespace "lvq" nogil:
    int call_unless_shutting_down(int (*)() except -1 nogil) except -1

LEVELS = ("baseline", "avx2", "avx512")


cdef int choose_level() except -1:
    wanted = os.environ.get("AEON_LVQ_SIMD", "").strip().lower()
    if not wanted:
        return processor_level()
    if wanted not in LEVELS:
        raise ValueError(f"AEON_LVQ_SIMD must be 'baseline', 'avx2', 'avx512' or unset, not {wanted!r}")
    if LEVELS.index(wanted) > processor_level():
        raise ValueError(
            f"AEON_LVQ_SIMD is {wanted!r}, but this processor runs only up to {LEVELS[processor_level()]!r}"
        )
    return LEVELS.index(wanted)


cdef int LEVEL = choose_level()
cdef const InstructionSet* CHOSEN = dtw_kernels(LEVEL)


cdef int simd_level() noexcept nogil:
    return LEVEL


cdef const InstructionSet* instructions() noexcept nogil:
    return CHOSEN


def instruction_set():
    """The name of the instruction set in use."""
    return CHOSEN.name.decode()


cdef int poll() except -1 nogil:
    with gil:
        PyErr_CheckSignals()
        stop_if_cancelled()
    return 0


cdef int poll_from_sweep() except -1 nogil:
    return call_unless_shutting_down(poll)


cdef struct Walker:
    Cell* head
    size_t i
    size_t j
    const uint32_t* words  # those of its lane


cdef inline void step_back(const Trace* trace, Walker* walker, bint one_pair) noexcept nogil:
    cdef int shift = trace.strip_shift if one_pair else 2
    cdef size_t row = walker.i & ((1 << shift) - 1)
    cdef size_t number = trace.origins[walker.i >> shift] + 4 * (walker.j + row) + 3 - (row & 3)
    cdef size_t word = (number >> 4) * trace.words_per_vector + (row >> 2) * trace.words_per_lane
    cdef size_t step = 2
    # Only a NaN can lead a path off the record; it must not lead off the memory.
    if number < <size_t> trace.cells:
        step = walker.words[word] >> (30 - 2 * (number & 15)) & 3
    # Arithmetic, as a branch on the step would be mispredicted.
    walker.i -= (step + 3) >> 2
    walker.j -= 1 - (step == 1)
    walker.head -= 1
    walker.head.i, walker.head.j = walker.i, walker.j


cdef inline Walker walker_at(const Trace* trace, Cell** heads, int lane) noexcept nogil:
    return Walker(heads[lane], heads[lane].i, heads[lane].j, trace.words + lane * trace.words_per_lane)


cdef void walk_back(Trace trace, int count, Cell** heads) noexcept nogil:
    """Extend each path from the cell at its head to (0, 0), writing downwards."""
    cdef int lane
    cdef Walker a, b
    cdef Cell cell
    if trace.walk != NULL:
        trace.walk(trace, count, <int32_t**> heads)
    elif trace.words != NULL:
        # Two at a time, so that one's memory latency hides behind the other's.
        for lane in range(0, count - 1, 2):
            a, b = walker_at(&trace, heads, lane), walker_at(&trace, heads, lane + 1)
            while a.i and a.j and b.i and b.j:
                step_back(&trace, &a, False)
                step_back(&trace, &b, False)
            heads[lane], heads[lane + 1] = a.head, b.head
        for lane in range(count):
            a = walker_at(&trace, heads, lane)
            while a.i and a.j:
                step_back(&trace, &a, trace.one_pair)
            heads[lane] = a.head
    for lane in range(count):
        cell = heads[lane][0]
        while cell.i > 0 or cell.j > 0:
            cell = Cell(max(cell.i - 1, 0), max(cell.j - 1, 0))
            heads[lane] -= 1
            heads[lane][0] = cell


cdef class Aligner:
    """DTW with one band, step penalty and precision. For one thread at a time.

    A ``slope`` puts Itakura's parallelogram in the window's place.
    """

    def __cinit__(self, Py_ssize_t channels, window=None, double penalty=0, bint in_double=True, slope=None):
        self.band = Band(1 if window is None else window, -1 if slope is None else slope)
        if not (channels > 0 and 0 <= self.band.window <= 1 and self.band.slope <= 1 and 0 <= penalty < INFINITY):
            raise ValueError("the window and the slope must lie in [0, 1], and the penalty be finite and >= 0")
        self.sweeper = (<InstructionSet*> CHOSEN).new_sweeper(
            Metric(channels, self.band, penalty), in_double, poll_from_sweep
        )
        self.channels = channels
        self.lanes = self.sweeper.lanes()

    def __dealloc__(self):
        del self.sweeper

    cdef int check(self, Collection collection) except -1:
        if collection.channels != self.channels:
            raise ValueError(f"expected {self.channels} channels, got {collection.channels}")
        return 0

    cdef Py_ssize_t radius(self, Py_ssize_t length) noexcept nogil:
        """How far from the diagonal a path between two series of this length may stray."""
        return min(band_radius(self.band, length, length), length - 1)

    def band_radius(self, Py_ssize_t length):
        return self.radius(length)

    cdef int measure(self, const Pair* pairs, Py_ssize_t count, double* out) except -1 nogil:
        """Write the distances of all the pairs."""
        cdef Py_ssize_t done = 0
        self.sweeper.invalidate()
        while done < count:
            done += self.sweeper.run(pairs + done, count - done, out + done, NULL)
        return 0

    cdef Py_ssize_t align(self, const Pair* pairs, Py_ssize_t count) except -1 nogil:
        """Fill ``self.paths`` for the first few pairs, and return how many."""
        cdef Trace trace
        cdef double distances[MAX_LANES]
        cdef Cell* heads[MAX_LANES]
        cdef Py_ssize_t k, room = 0
        self.sweeper.invalidate()
        count = self.sweeper.run(pairs, count, distances, &trace)

        for k in range(count):
            room = max(room, pairs[k].rows.length + pairs[k].columns.length)
        if <Py_ssize_t> self.cells.size() < count * room:
            self.cells.resize(count * room)
        for k in range(count):
            heads[k] = &self.cells[(k + 1) * room - 1]
            heads[k][0] = Cell(pairs[k].rows.length - 1, pairs[k].columns.length - 1)
            if distances[k] == INFINITY:
                heads[k][0] = Cell(0, 0)
        walk_back(trace, count, heads)
        for k in range(count):
            self.paths[k] = Path(heads[k], self.cells.data() + (k + 1) * room - heads[k], distances[k])
            if distances[k] == INFINITY:
                self.paths[k].length = 0
        return count
