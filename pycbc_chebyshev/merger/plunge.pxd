from pycbc_chebyshev.axis cimport Axis
from pycbc_chebyshev.inspiral.pieces cimport Pieces
from pycbc_chebyshev.inspiral.segments cimport Samples, find_segment, sum_shape
from pycbc_chebyshev.vectors cimport Numbers, after, numbers_of, sum_each_block

cdef class Plunge:
    cdef readonly double burst_time, burst_phase, ringdown_y, ringdown_time
    cdef readonly int chirp_segments
    cdef object _array
    cdef Numbers _numbers
    cdef int _chirp_edges, _guide, _burst_edges, _chirps, _bursts

    cpdef double chirp_edge(self, int edge)
    cpdef void fill_chirp(self, Samples samples, int segment, int mode, double complex factor)
    cpdef Pieces burst(self, int mode)
    cdef double burst_end(self, int mode)
    cdef (double complex, double) burst_and_lag(self, int mode, double y)

cdef class CounterRotating:
    cdef object _array
    cdef Numbers _numbers
    cdef int _shapes

    cpdef Pieces ringdown(self, int mode)
    cdef double end(self, int mode)
