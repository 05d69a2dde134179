"""The elastic classifier's views of a batch: describing, standardising and projecting."""

from libcpp.vector cimport vector

import numpy as np

from aeon_lvq._kernels.aligner cimport uses_avx2
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.describe.interface cimport (
    TEXTURE_PARTS,
    TEXTURE_STATISTICS,
    Describer,
    Lens,
    avx2_describer,
    baseline_describer,
)

cdef Describer* simd = <Describer*> (avx2_describer() if uses_avx2() else baseline_describer())


cpdef Py_ssize_t count_statistics(Py_ssize_t channels, int lags):
    """The numbers in a texture: each channel's mean and sequences, and the length."""
    if lags < 0:
        return 0
    return channels * (1 + (1 + 2 * lags) * (1 + TEXTURE_PARTS) * TEXTURE_STATISTICS) + 1


def describe(
    Collection series not None,
    Py_ssize_t length,
    int lags,
    const double[::1] offsets not None,
    const double[::1] scales not None,
    const float[::1] slope_filter not None,
):
    """The shapes, the textures and the largest scaled magnitude of the series.

    A texture is the statistics, followed by the values of the shape.
    """
    cdef Py_ssize_t n, channel, i, channels = series.channels
    if not (
        offsets.shape[0] == scales.shape[0] == channels
        and length >= 1 and 1 <= slope_filter.shape[0] <= length + 4 and lags < 31
    ):
        raise ValueError("the description does not match the series")
    cdef Lens lens = Lens(channels, length, lags, &offsets[0], &scales[0], &slope_filter[0], slope_filter.shape[0])
    cdef Py_ssize_t count = count_statistics(channels, lags)
    shape_array = np.empty((series.size, 3 * channels, length), np.float32)
    texture_array = np.empty((series.size, count + channels * length if count else 0), np.float32)
    cdef float[:, :, ::1] shapes = shape_array
    cdef float[:, ::1] textures = texture_array
    cdef vector[float] scratch = vector[float](3 * (series.longest + 2 * length + 32))
    cdef double magnitude, largest = 0
    with nogil:
        for n in range(series.size):
            magnitude = simd.describe(lens, series.series[n], scratch.data(), &shapes[n, 0, 0], &textures[n, 0])
            largest = max(largest, magnitude)
            for channel in range(channels if count else 0):
                for i in range(length):
                    textures[n, count + channel * length + i] = shapes[n, 3 * channel, i]
    return shape_array, texture_array, largest


def standardise(
    float[:, :, ::1] values not None,
    const float[::1] means not None,
    const float[::1] gains not None,
    float limit,
):
    """In place, ``(values - means) * gains`` along the middle axis, clipped at ``limit``."""
    cdef Py_ssize_t n, k, i, size = values.shape[1], length = values.shape[2]
    if not means.shape[0] == gains.shape[0] == size:
        raise ValueError("the scaling does not match the values")
    cdef float* row
    cdef const float* mean = &means[0]
    cdef const float* gain = &gains[0]
    with nogil:
        for n in range(values.shape[0]):
            row = &values[n, 0, 0]
            if length == 1:
                for k in range(size):
                    row[k] = max(-limit, min((row[k] - mean[k]) * gain[k], limit))
                continue
            for k in range(size):
                for i in range(length):
                    row[i] = max(-limit, min((row[i] - mean[k]) * gain[k], limit))
                row += length


def project(
    const float[:, ::1] textures not None,
    Py_ssize_t count,
    const float[:, ::1] weights not None,
    const float[:, ::1] biases not None,
):
    """The first ``count`` columns, then their scores, then the scores of the other columns.

    ``weights`` has a row for each pair of scores, and ``biases`` a column.
    """
    cdef Py_ssize_t n, k, scores = weights.shape[0], size = textures.shape[1]
    if not (0 < count < size == weights.shape[1] and biases.shape[0] == 2 and biases.shape[1] == scores):
        raise ValueError("the discriminants do not match the textures")
    result = np.empty((textures.shape[0], 1, count + 2 * scores), np.float32)
    cdef float[:, :, ::1] out = result
    with nogil:
        for n in range(textures.shape[0]):
            for k in range(count):
                out[n, 0, k] = textures[n, k]
            for k in range(scores):
                out[n, 0, count + k] = biases[0, k] + simd.dot(&weights[k, 0], &textures[n, 0], count)
                out[n, 0, count + scores + k] = biases[1, k] + simd.dot(
                    &weights[k, count], &textures[n, count], size - count
                )
    return result
