from libc.math cimport sqrt

from pycbc_chebyshev.arrays cimport Matrix, Outputs, Vector
from pycbc_chebyshev.inspiral.orbit cimport Orbits
from pycbc_chebyshev.inspiral.segments cimport Samples, SegmentTables
from pycbc_chebyshev.merger.plunge cimport Plunge

cdef class Join:
    cdef readonly double eta
    cdef double complex factors[14]
    cdef double _start, _stop
    cdef Orbits _orbits

    cdef SegmentTables chirp(self, Plunge plunge, double y_min, int mode_count)
    cdef void _fill_plunge(self, Samples samples, Plunge plunge, int segment, int mode_count)
    cdef void _blend(self, Samples inspiral, Samples plunge, int mode_count)

cdef double smooth_step(double y, double start, double stop)
