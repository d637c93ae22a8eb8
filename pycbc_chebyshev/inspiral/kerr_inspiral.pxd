from pycbc_chebyshev.inspiral.binary cimport Binary
from pycbc_chebyshev.inspiral.mode_group cimport ModeGroup
from pycbc_chebyshev.inspiral.mode_list cimport ModeList
from pycbc_chebyshev.inspiral.orbit cimport Orbits
from pycbc_chebyshev.inspiral.segments cimport Samples, SegmentTables
from pycbc_chebyshev.vectors cimport after, numbers_of

cdef class KerrInspiral:
    cdef readonly double orbital_frequency, end_frequency
    cdef ModeList _modes
    cdef Orbits _orbits

    cdef SegmentTables _tables(self, double y_min, int mode_count)
