from pycbc_chebyshev.inspiral.pieces cimport Pieces

cdef class ModeGroup:
    cdef readonly int first_row
    cdef readonly Pieces pieces
    cdef readonly double slope
    cdef readonly double complex factor
    cdef readonly bint counter_rotating
