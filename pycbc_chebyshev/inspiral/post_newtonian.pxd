from libc.math cimport log, pi

from pycbc_chebyshev.vectors cimport Numbers

cdef void fill_finite_mass_series(
    Numbers slope, Numbers log_flux, double fraction2, double spin1, double spin2, double hole_spin
)
cdef void sum_series(Numbers totals, Numbers series, Numbers v, Numbers log_v, int count) noexcept
