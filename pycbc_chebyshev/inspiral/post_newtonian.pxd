from libc.math cimport log, pi

from pycbc_chebyshev.arrays cimport Numbers

cdef void fill_finite_mass_series(
    Numbers slope, Numbers log_flux, double fraction2, double spin1, double spin2, double hole_spin
)
cdef double sum_series(Numbers series, double v, double log_v) noexcept
