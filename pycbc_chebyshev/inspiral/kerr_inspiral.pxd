from pycbc_chebyshev.inspiral.orbit cimport Orbits
from pycbc_chebyshev.inspiral.segments cimport Samples, SegmentTables

cdef class KerrInspiral:
    cdef readonly double orbital_frequency, end_frequency
    cdef object _modes
    cdef Orbits _orbits

    cdef SegmentTables _tables(self, double y_min, int mode_count)
