"""Update rules: how a prototype moves, given its force and its path to a series."""

from cython cimport floating
from libc.math cimport INFINITY, pow, sqrt

import numpy as np

from aeon_lvq._kernels.collection cimport value_at
from aeon_lvq._kernels.paths cimport add_warped


cdef class Update:
    def __init__(self, rates):
        self.rates = np.array(rates, dtype=float)

    cdef int apply(self, const Move* move) except -1 nogil:
        raise NotImplementedError

    cdef int end_batch(self, Py_ssize_t batch_size) except -1 nogil:
        return 0


cdef class AsymmetricUpdate(Update):
    """p <- p - rate * force * (Vp - Wx).

    A point covers at most the share ``cap`` of the way to the mean of its matches.
    """

    cdef double cap

    def __init__(self, rates, double cap=INFINITY):
        super().__init__(rates)
        self.cap = cap

    cdef int apply(self, const Move* move) except -1 nogil:
        cdef Py_ssize_t i, channel, m = move.length
        cdef double step = self.rates[move.candidate] * move.force
        self.scratch.assign((move.channels + 1) * m, 0)
        cdef double* p = move.prototype
        cdef double* valence = self.scratch.data()
        cdef double* warped = valence + m
        add_warped(move.path, move.x, move.channels, valence, warped)
        for channel in range(move.channels):
            for i in range(m):
                p[i] -= min(step, self.cap / valence[i]) * (valence[i] * p[i] - warped[i])
            p += m
            warped += m
        return 0


cdef class SymmetricUpdate(Update):
    """Blend p and x at each point of the path, and interpolate back to p's length."""

    cdef int apply(self, const Move* move) except -1 nogil:
        cdef Py_ssize_t i, k, channel, m = move.length, points = move.path.length
        cdef double position, alpha = self.rates[move.candidate] * move.force
        cdef double spacing = (points - 1.0) / max(m - 1, 1)
        self.scratch.resize(points + 1)
        cdef double* p = move.prototype
        cdef double* blend = self.scratch.data()
        for channel in range(move.channels):
            for k in range(points):
                blend[k] = (1 - alpha) * p[move.path.cells[k].i]
                blend[k] += alpha * value_at(move.x, channel * move.x.length + move.path.cells[k].j)
            blend[points] = blend[points - 1]
            for i in range(m):
                position = i * spacing
                k = <Py_ssize_t> position
                p[i] = blend[k] + (position - k) * (blend[k + 1] - blend[k])
            p += m
        return 0


cdef double BETA1 = 0.9, BETA2 = 0.99
# Keeps exp(u) and the distances far inside float32.
cdef double MAX_LOG_RELEVANCE = 8


cdef inline double small_exp(double u) noexcept nogil:
    """exp(u) within 1e-7 of itself, up to the largest u. Unlike the library's, it vectorises."""
    cdef double v = u / 64
    v = 1 + v * (1 + v * (1 / 2.0 + v * (1 / 6.0 + v * (1 / 24.0 + v * (1 / 120.0 + v * (1 / 720.0))))))
    for _ in range(6):
        v *= v
    return v


cdef void add_gradients(
    const Move* move, const floating* x, double* of_values, double* of_relevances
) noexcept nogil:
    cdef Py_ssize_t k, at, i, j, rows = move.length, columns = move.x.length
    cdef const double* p = move.prototype
    cdef double gap, force = move.force
    if rows == columns == 1:
        # Plain vectors, in a loop that the compiler can vectorise.
        for at in range(move.channels):
            gap = p[at] - x[at]
            of_values[at] += 2 * force * gap
            of_relevances[at] += force * gap * gap
        return
    for k in range(move.path.length):
        i, j = move.path.cells[k].i, move.path.cells[k].j
        for _ in range(move.channels):
            gap = p[i] - x[j]
            of_values[i] += 2 * force * gap
            of_relevances[i] += force * gap * gap
            i += rows
            j += columns


cdef class AdamUpdate(Update):
    """Adam on the asymmetric subgradient, for prototypes and their relevances exp(u).

    The prototypes have one shape and one candidate. All arrays are the caller's and change
    in place: ``values`` and ``relevances`` have a row for each prototype, ``momentum`` is
    (2, prototypes, size) and ``energy`` (3, prototypes): the second moments for values and
    for u, one number for a whole prototype, and the number of steps taken.
    The rates fall linearly to zero over ``steps_left`` steps, or stay if that is 0.
    """

    cdef double[:, ::1] values, relevances, log_relevances, energy
    cdef double[:, :, ::1] momentum, gradient
    cdef double relevance_rate, decay
    cdef Py_ssize_t steps_left, total_steps

    def __init__(
        self, values, relevances, momentum, energy,
        double rate, double relevance_rate, double decay, Py_ssize_t steps_left,
    ):
        super().__init__([rate])
        if not (
            relevances.shape == values.shape
            and momentum.shape == (2, *values.shape)
            and energy.shape == (3, len(values))
        ):
            raise ValueError("the optimiser's state does not match the prototypes")
        self.values, self.relevances, self.momentum, self.energy = values, relevances, momentum, energy
        self.log_relevances = np.log(relevances)
        self.gradient = np.zeros_like(momentum)
        self.relevance_rate, self.decay = relevance_rate, decay
        self.steps_left = self.total_steps = steps_left

    cdef int apply(self, const Move* move) except -1 nogil:
        # Relevance is constant along a row of the path, so end_batch multiplies it in.
        cdef double* of_values = &self.gradient[0, move.index, 0]
        cdef double* of_relevances = &self.gradient[1, move.index, 0]
        if move.x.is_double:
            add_gradients(move, <const double*> move.x.values, of_values, of_relevances)
        else:
            add_gradients(move, <const float*> move.x.values, of_values, of_relevances)
        return 0

    cdef double _advance(self, int part, Py_ssize_t k, Py_ssize_t batch_size) noexcept nogil:
        """Take in one gradient; return what turns the momentum into a step of unit rate."""
        cdef Py_ssize_t at, size = self.values.shape[1]
        cdef double* gradient = &self.gradient[part, k, 0]
        cdef double* momentum = &self.momentum[part, k, 0]
        cdef const double* relevance = &self.relevances[k, 0]
        cdef double g, squares = 0, share = 1.0 / batch_size, steps = self.energy[2, k]
        for at in range(size):
            g = gradient[at] * relevance[at] * share
            gradient[at] = 0
            momentum[at] = BETA1 * momentum[at] + (1 - BETA1) * g
            squares += g * g
        self.energy[part, k] = BETA2 * self.energy[part, k] + (1 - BETA2) * squares / size
        cdef double spread = sqrt(self.energy[part, k] / (1 - pow(BETA2, steps)))
        return 1 / ((1 - pow(BETA1, steps)) * (spread + 1e-8))

    cdef int end_batch(self, Py_ssize_t batch_size) except -1 nogil:
        cdef Py_ssize_t k, at, size = self.values.shape[1]
        cdef double value_step, relevance_step, fade = 1, limit = MAX_LOG_RELEVANCE
        cdef double* values
        cdef double* relevances
        cdef double* logs
        cdef double* momentum
        if self.total_steps:
            fade = max(self.steps_left, 0) / <double> self.total_steps
            self.steps_left -= 1
        cdef double keep = 1 - fade * self.relevance_rate * self.decay
        for k in range(self.values.shape[0]):
            self.energy[2, k] += 1
            value_step = fade * self.rates[0] * self._advance(0, k, batch_size)
            relevance_step = fade * self.relevance_rate * self._advance(1, k, batch_size)
            values, relevances, logs = &self.values[k, 0], &self.relevances[k, 0], &self.log_relevances[k, 0]
            momentum = &self.momentum[0, k, 0]
            for at in range(size):
                values[at] -= value_step * momentum[at]
            momentum = &self.momentum[1, k, 0]
            for at in range(size):
                logs[at] = max(-limit, min(keep * logs[at] - relevance_step * momentum[at], limit))
            for at in range(size):
                relevances[at] = small_exp(logs[at])
        return 0
