cdef class Binary:
    cdef readonly double fraction2, spin1, spin2, eta, hole_spin, small_spin, v_lso

cpdef double spin_mixing(double fraction2)
