# distutils: sources = aeon_lvq/_kernels/describe/kernels.cpp
"""Describing series for the elastic classifier: what the views share, and a describer for each."""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.math cimport logf
from libc.string cimport memcpy, memset

import numpy as np

from aeon_lvq._kernels.aligner cimport simd_level
from aeon_lvq._kernels.describe.interface cimport (
    MAX_MOTIF_GROUPS,
    MAX_SEGMENT,
    MOTIF_COPIES,
    MOTIF_GROUP,
    MOTIF_TAPS,
    SLACK,
    TEXTURE_PARTS,
    TEXTURE_STATISTICS,
    Motifs,
    Spectrum,
    band_end,
    view_kernels_for,
)

cdef ViewKernels* simd = <ViewKernels*> view_kernels_for(simd_level())
cdef Py_ssize_t PER_SEQUENCE = (1 + TEXTURE_PARTS) * TEXTURE_STATISTICS
cdef int MAX_LAGS = 30


cdef ViewKernels* view_kernels() noexcept nogil:
    return simd


cdef class Optics:
    """Each channel's offset and scale, and the room that ``describers`` need."""

    def __cinit__(self, offsets, scales, double limit, describers):
        cdef Describer describer
        self.offsets, self.scales, self.limit = offsets, scales, limit
        self.channels = len(offsets)
        for describer in describers:
            if not describer.channels == self.channels == len(scales):
                raise ValueError("the views do not match the lens")
            self.widest, self.lags = max(self.widest, describer.width), max(self.lags, describer.lags)


cdef class Glimpse:
    """One series at a time, centred and scaled. For one thread."""

    def __cinit__(self, Optics optics not None, Collection series not None):
        if series.channels != optics.channels:
            raise ValueError(f"expected {optics.channels} channels, got {series.channels}")
        self.optics, self.stride = optics, series.longest + SLACK
        self.per_channel = (1 + 2 * optics.lags) * PER_SEQUENCE
        cdef Py_ssize_t held = optics.channels * (self.stride + 1 + self.per_channel)
        self.memory = <float*> PyMem_Malloc((held + 4 * (self.stride + optics.widest)) * sizeof(float))
        if self.memory == NULL:
            raise MemoryError("not enough memory to describe a series")
        self.centred = self.memory
        self.levels = self.centred + optics.channels * self.stride
        self.tallies = self.levels + optics.channels
        self.scratch = self.memory + held

    def __dealloc__(self):
        PyMem_Free(self.memory)

    cdef int look(self, Series x) except -1 nogil:
        cdef Py_ssize_t c
        cdef double largest = 0
        self.length, self.tallied = x.length, False
        for c in range(self.optics.channels):
            largest = max(largest, simd.centre(
                x, c, self.optics.offsets[c], self.optics.scales[c], self.channel(c), self.levels + c
            ))
            memset(self.channel(c) + x.length, 0, SLACK * sizeof(float))
        if largest > self.optics.limit:
            with gil:
                raise ValueError(
                    f"a series lies {largest:.0e} times the training data's spread away from it, "
                    f"over the limit of {self.optics.limit:.0e}; check its units"
                )
        return 0

    cdef float* channel(self, Py_ssize_t channel) noexcept nogil:
        return self.centred + channel * self.stride

    cdef const float* statistics(self, Py_ssize_t channel) noexcept nogil:
        """Computed when a view first asks for them, which overwrites the scratch."""
        cdef Py_ssize_t c
        for c in range(0 if self.tallied else self.optics.channels):
            simd.statistics(
                self.channel(c), self.length, self.optics.lags, self.scratch, self.tallies + c * self.per_channel
            )
        self.tallied = True
        return self.tallies + channel * self.per_channel


cdef class Describer:
    """Writes ``size`` numbers for a series. It never changes, so threads may share it.

    It may use the glimpse's statistics up to ``lags``, and scratch for ``width`` points.
    """

    cdef void describe(self, Glimpse glimpse, float* out) noexcept nogil:
        pass


cdef void add_level(Glimpse glimpse, Py_ssize_t channel, float* out, Py_ssize_t length) noexcept nogil:
    cdef Py_ssize_t i
    cdef float level = glimpse.levels[channel]
    for i in range(length):
        out[i] += level


cdef class ShapeDescriber(Describer):
    """For each channel its values at ``length`` points; then two slopes, if there is a filter."""

    cdef vector[float] slope_filter

    def __cinit__(self, Py_ssize_t channels, Py_ssize_t length, slope_filter):
        if length < 1 or len(slope_filter) > length + 4:
            raise ValueError("the slope filter does not match the length")
        self.channels, self.width, self.slope_filter = channels, length, slope_filter
        self.size = channels * length * (3 if len(slope_filter) else 1)

    cdef void describe(self, Glimpse glimpse, float* out) noexcept nogil:
        cdef Py_ssize_t c, m = self.width, radius = self.slope_filter.size()
        for c in range(self.channels):
            simd.resize(glimpse.channel(c), glimpse.length, out, m)
            if radius:
                simd.slopes(out, m, self.slope_filter.data(), radius, glimpse.scratch, out + m)
            add_level(glimpse, c, out, m)
            out += 3 * m if radius else m


cdef class TextureDescriber(Describer):
    """Each channel's level and statistics; the log of the length; each channel's values."""

    cdef readonly Py_ssize_t n_statistics

    def __cinit__(self, Py_ssize_t channels, Py_ssize_t length, int lags):
        if length < 1 or not 0 <= lags <= MAX_LAGS:
            raise ValueError("the texture's length or lags are impossible")
        self.channels, self.width, self.lags = channels, length, lags
        self.n_statistics = channels * (1 + (1 + 2 * lags) * PER_SEQUENCE) + 1
        self.size = self.n_statistics + channels * length

    cdef void describe(self, Glimpse glimpse, float* out) noexcept nogil:
        cdef Py_ssize_t c, count = (1 + 2 * self.lags) * PER_SEQUENCE
        cdef float* values = out + self.n_statistics
        for c in range(self.channels):
            out[0] = glimpse.levels[c]
            memcpy(out + 1, glimpse.statistics(c), count * sizeof(float))
            out += 1 + count
            simd.resize(glimpse.channel(c), glimpse.length, values, self.width)
            add_level(glimpse, c, values, self.width)
            values += self.width
        out[0] = logf(glimpse.length)


cdef class MotifDescriber(Describer):
    """For each channel: three numbers for each level and motif, the channel's level, its whole
    statistics, and its bands of power. Last, the log of the length. Of these, all or the ``kept``.

    ``floors`` has a row for each channel and a column for each level. A ``segment`` of 0 means no bands.
    """

    cdef readonly Py_ssize_t per_channel, n_bands
    cdef Motifs motifs
    cdef Spectrum spectrum
    cdef vector[float] floors
    cdef const Py_ssize_t[::1] kept
    cdef const float[::1] taps, taper, cosines, sines

    def __cinit__(self, motifs, floors, int lags, Py_ssize_t segment, kept=None):
        cdef Py_ssize_t first = 1, levels = floors.shape[1], groups = len(motifs) // MOTIF_GROUP
        if not (
            motifs.shape == (groups * MOTIF_GROUP, MOTIF_TAPS) and 0 < groups <= MAX_MOTIF_GROUPS
            and 0 <= lags <= MAX_LAGS and 0 <= segment <= MAX_SEGMENT and segment % 2 == 0
        ):
            raise ValueError("the motifs, lags or segment are impossible")
        self.channels, self.lags, self.floors = len(floors), lags, floors.ravel()
        self.taps = _on_a_line(motifs.repeat(MOTIF_COPIES))
        self.motifs = Motifs(&self.taps[0], groups, levels)

        frequencies = np.arange(1, MAX_SEGMENT // 2 + 1).reshape(-1, 2).T.ravel() / max(segment, 1)
        self.cosines = np.cos(2 * np.pi * frequencies).astype(np.float32)
        self.sines = np.sin(2 * np.pi * frequencies).astype(np.float32)
        self.taper = np.hanning(segment + 2)[1:].astype(np.float32)
        self.spectrum = Spectrum(segment, &self.taper[0], &self.cosines[0], &self.sines[0])
        while first <= segment // 2:
            first, self.n_bands = band_end(first), self.n_bands + 1

        self.per_channel = 3 * levels * len(motifs) + 1 + (1 + 2 * lags) * TEXTURE_STATISTICS + self.n_bands
        self.width = self.channels * self.per_channel + 1
        self.kept = np.arange(self.width) if kept is None else np.array(kept, np.intp)
        self.size = self.kept.shape[0]
        if not (self.size and 0 <= np.min(self.kept) and np.max(self.kept) < self.width):
            raise ValueError("the kept numbers are not among the description's")

    cdef void describe(self, Glimpse glimpse, float* out) noexcept nogil:
        cdef Py_ssize_t c, k, levels = self.motifs.levels
        cdef const float* whole
        cdef float* everything = glimpse.scratch + 4 * glimpse.stride
        cdef float* at = everything
        for c in range(self.channels):
            whole = glimpse.statistics(c) + TEXTURE_PARTS * TEXTURE_STATISTICS
            simd.motifs(
                glimpse.channel(c), glimpse.length, self.motifs, self.floors.data() + c * levels, glimpse.scratch, at
            )
            at += 3 * levels * self.motifs.groups * MOTIF_GROUP
            at[0] = glimpse.levels[c]
            at += 1
            for k in range(1 + 2 * self.lags):
                memcpy(at, whole + k * PER_SEQUENCE, TEXTURE_STATISTICS * sizeof(float))
                at += TEXTURE_STATISTICS
            if self.n_bands:
                simd.spectrum(glimpse.channel(c), glimpse.length, self.spectrum, at)
            at += self.n_bands
        at[0] = logf(glimpse.length)
        for k in range(self.size):
            out[k] = everything[self.kept[k]]


cdef _on_a_line(values):
    """As float32 that starts on a cache line, so that no vector straddles two."""
    room = np.empty(len(values) + 16, np.float32)
    start = -room.ctypes.data % 64 // 4
    room[start : start + len(values)] = values
    return room[start : start + len(values)]


def describe(Optics optics not None, Describer describer not None, Collection series not None):
    """A row of numbers for each series. ``optics`` must have been made for the describer."""
    if describer.channels != optics.channels or describer.width > optics.widest or describer.lags > optics.lags:
        raise ValueError("the optics do not match the describer")
    cdef Glimpse glimpse = Glimpse(optics, series)
    result = np.empty((series.size, describer.size), np.float32)
    cdef float[:, ::1] out = result
    cdef Py_ssize_t n
    with nogil:
        for n in range(series.size):
            glimpse.look(series.series[n])
            describer.describe(glimpse, &out[n, 0])
    return result


def standardise(
    float[:, ::1] values not None, const float[::1] means not None, const float[::1] gains not None, float limit
):
    """In place, ``(values - means) * gains`` for each row, clipped at ``limit``."""
    cdef Py_ssize_t n
    if not means.shape[0] == gains.shape[0] == values.shape[1]:
        raise ValueError("the scaling does not match the values")
    with nogil:
        for n in range(values.shape[0]):
            simd.standardise(&values[n, 0], &means[0], &gains[0], values.shape[1], limit)
