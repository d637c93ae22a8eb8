from libc.math cimport atan2

from pycbc_chebyshev.inspiral.binary cimport Binary
from pycbc_chebyshev.inspiral.mode_list cimport ModeList
from pycbc_chebyshev.inspiral.orbit cimport Orbits
from pycbc_chebyshev.inspiral.segments cimport Samples, SegmentTables
from pycbc_chebyshev.merger.plunge cimport Plunge
from pycbc_chebyshev.vectors cimport after

cdef class Join:
    cdef readonly double eta
    cdef double complex factors[14]
    cdef double _start, _stop, _wide_above
    cdef int _quadrupole, _mode_count
    cdef Orbits _orbits

    cdef SegmentTables chirp(self, Plunge plunge, double y_min)
    cdef double _edge_below(self, double y)
    cdef void _fill_plunge(self, Samples samples, Plunge plunge, int below, int first)
    cdef void _blend(self, Samples plunge, int segment, Samples inspiral, int twin)

cdef double smooth_step(double y, double start, double stop)
