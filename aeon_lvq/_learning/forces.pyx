"""The forces of the generic asymmetric rule, p <- p - rate * force * (Vp - Wx).

An algorithm is just its force: positive attracts a prototype, negative repels it.
"""

from libc.math cimport exp, log, pow

import numpy as np

from aeon_lvq._kernels.search cimport OTHER, OWN

# A neighbour that would move less than this is not worth its path.
cdef double NEGLIGIBLE = 1e-3


cdef inline double logistic(double z) noexcept nogil:
    return 1 / (1 + exp(-z))


cdef class Force:
    cdef int compute(self, const Sample* sample, double* forces) except -1 nogil:
        """Set the forces that are not zero. The winners that the force needs exist."""
        raise NotImplementedError


cdef class LVQ1Force(Force):
    """The nearest prototype alone moves: closer if its label is right, away if not.

    Without labels this is vector quantization.
    """

    cdef int compute(self, const Sample* sample, double* forces) except -1 nogil:
        cdef int nearest = sample.query.nearest[OWN]
        forces[nearest] = 1 if sample.label < 0 or sample.labels[nearest] == sample.label else -1
        return 0


cdef class GLVQForce(Force):
    """Generalised LVQ. A candidate's slope is its sigma times the epoch."""

    cdef const double[::1] sigmas

    def __init__(self, sigmas):
        self.sigmas = np.array(sigmas, dtype=float)
        self.needs_rival = True

    cdef int compute(self, const Sample* sample, double* forces) except -1 nogil:
        cdef double d_own = sample.query.least[OWN], d_other = sample.query.least[OTHER]
        cdef double total = d_own + d_other
        if total == 0:
            return 0
        cdef double kappa = (d_own - d_other) / total
        cdef double h = logistic(self.sigmas[sample.candidate] * self.epoch * kappa)
        forces[sample.query.nearest[OWN]] = h * (1 - h) * d_other / (total * total)
        forces[sample.query.nearest[OTHER]] = -h * (1 - h) * d_own / (total * total)
        return 0


cdef class LogRatioForce(Force):
    """The derivative of softplus(slope * log((d_own + floor) / (d_other + floor)))."""

    cdef double slope, floor

    def __init__(self, double slope, double floor):
        self.slope, self.floor = slope, floor
        self.needs_rival = True

    cdef int compute(self, const Sample* sample, double* forces) except -1 nogil:
        cdef double d_own = sample.query.least[OWN] + self.floor
        cdef double d_other = sample.query.least[OTHER] + self.floor
        cdef double pull = self.slope * logistic(self.slope * log(d_own / d_other))
        forces[sample.query.nearest[OWN]] = pull / d_own
        forces[sample.query.nearest[OTHER]] = -pull / d_other
        return 0


cdef class NeuralGasForce(Force):
    """exp(-rank / reach), the nearest prototype having rank 0."""

    cdef public double reach

    def __init__(self):
        self.reach = 1
        self.needs_all = True

    cdef int compute(self, const Sample* sample, double* forces) except -1 nogil:
        cdef const double* distances = sample.query.distances
        cdef double force = 1
        cdef Py_ssize_t k, nearest
        for _ in range(sample.size):
            nearest = -1
            for k in range(sample.size):
                if forces[k] == 0 and (nearest < 0 or distances[k] < distances[nearest]):
                    nearest = k
            forces[nearest] = force
            force *= exp(-1 / self.reach)
            if force < NEGLIGIBLE:
                break
        return 0


cdef class MapForce(Force):
    """exp(-g^2 / (2 reach^2)), g being the distance on the grid to the winner's node."""

    cdef public double reach
    cdef Py_ssize_t columns

    def __init__(self, Py_ssize_t columns):
        self.reach, self.columns = 1, columns

    cdef int compute(self, const Sample* sample, double* forces) except -1 nogil:
        cdef Py_ssize_t k, winner = sample.query.nearest[OWN]
        cdef double squared, force
        for k in range(sample.size):
            squared = pow(k // self.columns - winner // self.columns, 2)
            squared += pow(k % self.columns - winner % self.columns, 2)
            force = exp(-squared / (2 * self.reach * self.reach))
            if force >= NEGLIGIBLE:
                forces[k] = force
        return 0


cdef class CallableForce(Force):
    """``function(distances, same_class, epoch)``, which returns one float for each prototype."""

    cdef object function

    def __init__(self, function):
        self.function = function
        self.needs_all = self.needs_rival = True

    cdef int compute(self, const Sample* sample, double* forces) except -1 nogil:
        cdef Py_ssize_t k
        with gil:
            distances = np.array([sample.query.distances[k] for k in range(sample.size)])
            same_class = np.array([sample.labels[k] == sample.label for k in range(sample.size)])
            result = self.function(distances, same_class, int(self.epoch))
            for k in range(sample.size):
                forces[k] = result[k]
        return 0
