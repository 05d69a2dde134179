# distutils: sources = aeon_lvq/_elastic/frames/kernels.cpp
"""From a scaled series to its frames. docs/additions.md gives the steps."""

from libcpp.vector cimport vector

import numpy as np

from aeon_lvq._elastic.kernels.extractor cimport ScaledSeries, Scaling, SeriesTransform
from aeon_lvq._kernels.aligner cimport simd_level
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.sweep cimport Series

cdef extern from "_elastic/frames/kernels.h" namespace "lvq" nogil:
    enum: MAX_FRAME_LANES

    cdef struct FramePlan:
        Py_ssize_t segment
        const float* taper
        const float* cosines
        const float* sines
        const int* reversed
        Py_ssize_t bands
        const int* edges

    cdef cppclass FrameKernels:
        void energies(const float*, Py_ssize_t, Py_ssize_t, const FramePlan&, float*, float*, Py_ssize_t)
        void logarithms(float*, Py_ssize_t, float, float)

    const FrameKernels* frame_kernels(int level)

cdef FrameKernels* simd = <FrameKernels*> frame_kernels(simd_level())

# These are part of the model format. A band's energy counts from this share of the largest.
FLOOR = 1e-4
# For each point of a segment, the energy that is only rounding noise.
NOISE = 1e-8
# A frame is silent under this share of the loudest one's energy, or under so many times the
# quietest one's, but never over the last share.
SILENT, OVER_QUIETEST, LOUD = 3e-4, 4.0, 0.05
# What is left out: nothing, the silence at the ends, or all but the sound at the centre.
TRIMMINGS = ("none", "ends", "centre")
# A sound counts as at the centre within one of so many parts of the series. Two parts are a pause.
REACHES = 12
cdef Py_ssize_t _REACHES = REACHES
cdef float _FLOOR = FLOOR, _NOISE = NOISE, _SILENT = SILENT, _OVER_QUIETEST = OVER_QUIETEST, _LOUD = LOUD


cdef struct Span:
    Py_ssize_t first
    Py_ssize_t end


cdef float silence_level(const float* totals, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t f
    cdef float loudest = totals[0], quietest = totals[0]
    for f in range(count):
        loudest, quietest = max(loudest, totals[f]), min(quietest, totals[f])
    return min(max(_SILENT * loudest, _OVER_QUIETEST * quietest), _LOUD * loudest)


cdef Span sounding(const float* totals, Py_ssize_t count) noexcept nogil:
    """The frames from one before the first that is not silent to one after the last."""
    cdef Py_ssize_t first = 0, last = count - 1
    cdef float threshold = silence_level(totals, count)
    while totals[first] < threshold:
        first += 1
    while totals[last] < threshold:
        last -= 1
    return Span(max(first - 1, 0), min(last + 2, count))


cdef Span sounding_at_centre(const float* totals, Py_ssize_t count) noexcept nogil:
    """The same for the sound at the centre, between two pauses; or the silence that lies there."""
    cdef Py_ssize_t f, centre = count // 2, reach = max(count // _REACHES, 1), first = count, last = -1
    cdef float threshold = silence_level(totals, count)
    for f in range(max(centre - reach, 0), min(centre + reach + 1, count)):
        if totals[f] >= threshold:
            first, last = min(first, f), f
    if last < 0:
        return Span(max(centre - reach, 0), min(centre + reach + 1, count))
    for f in range(first - 1, -1, -1):
        if totals[f] >= threshold and first - f <= 2 * reach:
            first = f
    for f in range(last + 1, count):
        if totals[f] >= threshold and f - last <= 2 * reach:
            last = f
    return Span(max(first - 1, 0), min(last + 2, count))


cdef Span trimmed(const float* totals, Py_ssize_t count, int trimming) noexcept nogil:
    if trimming == 0:
        return Span(0, count)
    return sounding(totals, count) if trimming == 1 else sounding_at_centre(totals, count)


def sounding_span(energies):
    """The first and the end of the stretches with these energies that are kept as sound."""
    cdef vector[float] totals = energies.tolist()
    if totals.empty():
        raise ValueError("there are no energies")
    cdef Span span = sounding(totals.data(), totals.size())
    return span.first, span.end


cdef class FrameTransform(SeriesTransform):
    """For each of ``inputs`` channels, the log energies in bands times the rows of ``basis``."""

    cdef Py_ssize_t inputs, coefficients
    cdef int trimming
    cdef FramePlan plan
    cdef vector[float] taper, cosines, sines, basis
    cdef vector[int] reversed, edges

    def __cinit__(self, Py_ssize_t inputs, Py_ssize_t segment, edges, basis, trimming):
        if not (
            segment >= 4 and segment & (segment - 1) == 0 and basis.shape[1] == len(edges) - 2
            and 0 <= np.min(edges) and np.max(edges) <= segment // 2 and (np.diff(edges) > 0).all()
        ):
            raise ValueError("the segment or the bands are impossible")
        self.inputs, self.coefficients, self.trimming = inputs, len(basis), TRIMMINGS.index(trimming)
        self.channels = inputs * self.coefficients
        angles, order = -2 * np.pi * np.arange(segment // 2 + 1) / segment, np.zeros(1, int)
        while len(order) < segment // 2:
            order = np.concatenate([2 * order, 2 * order + 1])
        self.taper, self.basis = np.hanning(segment + 1).tolist(), basis.ravel().tolist()
        self.cosines, self.sines = np.cos(angles).tolist(), np.sin(angles).tolist()
        self.reversed, self.edges = order.tolist(), edges.tolist()
        self.plan = FramePlan(
            segment, self.taper.data(), self.cosines.data(), self.sines.data(), self.reversed.data(),
            len(edges) - 2, self.edges.data(),
        )

    cdef Py_ssize_t points_for(self, Py_ssize_t length) noexcept nogil:
        return 1 + max(length - self.plan.segment, 0) // (self.plan.segment // 2)

    cdef Py_ssize_t memory_for(self, Py_ssize_t length) noexcept nogil:
        cdef Py_ssize_t rows = self.channels + self.inputs * self.plan.bands + 1
        return rows * (self.points_for(length) + MAX_FRAME_LANES) + (self.plan.segment + 1) * MAX_FRAME_LANES

    cdef Series transform(self, ScaledSeries x, float* memory) noexcept nogil:
        cdef const float* totals
        return Series(memory, NULL, self._frames(x, memory, True, &totals), False)

    cdef Py_ssize_t _frames(self, ScaledSeries x, float* out, bint trims, const float** loudness) noexcept nogil:
        """Write the frames to the start of ``out``, point to their energies, and return their number."""
        cdef Py_ssize_t c, b, k, f, bands = self.plan.bands, count = self.points_for(x.length)
        cdef Py_ssize_t stride = (count + MAX_FRAME_LANES - 1) // MAX_FRAME_LANES * MAX_FRAME_LANES
        cdef float* energies = out + self.channels * stride
        cdef float* totals = energies + self.inputs * bands * stride
        cdef float* row
        cdef float weight, largest = 0
        for c in range(self.inputs):
            simd.energies(x.channel(c), x.length, count, self.plan, totals + stride, energies + c * bands * stride, stride)
        for f in range(count):
            totals[f] = 0
        for b in range(self.inputs * bands):
            for f in range(count):
                totals[f] += energies[b * stride + f]
        cdef Span span = trimmed(totals, count, self.trimming)
        for b in range(self.inputs * bands):
            for f in range(span.first, span.end):
                largest = max(largest, energies[b * stride + f])
        loudness[0] = totals
        for b in range(self.inputs * bands):
            simd.logarithms(energies + b * stride, count, 1 / (largest + _NOISE * self.plan.segment), _FLOOR)
        if trims:
            energies, count = energies + span.first, span.end - span.first
        for c in range(self.inputs):
            for k in range(self.coefficients):
                for f in range(count):
                    out[f] = 0
                for b in range(bands):
                    weight, row = self.basis[k * bands + b], energies + (c * bands + b) * stride
                    for f in range(count):
                        out[f] += weight * row[f]
                out += count
        return count

    def untrimmed(self, Scaling scaling not None, Collection series not None):
        """For each series, all its frames, and the slice of them that each trimming keeps."""
        if not series.channels == scaling.channels == self.inputs:
            raise ValueError(f"expected {self.inputs} channels, got {series.channels}")
        cdef ScaledSeries x = ScaledSeries(scaling, series.longest)
        memory = np.empty(self.memory_for(series.longest), np.float32)
        cdef float[::1] out = memory
        cdef Py_ssize_t n, count
        cdef const float* totals
        cdef Span span
        results = []
        for n in range(series.size):
            with nogil:
                x.load(series.series[n])
                count = self._frames(x, &out[0], False, &totals)
            kept = {}
            for trimming, name in enumerate(TRIMMINGS):
                span = trimmed(totals, count, trimming)
                kept[name] = slice(span.first, span.end)
            results.append((memory[: self.channels * count].reshape(self.channels, -1).copy(), kept))
        return results
