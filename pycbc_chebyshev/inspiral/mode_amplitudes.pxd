from libc.math cimport cos, pi

from pycbc_chebyshev.arrays cimport Matrix, Numbers

cdef void fill_mass_terms(
    Numbers terms, Matrix constants, int row, double fraction2, double spin1, double spin2, double hole_spin
)
