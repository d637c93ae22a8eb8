from pycbc_chebyshev.flux.kerr_orbit cimport lso_velocity

cdef class Binary:
    cdef readonly double fraction2, spin1, spin2, eta, hole_spin, small_spin, v_lso

cpdef double spin_mixing(double fraction2)
