from libc.math cimport acos, cos

from pycbc_chebyshev.arrays cimport Outputs, Vector
from pycbc_chebyshev.inspiral.segments cimport Samples, find_segment

cdef class Plunge:
    cdef readonly double burst_time, burst_phase, peak_y, peak_delay, ringdown_y, ringdown_time
    cdef readonly object chirp_edges, burst_edges, bursts
    cdef Vector _numbers
    cdef int _edges, _chirps, _bursts

    cpdef void fill_chirp(self, Samples samples, int segment, int mode, double complex factor)
    cdef (double complex, double) burst_and_lag(self, int mode, double y)
