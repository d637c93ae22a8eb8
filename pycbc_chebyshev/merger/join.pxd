from libc.math cimport atan2, ceil, log2

from pycbc_chebyshev.inspiral.binary cimport Binary
from pycbc_chebyshev.inspiral.orbit cimport Orbits
from pycbc_chebyshev.inspiral.segments cimport Samples, SegmentTables
from pycbc_chebyshev.merger.plunge cimport Plunge

cdef class Join:
    cdef readonly double eta
    cdef double complex factors[14]
    cdef double _start, _stop
    cdef int _quadrupole, _mode_count
    cdef Orbits _orbits

    cdef SegmentTables chirp(self, Plunge plunge, double y_min)
    cdef void _fill_plunge(self, Samples samples, Plunge plunge, int segment)
    cdef void _blend(self, Samples inspiral, Samples plunge)

cdef double smooth_step(double y, double start, double stop)
