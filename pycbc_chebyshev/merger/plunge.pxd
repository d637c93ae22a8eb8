from pycbc_chebyshev.inspiral.mode_list cimport ModeList
from pycbc_chebyshev.inspiral.pieces cimport Pieces
from pycbc_chebyshev.inspiral.segments cimport Samples, find_segment, sum_shape
from pycbc_chebyshev.merger.plunge_table cimport shapes_at, sum_series
from pycbc_chebyshev.vectors cimport Numbers, after, numbers_of

cdef class Plunge:
    cdef readonly double burst_time, burst_phase, ringdown_y, ringdown_time
    cdef readonly int chirp_segments
    cdef object _storage
    cdef ModeList _modes
    cdef Numbers _numbers
    cdef int _chirp_edges, _guide, _burst_edges, _edges_end

    cpdef double chirp_edge(self, int edge)
    cpdef void fill_chirp(self, Samples samples, int first, int mode, double complex factor)
    cpdef Pieces burst(self, int mode)
    cdef double burst_end(self, int mode)
    cdef (double complex, double) burst_and_lag(self, int mode, double y)
    cdef int _chirp_at(self, int mode)

cdef class CounterRotating:
    cdef object _storage
    cdef ModeList _modes
    cdef Numbers _numbers
    cdef int _edges_end

    cpdef Pieces ringdown(self, int mode)
    cdef double end(self, int mode)
