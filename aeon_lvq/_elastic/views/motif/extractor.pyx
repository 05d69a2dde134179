# distutils: sources = aeon_lvq/_elastic/views/motif/kernels.cpp
"""The motif view's features."""

from libc.math cimport logf
from libc.string cimport memcpy
from libcpp.vector cimport vector

import numpy as np

from aeon_lvq._elastic.kernels.extractor cimport MAX_LAGS, PER_SEQUENCE, FeatureExtractor, ScaledSeries
from aeon_lvq._elastic.kernels.interface cimport PARTS, STATISTICS
from aeon_lvq._kernels.aligner cimport simd_level

cdef extern from "_elastic/views/motif/kernels.h" namespace "lvq" nogil:
    enum: MOTIF_TAPS, MOTIF_GROUP, MAX_MOTIF_GROUPS, MOTIF_COPIES, MAX_SEGMENT

    cdef struct Motifs:
        const float* taps
        Py_ssize_t groups
        int levels

    cdef struct Spectrum:
        Py_ssize_t segment
        const float* taper
        const float* cosines
        const float* sines

    Py_ssize_t band_end(Py_ssize_t)

    cdef cppclass MotifKernels:
        void motifs(const float*, Py_ssize_t, const Motifs&, const float*, float*, float*)
        void spectrum(const float*, Py_ssize_t, const Spectrum&, float*)

    const MotifKernels* motif_kernels(int level)

cdef MotifKernels* simd = <MotifKernels*> motif_kernels(simd_level())


cdef class MotifExtractor(FeatureExtractor):
    """For each channel: three numbers for each level and motif, the channel's level, its whole
    statistics, and its bands of power. Last, the log of the length.

    ``floors`` has a row for each channel and a column for each level. A ``segment`` of 0 means no bands.
    """

    cdef readonly Py_ssize_t per_channel, n_bands
    cdef Motifs motifs
    cdef Spectrum spectrum
    cdef vector[float] floors
    cdef const float[::1] taps, taper, cosines, sines

    def __cinit__(self, motifs, floors, int lags, Py_ssize_t segment):
        cdef Py_ssize_t first = 1, levels = floors.shape[1], groups = len(motifs) // MOTIF_GROUP
        if not (
            motifs.shape == (groups * MOTIF_GROUP, MOTIF_TAPS) and 0 < groups <= MAX_MOTIF_GROUPS
            and 0 <= lags <= MAX_LAGS and 0 <= segment <= MAX_SEGMENT and segment % 2 == 0
        ):
            raise ValueError("the motifs, lags or segment are impossible")
        self.channels, self.lags, self.floors = len(floors), lags, floors.ravel()
        paired = np.pad(motifs, [(0, groups % 2 * MOTIF_GROUP), (0, 0)]).reshape(-1, 2, MOTIF_GROUP * MOTIF_TAPS)
        self.taps = _aligned(paired.transpose(0, 2, 1).repeat(MOTIF_COPIES))
        self.motifs = Motifs(&self.taps[0], groups, levels)

        frequencies = np.arange(1, MAX_SEGMENT // 2 + 1).reshape(-1, 2).T.ravel() / max(segment, 1)
        self.cosines = np.cos(2 * np.pi * frequencies).astype(np.float32)
        self.sines = np.sin(2 * np.pi * frequencies).astype(np.float32)
        self.taper = np.hanning(segment + 2)[1:].astype(np.float32)
        self.spectrum = Spectrum(segment, &self.taper[0], &self.cosines[0], &self.sines[0])
        while first <= segment // 2:
            first, self.n_bands = band_end(first), self.n_bands + 1

        self.per_channel = 3 * levels * len(motifs) + 1 + (1 + 2 * lags) * STATISTICS + self.n_bands
        self.size = self.channels * self.per_channel + 1

    cdef int extract(self, ScaledSeries x, float* out) except -1 nogil:
        cdef Py_ssize_t c, k, levels = self.motifs.levels
        cdef const float* whole
        for c in range(self.channels):
            whole = x.statistics(c) + PARTS * STATISTICS
            simd.motifs(x.channel(c), x.length, self.motifs, self.floors.data() + c * levels, x.scratch, out)
            out += 3 * levels * self.motifs.groups * MOTIF_GROUP
            out[0] = x.levels[c]
            out += 1
            for k in range(1 + 2 * self.lags):
                memcpy(out, whole + k * PER_SEQUENCE, STATISTICS * sizeof(float))
                out += STATISTICS
            if self.n_bands:
                simd.spectrum(x.channel(c), x.length, self.spectrum, out)
            out += self.n_bands
        out[0] = logf(x.length)
        return 0


cdef _aligned(values):
    """As float32 that starts on a cache line, so that no vector straddles two."""
    room = np.empty(len(values) + 16, np.float32)
    start = -room.ctypes.data % 64 // 4
    room[start : start + len(values)] = values
    return room[start : start + len(values)]
