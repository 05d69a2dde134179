from aeon_lvq._kernels.search cimport Query


cdef struct Sample:
    const Query* query  # its distances to one candidate's codebook
    int label  # negative if it has none
    int candidate
    const int* labels  # of the prototypes
    Py_ssize_t size  # of the codebook


cdef class Force:
    cdef readonly bint needs_rival  # the nearest of the own class and of the others
    cdef readonly bint needs_all  # every distance, not the winners' alone
    cdef public double epoch

    cdef int compute(self, const Sample* sample, double* forces) except -1 nogil
