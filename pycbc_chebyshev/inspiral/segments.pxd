cimport cython

from pycbc_chebyshev.inspiral.pieces cimport Pieces
from pycbc_chebyshev.vectors cimport Numbers, after, new_storage, numbers_of, sum_each_series

@cython.final
cdef class Samples:
    cdef Numbers y, curvature
    cdef readonly int segments, mode_count
    cdef object _storage

    cpdef void place(self, int segment, double low, double high)
    cdef Numbers parts(self, int segment, int mode) noexcept
    cpdef double complex shape(self, int segment, int mode, int node) noexcept
    cdef void differentiate(self, int segment, Numbers slopes, Numbers values)

@cython.final
cdef class SegmentTables:
    cdef Numbers edges, _phase, _shapes
    cdef int segments, _mode_count
    cdef object _storage

    cdef void _integrate_twice(self, Numbers curvature)
    cdef Pieces pieces(self, int first_mode, int count)
    cdef (double, double) phase_and_slope(self, double y)
    cdef double complex shape(self, int mode, double y)

cdef int find_segment(Numbers edges, int segments, double y) noexcept
cdef double complex sum_shape(Numbers terms, double u) noexcept
