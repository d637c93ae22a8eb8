from pycbc_chebyshev.inspiral.pieces cimport Pieces
from pycbc_chebyshev.vectors cimport Numbers, after, numbers_of, sum_each_series

cdef class Samples:
    cdef readonly double y[8]
    cdef readonly double curvature[8]
    cdef readonly double parts[224]

    cpdef void place(self, double low, double high)
    cpdef double complex shape(self, int mode, int node) noexcept
    cdef void differentiate(self, Numbers slopes, Numbers values)

cdef class SegmentTables:
    cdef Numbers edges, _phase, _shapes, _to_powers
    cdef int segments, _mode_count
    cdef object _array

    cdef void place(self, Samples samples, int segment)
    cdef void store(self, Samples samples, int segment)
    cdef void integrate(self)
    cdef Pieces pieces(self, int first_mode, int count)
    cdef (double, double) phase_and_slope(self, double y)
    cdef double complex shape(self, int mode, double y)

cdef int find_segment(Numbers edges, int segments, double y) noexcept
cdef double complex sum_shape(Numbers terms, double u) noexcept
