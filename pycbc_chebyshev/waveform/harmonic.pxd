from pycbc_chebyshev.inspiral.pieces cimport Pieces

cdef class Harmonic:
    cdef readonly Pieces pieces
    cdef readonly double f_end, phase_scale, phase_offset, phase_slope
    cdef readonly double complex plus[4]
    cdef readonly double complex cross[4]

    cpdef void weigh(self, int amplitude, double complex plus, double complex cross)
