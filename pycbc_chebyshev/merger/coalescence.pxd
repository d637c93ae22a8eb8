from libc.math cimport atan2, cos, sin, sqrt

from pycbc_chebyshev.inspiral.binary cimport Binary
from pycbc_chebyshev.inspiral.mode_group cimport ModeGroup
from pycbc_chebyshev.inspiral.mode_list cimport ModeList
from pycbc_chebyshev.inspiral.segments cimport SegmentTables
from pycbc_chebyshev.merger.join cimport Join, smooth_step
from pycbc_chebyshev.merger.plunge cimport CounterRotating, Plunge
from pycbc_chebyshev.merger.remnant cimport remnant, ringdown_frequency

cdef class Coalescence:
    cdef readonly double orbital_frequency, end_frequency
    cdef double _v_lso, _peak_y, _peak_delay, _burst_slope, _counter_share
    cdef ModeList _modes
    cdef Join _join
    cdef Plunge _plunge
    cdef CounterRotating _counter

    cdef (double, double) _times_to_end(self, double y)
    cdef double _peak_slope(self, SegmentTables chirp)
    cdef double complex _burst_factor(self, int mode, double m)
    cdef double _quadrupole_lag(self, SegmentTables chirp, double y)
    cdef list _bursts(self, double slope)
