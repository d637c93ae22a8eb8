from pycbc_chebyshev.arrays cimport Matrix, Numbers, Vector

cdef class Samples:
    cdef readonly double y[8]
    cdef readonly double curvature[8]
    cdef readonly double real[14][8]
    cdef readonly double imaginary[14][8]

    cpdef void place(self, double low, double high)
    cdef double complex shape(self, int mode, int node) noexcept
    cdef void differentiate(self, Numbers slopes, Numbers values)

cdef class SegmentTables:
    cdef readonly object edges, phase, shapes
    cdef readonly int mode_count
    cdef Vector _edges
    cdef double[:, ::1] _phase
    cdef double[:, :, ::1] _shapes

    cdef void place(self, Samples samples, int segment)
    cdef void store(self, Samples samples, int segment)
    cdef void integrate(self)
    cdef (double, double) phase_and_slope(self, double y)
    cdef double complex shape(self, int mode, double y)

cdef void add_chebyshev_terms(Numbers total, Matrix terms, double x)
cdef int find_segment(Vector edges, double y)
