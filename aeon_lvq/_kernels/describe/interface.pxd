from aeon_lvq._kernels.sweep cimport Series

cdef extern from "_kernels/describe/interface.h" namespace "lvq" nogil:
    enum: TEXTURE_PARTS, TEXTURE_STATISTICS, SLACK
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

    cdef cppclass ViewKernels:
        float dot(const float*, const float*, Py_ssize_t)
        float distance(const float*, const float*, const float*, Py_ssize_t)
        void standardise(float*, const float*, const float*, Py_ssize_t, float)
        double centre(Series, Py_ssize_t, double, double, float*, float*)
        void resize(const float*, Py_ssize_t, float*, Py_ssize_t)
        void slopes(const float*, Py_ssize_t, const float*, Py_ssize_t, float*, float*)
        void envelope(const float*, Py_ssize_t, Py_ssize_t, float*, float*, float*)
        float lower_bound(const float*, const float*, const float*, const float*, Py_ssize_t)
        void statistics(float*, Py_ssize_t, int, float*, float*)
        void motifs(const float*, Py_ssize_t, const Motifs&, const float*, float*, float*)
        void spectrum(const float*, Py_ssize_t, const Spectrum&, float*)

    const ViewKernels* view_kernels_for(int level)
